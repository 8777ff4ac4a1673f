use std::{ops::Range, sync::OnceLock};

use strutil::SuffixIndex;

use crate::{Children, CommonAncestors, Error, SuffixTree, WeightedTree};

/// The suffix tree of a borrowed text, leaves included, to walk and to search.
///
/// Nodes are numbered in lexicographic preorder from the root, 0. So a loop over their numbers
/// walks the tree from the top, and the reverse loop meets each node after its children. Each
/// non-empty suffix is a leaf; one that is a prefix of another hangs from its parent by an empty
/// edge, as the first child.
///
/// The tables for children, for common ancestors and for the ends of leaf intervals are each built
/// by the first query that needs them, in O(n) time. The bounds of queries leave that out. Queries
/// panic on a node that does not exist.
///
/// Space and build O(n).
#[derive(Clone, Debug)]
pub struct FullSuffixTree<'text, L> {
    text: &'text [L],
    index: SuffixIndex,
    nodes: WeightedTree,
    /// For each start, the leaf of its suffix.
    leaves: Vec<u32>,
    first_ranks: Vec<u32>,
    end_ranks: OnceLock<Vec<u32>>,
    children: OnceLock<Children>,
    ancestors: OnceLock<CommonAncestors>,
}

impl<'text, L: Copy + Into<u32>> FullSuffixTree<'text, L> {
    /// Builds the tree of `text` from its `index`, whose arrays it shares.
    ///
    /// # Errors
    ///
    /// If the index belongs to a text of another length.
    pub fn new(text: &'text [L], index: &SuffixIndex) -> Result<Self, Error> {
        if text.len() != index.len() {
            return Err(Error::ForeignIndex);
        }
        let branching = SuffixTree::new(index);
        let (inner, total) = (branching.nodes(), branching.nodes().len() + text.len());
        let mut nodes: Vec<(u32, u32)> = store::vec_with_capacity(total);
        let mut first_ranks: Vec<u32> = store::vec_with_capacity(total);
        let mut leaves: Vec<u32> = store::zeroed_vec(text.len());
        let mut numbers: Vec<u32> = store::zeroed_vec(inner.len());
        let mut unnumbered = Vec::new();
        nodes.push((0, 0));
        first_ranks.push(0);
        // Each leaf comes right after those of its ancestors that no earlier leaf has.
        for (rank, &start) in (0..).zip(index.suffixes()) {
            let mut above = branching.suffix_parents()[start as usize] as usize;
            while above != 0 && numbers[above] == 0 {
                unnumbered.push(above);
                above = inner.parent(above);
            }
            while let Some(node) = unnumbered.pop() {
                numbers[node] = nodes.len() as u32;
                nodes.push((numbers[above], inner.weight(node)));
                above = node;
            }
            leaves[start as usize] = nodes.len() as u32;
            nodes.push((numbers[above], text.len() as u32 - start));
            first_ranks.resize(nodes.len(), rank);
        }
        Ok(Self {
            text,
            index: index.clone(),
            nodes: WeightedTree::new(nodes)?,
            leaves,
            first_ranks,
            end_ranks: OnceLock::new(),
            children: OnceLock::new(),
            ancestors: OnceLock::new(),
        })
    }

    /// The nodes with their parents, each weighted by the length of its [`label`](Self::label).
    pub fn nodes(&self) -> &WeightedTree {
        &self.nodes
    }

    /// The leaf of the suffix at `start`, if that lies in the text. O(1).
    pub fn leaf(&self, start: usize) -> Option<usize> {
        self.leaves.get(start).map(|&leaf| leaf as usize)
    }

    /// A fragment that spells the path from the root to `node`; for a leaf, its suffix. O(1).
    pub fn label(&self, node: usize) -> Range<usize> {
        let rank = self.first_ranks[node] as usize;
        let start = if node == 0 { 0 } else { self.index.suffixes()[rank] as usize };
        start..start + self.nodes.weight(node) as usize
    }

    /// The children of `node`, in lexicographic order. O(1).
    pub fn children(&self, node: usize) -> &[u32] {
        self.children.get_or_init(|| Children::new(&self.nodes)).of(node)
    }

    /// The child of `node` whose edge starts with `letter`. O(log σ) for σ different letters.
    pub fn child(&self, node: usize, letter: L) -> Option<usize> {
        let (children, depth) = (self.children(node), self.nodes.weight(node) as usize);
        let first_letter = |&child: &u32| -> Option<u32> {
            self.text[self.label(child as usize)].get(depth).map(|&letter| letter.into())
        };
        let position = children.binary_search_by_key(&Some(letter.into()), first_letter).ok()?;
        Some(children[position] as usize)
    }

    /// The ranks of the suffixes below `node`, which start at `index.suffixes()[ranks]`. O(1).
    pub fn leaf_interval(&self, node: usize) -> Range<usize> {
        let end_ranks = self.end_ranks.get_or_init(|| {
            let mut ends: Vec<u32> = store::zeroed_vec(self.nodes.len());
            for node in (1..ends.len()).rev() {
                let parent = self.nodes.parent(node);
                ends[node] = ends[node].max(self.first_ranks[node] + 1);
                ends[parent] = ends[parent].max(ends[node]);
            }
            ends
        });
        self.first_ranks[node] as usize..end_ranks[node] as usize
    }

    /// The deepest node that has both nodes in its subtree. O(1).
    pub fn lowest_common_ancestor(&self, one: usize, other: usize) -> usize {
        let ancestors = self.ancestors.get_or_init(|| CommonAncestors::new(&self.nodes));
        ancestors.lowest(one, other).expect("a suffix tree has one root")
    }

    /// The node whose label is that of `node` without its first letter; the root has none. A leaf
    /// links to the next suffix's leaf, and the last of them to the root. O(1).
    pub fn suffix_link(&self, node: usize) -> Option<usize> {
        if self.nodes.weight(node) <= 1 {
            return (node != 0).then_some(0);
        }
        // Its outermost suffixes part at the node, so the suffixes after them part at its link.
        let ranks = self.leaf_interval(node);
        let next = |rank: usize| self.leaves[self.index.suffixes()[rank] as usize + 1] as usize;
        Some(self.lowest_common_ancestor(next(ranks.start), next(ranks.end - 1)))
    }

    /// The topmost node whose label starts with `pattern`, if that occurs. Its leaves are the
    /// occurrences. O(m + log n) for m letters.
    pub fn find(&self, pattern: &[L]) -> Option<usize> {
        if pattern.is_empty() {
            return Some(0);
        }
        let start = self.index.suffixes()[self.index.search(self.text, pattern).next()?] as usize;
        Some(self.locus(start..start + pattern.len()))
    }

    /// [`find`](Self::find) for a fragment of the text, in O(log n) time whatever its length.
    ///
    /// # Panics
    ///
    /// If the fragment is reversed or ends past the text.
    pub fn locus(&self, fragment: Range<usize>) -> usize {
        self.try_locus(fragment).unwrap_or_else(|error| panic!("{error}"))
    }

    /// [`locus`](Self::locus) for a fragment that may be bad.
    ///
    /// # Errors
    ///
    /// If the fragment is reversed or ends past the text.
    pub fn try_locus(&self, fragment: Range<usize>) -> Result<usize, Error> {
        let len = self.text.get(fragment.clone()).map(<[L]>::len);
        let leaf = self.leaf(fragment.start).unwrap_or(0);
        len.and_then(|len| self.nodes.highest_reaching(leaf, len as u32))
            .ok_or(Error::BadFragment(fragment))
    }
}
