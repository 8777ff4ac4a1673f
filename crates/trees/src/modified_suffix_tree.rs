use std::ops::Range;

use rayon::prelude::*;
use store::Array;
use strutil::SuffixIndex;

use crate::{Error, WeightedTree};

/// How many patterns are placed together on one thread.
const BATCH: usize = 1 << 10;
/// What a suffix or a pattern needs is fetched this many before its turn.
const AHEAD: usize = 32;

/// Where a fragment ends in a [`ModifiedSuffixTree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locus {
    /// At this node, or on the edge into it.
    Node(usize),
    /// Below every pattern, on the edge into the leaf of the suffix with this start.
    Leaf(usize),
}

/// The D-modified suffix tree: the trie of a dictionary and of all suffixes of its text, contracted
/// to the root, the patterns and the suffixes (Section 3.1 of the paper).
///
/// Node 0 is the root. The distinct patterns are the nodes from 1 on, in lexicographic order, which
/// is a preorder. Leaves are not numbered: each suffix just knows its longest pattern. No pattern
/// is ever read; each is placed by its range of suffix ranks.
///
/// Space O(n + d); build O(n + d log(n + d)); queries O(log d). They panic on a node that does not
/// exist, and on a fragment that is reversed or ends past the text.
#[derive(Clone, Debug)]
pub struct ModifiedSuffixTree {
    nodes: WeightedTree,
    depths: Array<u32>,
    leftmost_starts: Array<u32>,
    occurrences: Array<u32>,
    suffix_parents: Array<u32>,
}

store::stored!(pub ModifiedSuffixTree { nodes, depths, leftmost_starts, occurrences, suffix_parents });

/// A pattern as its length, and the rank of a suffix that starts with it. With the least such rank,
/// patterns sort by their [`order`].
type Placed = [u32; 2];

#[inline]
fn order(&[len, rank]: &Placed) -> u64 {
    u64::from(rank) << u32::BITS | u64::from(len)
}

impl ModifiedSuffixTree {
    /// Builds the tree. Equal fragments are one pattern, wherever they stand.
    ///
    /// # Errors
    ///
    /// If a pattern is empty, reversed or ends past the text, or there are 2³² patterns or more.
    pub fn new(
        index: &SuffixIndex,
        patterns: impl IntoIterator<Item = Range<usize>>,
    ) -> Result<Self, Error> {
        let mut placed = place(index, patterns)?;
        let mut occurrences: Vec<u32> = store::zeroed_vec(placed.len());
        let mut leftmost_starts: Vec<u32> = store::filled_vec(placed.len(), u32::MAX);
        let mut suffix_parents: Vec<u32> = store::zeroed_vec(index.len());
        // Once a pattern is open, its parent takes the place of its rank, which waits in `occurrences`.
        let (mut open, mut next) = (0, 1);
        for (rank, &start) in (0..).zip(index.suffixes()) {
            while let Some([_, own]) = placed.get_mut(next).filter(|[_, own]| *own == rank) {
                (*own, occurrences[next]) = (open as u32, rank);
                (open, next) = (next, next + 1);
            }
            let coming = index.suffixes().get(rank as usize + AHEAD);
            store::prefetch(&suffix_parents, coming.map_or(0, |&start| start as usize));
            suffix_parents[start as usize] = open as u32;
            leftmost_starts[open] = leftmost_starts[open].min(start);
            let shared = index.lcp().get(rank as usize + 1).copied().unwrap_or(0);
            while let [len, parent] = placed[open]
                && len > shared
            {
                occurrences[open] = rank + 1 - occurrences[open];
                open = parent as usize;
            }
        }
        occurrences[0] = index.len() as u32;
        let nodes = WeightedTree::new(placed.into_iter().map(|[len, parent]| (parent, len)))?;
        let mut depths: Vec<u32> = store::zeroed_vec(nodes.len());
        (1..nodes.len()).for_each(|node| depths[node] = depths[nodes.parent(node)] + 1);
        leftmost_starts[0] = 0;
        for node in (1..nodes.len()).rev() {
            let parent = nodes.parent(node);
            leftmost_starts[parent] = leftmost_starts[parent].min(leftmost_starts[node]);
        }
        Ok(Self {
            nodes,
            depths: depths.into(),
            leftmost_starts: leftmost_starts.into(),
            occurrences: occurrences.into(),
            suffix_parents: suffix_parents.into(),
        })
    }

    /// The root and the patterns, weighted by length.
    #[inline]
    pub fn nodes(&self) -> &WeightedTree {
        &self.nodes
    }

    /// The nodes that are patterns: all but the root.
    pub fn pattern_nodes(&self) -> Range<usize> {
        1..self.nodes.len()
    }

    /// For each start, the longest pattern that occurs there, or the root.
    #[inline]
    pub fn suffix_parents(&self) -> &[u32] {
        &self.suffix_parents
    }

    pub(crate) fn shared_suffix_parents(&self) -> Array<u32> {
        self.suffix_parents.clone()
    }

    /// The leftmost occurrence of the pattern at `node`; `0..0` for the root.
    #[inline]
    pub fn pattern(&self, node: usize) -> Range<usize> {
        let start = self.leftmost_starts[node] as usize;
        start..start + self.nodes.weight(node) as usize
    }

    /// How many patterns are prefixes of the one at `node`, itself included.
    #[inline]
    pub fn depth(&self, node: usize) -> usize {
        self.depths[node] as usize
    }

    /// How often the pattern at `node` occurs in the text.
    pub fn occurrences(&self, node: usize) -> usize {
        self.occurrences[node] as usize
    }

    /// `Pref_D`: the longest pattern that is a prefix of `fragment`, or the root.
    #[inline]
    pub fn longest_prefix(&self, fragment: Range<usize>) -> usize {
        self.nodes.deepest_within(self.suffix_parent(&fragment), fragment.len() as u32)
    }

    /// The locus of `fragment`: the topmost node above its suffix that is at least as long.
    pub fn locus(&self, fragment: Range<usize>) -> Locus {
        let node =
            self.nodes.highest_reaching(self.suffix_parent(&fragment), fragment.len() as u32);
        node.map_or(Locus::Leaf(fragment.start), Locus::Node)
    }

    /// The pattern that equals `fragment`, if there is one.
    #[inline]
    pub fn find(&self, fragment: Range<usize>) -> Option<usize> {
        let node = self.longest_prefix(fragment.clone());
        (node != 0 && self.nodes.weight(node) as usize == fragment.len()).then_some(node)
    }

    #[inline]
    fn suffix_parent(&self, fragment: &Range<usize>) -> usize {
        let len = self.suffix_parents.len();
        assert!(
            fragment.start <= fragment.end && fragment.end <= len,
            "{fragment:?} is no fragment of a text of {len} letters"
        );
        self.suffix_parents.get(fragment.start).map_or(0, |&node| node as usize)
    }
}

/// The root and the distinct patterns, in order.
fn place(
    index: &SuffixIndex,
    patterns: impl IntoIterator<Item = Range<usize>>,
) -> Result<Vec<Placed>, Error> {
    let patterns = patterns.into_iter();
    let mut placed = store::vec_with_capacity(patterns.size_hint().0 + 1);
    placed.push([0, 0]);
    for pattern in patterns {
        if pattern.is_empty() || pattern.end > index.len() {
            return Err(Error::BadPattern(pattern));
        }
        placed.push([pattern.len() as u32, pattern.start as u32]);
    }
    let patterns = &mut placed[1..];
    patterns.par_chunks_mut(BATCH).for_each(|batch| {
        batch.iter_mut().for_each(|[_, start]| *start = index.ranks()[*start as usize]);
    });
    // A pattern that the suffix before its own lacks is placed already. The others move to the front.
    let mut others = 0;
    for at in 0..patterns.len() {
        patterns.get(at + AHEAD).inspect(|&&[_, rank]| store::prefetch(index.lcp(), rank as usize));
        let [len, rank] = patterns[at];
        patterns.swap(at, others);
        others += usize::from(index.lcp()[rank as usize] >= len);
    }
    // In the order of their own suffixes, neighbours search the same parts of the LCP array.
    patterns[..others].par_sort_unstable_by_key(order);
    patterns[..others].par_chunks_mut(BATCH).for_each(|batch| {
        // The search for a prefix of one suffix goes on from where that for a longer one ended.
        let (mut last_rank, mut found) = (u32::MAX, 0);
        for [len, rank] in batch.iter_mut().rev() {
            let from = if *rank == last_rank { found } else { *rank };
            (last_rank, found) = (*rank, index.first_rank_sharing(from as usize, *len) as u32);
            *rank = found;
        }
    });
    patterns.par_sort_unstable_by_key(order);
    placed.dedup();
    u32::try_from(placed.len()).map_err(|_| Error::TooManyNodes)?;
    Ok(placed)
}
