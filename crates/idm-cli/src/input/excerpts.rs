//! `--region` on input that streams: only the letters asked for are kept.

use std::sync::Arc;

use anyhow::Result;
use idm_io::{Catalog, Excerpts, Letters, Options, Selection};
use idm_scan::{Records, Scanner, Window};

use super::feed::Feed;
use super::kept::{Kept, Places};
use crate::context::Context;

impl Feed {
    /// Also returns the window of each region. All the input is searched for the given patterns.
    pub(crate) fn keep_regions(
        mut self,
        regions: &[String],
        scanner: &Scanner,
        options: &Options,
        context: &Context,
    ) -> Result<(Kept, Vec<Window>)> {
        let (mut selection, mut search) = (Selection::new(regions, options), scanner.search());
        let mut has_more = true;
        while has_more {
            has_more = self.pour(&mut search, |event| Ok(selection.feed(event)?))?;
            while search.next_batch()?.is_some() {}
        }
        let (excerpts, warnings) = selection.finish()?;
        context.console.warn_of(warnings);
        let (records, places, windows) = merge(&excerpts);
        Ok((Kept::after(self, records, places), windows))
    }
}

/// Excerpts that overlap become one record, and so can share an index.
fn merge(excerpts: &Excerpts) -> (Records, Places, Vec<Window>) {
    let mut order: Vec<_> = excerpts.iter().enumerate().collect();
    order.sort_by(|(_, one), (_, other)| {
        (one.name(), one.start()).cmp(&(other.name(), other.start()))
    });
    let (mut records, mut catalog, mut origins) = (Records::new(), Catalog::new(), Vec::new());
    let mut windows = vec![Window::new(0, 0..0); order.len()];
    for of_record in order.chunk_by(|(_, one), (_, other)| one.name() == other.name()) {
        let number = of_record.iter().map(|&(row, _)| row).min().unwrap_or(0);
        let mut kept = None;
        for (row, excerpt) in of_record {
            let (start, end) = (excerpt.start() as usize, excerpt.end() as usize);
            let (origin, kept_end) =
                kept.filter(|&(_, kept_end)| start <= kept_end).unwrap_or_else(|| {
                    records.begin_record();
                    catalog.push(excerpt.name(), 0);
                    origins.push((number, start));
                    (start, start)
                });
            let fresh = kept_end.min(end) - start..end - start;
            catalog.lengthen(fresh.len() as u64);
            match excerpt.letters() {
                Letters::Bytes(letters) => records.push(&letters[fresh]),
                Letters::Wide(letters) => records.push(&letters[fresh]),
            }
            kept = Some((origin, kept_end.max(end)));
            windows[*row] = Window::new(catalog.len() - 1, start - origin..end - origin);
        }
    }
    (records, Places { catalog: Arc::new(catalog), origins }, windows)
}
