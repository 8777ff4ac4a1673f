//! The method `occurrences` for all substrings of some lengths.

use std::ops::Range;

use geom::{Quadrant, RangeCounter};

use super::previous::{self, PreviousOccurrences};
use crate::{
    Error, Text,
    count_distinct::{BATCH, batches},
    dictionary::Lengths,
    queries::SubstringCounter,
    text::{Footprint, assert_window},
};

/// The occurrences inside a window are arithmetic here, so only the consecutive pairs are points.
#[derive(Clone, Debug)]
pub(super) struct SubstringPairs {
    pub(super) text_len: usize,
    occurrences: SubstringCounter,
    /// The end of the later occurrence, and the start of the earlier one.
    pairs: RangeCounter,
}

store::stored!(SubstringPairs { text_len, occurrences, pairs });

impl SubstringPairs {
    pub(super) fn new(text: &Text, lengths: Lengths, both_strands: bool) -> Result<Self, Error> {
        text.stage("finding repeated substrings");
        let mut finder = PreviousOccurrences::new(text, both_strands);
        let room = || store::vec_with_capacity(text.len() + 1);
        let (mut ends, mut starts): (Vec<u32>, Vec<u32>) = (room(), room());
        for len in lengths.up_to(text.len()) {
            let previous = finder.of_length(len)?;
            let (before, repeated) =
                (ends.len(), previous.iter().filter(|&&start| start != 0).count());
            if repeated == 0 {
                break;
            }
            // Branch-free: every start is written, and only a repeated one is kept.
            ends.resize(before + repeated + 1, 0);
            starts.resize(before + repeated + 1, 0);
            let mut next = before;
            for (end, start) in (len as u32..).zip(previous) {
                (ends[next], starts[next]) = (end, start.wrapping_sub(1));
                next += usize::from(start != 0);
            }
            ends.truncate(next);
            starts.truncate(next);
        }
        drop(finder);
        text.stage("indexing occurrences");
        let (pairs, occurrences) = rayon::join(
            || RangeCounter::from_coordinates(ends, starts),
            || SubstringCounter::new(text, lengths),
        );
        Ok(Self { text_len: text.len(), occurrences, pairs: pairs.map_err(Error::too_large)? })
    }

    pub(super) fn footprint(
        text: &Text,
        lengths: Lengths,
        both_strands: bool,
        occurrences: u64,
    ) -> Footprint {
        let finding = previous::footprint(text, lengths.longest, both_strands);
        let earlier_lengths = occurrences.saturating_sub(text.len() as u64);
        (finding + Footprint::of(earlier_lengths, 8))
            .max(Footprint::of(occurrences, 16) + Footprint::per_letter(text, 10))
    }

    #[inline]
    pub(super) fn count_distinct(&self, window: Range<usize>) -> u64 {
        let pairs = self.pairs.count_quadrant(Quadrant::UpperLeft, self.corner(&window));
        self.occurrences.count(window) - pairs
    }

    pub(super) fn count_distinct_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
        let mut corners = [(0, 0); BATCH];
        for (windows, answers) in batches(windows, answers) {
            corners
                .iter_mut()
                .zip(windows)
                .for_each(|(corner, window)| *corner = self.corner(window));
            self.pairs.count_quadrants(Quadrant::UpperLeft, &corners[..windows.len()], answers);
            for (answer, window) in answers.iter_mut().zip(windows) {
                *answer = self.occurrences.count(window.clone()) - *answer;
            }
        }
    }

    #[inline]
    fn corner(&self, window: &Range<usize>) -> (u32, u32) {
        assert_window(window, self.text_len);
        (window.end as u32, window.start as u32)
    }
}
