//! A row of values for each window, and their plot.

use std::sync::mpsc;
use std::{panic, thread};

use anyhow::{Context as _, Result};
use idm::{Batch, Profile, Question, Values};

use crate::arguments::windows::WindowArguments;
use crate::arguments::{PlotArguments, Query, TableArguments};
use crate::console::Console;
use crate::context::Context;
use crate::error::is_closed_pipe;
use crate::output::plot::{Plot, Scale, Series};
use crate::output::{Destination, Table};

/// How many answered batches may wait to be printed.
const QUEUE_LENGTH: usize = 4;

/// How the values are shown.
pub(crate) struct Form<'a> {
    pub(crate) windows: &'a WindowArguments,
    pub(crate) table: &'a TableArguments,
    pub(crate) plot: Option<&'a PlotArguments>,
    pub(crate) output: Destination,
}

impl Query {
    pub(crate) fn form<'a>(
        &'a self,
        plot: Option<&'a PlotArguments>,
        output: Destination,
    ) -> Form<'a> {
        Form { windows: &self.windows, table: &self.table, plot, output }
    }
}

/// The columns of a question about patterns: one with this title, or one for each pattern.
pub(crate) fn series(
    profile: &Profile,
    question: &Question,
    title: &str,
    quantity: &'static str,
) -> Vec<Series> {
    let of_pattern = |title: &Vec<u8>| Series {
        has_legend: true,
        ..Series::counts(String::from_utf8_lossy(title), quantity)
    };
    match profile.column_titles() {
        [] if question.has_measures() => {
            vec![Series { scale: Scale::Fraction, ..Series::counts("fraction", "fraction") }]
        }
        [] => vec![Series::counts(title, quantity)],
        titles => titles.iter().map(of_pattern).collect(),
    }
}

pub(crate) fn print_values(
    mut profile: Profile,
    series: &[Series],
    form: Form<'_>,
    context: &Context,
) -> Result<()> {
    let open_plot = |path| {
        let subtitle = format!("{}; {}", profile.description(), form.windows.describe());
        Plot::open(path, series, profile.unit(), form.windows.window, context.library.budget())
            .map(|plot| plot.with_subtitle(&subtitle))
    };
    let plot = form.plot.and_then(|plot| plot.path.as_deref()).map(open_plot).transpose()?;
    let mut printer = Printer { table: context.table(form.output), columns: series.len(), plot };
    if form.table.header {
        let place = match profile.region_titles() {
            Some(own) => own.iter().map(String::as_str).collect(),
            None => vec!["record", "start", "end"],
        };
        let titles = place.into_iter().chain(series.iter().map(|series| series.title.as_str()));
        printer.table.header(&titles.collect::<Vec<_>>())?;
    }
    if profile.works_ahead() {
        while let Some(batch) = profile.next_batch()? {
            printer.print(&batch)?;
        }
    } else {
        printer.print_on_a_thread(&mut profile, &context.console)?;
    }
    printer.commit(&context.console)
}

struct Printer {
    table: Table,
    columns: usize,
    plot: Option<Plot>,
}

impl Printer {
    fn print_on_a_thread(&mut self, profile: &mut Profile, console: &Console) -> Result<()> {
        thread::scope(|scope| {
            let (sender, answered) = mpsc::sync_channel(QUEUE_LENGTH);
            let print_all = move || {
                answered.iter().try_for_each(|it| self.print(&it).map(|n| console.count_windows(n)))
            };
            let printing = (thread::Builder::new().spawn_scoped(scope, print_all))
                .context("cannot start a thread")?;
            while let Some(batch) = profile.next_batch()? {
                if sender.send(batch).is_err() {
                    break;
                }
            }
            drop(sender);
            printing.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
        })
    }

    /// Returns the number of rows.
    fn print(&mut self, batch: &Batch) -> Result<usize> {
        let (Self { table, columns, plot }, values, mut rows) = (self, batch.values(), 0);
        batch.try_for_each(|row, place| {
            let (cells, range) = (row * *columns..(row + 1) * *columns, place.range());
            rows += 1;
            if let Some(plot) = plot {
                plot.add(
                    place.record(),
                    place.record_number(),
                    place.range(),
                    |column| match values {
                        Values::Counts(counts) => counts[cells.start + column] as f64,
                        Values::Measures(measures) => measures[cells.start + column],
                    },
                );
            }
            let table = match place.label() {
                Some(label) => table.text(label),
                None => table.text(place.record()).number(range.start).number(range.end),
            };
            match values {
                Values::Counts(all) => all[cells].iter().fold(table, |row, &it| row.number(it)),
                Values::Measures(all) => all[cells].iter().fold(table, |row, &it| row.measure(it)),
            }
            .end_row()
        })?;
        Ok(rows)
    }

    fn commit(mut self, console: &Console) -> Result<()> {
        // The plot is complete even if the last rows meet a closed pipe.
        let written = self.table.flush();
        if written.as_ref().is_err_and(|error| !is_closed_pipe(error)) {
            return written;
        }
        self.plot.map_or(Ok(()), |plot| plot.commit(console))?;
        written.and_then(|()| self.table.commit())
    }
}
