use store::Array;
use strutil::SuffixIndex;

use crate::WeightedTree;

/// The root and the branching nodes of a suffix tree, weighted by string depth.
///
/// The text is taken to end in a unique letter, so every suffix hangs as a leaf below one of these
/// nodes. Node 0 is the root. To walk or search the tree, take
/// [`FullSuffixTree`](crate::FullSuffixTree).
///
/// Space and build O(n).
#[derive(Clone, Debug)]
pub struct SuffixTree {
    nodes: WeightedTree,
    suffix_parents: Array<u32>,
}

store::stored!(pub SuffixTree { nodes, suffix_parents });

impl SuffixTree {
    /// Builds the tree from the LCP array.
    pub fn new(index: &SuffixIndex) -> Self {
        // Nodes get a provisional number when they open; the reverse of the order in which they
        // close puts each after its parent.
        let mut nodes: Vec<(u32, u32)> = store::vec_with_capacity(index.len() + 1);
        let mut closed: Vec<u32> = store::vec_with_capacity(index.len() + 1);
        let mut parent_by_rank: Vec<u32> = store::vec_with_capacity(index.len());
        nodes.push((0, 0));
        let mut open: u32 = 0;
        for rank in 0..index.len() {
            let depth = index.lcp().get(rank + 1).copied().unwrap_or(0);
            let fresh = nodes.len() as u32;
            parent_by_rank.push(if depth > nodes[open as usize].1 { fresh } else { open });
            while nodes[open as usize].1 > depth {
                closed.push(open);
                let parent = nodes[open as usize].0;
                if nodes[parent as usize].1 < depth {
                    nodes[open as usize].0 = fresh;
                }
                open = parent;
            }
            if depth > nodes[open as usize].1 {
                nodes.push((open, depth));
                open = fresh;
            }
        }
        closed.push(0);

        let mut numbers: Vec<u32> = store::zeroed_vec(nodes.len());
        for (number, &node) in (0..).zip(closed.iter().rev()) {
            numbers[node as usize] = number;
        }
        let mut suffix_parents: Vec<u32> = store::zeroed_vec(index.len());
        for (&start, parent) in index.suffixes().iter().zip(parent_by_rank) {
            suffix_parents[start as usize] = numbers[parent as usize];
        }
        let renumbered = closed.iter().rev().map(|&node| {
            let (parent, depth) = nodes[node as usize];
            (numbers[parent as usize], depth)
        });
        let nodes = WeightedTree::new(renumbered).expect("a node closes before its parent");
        Self { nodes, suffix_parents: suffix_parents.into() }
    }

    /// The nodes.
    pub fn nodes(&self) -> &WeightedTree {
        &self.nodes
    }

    /// For each start, the node that its suffix hangs from.
    pub fn suffix_parents(&self) -> &[u32] {
        &self.suffix_parents
    }
}
