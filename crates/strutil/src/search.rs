use std::ops::Range;

use crate::{Error, SuffixIndex};

impl SuffixIndex {
    /// The ranks of the suffixes that start with `pattern`, in O(m + log n) time for m letters.
    ///
    /// `text` is the text that was indexed. The pattern starts at `suffixes()[ranks]`. If it does
    /// not occur, the range is empty and stands where the pattern would sort.
    ///
    /// This is Manber and Myers's binary search, which matches no letter of the pattern twice.
    ///
    /// # Panics
    ///
    /// If the index belongs to a text of another length.
    pub fn search<L: Copy + Into<u32>>(&self, text: &[L], pattern: &[L]) -> Range<usize> {
        self.try_search(text, pattern).unwrap_or_else(|error| panic!("{error}"))
    }

    /// [`search`](Self::search) for a text that may be the wrong one.
    ///
    /// # Errors
    ///
    /// If the index belongs to a text of another length.
    pub fn try_search<L: Copy + Into<u32>>(
        &self,
        text: &[L],
        pattern: &[L],
    ) -> Result<Range<usize>, Error> {
        if text.len() != self.len() {
            return Err(Error::ForeignText);
        }
        let code = |letter: &L| -> u32 { (*letter).into() };
        // Of the suffixes seen, that at `best` shares the most letters with the pattern.
        let (mut best, mut matched) = (0, 0);
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            let start = self.suffixes()[middle] as usize;
            let is_less = if matched > 0 && self.shared_by_ranks(best, middle) < matched {
                // It parts from the best suffix where the pattern still follows that.
                middle < best
            } else {
                let pairs = text[start + matched..].iter().zip(&pattern[matched..]);
                matched += pairs.take_while(|(one, other)| code(one) == code(other)).count();
                best = middle;
                let Some(wanted) = pattern.get(matched) else {
                    return Ok(self.rank_range(start..start + matched));
                };
                text.get(start + matched).is_none_or(|letter| code(letter) < code(wanted))
            };
            (low, high) = if is_less { (middle + 1, high) } else { (low, middle) };
        }
        Ok(low..low)
    }
}
