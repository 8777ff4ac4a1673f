//! Literal strings, by an Aho-Corasick automaton. O(n + occ) time.

use std::fmt;
use std::ops::{ControlFlow, Range};

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use daachorse::DoubleArrayAhoCorasick;

use super::collector::{Collector, Hit};
use crate::letters::{Slice, widen, with_letters};

/// Strings of at most so many letters in all get a full table, which then stays in the cache.
pub(super) const FEW_LETTERS: usize = 1 << 12;

pub(super) struct Literals {
    automaton: Automaton,
    /// A letter is so many bytes.
    width: usize,
    /// Stands for every letter above those of the strings.
    other: u64,
    /// Distinct string `i` has the labels `labels[firsts[i]..firsts[i + 1]]`.
    firsts: Vec<usize>,
    labels: Vec<u32>,
}

enum Automaton {
    Table(AhoCorasick),
    /// Its size is linear even where many strings are suffixes of one another.
    DoubleArray(DoubleArrayAhoCorasick<u32>),
}

impl Literals {
    /// Takes sorted strings, of which there is at least one.
    pub(super) fn new(strings: &[(Vec<u32>, u32)]) -> Result<Self, String> {
        let greatest = strings.iter().flat_map(|(string, _)| string).max();
        let other = greatest.map_or(1, |&letter| u64::from(letter) + 1);
        let width = other.ilog2() as usize / 8 + 1;
        let (mut firsts, mut distinct) = (vec![0], Vec::new());
        for equal in strings.chunk_by(|one, next| one.0 == next.0) {
            firsts.push(firsts[distinct.len()] + equal.len());
            distinct.push(bytes_of(&equal[0].0, width, other));
        }
        let automaton = if distinct.iter().map(Vec::len).sum::<usize>() <= FEW_LETTERS {
            let built = AhoCorasick::builder().kind(Some(AhoCorasickKind::DFA)).build(distinct);
            Automaton::Table(built.map_err(|error| error.to_string())?)
        } else {
            let built = DoubleArrayAhoCorasick::new(distinct);
            Automaton::DoubleArray(built.map_err(|error| error.to_string())?)
        };
        let labels = strings.iter().map(|&(_, label)| label).collect();
        Ok(Self { automaton, width, other, firsts, labels })
    }

    pub(super) fn find(
        &self,
        letters: Slice<'_>,
        range: Range<usize>,
        collector: &mut Collector<'_>,
    ) -> ControlFlow<()> {
        let spelled;
        let bytes = match letters.get(range.clone()) {
            Slice::Narrow(bytes) if self.width == 1 => bytes,
            letters => {
                spelled =
                    with_letters!(letters, letters => bytes_of(letters, self.width, self.other));
                &spelled
            }
        };
        let mut take = |string: usize, mut start: usize, mut end: usize| {
            if self.width > 1 {
                if !start.is_multiple_of(self.width) {
                    return collector.spend(1);
                }
                (start, end) = (start / self.width, end / self.width);
            }
            let (start, end) = (range.start + start, range.start + end);
            let labels = &self.labels[self.firsts[string]..self.firsts[string + 1]];
            labels.iter().try_for_each(|&label| collector.push(Hit { start, end, label }))
        };
        match &self.automaton {
            Automaton::Table(table) => (table.find_overlapping_iter(bytes))
                .try_for_each(|found| take(found.pattern().as_usize(), found.start(), found.end())),
            Automaton::DoubleArray(array) => (array.find_overlapping_iter(bytes))
                .try_for_each(|found| take(found.value() as usize, found.start(), found.end())),
        }
    }
}

fn bytes_of<L: Copy + Into<u32>>(letters: &[L], width: usize, other: u64) -> Vec<u8> {
    let numbers = letters.iter().map(|&letter| u64::from(widen(letter)).min(other));
    if width == 1 {
        return numbers.map(|number| number as u8).collect();
    }
    let mut bytes = Vec::with_capacity(letters.len() * width);
    numbers.for_each(|number| bytes.extend(number.to_le_bytes().into_iter().take(width)));
    bytes
}

impl fmt::Debug for Literals {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Literals").field("width", &self.width).finish_non_exhaustive()
    }
}
