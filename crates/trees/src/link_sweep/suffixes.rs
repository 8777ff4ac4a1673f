//! The heavy paths of a suffix tree, straight from the LCP array: the tree itself is never stored.

use super::{HeavyPaths, LinkSweep, Place};
use crate::Error;

/// Where a path hangs until its parent is known. No path has this number.
const NOWHERE: Place = Place { path: u32::MAX, weight: 0 };

impl LinkSweep {
    /// Prepares the tree of some neighbouring suffixes, whose LCP values are `lcp`; the first of
    /// those is not read. A visit of the node `i` goes down to where the `i`-th suffix branches off.
    ///
    /// A node whose string has `len` letters weighs `weight(len)`, which must not fall as `len`
    /// rises.
    pub(crate) fn of_suffixes(lcp: &[u32], weight: impl Fn(u32) -> u32) -> Result<Self, Error> {
        u32::try_from(2 * lcp.len() + 4).map_err(|_| Error::TooManyNodes)?;
        let mut builder = Builder {
            places: store::zeroed_vec(lcp.len()),
            paths: store::vec_with_capacity(lcp.len() / 2 + 1),
            leaves: Vec::new(),
            subtrees: Vec::new(),
        };
        let (mut ancestors, mut lowest) = (Vec::new(), builder.open(0, 0));
        for rank in 0..lcp.len() as u32 {
            let shared = lcp.get(rank as usize + 1).map_or(0, |&len| weight(len));
            if shared > lowest.weight {
                ancestors.push(std::mem::replace(&mut lowest, builder.open(shared, rank)));
            }
            // A leaf at the root keeps the place of no weight that it starts with.
            if lowest.weight > 0 {
                builder.leaves.push(rank);
            }
            while lowest.weight > shared {
                let subtree = builder.close(lowest, rank + 1);
                let parent = ancestors.pop_if(|parent: &mut Node| parent.weight >= shared);
                lowest = parent.unwrap_or_else(|| builder.open(shared, lowest.first_rank));
                builder.subtrees.push(subtree);
            }
        }
        builder.close(lowest, lcp.len() as u32);
        // On a long repeat these stacks are as large as the text.
        drop(ancestors);
        builder.leaves.shrink_to_fit();
        Ok(builder.finish())
    }
}

/// A node of which not all children are known yet.
#[derive(Clone, Copy)]
struct Node {
    weight: u32,
    first_rank: u32,
    /// Where its children begin among the builder's `leaves`, and among its `subtrees`.
    first_leaf: u32,
    first_subtree: u32,
}

#[derive(Clone, Copy)]
struct Subtree {
    /// The heavy path that starts at its top.
    path: u32,
    suffixes: u32,
}

struct Path {
    above: Place,
    nodes: u32,
}

/// Until it finishes, a place names its path by number.
struct Builder {
    places: Vec<[u32; 2]>,
    paths: Vec<Path>,
    /// The children of the open nodes.
    leaves: Vec<u32>,
    subtrees: Vec<Subtree>,
}

impl Builder {
    fn open(&self, weight: u32, first_rank: u32) -> Node {
        let (first_leaf, first_subtree) = (self.leaves.len() as u32, self.subtrees.len() as u32);
        Node { weight, first_rank, first_leaf, first_subtree }
    }

    /// Puts `node` on top of the path of its largest subtree, and hangs its other children from it.
    #[inline]
    fn close(&mut self, node: Node, end_rank: u32) -> Subtree {
        let subtrees = &self.subtrees[node.first_subtree as usize..];
        let heavy = subtrees.iter().max_by_key(|subtree| subtree.suffixes);
        let path = heavy.map_or(self.paths.len() as u32, |heavy| heavy.path);
        if heavy.is_none() {
            self.paths.push(Path { above: NOWHERE, nodes: 0 });
        }
        for subtree in self.subtrees.drain(node.first_subtree as usize..) {
            self.paths[subtree.path as usize].above = Place { path, weight: node.weight };
        }
        let own = &mut self.paths[path as usize];
        (own.above, own.nodes) = (NOWHERE, own.nodes + 1);
        for leaf in self.leaves.drain(node.first_leaf as usize..) {
            self.places[leaf as usize] = [path, node.weight];
        }
        Subtree { path, suffixes: end_rank - node.first_rank }
    }

    fn finish(self) -> LinkSweep {
        let mut cell_count = HeavyPaths::FIRST_PATH as u32;
        let mut begin = |path: &Path| {
            let begin = cell_count;
            cell_count += HeavyPaths::STACK as u32 + path.nodes;
            begin
        };
        let begins: Vec<u32> = self.paths.iter().map(&mut begin).collect();
        let placed = |Place { path, weight }| {
            begins.get(path as usize).map_or(Place::ABOVE_ROOT, |&path| Place { path, weight })
        };
        let mut paths = HeavyPaths::with_capacity(cell_count as usize);
        for path in self.paths {
            paths.add(placed(path.above), path.nodes);
        }
        // This collects in place.
        let places = self.places.into_iter().map(|[path, weight]| placed(Place { path, weight }));
        LinkSweep { places: places.collect(), paths, is_fresh: true }
    }
}
