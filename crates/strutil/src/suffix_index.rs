use std::{cmp::Ordering, ops::Range};

use store::Array;

use crate::{Error, MAX_LEN, RangeMin, lcp::Arrays, suffix_sort};

/// The suffix array of a text, its inverse, and range minima over its LCP array.
///
/// The end of the text sorts before every letter. The text itself is not kept.
///
/// Space about 14 bytes a letter; build O(n), plus a sort of the alphabet if it is wide.
#[derive(Clone, Debug)]
pub struct SuffixIndex {
    suffixes: Array<u32>,
    ranks: Array<u32>,
    lcp: RangeMin,
}

store::stored!(pub SuffixIndex { suffixes, ranks, lcp });

impl SuffixIndex {
    /// Sorts the suffixes of `text`.
    ///
    /// # Errors
    ///
    /// If the text has more than [`MAX_LEN`] letters, or the sorter runs out of memory.
    pub fn new<L: Copy + Into<u32>>(text: &[L]) -> Result<Self, Error> {
        if text.len() > MAX_LEN {
            return Err(Error::TextTooLong);
        }
        let Arrays { suffixes, ranks, lcp } = suffix_sort::sort(text)?;
        Ok(Self { suffixes: suffixes.into(), ranks: ranks.into(), lcp: RangeMin::new(lcp) })
    }

    /// The length of the text.
    #[inline]
    pub fn len(&self) -> usize {
        self.suffixes.len()
    }

    /// Whether the text is empty.
    pub fn is_empty(&self) -> bool {
        self.suffixes.is_empty()
    }

    /// The starts of the suffixes, in lexicographic order.
    #[inline]
    pub fn suffixes(&self) -> &[u32] {
        &self.suffixes
    }

    /// For each start, the position of its suffix in [`suffixes`](Self::suffixes).
    #[inline]
    pub fn ranks(&self) -> &[u32] {
        &self.ranks
    }

    /// For each rank, how many letters its suffix shares with the one before; 0 for rank 0.
    #[inline]
    pub fn lcp(&self) -> &[u32] {
        self.lcp.values()
    }

    /// The [`ranks`](Self::ranks) and the [`lcp`](Self::lcp) values, which describe the suffix tree.
    /// The rest is freed, unless a clone holds it.
    #[doc(hidden)]
    pub fn into_ranks_and_lcp(self) -> (Array<u32>, Array<u32>) {
        (self.ranks, self.lcp.into_values())
    }

    /// The length of the longest common prefix of the suffixes at two starts, in O(1) time.
    ///
    /// # Panics
    ///
    /// If a start is greater than the length of the text.
    #[inline]
    pub fn common_extension(&self, first: usize, second: usize) -> usize {
        if first.max(second) == self.len() {
            return 0;
        }
        let (one, other) = (self.ranks[first] as usize, self.ranks[second] as usize);
        let shared = self.lcp.min(one.min(other) + 1..one.max(other) + 1);
        shared.map_or(self.len() - first, |shared| shared as usize)
    }

    /// The lexicographic order of two fragments, in O(1) time.
    ///
    /// # Panics
    ///
    /// If a fragment is reversed or ends past the text.
    pub fn compare(&self, one: Range<usize>, other: Range<usize>) -> Ordering {
        self.check(&one);
        self.check(&other);
        if self.common_extension(one.start, other.start) >= one.len().min(other.len()) {
            one.len().cmp(&other.len())
        } else {
            self.ranks[one.start].cmp(&self.ranks[other.start])
        }
    }

    /// The ranks of the suffixes that start with `fragment`, in O(log n) time.
    ///
    /// Two fragments of one length are equal exactly if these ranges are.
    ///
    /// # Panics
    ///
    /// If the fragment is reversed or ends past the text.
    pub fn rank_range(&self, fragment: Range<usize>) -> Range<usize> {
        self.check(&fragment);
        if fragment.is_empty() {
            return 0..self.len();
        }
        let (rank, len) = (self.ranks[fragment.start] as usize, fragment.len() as u32);
        self.first_rank_sharing(rank, len)..self.lcp.next_below(rank + 1, len).unwrap_or(self.len())
    }

    /// The least rank whose suffix shares `len` letters with that of `rank`, or else `rank` itself.
    /// O(log n) time.
    ///
    /// # Panics
    ///
    /// If there is no such rank.
    #[doc(hidden)]
    #[inline]
    pub fn first_rank_sharing(&self, rank: usize, len: u32) -> usize {
        if self.lcp()[rank] < len { rank } else { self.lcp.previous_below(rank, len).unwrap_or(0) }
    }

    /// How many letters the suffixes of two different ranks share.
    pub(crate) fn shared_by_ranks(&self, one: usize, other: usize) -> usize {
        self.lcp.min(one.min(other) + 1..one.max(other) + 1).map_or(0, |shared| shared as usize)
    }

    pub(crate) fn check(&self, fragment: &Range<usize>) {
        let len = self.len();
        assert!(
            fragment.start <= fragment.end && fragment.end <= len,
            "{fragment:?} is no fragment of a text of {len} letters"
        );
    }

    pub(crate) fn rank_minima(&self) -> RangeMin {
        RangeMin::new(self.ranks.clone())
    }
}
