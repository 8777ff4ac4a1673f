//! The true counts, from comparing each pattern with the text at each position.

use std::{fmt, ops::Range};

use crate::{Dictionary, Error};

pub(super) struct Oracle {
    codes: Vec<u32>,
    patterns: Vec<Range<usize>>,
    /// For each position and each pattern, the end of its first occurrence from there on.
    next_ends: Vec<Vec<usize>>,
}

impl Oracle {
    pub(super) fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        dictionary.refuse_colors("the conformance suite")?;
        let (text, patterns) = (dictionary.text(), dictionary.patterns()?);
        let codes: Vec<u32> = (0..text.len()).map(|position| text.code(position)).collect();
        let mut next_ends = vec![vec![usize::MAX; patterns.len()]; codes.len() + 1];
        for start in (0..codes.len()).rev() {
            for (at, pattern) in patterns.iter().enumerate() {
                let occurs = codes[start..].starts_with(&codes[pattern.clone()]);
                next_ends[start][at] =
                    if occurs { start + pattern.len() } else { next_ends[start + 1][at] };
            }
        }
        Ok(Self { codes, patterns, next_ends })
    }

    pub(super) fn text_len(&self) -> usize {
        self.codes.len()
    }

    pub(super) fn count(&self, window: &Range<usize>) -> u64 {
        self.occurring(window).map(u64::from).sum()
    }

    /// The patterns in the prefix, in the suffix, and in neither but in the window.
    pub(super) fn count_parts(
        &self,
        window: &Range<usize>,
        [prefix, suffix]: &[Range<usize>; 2],
    ) -> [u64; 3] {
        let in_either =
            self.occurring(prefix).zip(self.occurring(suffix)).map(|(one, other)| one || other);
        let in_neither =
            self.occurring(window).zip(in_either).filter(|&(inside, either)| inside && !either);
        [self.count(prefix), self.count(suffix), in_neither.count() as u64]
    }

    /// Whether each pattern occurs inside `window`.
    fn occurring(&self, window: &Range<usize>) -> impl Iterator<Item = bool> {
        self.next_ends[window.start.min(self.text_len())].iter().map(|&end| end <= window.end)
    }
}

impl fmt::Display for Oracle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "text {:?}, patterns {:?}", self.codes, self.patterns)
    }
}
