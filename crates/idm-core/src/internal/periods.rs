//! All periods of a fragment. It has the period p exactly if its suffix from p is also its prefix.

use std::ops::Range;

use super::{InternalMatcher, Progression, matching::or_panic};
use crate::Error;

impl InternalMatcher {
    /// All periods of `fragment`, in rising order. The last is its length.
    ///
    /// The others come as at most one progression for each power of two, so there are O(log m)
    /// progressions for m letters. All of them take O(log m log n) time.
    ///
    /// # Panics
    ///
    /// If the fragment is empty or reversed, ends past the text, or spans records.
    pub fn periods(&self, fragment: Range<usize>) -> impl Iterator<Item = Progression> {
        or_panic(self.try_periods(fragment))
    }

    /// [`periods`](Self::periods) for a fragment that may be bad.
    ///
    /// # Errors
    ///
    /// If the fragment is empty or reversed, ends past the text, or spans records.
    pub fn try_periods(
        &self,
        fragment: Range<usize>,
    ) -> Result<impl Iterator<Item = Progression>, Error> {
        self.text.check_fragment(fragment.clone())?;
        let len = fragment.len();
        let powers = (0..=len.ilog2()).rev();
        let proper = powers.filter_map(move |power| self.periods_by_border(&fragment, 1 << power));
        Ok(proper.chain([Progression::single(len)]))
    }

    /// The periods whose borders have at least `shortest` letters, and fewer than twice as many.
    ///
    /// Such a border starts with the fragment's prefix of `shortest` letters, and the occurrences
    /// of that so near the end form one progression.
    fn periods_by_border(&self, fragment: &Range<usize>, shortest: usize) -> Option<Progression> {
        let Range { start, end } = *fragment;
        let ranks = self.suffixes.rank_range(start..start + shortest);
        let near_end = end - (2 * shortest).min(fragment.len()) + 1..end - shortest + 1;
        let candidates = self.first_progression(&ranks, shortest, near_end)?;
        let if_border = |at: usize| {
            let is_border = self.suffixes.common_extension(start, at) >= end - at;
            is_border.then(|| Progression::single(at - start))
        };
        let (first, step, last) = (candidates.first(), candidates.step(), candidates.last());
        if first == last {
            return if_border(first);
        }

        // The fragment and each candidate start alike, and stay so while both have the period `step`.
        let periodic_len = |at: usize| step + self.suffixes.common_extension(at, at + step);
        let (prefix_len, periodic_end) = (periodic_len(start), first + periodic_len(first));
        if periodic_end < end {
            // The period breaks inside each candidate, so it must do so as far into the fragment.
            let aligned = periodic_end.checked_sub(prefix_len);
            return if_border(aligned.filter(|at| (first..=last).contains(at))?);
        }
        let longest = first + (end - first).saturating_sub(prefix_len).next_multiple_of(step);
        (longest <= last).then(|| Progression::up_to(longest - start, step, last - start))
    }
}
