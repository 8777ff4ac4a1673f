use std::ops::Range;

use geom::{DynamicRangeCounter, RangeCounter};
use store::Stored;

use super::{Grid, RootGrids, count_listed::ListedCounter, periodic::PeriodicCounterOn};
use crate::{Dictionary, Error, memory, text::assert_window};

/// 3-Fragments-Counting (Lemma 4.9 of the paper): for a window `F1 F2 F3` with
/// `|F1| = |F3| <= |F2| / 8`, the distinct patterns that occur in it, but neither in `F1 F2` nor in
/// `F2 F3`.
///
/// Such a pattern occurs just once in the window unless it is highly periodic (Claim 4.3), so four
/// Count queries find it (Lemma 4.2). The highly periodic ones all lie in the run of `F2` (Lemma 4.4),
/// where Observation 4.5 counts them.
///
/// Space O(n log n + d); query O(log n).
#[derive(Clone, Debug)]
pub struct ThreeFragments {
    text_len: usize,
    counter: ThreeFragmentsOn,
}

impl ThreeFragments {
    /// Builds the structure, in O((n + d) log(n + d)) time.
    ///
    /// # Errors
    ///
    /// If the dictionary has colors, or the build would pass the memory budget.
    pub fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let dictionary = dictionary.listed_without_colors("3-Fragments-Counting")?;
        dictionary
            .text()
            .check_footprint("3-Fragments-Counting", memory::three_fragments(&dictionary))?;
        Ok(Self { text_len: dictionary.text().len(), counter: ThreeFragmentsOn::new(&dictionary)? })
    }

    /// The bytes that queries rely on.
    pub fn bytes(&self) -> usize {
        Stored::array_bytes(&self.counter)
    }

    /// The count for `window`, whose first and last `side` letters are `F1` and `F3`.
    ///
    /// # Panics
    ///
    /// If the window is reversed, ends past the text, or is shorter than `10 * side`.
    pub fn count(&self, window: Range<usize>, side: usize) -> u64 {
        assert_window(&window, self.text_len);
        assert!(side <= window.len() / 10, "the middle must be eight times as long as a side");
        self.counter.count(window, side)
    }
}

/// [`ThreeFragments`] on either kind of grid.
#[derive(Clone, Debug)]
pub(crate) struct ThreeFragmentsOn<G = RangeCounter> {
    highly_periodic: PeriodicCounterOn<G>,
    others: ListedCounter<G>,
}

store::stored!(ThreeFragmentsOn { highly_periodic, others });

fn not_highly_periodic(roots: &RootGrids, dictionary: &Dictionary) -> Result<Dictionary, Error> {
    dictionary.subset(|_, pattern| roots.point(pattern).is_none())
}

impl<G: Grid> ThreeFragmentsOn<G> {
    pub(crate) fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let highly_periodic = PeriodicCounterOn::new(dictionary)?;
        let others = ListedCounter::new(&not_highly_periodic(&highly_periodic.roots, dictionary)?)?;
        Ok(Self { highly_periodic, others })
    }

    #[inline]
    pub(crate) fn count(&self, window: Range<usize>, side: usize) -> u64 {
        let middle = window.start + side..window.end - side;
        let (prefix, suffix) = (window.start..middle.end, middle.start..window.end);
        let mut count = 0;
        if let Some(run) = self.highly_periodic.roots.run_of(middle.clone()) {
            let in_run = |part: &Range<usize>| {
                part.start.max(run.range().start)..part.end.min(run.range().end)
            };
            count = self.highly_periodic.count_union([in_run(&window), 0..0])
                - self.highly_periodic.count_union([in_run(&prefix), in_run(&suffix)]);
        }
        if self.others.may_be_contained(&middle) {
            count += self.others.count(window) + self.others.count(middle)
                - self.others.count(prefix)
                - self.others.count(suffix);
        }
        count
    }
}

impl ThreeFragmentsOn<DynamicRangeCounter> {
    /// The structure after `[inserted, deleted]` patterns, from those alone.
    pub(crate) fn refreshed(&self, changes: [&Dictionary; 2]) -> Result<Self, Error> {
        let [inserted, deleted] =
            changes.map(|change| not_highly_periodic(&self.highly_periodic.roots, change));
        Ok(Self {
            highly_periodic: self.highly_periodic.refreshed(changes)?,
            others: self.others.refreshed([&inserted?, &deleted?])?,
        })
    }

    pub(crate) fn bytes(&self) -> usize {
        self.highly_periodic.bytes() + self.others.bytes()
    }
}
