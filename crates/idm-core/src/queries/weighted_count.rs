//! Count, where each pattern has a weight.

use std::ops::Range;

use rayon::prelude::*;
use store::NearbyInts;
use trees::ModifiedSuffixTree;

use super::{WideSums, WideSumsBuilder, interior, prefix_sums};
use crate::{
    Dictionary, Direction, Error,
    batch::{Batch, Selection},
    internal::LeftmostCopies,
};

/// [`ListedCounter`](super::count_listed::ListedCounter), with a sum of weights for each count.
#[derive(Clone, Debug)]
pub(crate) struct WeightedCounter {
    starting_before: NearbyInts,
    ending_by: NearbyInts,
    copies: LeftmostCopies,
    leftmost_interiors: WideSums,
}

store::stored!(WeightedCounter { starting_before, ending_by, copies, leftmost_interiors });

/// For each node, the sum of the `weight`s on its root path.
pub(crate) fn weighted_depths(
    tree: &ModifiedSuffixTree,
    weight: impl Fn(usize) -> u64,
) -> Vec<u64> {
    let mut depths: Vec<u64> = store::zeroed_vec(tree.nodes().len());
    for node in tree.pattern_nodes() {
        depths[node] = depths[tree.nodes().parent(node)] + weight(node);
    }
    depths
}

impl WeightedCounter {
    /// Takes a weight for each listed pattern. All occurrences together must weigh less than 2⁶³.
    pub(crate) fn new(listed: &Dictionary, weights: &[u64]) -> Result<Self, Error> {
        let (text, forward) = (listed.text(), listed.tree(Direction::Forward)?);
        let sums = |direction: Direction| {
            let tree = listed.tree(direction)?;
            let pattern = |node| direction.orient(tree.pattern(node), text.len());
            let depths = match direction {
                Direction::Forward => weighted_depths(tree, |node| weights[node - 1]),
                Direction::Backward => {
                    let weight = |node| weights[forward.longest_prefix(pattern(node)) - 1];
                    let own: Vec<_> = tree.pattern_nodes().into_par_iter().map(weight).collect();
                    weighted_depths(tree, |node| own[node - 1])
                }
            };
            Ok::<_, Error>(NearbyInts::new(&prefix_sums(tree, direction, |node| depths[node])))
        };
        let ((starting_before, copies), ending_by) = rayon::join(
            || (sums(Direction::Forward), LeftmostCopies::of(text)),
            || sums(Direction::Backward),
        );
        let mut interiors = WideSumsBuilder::new();
        for (pattern, &weight) in listed.list().iter().zip(weights) {
            interiors.push(interior(pattern), weight);
        }
        Ok(Self {
            starting_before: starting_before?,
            ending_by: ending_by?,
            copies: copies?.clone(),
            leftmost_interiors: interiors.finish()?,
        })
    }

    /// The total weight of the occurrences inside `window`.
    #[inline]
    pub(crate) fn count(&self, window: Range<usize>) -> u64 {
        if window.is_empty() {
            return 0;
        }
        let copy = self.copies.leftmost(window);
        let containing = self.leftmost_interiors.sum((copy.start as u32, copy.end as u32));
        self.ending_by.get(copy.end) + containing - self.starting_before.get(copy.start)
    }

    /// [`count`](Self::count) for one batch, a stage at a time.
    pub(crate) fn count_batch(&self, windows: &[Range<usize>], counts: &mut [u64]) {
        // Nothing reaches past both ends of the empty window at 0.
        let placed = |window: &Range<usize>| if window.is_empty() { 0..0 } else { window.clone() };
        let mut copies: Batch<_> = windows.iter().map(placed).collect();
        self.copies.move_each(&mut copies, &Selection::new(windows, |window| !window.is_empty()));
        for copy in &copies {
            self.starting_before.prefetch(copy.start);
            self.ending_by.prefetch(copy.end);
        }
        let corners: Batch<_> =
            copies.iter().map(|copy| (copy.start as u32, copy.end as u32)).collect();
        let containing = self.leftmost_interiors.sum_each(&corners);
        for ((count, copy), containing) in counts.iter_mut().zip(&copies).zip(containing) {
            *count =
                self.ending_by.get(copy.end) + containing - self.starting_before.get(copy.start);
        }
    }
}
