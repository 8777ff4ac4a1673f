use std::ops::Range;

use crate::{Error, WeightedTree};

const NO_PATH: u32 = u32::MAX;
/// A path's cells begin with where it hangs from and the height of its stack.
const HEADER: usize = 2;

/// A maximal stretch of a root path that one visit shares with the latest visit before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    earlier: u32,
    later: u32,
    weights: Range<u32>,
}

impl Link {
    /// The position of the earlier visit in the sequence.
    #[inline]
    pub fn earlier(&self) -> u32 {
        self.earlier
    }

    /// The position of the later visit.
    #[inline]
    pub fn later(&self) -> u32 {
        self.later
    }

    /// From the weight of the node just above the stretch to that of its deepest node. Never empty.
    #[inline]
    pub fn weights(&self) -> Range<u32> {
        self.weights.clone()
    }
}

/// Visits root paths in turn, and reports who last visited each stretch of them.
///
/// Along a heavy path, the last visitors get older with depth, so one stack of
/// `(weight, visitor)` describes it. A visit crosses O(log n) heavy paths and pushes once on each,
/// which bounds the links of `v` visits by O(v log n) on any tree.
///
/// Space and build O(n); O(log n) amortised a visit.
#[derive(Debug)]
pub struct LinkSweep {
    /// For each node, where its heavy path's cells begin, and its weight.
    places: Vec<[u32; 2]>,
    /// For each heavy path: the place of the node above it, its stack's height, then the stack.
    cells: Vec<[u32; 2]>,
}

impl LinkSweep {
    /// Prepares `tree`, measuring stretches by `weight`, which need not be the tree's own.
    ///
    /// # Errors
    ///
    /// If `weight` falls from a root down or is not zero at a root, or the tree is so large that
    /// its nodes and twice its leaves number 2³².
    pub fn new(tree: &WeightedTree, weight: impl Fn(usize) -> u32) -> Result<Self, Error> {
        #[derive(Clone, Copy)]
        struct Subtree {
            size: u32,
            heavy_child: u32,
            heavy_size: u32,
            path_len: u32,
        }
        let leaf = Subtree { size: 1, heavy_child: NO_PATH, heavy_size: 0, path_len: 1 };
        let mut subtrees = store::filled_vec(tree.len(), leaf);
        for node in (0..tree.len()).rev().filter(|&node| tree.parent(node) != node) {
            let (child, parent) = (subtrees[node], &mut subtrees[tree.parent(node)]);
            parent.size += child.size;
            if child.size > parent.heavy_size {
                (parent.heavy_child, parent.heavy_size) = (node as u32, child.size);
                parent.path_len = child.path_len + 1;
            }
        }

        let paths = subtrees.iter().filter(|subtree| subtree.size == 1).count();
        let cell_count = tree.len() + HEADER * paths;
        u32::try_from(cell_count).map_err(|_| Error::TooManyNodes)?;
        let mut cells = store::vec_with_capacity(cell_count);
        let mut places: Vec<[u32; 2]> = store::vec_with_capacity(tree.len());
        for (node, subtree) in subtrees.iter().enumerate() {
            let (parent, weight) = (tree.parent(node), weight(node));
            let above = places.get(parent).copied().unwrap_or([NO_PATH, 0]);
            if weight < above[1] || (parent == node && weight != 0) {
                return Err(Error::BadWeight(node));
            }
            if subtrees[parent].heavy_child as usize == node {
                places.push([above[0], weight]);
            } else {
                places.push([cells.len() as u32, weight]);
                cells.push(above);
                cells.resize(cells.len() + HEADER - 1 + subtree.path_len as usize, [0, 0]);
            }
        }
        Ok(Self { places, cells })
    }

    /// Visits the path from the root to each node of `visits`, and reports every link: by later
    /// visit, then from the root down. Each call starts afresh.
    ///
    /// # Panics
    ///
    /// If a node does not exist, or there are 2³² visits or more.
    pub fn run(&mut self, visits: &[u32], mut report: impl FnMut(Link)) {
        let count = u32::try_from(visits.len()).expect("visits are numbered in 32 bits");
        for &[path, _] in &self.places {
            self.cells[path as usize + 1] = [0, 0];
        }
        let mut route: Vec<[u32; 2]> = Vec::new();
        for (later, &node) in (0..count).zip(visits) {
            self.prefetch(&visits[later as usize..]);
            let mut place = self.places[node as usize];
            while place[0] != NO_PATH {
                route.push(place);
                place = self.cells[place[0] as usize];
            }
            // A link may run on from one heavy path into the next, so it is held until it ends.
            let mut link = Link { earlier: 0, later, weights: 0..0 };
            let mut extend = |earlier: u32, weight: u32| {
                if weight > link.weights.end {
                    if earlier != link.earlier && !link.weights.is_empty() {
                        report(link.clone());
                        link.weights.start = link.weights.end;
                    }
                    (link.earlier, link.weights.end) = (earlier, weight);
                }
            };
            while let Some([path, weight]) = route.pop() {
                let bottom = path as usize + HEADER;
                let mut top = bottom + self.cells[bottom - 1][0] as usize;
                while top > bottom {
                    let [reached, earlier] = self.cells[top - 1];
                    extend(earlier, reached.min(weight));
                    if reached > weight {
                        break;
                    }
                    top -= 1;
                }
                self.cells[top] = [weight, later];
                self.cells[bottom - 1][0] = (top + 1 - bottom) as u32;
            }
            if !link.weights.is_empty() {
                report(link);
            }
        }
    }

    /// Fetches the lowest paths of coming visits in stages: the sooner a visit, the higher up.
    #[inline]
    fn prefetch(&self, visits: &[u32]) {
        const STAGE: usize = 3;
        let Some(visits) = visits.first_chunk::<{ 4 * STAGE + 1 }>() else { return };
        store::prefetch(&self.places, visits[4 * STAGE] as usize);
        for climbs in 0..3 {
            let mut place = self.places.get(visits[(3 - climbs) * STAGE] as usize);
            for _ in 0..climbs {
                place = place.and_then(|&[path, _]| self.cells.get(path as usize));
            }
            if let Some(&[path, _]) = place {
                store::prefetch(&self.cells, path as usize);
            }
        }
    }
}
