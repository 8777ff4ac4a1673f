use crate::{Error, MAX_LEN, SuffixIndex};

/// Longest common extension to the left: the suffix index of the reversed text, asked in the
/// positions of the text itself.
///
/// Space about 14 bytes a letter; build as [`SuffixIndex`]; query O(1).
#[derive(Clone, Debug)]
pub struct BackwardIndex {
    reversed: SuffixIndex,
}

store::stored!(pub BackwardIndex { reversed });

impl BackwardIndex {
    /// Indexes `text`, which it does not keep.
    ///
    /// # Errors
    ///
    /// As [`SuffixIndex::new`].
    pub fn new<L: Copy + Into<u32>>(text: &[L]) -> Result<Self, Error> {
        if text.len() > MAX_LEN {
            return Err(Error::TextTooLong);
        }
        let reversed: Vec<L> = text.iter().rev().copied().collect();
        Ok(Self { reversed: SuffixIndex::new(&reversed)? })
    }

    /// The length of the longest common suffix of `text[..first]` and `text[..second]`.
    ///
    /// # Panics
    ///
    /// If an end is greater than the length of the text.
    #[inline]
    pub fn common_extension(&self, first: usize, second: usize) -> usize {
        self.try_common_extension(first, second).unwrap_or_else(|error| panic!("{error}"))
    }

    /// [`common_extension`](Self::common_extension) for ends that may be bad.
    ///
    /// # Errors
    ///
    /// If an end is greater than the length of the text.
    #[inline]
    pub fn try_common_extension(&self, first: usize, second: usize) -> Result<usize, Error> {
        let mirrored = |end| self.reversed.len().checked_sub(end).ok_or(Error::OutOfRange(end));
        Ok(self.reversed.common_extension(mirrored(first)?, mirrored(second)?))
    }
}
