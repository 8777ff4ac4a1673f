//! From occurrences to the values of windows, in O(1) time for each.
//!
//! The windows that hold an occurrence are consecutive, so it adds 1 to a range of a difference
//! array. To count a pattern once, the range leaves out what its earlier occurrences covered.

use std::ops::Range;

use crate::find::Hit;
use crate::patterns::Labelled;
use crate::piece::Piece;
use crate::{Question, Values};

pub(crate) struct Tally<'a> {
    question: &'a Question,
    starts: Ranks,
    ends: Ranks,
    /// For each label, the window after the last that it was counted in.
    covered: Vec<u32>,
    /// One, or one for each label.
    columns: usize,
    /// Each row less the one before, modulo 2⁶⁴.
    changes: Vec<u64>,
}

impl<'a> Tally<'a> {
    pub(crate) fn new(
        question: &'a Question,
        piece: &Piece<'_>,
        labelled: Option<&Labelled>,
    ) -> Self {
        let by_label = labelled.filter(|_| *question == Question::CountByPattern);
        let columns = by_label.map_or(1, |labelled| labelled.label_count().max(1));
        let ranks = |end: fn(&Range<usize>) -> usize| {
            Ranks::new(piece.windows.iter().map(end).collect(), piece.letters.len())
        };
        Self {
            question,
            starts: ranks(|window| window.start),
            ends: ranks(|window| window.end),
            covered: Vec::new(),
            columns,
            changes: vec![0; (piece.windows.len() + 1) * columns],
        }
    }

    /// The occurrences of one label come by end.
    pub(crate) fn add(&mut self, hits: &[Hit]) {
        let is_distinct = *self.question == Question::Distinct;
        for &Hit { start, end, label } in hits {
            let (mut first, last) = (self.ends.below(end), self.starts.below(start + 1));
            if is_distinct {
                if self.covered.len() <= label as usize {
                    self.covered.resize(label as usize + 1, 0);
                }
                let covered = &mut self.covered[label as usize];
                first = first.max(*covered as usize);
                *covered = (last as u32).max(*covered);
            }
            let column = if self.columns == 1 { 0 } else { label as usize };
            let [rise, fall] = [first.min(last), last].map(|row| row * self.columns + column);
            self.changes[rise] = self.changes[rise].wrapping_add(1);
            self.changes[fall] = self.changes[fall].wrapping_sub(1);
        }
    }

    pub(crate) fn finish(self, labelled: Option<&Labelled>) -> Values {
        let (mut counts, columns) = (self.changes, self.columns);
        counts.truncate(counts.len() - columns);
        for at in columns..counts.len() {
            counts[at] = counts[at].wrapping_add(counts[at - columns]);
        }
        match (self.question, labelled) {
            (Question::Exists, _) => counts.iter_mut().for_each(|count| *count = (*count).min(1)),
            (Question::CountByPattern, Some(labelled)) => {
                counts = counts.chunks(columns).flat_map(|row| labelled.by_group(row)).collect();
            }
            _ => {}
        }
        Values::Counts(counts)
    }
}

/// Sorted positions, with a table that leaves few of them to search.
struct Ranks {
    positions: Vec<usize>,
    shift: u32,
    /// How many positions lie before each multiple of `1 << shift`.
    before: Vec<u32>,
}

impl Ranks {
    fn new(positions: Vec<usize>, greatest: usize) -> Self {
        let shift = (greatest / (16 * positions.len() + 1)).max(1).ilog2();
        let mut before = vec![0; (greatest >> shift) + 2];
        positions.iter().for_each(|position| before[(position >> shift) + 1] += 1);
        for at in 1..before.len() {
            before[at] += before[at - 1];
        }
        Self { positions, shift, before }
    }

    #[inline]
    fn below(&self, position: usize) -> usize {
        let bucket = position >> self.shift;
        let near = self.before[bucket] as usize..self.before[bucket + 1] as usize;
        near.start + self.positions[near].partition_point(|&other| other < position)
    }
}
