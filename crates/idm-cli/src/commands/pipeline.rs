//! One value for each window: read on one thread, answered on this one, printed on a third.

use std::ops::Range;
use std::sync::mpsc;
use std::thread;

use anyhow::{Context as _, Result};

use super::Context;
use crate::arguments::{PlotArguments, Query};
use crate::corpus::Corpus;
use crate::error::is_closed_pipe;
use crate::output::plot::Plot;
use crate::output::{Destination, Table};
use crate::windows::{Chunk, QUEUE_LENGTH, Windows};

/// Windows that are being read, and wait for a structure to answer them.
pub(super) struct Pipeline<'a> {
    windows: Windows,
    /// The title of the value column, until the header is written.
    title: Option<&'static str>,
    corpus: &'a Corpus,
    plot: Option<Plot<'a>>,
    context: &'a Context,
}

impl<'a> Pipeline<'a> {
    /// Call this before building, so that reading overlaps the build.
    pub(super) fn start(
        query: &Query,
        title: &'static str,
        corpus: &'a Corpus,
        context: &'a Context,
    ) -> Result<Self> {
        let windows = Windows::open(query, corpus, &context.console)?;
        Ok(Self {
            windows,
            title: query.table.header.then_some(title),
            corpus,
            plot: None,
            context,
        })
    }

    pub(super) fn with_plot(
        mut self,
        plot: &PlotArguments,
        quantity: &'static str,
    ) -> Result<Self> {
        let open = |path| Plot::open(path, self.corpus, quantity);
        self.plot = plot.path.as_deref().map(open).transpose()?;
        Ok(self)
    }

    pub(super) fn answer(
        self,
        output: Destination,
        values_of: impl Fn(&[Range<usize>]) -> Vec<u64>,
    ) -> Result<()> {
        let Self { windows, title, plot, context, .. } = self;
        let mut printer = Printer { table: context.table(output), title, plot };
        context.console.expect_windows(windows.total());
        thread::scope(|scope| {
            let (sender, answered) = mpsc::sync_channel::<(Chunk, Vec<u64>)>(QUEUE_LENGTH);
            let (printer, recycle) = (&mut printer, windows.recycler());
            let print_all = move || {
                answered.into_iter().try_for_each(|(chunk, values)| {
                    printer.print(&chunk, &values)?;
                    context.console.advance(values.len());
                    recycle(chunk);
                    anyhow::Ok(())
                })
            };
            let printing = (thread::Builder::new().spawn_scoped(scope, print_all))
                .context("cannot start a thread")?;
            for chunk in windows {
                let chunk = chunk?;
                let values = values_of(chunk.windows());
                if sender.send((chunk, values)).is_err() {
                    break;
                }
            }
            drop(sender);
            printing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })?;
        printer.commit(context)
    }
}

struct Printer<'a> {
    table: Table,
    title: Option<&'static str>,
    plot: Option<Plot<'a>>,
}

impl Printer<'_> {
    fn print(&mut self, chunk: &Chunk, values: &[u64]) -> Result<()> {
        self.print_header(chunk.labels().next())?;
        for (label, &value) in chunk.labels().zip(values) {
            self.table.text(label).number(value).end_row()?;
        }
        if let Some(plot) = &mut self.plot {
            plot.add(chunk.windows(), values);
        }
        Ok(())
    }

    /// A BED file brings its own number of columns, so the header waits for the first row.
    fn print_header(&mut self, first_label: Option<&str>) -> Result<()> {
        let Some(title) = self.title.take() else { return Ok(()) };
        let columns = first_label.unwrap_or("record\tstart\tend").split('\t');
        let has_name = columns.clone().nth(2).is_some_and(|end| !end.is_empty());
        let named = &["record", "start", "end"][usize::from(!has_name)..];
        let further: Vec<_> =
            (named.len()..columns.count()).map(|column| format!("column{}", column + 1)).collect();
        let titles = named.iter().copied().chain(further.iter().map(String::as_str));
        self.table.header(&titles.chain([title]).collect::<Vec<_>>())
    }

    fn commit(mut self, context: &Context) -> Result<()> {
        self.print_header(None)?;
        // The plot is complete even if the last rows meet a closed pipe.
        let written = self.table.flush();
        if written.as_ref().is_err_and(|error| !is_closed_pipe(error)) {
            return written;
        }
        self.plot.map_or(Ok(()), |plot| plot.commit(&context.console))?;
        written.and_then(|()| self.table.commit())
    }
}
