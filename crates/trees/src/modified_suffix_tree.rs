use std::ops::Range;

use rayon::prelude::*;
use store::Array;
use strutil::SuffixIndex;

use crate::{Error, WeightedTree};

/// How many patterns are placed together, so that their cache misses overlap.
const BATCH: usize = 128;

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

/// A pattern as the suffixes that start with it. By first rank, then length, patterns are sorted.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Placed {
    first_rank: u32,
    len: u32,
    end_rank: u32,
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
        let placed = place(index, patterns)?;
        let mut parents: Vec<u32> = store::zeroed_vec(placed.len());
        let mut depths: Vec<u32> = store::zeroed_vec(placed.len());
        let mut leftmost_starts: Vec<u32> = store::filled_vec(placed.len(), u32::MAX);
        let mut suffix_parents: Vec<u32> = store::zeroed_vec(index.len());
        let (mut open, mut next) = (0, 1);
        for (rank, &start) in (0..).zip(index.suffixes()) {
            while placed[open].end_rank <= rank {
                open = parents[open] as usize;
            }
            while placed.get(next).is_some_and(|pattern| pattern.first_rank == rank) {
                (parents[next], depths[next]) = (open as u32, depths[open] + 1);
                (open, next) = (next, next + 1);
            }
            if open != 0 {
                suffix_parents[start as usize] = open as u32;
                leftmost_starts[open] = leftmost_starts[open].min(start);
            }
        }
        leftmost_starts[0] = 0;
        for (node, &parent) in parents.iter().enumerate().rev() {
            leftmost_starts[parent as usize] =
                leftmost_starts[parent as usize].min(leftmost_starts[node]);
        }
        Ok(Self {
            nodes: WeightedTree::new(parents.into_iter().zip(placed.iter().map(|node| node.len)))?,
            depths: depths.into(),
            leftmost_starts: leftmost_starts.into(),
            occurrences: placed.iter().map(|node| node.end_rank - node.first_rank).collect(),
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
    placed.push(Placed { first_rank: 0, len: 0, end_rank: 0 });
    for pattern in patterns {
        if pattern.is_empty() || pattern.end > index.len() {
            return Err(Error::BadPattern(pattern));
        }
        // The start waits in the place of the end rank that it is about to give.
        let (start, len) = (pattern.start as u32, pattern.len() as u32);
        placed.push(Placed { first_rank: index.ranks()[pattern.start], len, end_rank: start });
    }
    // In the order of their own suffixes, neighbours search the same parts of the LCP array.
    placed.par_sort_unstable_by_key(|pattern| pattern.first_rank);
    placed.par_chunks_mut(BATCH).with_min_len(8).for_each(|batch| {
        batch.iter().for_each(|pattern| store::prefetch(index.ranks(), pattern.end_rank as usize));
        for pattern in batch {
            let start = pattern.end_rank as usize;
            let ranks = index.rank_range(start..start + pattern.len as usize);
            (pattern.first_rank, pattern.end_rank) = (ranks.start as u32, ranks.end as u32);
        }
    });
    placed.par_sort_unstable_by_key(|node| u64::from(node.first_rank) << 32 | u64::from(node.len));
    placed.dedup();
    u32::try_from(placed.len()).map_err(|_| Error::TooManyNodes)?;
    Ok(placed)
}
