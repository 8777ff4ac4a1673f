use store::Array;
use strutil::RangeMin;

use crate::WeightedTree;

/// Lowest common ancestors in a [`WeightedTree`].
///
/// In preorder, the nodes after one node and up to another all lie below the lowest common ancestor
/// of the two, and one is its child. Nodes are numbered after their parents, so that ancestor is
/// the least of their parents: one range minimum.
///
/// Space at most 11.4 bytes a node; build O(n); query O(1).
#[derive(Clone, Debug)]
pub struct CommonAncestors {
    /// Each node's position in preorder.
    positions: Array<u32>,
    /// In preorder, one more than each node's parent, and 0 for a root.
    parents: RangeMin,
}

store::stored!(pub CommonAncestors { positions, parents });

impl CommonAncestors {
    /// Prepares `tree`.
    pub fn new(tree: &WeightedTree) -> Self {
        let parent = |node| Some(tree.parent(node)).filter(|&parent| parent != node);
        let mut sizes: Vec<u32> = store::filled_vec(tree.len(), 1);
        for node in (0..tree.len()).rev() {
            if let Some(parent) = parent(node) {
                sizes[parent] += sizes[node];
            }
        }
        // Each subtree takes the last positions that are still free in its parent's, so a node's
        // size shrinks to that of the free part as its children are placed.
        let mut positions: Vec<u32> = store::zeroed_vec(tree.len());
        let mut parents: Vec<u32> = store::zeroed_vec(tree.len());
        let mut next_root = 0;
        for node in 0..tree.len() {
            if let Some(parent) = parent(node) {
                sizes[parent] -= sizes[node];
                positions[node] = positions[parent] + sizes[parent];
                parents[positions[node] as usize] = parent as u32 + 1;
            } else {
                positions[node] = next_root;
                next_root += sizes[node];
            }
        }
        Self { positions: positions.into(), parents: RangeMin::new(parents) }
    }

    /// The deepest node that has both nodes in its subtree, unless they lie in different trees of a
    /// forest. Panics if there is no such node as `one` or `other`.
    #[inline]
    pub fn lowest(&self, one: usize, other: usize) -> Option<usize> {
        let (first, second) = (self.positions[one] as usize, self.positions[other] as usize);
        match self.parents.min(first.min(second) + 1..first.max(second) + 1) {
            Some(least) => (least as usize).checked_sub(1),
            None => Some(one),
        }
    }
}
