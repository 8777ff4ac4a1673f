use store::Array;

use crate::WeightedTree;

/// The children of each node of a [`WeightedTree`], which itself knows only parents.
///
/// Space 8 bytes a node; build O(n); query O(1).
#[derive(Clone, Debug)]
pub struct Children {
    /// Where each node's list begins, and then where the last one ends.
    list_starts: Array<u32>,
    lists: Array<u32>,
}

store::stored!(pub Children { list_starts, lists });

impl Children {
    /// Lists the children in `tree`.
    pub fn new(tree: &WeightedTree) -> Self {
        let children = (0..tree.len()).filter(|&node| tree.parent(node) != node);
        let mut list_ends: Vec<u32> = store::zeroed_vec(tree.len() + 1);
        children.clone().for_each(|child| list_ends[tree.parent(child)] += 1);
        for node in 1..list_ends.len() {
            list_ends[node] += list_ends[node - 1];
        }
        // Filling each list from its end turns the ends into starts.
        let mut lists: Vec<u32> = store::zeroed_vec(list_ends[tree.len()] as usize);
        for child in children.rev() {
            let end = &mut list_ends[tree.parent(child)];
            *end -= 1;
            lists[*end as usize] = child as u32;
        }
        Self { list_starts: list_ends.into(), lists: lists.into() }
    }

    /// The children of `node`, in increasing order. Panics if there is no such node.
    #[inline]
    pub fn of(&self, node: usize) -> &[u32] {
        &self.lists[self.list_starts[node] as usize..self.list_starts[node + 1] as usize]
    }
}
