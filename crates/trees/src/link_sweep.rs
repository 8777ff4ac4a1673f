mod suffixes;

use std::ops::Range;

use crate::{Error, WeightedTree};

const NO_NODE: u32 = u32::MAX;
/// So many visits are numbered at a time.
const CHUNK: usize = 1 << 10;
/// So many paths of a coming visit are fetched, with so many visits between one and the next.
const FETCHED_PATHS: usize = 4;
const STAGE: usize = 4;
const AHEAD: usize = FETCHED_PATHS * STAGE;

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
    /// By node.
    places: Vec<Place>,
    paths: HeavyPaths,
    /// Whether no visit is remembered.
    is_fresh: bool,
}

/// A node, as its heavy path and its weight.
#[derive(Clone, Copy, Debug)]
struct Place {
    /// Where the path's cells begin.
    path: u32,
    weight: u32,
}

impl Place {
    /// The first cell names this place too, so a climb may go on from it for ever.
    const ABOVE_ROOT: Self = Self { path: 0, weight: 0 };
}

/// The last visit that went down a heavy path as far as some weight.
#[derive(Clone, Copy)]
struct Visit {
    number: u32,
    reached: u32,
}

/// The heavy paths. All that a visit needs of one lies together, for the sake of the cache: the
/// [`Place`] that it hangs from, the height of its stack, and the stack's [`Visit`]s.
#[derive(Debug)]
struct HeavyPaths {
    cells: Vec<[u32; 2]>,
}

impl HeavyPaths {
    const FIRST_PATH: usize = 1;
    const HEIGHT: usize = 1;
    const STACK: usize = 2;

    /// Has room for so many `cells` of paths.
    fn with_capacity(cells: usize) -> Self {
        let mut cells = store::vec_with_capacity(Self::FIRST_PATH + cells);
        cells.push([Place::ABOVE_ROOT.path, Place::ABOVE_ROOT.weight]);
        Self { cells }
    }

    /// Adds a path of `nodes` nodes below `above`, and tells where it begins.
    fn add(&mut self, above: Place, nodes: u32) -> u32 {
        let path = self.cells.len();
        self.cells.push([above.path, above.weight]);
        self.cells.resize(path + Self::STACK + nodes as usize, [0, 0]);
        path as u32
    }

    /// The parent of the top node of the path of `place`.
    #[inline]
    fn above(&self, place: Place) -> Place {
        let [path, weight] = self.cells[place.path as usize];
        Place { path, weight }
    }

    fn clear(&mut self, path: u32) {
        self.cells[path as usize + Self::HEIGHT][0] = 0;
    }

    /// Records that visit `number` goes down its path to `place`. Tells `meet` of each earlier visit
    /// that was the last on a part of the way, from the top down, and how far that part reaches.
    #[inline]
    fn descend(&mut self, place: Place, number: u32, mut meet: impl FnMut(Visit)) {
        let (height, bottom) =
            (place.path as usize + Self::HEIGHT, place.path as usize + Self::STACK);
        let mut top = bottom + self.cells[height][0] as usize;
        while top > bottom {
            let [reached, earlier] = self.cells[top - 1];
            meet(Visit { number: earlier, reached: reached.min(place.weight) });
            if reached > place.weight {
                break;
            }
            top -= 1;
        }
        self.cells[top] = [place.weight, number];
        self.cells[height][0] = (top + 1 - bottom) as u32;
    }
}

impl LinkSweep {
    /// Prepares `tree`, measuring stretches by `weight`, which need not be the tree's own.
    ///
    /// # Errors
    ///
    /// If `weight` falls from a root down or is not zero at a root, or the tree is so large that
    /// its nodes and twice its leaves number 2³².
    pub fn new(tree: &WeightedTree, weight: impl Fn(usize) -> u32) -> Result<Self, Error> {
        Self::of_parents(tree.len(), |node| tree.parent(node), weight)
    }

    /// Prepares some whole subtrees below the root, whose `nodes` are numbered in a row.
    ///
    /// A visit of the node `i + 1` goes to `nodes.start + i`, and one of 0 stays at the root.
    pub(crate) fn of_subtrees(
        tree: &WeightedTree,
        nodes: Range<usize>,
        weight: impl Fn(usize) -> u32,
    ) -> Result<Self, Error> {
        let in_tree = |node: usize| Some(nodes.start + node.checked_sub(1)?);
        Self::of_parents(
            nodes.len() + 1,
            |node| {
                in_tree(node).map_or(0, |node| (tree.parent(node) + 1).saturating_sub(nodes.start))
            },
            |node| in_tree(node).map_or(0, &weight),
        )
    }

    fn of_parents(
        len: usize,
        parent_of: impl Fn(usize) -> usize,
        weight: impl Fn(usize) -> u32,
    ) -> Result<Self, Error> {
        #[derive(Clone, Copy)]
        struct Subtree {
            size: u32,
            heavy_child: u32,
            heavy_size: u32,
            path_len: u32,
        }
        let leaf = Subtree { size: 1, heavy_child: NO_NODE, heavy_size: 0, path_len: 1 };
        let mut subtrees = store::filled_vec(len, leaf);
        for node in (0..len).rev().filter(|&node| parent_of(node) != node) {
            let (child, parent) = (subtrees[node], &mut subtrees[parent_of(node)]);
            parent.size += child.size;
            if child.size > parent.heavy_size {
                (parent.heavy_child, parent.heavy_size) = (node as u32, child.size);
                parent.path_len = child.path_len + 1;
            }
        }

        let leaves = subtrees.iter().filter(|subtree| subtree.size == 1).count();
        let cell_count = len + HeavyPaths::STACK * leaves;
        u32::try_from(HeavyPaths::FIRST_PATH + cell_count).map_err(|_| Error::TooManyNodes)?;
        let mut paths = HeavyPaths::with_capacity(cell_count);
        let mut places: Vec<Place> = store::vec_with_capacity(len);
        for (node, subtree) in subtrees.iter().enumerate() {
            let (parent, weight) = (parent_of(node), weight(node));
            let above = places.get(parent).copied().unwrap_or(Place::ABOVE_ROOT);
            if weight < above.weight || (parent == node && weight != 0) {
                return Err(Error::BadWeight(node));
            }
            let is_heavy = subtrees[parent].heavy_child as usize == node;
            let path = if is_heavy { above.path } else { paths.add(above, subtree.path_len) };
            places.push(Place { path, weight });
        }
        Ok(Self { places, paths, is_fresh: true })
    }

    /// Visits the path from the root to each node of `visits`, and reports every link: by later
    /// visit, then from the root down. Each call starts afresh.
    ///
    /// # Panics
    ///
    /// If a node does not exist, or there are 2³² visits or more.
    pub fn run(&mut self, visits: &[u32], mut report: impl FnMut(Link)) {
        u32::try_from(visits.len()).expect("visits are numbered in 32 bits");
        self.restart();
        let (mut numbered, mut chunk) = (visits.iter().zip(0..), Vec::new());
        for _ in 0..visits.len().div_ceil(CHUNK) {
            chunk.clear();
            chunk.extend(numbered.by_ref().take(CHUNK).map(|(&node, number)| [node, number]));
            self.resume(&chunk, &mut report);
        }
    }

    /// Forgets all visits.
    pub(crate) fn restart(&mut self) {
        if !std::mem::replace(&mut self.is_fresh, true) {
            self.places.iter().for_each(|place| self.paths.clear(place.path));
        }
    }

    /// Goes on after the visits so far. Each of these is a node and a number of its own, which its
    /// links will name. Some hundreds at a time let their cache misses overlap.
    pub(crate) fn resume(&mut self, visits: &[[u32; 2]], mut report: impl FnMut(Link)) {
        self.is_fresh = false;
        // A visit that weighs nothing has no link, and leaves nothing for a later one to meet.
        let (mut placed, mut count) = (vec![(Place::ABOVE_ROOT, 0); visits.len() + AHEAD], 0);
        visits.iter().for_each(|&[node, _]| store::prefetch(&self.places, node as usize));
        for &[node, number] in visits {
            placed[count] = (self.places[node as usize], number);
            count += usize::from(placed[count].0.weight > 0);
        }
        let mut route: Vec<Place> = Vec::new();
        for coming in placed[..count + AHEAD].windows(AHEAD + 1) {
            self.prefetch(coming);
            let (mut place, later) = coming[0];
            while place.weight > 0 {
                route.push(place);
                place = self.paths.above(place);
            }
            // A link may run on from one heavy path into the next, so it is held until it ends.
            let mut link = Link { earlier: 0, later, weights: 0..0 };
            while let Some(place) = route.pop() {
                self.paths.descend(place, later, |Visit { number, reached }| {
                    if reached > link.weights.end {
                        if number != link.earlier && !link.weights.is_empty() {
                            report(link.clone());
                            link.weights.start = link.weights.end;
                        }
                        (link.earlier, link.weights.end) = (number, reached);
                    }
                });
            }
            if !link.weights.is_empty() {
                report(link);
            }
        }
    }

    /// Fetches the lowest paths of coming visits in stages: the sooner a visit, the higher up.
    #[inline]
    fn prefetch(&self, visits: &[(Place, u32)]) {
        const CELLS_PER_LINE: usize = 8;
        for climbs in 0..FETCHED_PATHS {
            let (lowest, _) = visits[(FETCHED_PATHS - climbs) * STAGE];
            let place = (0..climbs).fold(lowest, |place, _| self.paths.above(place));
            // The top of the stack may lie in the next line.
            store::prefetch(&self.paths.cells, place.path as usize);
            store::prefetch(&self.paths.cells, place.path as usize + CELLS_PER_LINE - 1);
        }
    }
}
