//! The windows in the order of a sweep, in batches that fit the budget.

use std::ops::Range;

use rayon::prelude::*;

use super::sums::Sums;
use crate::{
    Direction, Error, Text,
    memory::{self, Footprint},
    queries::SubstringCounter,
};

/// A sweep is not repeated for fewer windows than this.
const SMALLEST_BATCH: usize = 1 << 10;
/// So many changes wait while their cache misses overlap.
const PENDING: usize = 256;
/// What a row reads is fetched this many rows before its turn.
const AHEAD: usize = 8;

/// A window as the sweep sees it, which may be mirrored.
#[derive(Clone, Copy)]
pub(super) struct Row {
    start: u32,
    pub(super) end: u32,
    /// Its place in the batch.
    slot: u32,
}

/// How many threads sweep, and for how many windows at a time.
pub(super) struct Plan {
    text_len: usize,
    pub(super) parts: usize,
    pub(super) batch: usize,
}

impl Plan {
    /// Takes the `footprint` of a sweep in so many parts. Parts are given up before the windows are
    /// split, since two batches cost as much as half the threads do.
    pub(super) fn new(
        text: &Text,
        windows: usize,
        footprint: impl Fn(usize) -> Footprint,
    ) -> Result<Self, Error> {
        let needed = |parts, rows: usize| footprint(parts) + memory::row(parts) * rows as u64;
        text.check_footprint("sweeping the windows", needed(1, windows.min(SMALLEST_BATCH)))?;
        let mut most_first = (1..=rayon::current_num_threads()).rev();
        let parts = most_first.find(|&parts| text.fits(needed(parts, windows))).unwrap_or(1);
        let batch = text.room_for(memory::row(parts), footprint(parts)).min(u32::MAX.into());
        Ok(Self { text_len: text.len(), parts, batch: batch as usize })
    }

    /// A total for each of `windows`, of which there is at least one. `sweep` gives those of a batch
    /// that is sorted by end in this `direction`. The first is sorted while `prepare` runs.
    pub(super) fn totals<Prepared: Send>(
        &self,
        windows: &[Range<usize>],
        direction: Direction,
        prepare: impl FnOnce() -> Result<Prepared, Error> + Send,
        sweep: impl Fn(&mut Prepared, &[Row]) -> Result<Vec<u64>, Error>,
    ) -> Result<Vec<u64>, Error> {
        let first = &windows[..self.batch.min(windows.len())];
        let (prepared, first) = rayon::join(prepare, || self.rows(first, direction));
        let (mut prepared, mut first) = (prepared?, Some(first));
        let mut totals = store::zeroed_vec(windows.len());
        for (windows, totals) in windows.chunks(self.batch).zip(totals.chunks_mut(self.batch)) {
            let rows = first.take().unwrap_or_else(|| self.rows(windows, direction));
            for (row, total) in rows.iter().zip(sweep(&mut prepared, &rows)?) {
                totals[row.slot as usize] = total;
            }
        }
        Ok(totals)
    }

    fn rows(&self, windows: &[Range<usize>], direction: Direction) -> Vec<Row> {
        let mut rows = store::vec_with_capacity(windows.len());
        rows.extend(windows.iter().zip(0..).map(|(window, slot)| {
            let Range { start, end } = direction.orient(window.clone(), self.text_len);
            Row { start: start as u32, end: end as u32, slot }
        }));
        rows.par_sort_unstable_by_key(|row| row.end);
        rows
    }
}

/// The distinct substrings of each window: its occurrences, less its `pairs` of consecutive ones.
pub(super) fn less_pairs(
    counter: &SubstringCounter,
    windows: &[Range<usize>],
    mut pairs: Vec<u64>,
) -> Vec<u64> {
    let each = pairs.par_iter_mut().zip(windows).with_min_len(SMALLEST_BATCH);
    each.for_each(|(count, window)| *count = counter.count(window.clone()) - *count);
    pairs
}

/// Adds up the totals of the parts of a sweep.
pub(super) fn added(parts: impl ParallelIterator<Item = Vec<u64>>, rows: &[Row]) -> Vec<u64> {
    let add = |one, other: Vec<u64>| super::combined(one, &other, u64::wrapping_add);
    parts.reduce_with(add).unwrap_or_else(|| vec![0; rows.len()])
}

/// Sums that change as a sweep passes the ends, and what they held at the end of each row.
pub(super) struct Tally<'a, S: Sums> {
    pub(super) sums: S,
    waiting: &'a [Row],
    totals: Vec<u64>,
    /// Each with the least end of a window that it is part of.
    pending: Vec<(u32, S::Change)>,
}

impl<'a, S: Sums> Tally<'a, S> {
    pub(super) fn new(text_len: usize, rows: &'a [Row]) -> Self {
        let (totals, pending) = (store::vec_with_capacity(rows.len()), Vec::with_capacity(PENDING));
        Self { sums: S::new(text_len), waiting: rows, totals, pending }
    }

    /// Makes a change for the rows that reach `end`. Ends must not fall from call to call.
    #[inline]
    pub(super) fn push(&mut self, end: u32, change: S::Change) {
        self.sums.prefetch(&change);
        self.pending.push((end, change));
        if self.pending.len() == PENDING {
            self.flush();
        }
    }

    /// Answers the rows that end before `end`, from the sums as they are.
    #[inline]
    pub(super) fn reach(&mut self, end: u32) {
        while let [row, later @ ..] = self.waiting
            && row.end < end
        {
            if let Some(coming) = later.get(AHEAD) {
                self.sums.prefetch_since(coming.start as usize);
            }
            self.totals.push(self.sums.since(row.start as usize));
            self.waiting = later;
        }
    }

    pub(super) fn finish(mut self) -> Vec<u64> {
        self.flush();
        self.reach(u32::MAX);
        self.totals
    }

    fn flush(&mut self) {
        let mut pending = std::mem::take(&mut self.pending);
        for (end, change) in &pending {
            self.reach(*end);
            self.sums.apply(change);
        }
        pending.clear();
        self.pending = pending;
    }
}

/// Where a sweep for `rows` can stop.
pub(super) fn last_end(rows: &[Row]) -> usize {
    rows.last().map_or(0, |row| row.end as usize)
}
