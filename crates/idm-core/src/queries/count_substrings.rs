//! Count for all substrings of some lengths.

use std::ops::Range;

use store::Array;

use crate::{Text, dictionary::Lengths, text::Segments};

/// Arithmetic on the segments that a window meets: prefix sums serve the whole ones.
#[derive(Clone, Debug)]
pub(crate) struct SubstringCounter {
    lengths: Lengths,
    segments: Segments,
    before_segment: Array<u64>,
}

store::stored!(SubstringCounter { lengths, segments, before_segment });

impl SubstringCounter {
    pub(crate) fn new(text: &Text, lengths: Lengths) -> Self {
        let segments = Segments::of(text);
        let sums = segments.iter().scan(0, |total, segment| {
            *total += lengths.count_in(segment.len());
            Some(*total)
        });
        let before_segment = [0].into_iter().chain(sums).collect();
        Self { lengths, segments, before_segment }
    }

    #[inline]
    pub(crate) fn count(&self, window: Range<usize>) -> u64 {
        let inside = |segment: Option<Range<usize>>| {
            let part =
                segment.map_or(0..0, |part| part.start.max(window.start)..part.end.min(window.end));
            self.lengths.count_in(part.len())
        };
        let (first, first_segment) = self.segments.locate(window.start);
        if first_segment.as_ref().is_none_or(|segment| window.end <= segment.end) {
            return inside(first_segment);
        }
        let (last, last_segment) = self.segments.locate(window.end);
        inside(first_segment) + self.before_segment[last] - self.before_segment[first + 1]
            + inside(last_segment)
    }
}
