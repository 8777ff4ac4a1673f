//! The offline sweep: the best rival when all windows are known in advance, and the reference.
//!
//! It goes through the text once and keeps a mark at the start of each pattern's last occurrence.
//! On reaching a window's end, the marks from the window's start on are its distinct patterns.

mod command;
mod forest;
mod grams;
mod marks;

use std::mem;
use std::ops::Range;

use anyhow::Result;

pub(crate) use self::command::SweepCommand;
use self::forest::Forest;
use self::grams::{HashedGrams, PackedKmers};
use self::marks::Marks;
pub(super) use self::marks::WideTree;
use super::workloads::{Patterns, Question, Workload};

/// A pass over more occurrences than this for each letter is not worth waiting for.
const MOST_OCCURRENCES_PER_LETTER: u64 = 1_000;

/// Occurrences are looked up this many at a time, so that their cache misses overlap.
const CHUNK: usize = 512;

/// What a window reads is fetched this many windows before its turn.
const AHEAD: usize = 8;

/// Names the occurrences by their ends.
trait Listing {
    /// A bound on the numbers that it gives to patterns.
    fn slots(&self) -> usize;

    /// Calls `visit(pattern, start)` for those that end at `end`, which goes 1, 2, 3 ...
    fn ending_at(&mut self, end: usize, visit: impl FnMut(usize, usize));
}

/// The fastest listing that serves a dictionary.
enum Source {
    Packed(PackedKmers),
    Hashed(HashedGrams),
    Forest(Forest),
}

pub(super) struct Sweep {
    source: Source,
    text_len: usize,
    occurrences: u64,
}

impl Sweep {
    pub(super) fn new(workload: &Workload) -> Result<Self> {
        let (letters, text_len) = (&workload.letters, workload.letters.len());
        let Patterns::Lengths(lengths) = &workload.patterns else {
            let forest = Forest::new(letters, &workload.fragments()?)?;
            let occurrences = forest.occurrence_count();
            return Ok(Self { source: Source::Forest(forest), text_len, occurrences });
        };
        let lengths = *lengths.start()..=text_len.min(*lengths.end());
        let occurrences = lengths.clone().map(|length| (text_len + 1 - length) as u64).sum();
        let source = match PackedKmers::new(letters, &lengths) {
            Some(kmers) => Source::Packed(kmers),
            None => Source::Hashed(HashedGrams::new(letters, lengths)),
        };
        Ok(Self { source, text_len, occurrences })
    }

    pub(super) fn occurrence_count(&self) -> u64 {
        self.occurrences
    }

    pub(super) fn pattern_count(&self) -> u64 {
        match &self.source {
            Source::Forest(forest) => forest.slots() as u64,
            _ => self.distinct_in(0..self.text_len),
        }
    }

    pub(super) fn is_feasible(&self) -> bool {
        let fits_the_counts = u32::try_from(self.occurrences).is_ok();
        fits_the_counts && self.occurrences <= MOST_OCCURRENCES_PER_LETTER * self.text_len as u64
    }

    /// What it keeps between passes.
    pub(super) fn bytes(&self) -> usize {
        match &self.source {
            Source::Packed(_) => self.text_len,
            Source::Hashed(_) => self.text_len * size_of::<u32>(),
            Source::Forest(forest) => forest.bytes(),
        }
    }

    /// A whole pass, for the distinct patterns of one window.
    pub(super) fn distinct_in(&self, window: Range<usize>) -> u64 {
        self.answers::<WideTree>(Question::Distinct, &[window])[0]
    }

    pub(super) fn answers<M: Marks>(
        &self,
        question: Question,
        windows: &[Range<usize>],
    ) -> Vec<u64> {
        match &self.source {
            Source::Packed(kmers) => self.pass::<M>(kmers.listing(), question, windows),
            Source::Hashed(grams) => self.pass::<M>(grams.listing(), question, windows),
            Source::Forest(forest) => self.pass::<M>(forest, question, windows),
        }
    }

    /// A start is marked one place to its right. Place 0 stands for "no earlier occurrence": no
    /// window counts it, so removing a mark needs no branch.
    fn pass<M: Marks>(
        &self,
        mut listing: impl Listing,
        question: Question,
        windows: &[Range<usize>],
    ) -> Vec<u64> {
        let numbered = windows.iter().zip(0u32..);
        let mut by_end: Vec<_> = numbered
            .map(|(window, index)| (window.end as u32, window.start as u32, index))
            .collect();
        by_end.sort_unstable_by_key(|&(end, ..)| end);
        let mut waiting = by_end.as_slice();
        let mut answers = vec![0; windows.len()];
        let mut answer_before = |bound: u32, marks: &M| {
            while let [(end, start, index), later @ ..] = waiting
                && *end < bound
            {
                if let Some(&(_, start, index)) = later.get(AHEAD) {
                    marks.prefetch_after(start as usize);
                    store::prefetch(&answers, index as usize);
                }
                answers[*index as usize] = marks.after(*start as usize).into();
                waiting = later;
            }
        };

        let mut marks = M::new(self.text_len + 1);
        let mut last_marks = store::zeroed_vec::<u32>(listing.slots());
        let mut moves = Vec::with_capacity(2 * CHUNK);
        for end in 1..=self.text_len {
            listing.ending_at(end, |pattern, start| {
                store::prefetch(&last_marks, pattern);
                moves.push((end as u32, pattern as u32, start as u32 + 1));
            });
            if moves.len() >= CHUNK || end == self.text_len {
                // Each pattern gives way to the place that its mark comes from.
                for (_, pattern, mark) in &mut moves {
                    *pattern = match question {
                        Question::Distinct => {
                            mem::replace(&mut last_marks[*pattern as usize], *mark)
                        }
                        Question::Occurrences => 0,
                    };
                    marks.prefetch_shift(*pattern as usize);
                }
                for (end, old_mark, mark) in moves.drain(..) {
                    answer_before(end, &marks);
                    marks.shift(old_mark as usize, mark as usize);
                }
            }
        }
        answer_before(u32::MAX, &marks);
        answers
    }
}

/// For each corner `(x, y)`, how many of `heights[..=x]` are at most `y`.
///
/// The heights and the corners' coordinates must be below `heights.len()`.
pub(super) fn dominance_counts(heights: &[u32], corners: &[(u32, u32)]) -> Vec<u64> {
    let mut order: Vec<usize> = (0..corners.len()).collect();
    order.sort_unstable_by_key(|&index| corners[index].0);
    let (mut marks, mut marked) = (WideTree::new(heights.len() + 1), 0);
    let mut counts = vec![0; corners.len()];
    for index in order {
        let (x, y) = (corners[index].0 as usize, corners[index].1 as usize);
        heights[marked..=x].iter().for_each(|&height| marks.shift(0, height as usize + 1));
        marked = x + 1;
        counts[index] = marked as u64 - u64::from(marks.after(y + 1));
    }
    counts
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::marks::FenwickTree;
    use super::*;
    use crate::bench::naive;

    #[test]
    fn every_listing_agrees_with_the_definition_on_every_window() -> Result<()> {
        let mut random = Rng::with_seed(1);
        for len in 1..=30 {
            let windows: Vec<_> =
                (0..=len).flat_map(|end| (0..=end).map(move |start| start..end)).collect();
            let bytes: Vec<u8> = (0..len).map(|_| b"AACG"[random.usize(..=len % 4)]).collect();
            let tokens: Vec<u32> = bytes.iter().map(|&byte| u32::from(byte) * 9).collect();
            let chosen = windows.iter().filter(|window| !window.is_empty() && random.u8(..8) == 0);
            let fragments: Vec<_> =
                chosen.map(|window| window.start as u32..window.end as u32).collect();
            for workload in [
                Workload::new(bytes.clone(), Patterns::Lengths(3..=3)),
                Workload::new(tokens.clone(), Patterns::Lengths(2..=4)),
                Workload::new(bytes.clone(), Patterns::Squares),
                Workload::new(bytes, Patterns::Fragments(fragments.clone())),
                Workload::new(tokens, Patterns::Fragments(fragments)),
            ] {
                let sweep = Sweep::new(&workload)?;
                let totals = [
                    (Question::Distinct, sweep.pattern_count()),
                    (Question::Occurrences, sweep.occurrence_count()),
                ];
                for (question, total) in totals {
                    let truths = naive::answers(&workload, question, &windows);
                    assert_eq!(sweep.answers::<WideTree>(question, &windows), truths);
                    assert_eq!(sweep.answers::<FenwickTree>(question, &windows), truths);
                    assert_eq!(Some(&total), truths.iter().max());
                }
            }
        }
        Ok(())
    }

    #[test]
    fn corners_are_closed() {
        assert_eq!(
            dominance_counts(&[2, 0, 3, 1], &[(3, 3), (0, 1), (2, 2), (2, 0)]),
            [4, 0, 2, 1]
        );
    }
}
