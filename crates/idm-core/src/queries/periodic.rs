use std::ops::Range;

use geom::{DynamicRangeCounter, RangeCounter};
use smallvec::SmallVec;
use store::Stored;

use super::{Grid, RootGrids, grid, root_grids::Placed};
use crate::{Dictionary, Error, memory, text::assert_window};

/// `|Periodic(U)|` (Lemma 4.7 of the paper): the distinct highly periodic patterns that occur in a
/// periodic fragment `U` and have its shortest period. A pattern is highly periodic if it is at least
/// four periods long.
///
/// Space O(n log n + d); query O(log n).
#[derive(Clone, Debug)]
pub struct PeriodicCounter {
    text_len: usize,
    patterns: PeriodicCounterOn,
}

impl PeriodicCounter {
    /// Builds the grids, in O((n + d) log(n + d)) time.
    ///
    /// # Errors
    ///
    /// If the dictionary has colors, or the build would pass the memory budget.
    pub fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let dictionary = dictionary.listed_without_colors("counting periodic patterns")?;
        let text = dictionary.text();
        text.check_footprint("counting periodic patterns", memory::periodic_counter(&dictionary))?;
        Ok(Self { text_len: text.len(), patterns: PeriodicCounterOn::new(&dictionary)? })
    }

    /// The bytes that queries rely on.
    pub fn bytes(&self) -> usize {
        Stored::array_bytes(&self.patterns)
    }

    /// `|Periodic(fragment)|`; zero if the fragment is not periodic.
    ///
    /// # Panics
    ///
    /// If the fragment is reversed or ends past the text.
    pub fn count(&self, fragment: Range<usize>) -> u64 {
        self.count_union(fragment, 0..0)
    }

    /// `|Periodic(one) ∪ Periodic(other)|` (Remark 4.8).
    ///
    /// # Panics
    ///
    /// If a fragment is reversed or ends past the text.
    pub fn count_union(&self, one: Range<usize>, other: Range<usize>) -> u64 {
        assert_window(&one, self.text_len);
        assert_window(&other, self.text_len);
        self.patterns.count_union([one, other])
    }
}

/// [`PeriodicCounter`] on either kind of grid.
#[derive(Clone, Debug)]
pub(crate) struct PeriodicCounterOn<G = RangeCounter> {
    pub(super) roots: RootGrids,
    points: G,
}

store::stored!(PeriodicCounterOn { roots, points });

impl<G: Grid> PeriodicCounterOn<G> {
    pub(super) fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let roots = RootGrids::of(dictionary.text())?.clone();
        let points =
            G::from_points(dictionary.list().iter().filter_map(|pattern| roots.point(pattern)));
        Ok(Self { points: points.map_err(Error::too_large)?, roots })
    }

    /// With the grids side by side, the four cases of Fact 4.6 for one string occurring in another are
    /// two quadrants: a whole period to its left, or left of it and below it.
    pub(super) fn count_union(&self, fragments: [Range<usize>; 2]) -> u64 {
        let mut corners: SmallVec<[(u32, u32, u32); 4]> = SmallVec::new();
        for Placed { origin, period, x, y } in
            fragments.into_iter().filter_map(|fragment| self.roots.place(fragment))
        {
            corners.extend([(origin, x - period, u32::MAX), (origin, x, y)]);
        }
        // From the highest corner down, each adds the strip to the right of those before it.
        corners.sort_unstable_by_key(|&(origin, _, y)| (origin, !y));
        let (mut count, mut covered) = (0, 0);
        for (origin, x, y) in corners {
            covered = origin.max(covered);
            if covered <= x {
                count += self.points.in_rectangle(covered..x + 1, 0..=y);
                covered = x + 1;
            }
        }
        count
    }
}

impl PeriodicCounterOn<DynamicRangeCounter> {
    /// The grids after `[inserted, deleted]` patterns.
    pub(super) fn refreshed(&self, changes: [&Dictionary; 2]) -> Result<Self, Error> {
        let points = grid::refreshed(&self.points, changes, |pattern| self.roots.point(pattern))?;
        Ok(Self { roots: self.roots.clone(), points })
    }

    pub(super) fn bytes(&self) -> usize {
        self.roots.array_bytes() + self.points.bytes()
    }
}
