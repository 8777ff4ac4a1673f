//! The dictionary of all substrings of some lengths, which is arithmetic rather than a list.

use std::ops::{Range, RangeInclusive};

use crate::{Dictionary, Error, Text, internal::LeftmostCopies, memory, text::Segments};

/// The lengths from `shortest`, which is at least 1, to `longest`. There may be none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lengths {
    pub(crate) shortest: usize,
    pub(crate) longest: usize,
}

store::stored!(Lengths { shortest, longest });

impl Lengths {
    pub(crate) fn all(text: &Text) -> Self {
        Self { shortest: 1, longest: text.len() }
    }

    pub(crate) fn narrowed(self, shortest: usize, longest: usize) -> Self {
        let longest = self.longest.min(longest);
        Self { shortest: self.shortest.max(shortest.min(longest + 1)), longest }
    }

    /// Those of at most `len`.
    pub(crate) fn up_to(self, len: usize) -> RangeInclusive<usize> {
        self.shortest..=self.longest.min(len)
    }

    /// How many are at most `len`.
    #[inline]
    pub(crate) fn count_up_to(self, len: usize) -> usize {
        (self.longest.min(len) + 1).saturating_sub(self.shortest)
    }

    /// The occurrences in `len` letters that hold no barrier.
    #[inline]
    pub(crate) fn count_in(self, len: usize) -> u64 {
        let lengths = self.count_up_to(len) as u64;
        lengths * (len + 1).saturating_sub(self.shortest) as u64
            - lengths * lengths.saturating_sub(1) / 2
    }

    pub(super) fn distinct_count(self, text: &Text) -> Result<u64, Error> {
        Ok(self.leftmost(text, &Segments::of(text))?.map(|(_, ends)| ends.len() as u64).sum())
    }

    pub(super) fn list(self, text: &Text) -> Result<Dictionary, Error> {
        let footprint = memory::list(text, self.distinct_count(text)?);
        text.check_footprint("listing the substrings", footprint + memory::copies(text))?;
        let segments = Segments::of(text);
        let leftmost = self.leftmost(text, &segments)?;
        Dictionary::from_fragments(
            text,
            leftmost.flat_map(|(start, ends)| ends.map(move |end| start..end)),
        )
    }

    /// Each start, with the ends of the substrings that occur leftmost there.
    fn leftmost(
        self,
        text: &Text,
        segments: &Segments,
    ) -> Result<impl Iterator<Item = (usize, Range<usize>)>, Error> {
        text.check_footprint(
            "counting the substrings",
            memory::suffix_index(text) + memory::copies(text),
        )?;
        let copies = LeftmostCopies::of(text)?;
        Ok(segments.rooms().map(move |(start, room)| {
            let shortest = self.shortest.max(copies.reach(start) + 1);
            (start, start + shortest..start + self.longest.min(room) + 1)
        }))
    }
}
