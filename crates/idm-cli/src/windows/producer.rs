//! Fills chunks from whichever option gives the windows.

use std::sync::Arc;

use anyhow::{Context as _, Result};

use super::{Chunk, tiling};
use crate::arguments::Query;
use crate::console::Console;
use crate::corpus::records::{Interval, Records};
use crate::error::quoted;
use crate::read::bed::BedReader;
use crate::read::region::parse_region;

enum Origin {
    Rows(Box<BedReader>),
    Computed { intervals: Box<dyn Iterator<Item = Interval> + Send>, total: u64 },
}

pub(super) struct Producer {
    origin: Origin,
    records: Arc<Records>,
    console: Console,
    first_clipped: Option<String>,
    clipped_count: u64,
}

impl Producer {
    pub(super) fn new(query: &Query, records: Arc<Records>, console: Console) -> Result<Self> {
        let options = &query.windows;
        let lengths = records.spans().iter().map(|span| span.len());
        let origin = if let Some(path) = &options.regions {
            let reader = BedReader::open(path, query.subject.input.encoding, records.clone())?;
            Origin::Rows(Box::new(reader))
        } else if let Some(width) = options.window {
            let (lengths, step) = (lengths.collect::<Vec<_>>(), options.step.unwrap_or(width));
            let total = tiling::count(&lengths, step);
            Origin::Computed { intervals: Box::new(tiling::tile(lengths, width, step)), total }
        } else if options.region.is_empty() {
            let whole = |(record, length)| Interval { record, start: 0, end: length as u64 };
            Origin::listed(lengths.enumerate().map(whole).collect())
        } else {
            let parse = |region: &String| {
                parse_region(region, &records)
                    .with_context(|| format!("--region {}", quoted(region)))
            };
            Origin::listed(options.region.iter().map(parse).collect::<Result<_>>()?)
        };
        Ok(Self { origin, records, console, first_clipped: None, clipped_count: 0 })
    }

    pub(super) fn total(&self) -> Option<u64> {
        match self.origin {
            Origin::Rows(_) => None,
            Origin::Computed { total, .. } => Some(total),
        }
    }

    /// Puts the next windows in place of the chunk's. `None` when there are no more.
    pub(super) fn fill(&mut self, mut chunk: Chunk) -> Result<Option<Chunk>> {
        chunk.clear();
        while !chunk.is_full()
            && let Some(interval) = self.next_interval(chunk.next_label())?
        {
            if self.records.overruns(interval) {
                self.note_clipping(interval);
            }
            chunk.push(self.records.clip(interval));
        }
        Ok((!chunk.windows().is_empty()).then_some(chunk))
    }

    /// One warning stands for all clipping, since a file for another assembly would give one a row.
    pub(super) fn warn_at_end(&self) {
        if let Origin::Rows(reader) = &self.origin
            && !reader.has_read_a_row()
        {
            self.console.warn(format!("{}: there are no windows", reader.place().file));
        }
        match (&self.first_clipped, self.clipped_count) {
            (None, _) => {}
            (Some(first), 1) => self.console.warn(first),
            (Some(first), count) => self.console.warn(format!("{first} ({count} windows in all)")),
        }
    }

    fn next_interval(&mut self, label: &mut String) -> Result<Option<Interval>> {
        match &mut self.origin {
            Origin::Rows(reader) => reader.next_row(label),
            Origin::Computed { intervals, .. } => Ok(intervals.next().inspect(|interval| {
                let length = self.records.span(interval.record).len() as u64;
                label.push_str(self.records.name(interval.record));
                for position in [interval.start, interval.end] {
                    label.push('\t');
                    label.push_str(itoa::Buffer::new().format(position.min(length)));
                }
            })),
        }
    }

    fn note_clipping(&mut self, interval: Interval) {
        self.clipped_count += 1;
        self.first_clipped.get_or_insert_with(|| {
            let place = match &self.origin {
                Origin::Rows(reader) => reader.place().to_string(),
                Origin::Computed { .. } => "--region".to_owned(),
            };
            format!("{place}: {}", self.records.describe_clipping(interval))
        });
    }
}

impl Origin {
    fn listed(intervals: Vec<Interval>) -> Self {
        Self::Computed { total: intervals.len() as u64, intervals: Box::new(intervals.into_iter()) }
    }
}
