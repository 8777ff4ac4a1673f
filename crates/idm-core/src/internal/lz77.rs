//! The LZ77 factorisation of a fragment, as if it were a text of its own.

use std::{iter, ops::Range};

use super::{InternalMatcher, matching::or_panic};
use crate::Error;

/// One phrase of an LZ77 factorisation: a copy of earlier letters, or one letter that is new.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Phrase {
    start: usize,
    len: usize,
    source: Option<usize>,
}

impl Phrase {
    /// Where the phrase lies in the text.
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.len
    }

    /// Where in the text its leftmost copy inside the fragment starts; `None` for a new letter.
    /// The copy may overlap the phrase.
    pub fn source(&self) -> Option<usize> {
        self.source
    }
}

impl InternalMatcher {
    /// The LZ77 factorisation of `fragment`. Each phrase is the longest prefix of the rest that
    /// also starts earlier in the fragment, or else one letter. So `aaaa` is `a`, `aaa`.
    ///
    /// A phrase of m letters takes O(log (m + 1) log n) time.
    ///
    /// # Panics
    ///
    /// If the fragment is empty or reversed, ends past the text, or spans records.
    pub fn lz77(&self, fragment: Range<usize>) -> impl Iterator<Item = Phrase> {
        or_panic(self.try_lz77(fragment))
    }

    /// [`lz77`](Self::lz77) for a fragment that may be bad.
    ///
    /// # Errors
    ///
    /// If the fragment is empty or reversed, ends past the text, or spans records.
    pub fn try_lz77(&self, fragment: Range<usize>) -> Result<impl Iterator<Item = Phrase>, Error> {
        self.text.check_fragment(fragment.clone())?;
        let origin = fragment.start;
        let phrase_at = move |start| (start < fragment.end).then(|| self.phrase(&fragment, start));
        Ok(iter::successors(phrase_at(origin), move |phrase| phrase_at(phrase.range().end)))
    }

    /// Searches for the length in steps that double, and that halve once one has gone too far.
    fn phrase(&self, fragment: &Range<usize>, start: usize) -> Phrase {
        let (mut found, mut possible, mut source) = (0, fragment.end - start, None);
        let mut step: usize = 1;
        while found < possible {
            let wanted = found + step.min((possible - found).div_ceil(2));
            let ranks = self.suffixes.rank_range(start..start + wanted);
            if let Some(copy) = self.first_start(&ranks, fragment.start..start) {
                // The leftmost copy of a prefix is also the leftmost of all that it matches.
                found = self.suffixes.common_extension(copy, start).min(possible);
                (source, step) = (Some(copy), step.saturating_mul(2));
            } else {
                possible = wanted - 1;
            }
        }
        Phrase { start, len: found.max(1), source }
    }
}
