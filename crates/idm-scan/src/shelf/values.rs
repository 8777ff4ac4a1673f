//! Rows of values: grouped by record, so that each index or sweep serves all of its own.

use std::ops::Range;

use rayon::prelude::*;

use super::accounts::Way;
use super::batch_size::{self, ROW_BYTES, value_bytes};
use super::indexes::Held;
use super::round::{self, Rows};
use super::{RecordStrand, Shelf};
use crate::letters::LetterBuffer;
use crate::piece::{Origin, Piece};
use crate::worker::Outcome;
use crate::{Error, Values, Window};

/// So many values are asked of an index at a time.
const ASKED_VALUES: usize = 1 << 16;

/// The windows of one call, and their values so far.
struct Table<'a> {
    windows: &'a [Window],
    values: Values,
    /// Whether they were announced, and few more were.
    are_known: bool,
}

impl Shelf {
    pub(super) fn answer_rows(
        &mut self,
        windows: &[Window],
        are_known: bool,
    ) -> Result<Values, Error> {
        let worker = self.worker.clone();
        let (job, budget) = (&worker.job, worker.job.budget());
        let bytes = (windows.len() as u64).saturating_mul(value_bytes(job));
        let _values = budget.charge("the answers", bytes)?;
        if let Some(&first) = windows.first()
            && windows.len() * job.columns() <= ASKED_VALUES
            && windows.iter().all(|&window| RecordStrand::of(window) == RecordStrand::of(first))
            && let Some(held) = self.indexes.get(RecordStrand::of(first))
        {
            return self.ask(&held, windows.iter().copied());
        }
        let mut table = Table { windows, values: job.zeros(windows.len()), are_known };
        let size = batch_size::for_shelf(job).min(windows.len()).max(1);
        let _rows = budget.charge("the rows", size as u64 * ROW_BYTES)?;
        for first in (0..windows.len()).step_by(size) {
            self.answer_batch(&mut table, (first..windows.len().min(first + size)).collect())?;
        }
        Ok(table.values)
    }

    fn answer_batch(&mut self, table: &mut Table<'_>, rows: Vec<usize>) -> Result<(), Error> {
        let (mut rows, mut done) = (self.answer_by_record(table, rows)?, 0);
        while done < rows.len() {
            let pending = Rows { windows: table.windows, numbers: &rows[done..] };
            let round = round::run(&self.worker, &*self.source, pending)?;
            for (gathered, outcome) in round.answers {
                let Outcome::Values(values) = outcome else { unreachable!("no list is asked") };
                table.values.scatter(&rows[done..done + gathered.len()], &values);
                done += gathered.len();
            }
            if self.accounts.learn(round.slowdown) {
                rows.drain(..std::mem::take(&mut done));
                rows = self.answer_by_record(table, rows)?;
            }
        }
        Ok(())
    }

    /// Returns the rows that get no index or sweep, in the order that lets most of them slide.
    fn answer_by_record(
        &mut self,
        table: &mut Table<'_>,
        mut rows: Vec<usize>,
    ) -> Result<Vec<usize>, Error> {
        let windows = table.windows;
        if !(self.accounts.are_empty() && self.indexes.are_empty()) {
            let mut others = Vec::new();
            for group in self.group_by_index(windows, &mut rows) {
                if !self.answer_group(table, &rows[group.clone()])? {
                    others.extend_from_slice(&rows[group]);
                }
            }
            rows = others;
        }
        if !rows.is_sorted_by_key(|&row| windows[row]) {
            rows.par_sort_unstable_by_key(|&row| windows[row]);
        }
        Ok(rows)
    }

    /// Makes neighbours of the rows that would share an index, and returns where each group lies.
    /// Those whose index is at hand come first, before a build evicts it.
    pub(super) fn group_by_index(
        &self,
        windows: &[Window],
        rows: &mut [usize],
    ) -> Vec<Range<usize>> {
        let key = |row: usize| {
            let RecordStrand { record, is_minus } =
                self.indexes.key(RecordStrand::of(windows[row]));
            2 * record + usize::from(is_minus)
        };
        let mut keyed: Vec<(usize, usize)> = rows.iter().map(|&row| (key(row), row)).collect();
        if !keyed.is_sorted_by_key(|&(key, _)| key) {
            keyed.par_sort_unstable();
            rows.iter_mut().zip(&keyed).for_each(|(place, &(_, row))| *place = row);
        }
        let mut end = 0;
        let groups = keyed.chunk_by(|(one, _), (next, _)| one == next).map(|group| {
            end += group.len();
            end - group.len()..end
        });
        let mut groups: Vec<_> = groups.collect();
        let strand = |group: &Range<usize>| RecordStrand::of(windows[rows[group.start]]);
        groups.sort_by_cached_key(|group| self.indexes.get(strand(group)).is_none());
        groups
    }

    /// Returns false if the rows are left to pieces.
    fn answer_group(&mut self, table: &mut Table<'_>, rows: &[usize]) -> Result<bool, Error> {
        let first = table.windows[rows[0]];
        let strand = RecordStrand::of(first);
        while self.indexes.get(strand).is_none()
            && self.accounts.way(first, rows.len(), table.are_known) == Way::Sweep
        {
            match self.sweep(Rows { windows: table.windows, numbers: rows }) {
                Err(error) if error.is_limit() && self.accounts.refuse(strand, Way::Sweep) => {}
                values => {
                    table.values.scatter(rows, &values?);
                    self.accounts.spend(strand, Way::Sweep, rows.len());
                    return Ok(true);
                }
            }
        }
        let Some(held) = self.index_if_due(first, rows.len(), table.are_known)? else {
            // If the index has just proved too large, a sweep may still fit.
            let way = self.accounts.way(first, rows.len(), table.are_known);
            if way == Way::Sweep {
                return self.answer_group(table, rows);
            }
            self.accounts.leave_to_pieces(strand, rows.len());
            return Ok(false);
        };
        for rows in rows.chunks(ASKED_VALUES.div_ceil(self.worker.job.columns())) {
            let values = self.ask(&held, rows.iter().map(|&row| table.windows[row]))?;
            table.values.scatter(rows, &values);
        }
        Ok(true)
    }

    /// The index for so many rows, of which `window` is one, if it is at hand or is due and fits.
    pub(super) fn index_if_due(
        &mut self,
        window: Window,
        rows: usize,
        are_known: bool,
    ) -> Result<Option<Held>, Error> {
        let strand = RecordStrand::of(window);
        let held = self.indexes.get(strand);
        if held.is_some() || self.accounts.way(window, rows, are_known) != Way::Index {
            return Ok(held);
        }
        self.accounts.spend(strand, Way::Index, rows);
        match self.indexes.get_or_build(strand) {
            Err(error) if error.is_limit() && self.accounts.refuse(strand, Way::Index) => Ok(None),
            built => built,
        }
    }

    fn ask(&self, held: &Held, windows: impl Iterator<Item = Window>) -> Result<Values, Error> {
        let ends = self.source.ends();
        let placed: Vec<_> = windows.map(|window| held.place(window, ends)).collect();
        held.structure.try_values(&self.worker.job, &placed)
    }

    /// Sweeps the stretch of one strand that the rows span.
    fn sweep(&self, rows: Rows<'_>) -> Result<Values, Error> {
        let (worker, job) = (&self.worker, &self.worker.job);
        let start = rows.iter().map(|window| window.range().start).min().unwrap_or(0);
        let end = rows.iter().map(|window| window.range().end).max().unwrap_or(0);
        let stretch = rows.windows[rows.numbers[0]].with_range(start..end);
        let placed = |window: Window| window.range().start - start..window.range().end - start;
        let windows: Vec<_> = rows.iter().map(placed).collect();

        worker.free_tables();
        let mut buffer = LetterBuffer::default();
        let (letters, _copy) = self.source.charged_letters(job, stretch, &mut buffer)?;
        let (ends, origins) = (&[letters.len()], &[Origin::of(stretch)]);
        let piece = Piece { letters, ends, origins, windows: &windows };
        let estimate = worker.planner().offline(letters.len(), windows.len());
        let estimate = estimate.map_or(0, |sweep| sweep.bytes);
        job.budget().run(estimate, |free| worker.answer_known(&piece, free))
    }
}
