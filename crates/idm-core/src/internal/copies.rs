use std::ops::Range;

use trees::WeightedTree;

use crate::{
    Direction, Error, Text,
    batch::{Batch, Selection},
};

/// Moves a fragment to its leftmost copy.
///
/// Each start points to the leftmost source of its longest previous factor, and weighs that
/// factor's length. Weights fall strictly on the way, and a fragment has an earlier copy exactly
/// while the weight reaches its length. So this is a weighted-ancestor query.
#[derive(Clone, Debug)]
pub(crate) struct LeftmostCopies {
    forest: WeightedTree,
}

store::stored!(LeftmostCopies { forest });

impl LeftmostCopies {
    /// The forest of `text`, which is built once and shared.
    pub(crate) fn of(text: &Text) -> Result<&Self, Error> {
        text.cached(|| {
            let index = text.suffix_index(Direction::Forward)?;
            text.stage("finding leftmost copies");
            let factors = strutil::previous_factors(index).into_iter();
            let nodes = factors.map(|factor| (factor.source() as u32, factor.reach() as u32));
            Ok(Self { forest: WeightedTree::new(nodes).map_err(Error::too_large)? })
        })
    }

    /// The length of the longest fragment at `start` that also starts earlier.
    pub(crate) fn reach(&self, start: usize) -> usize {
        self.forest.weight(start) as usize
    }

    /// The leftmost copy of a fragment that is not empty.
    #[inline]
    pub(crate) fn leftmost(&self, fragment: Range<usize>) -> Range<usize> {
        let start = self.forest.deepest_within(fragment.start, fragment.len() as u32 - 1);
        start..start + fragment.len()
    }

    /// Moves the `selected` ones of `fragments`, none of them empty, to their leftmost copies.
    #[inline]
    pub(crate) fn move_each(&self, fragments: &mut [Range<usize>], selected: &Selection) {
        let climb = |slot: usize| (fragments[slot].start, fragments[slot].len() as u32 - 1);
        let mut climbs: Batch<_> = selected.slots().map(climb).collect();
        self.forest.deepest_within_each(&mut climbs);
        for (slot, &(start, _)) in selected.slots().zip(&climbs) {
            fragments[slot] = start..start + fragments[slot].len();
        }
    }
}
