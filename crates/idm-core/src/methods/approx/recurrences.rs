//! How many of the patterns at each start do not recur within a given length.
//!
//! Along the patterns at one start, the distance to the next occurrence rises in a few steps: the
//! links of that start. A repetitive text has the same links at many starts, so they are kept in a
//! trie, and a length costs one pass over that.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use trees::{LinkSweep, ModifiedSuffixTree};

use crate::Error;

/// The trie's root: no link.
const NONE: u32 = 0;

/// The patterns below those of the `parent` and down to `node` next occur `distance` letters on.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Stretch {
    parent: u32,
    node: u32,
    distance: u32,
}

pub(super) struct Recurrences {
    tree: ModifiedSuffixTree,
    /// Each after its parent.
    stretches: Vec<Stretch>,
    /// For each start, the stretch of its longest pattern that recurs.
    deepest: Vec<u32>,
}

impl Recurrences {
    pub(super) fn new(tree: &ModifiedSuffixTree) -> Result<Self, Error> {
        let (nodes, longest_at) = (tree.nodes(), tree.suffix_parents());
        let mut sweep =
            LinkSweep::new(nodes, |node| nodes.weight(node)).map_err(Error::too_large)?;
        let visits: Vec<u32> = longest_at.iter().rev().copied().collect();
        let mut trie = Trie::new(visits.len());
        let mut deepest: Vec<u32> = store::zeroed_vec(visits.len());
        sweep.run(&visits, |link| {
            let start = visits.len() - 1 - link.later() as usize;
            let node = nodes.deepest_within(longest_at[start] as usize, link.weights().end);
            let distance = link.later() - link.earlier();
            let stretch = Stretch { parent: deepest[start], node: node as u32, distance };
            deepest[start] = trie.insert(stretch, nodes.parent(node) as u32);
        });
        u32::try_from(trie.stretches.len())
            .map_err(|_| Error::too_large(trees::Error::TooManyNodes))?;
        trie.stretches.shrink_to_fit();
        Ok(Self { tree: tree.clone(), stretches: trie.stretches, deepest })
    }

    /// For each start, the patterns whose only occurrence in the `len` letters from there is there.
    pub(super) fn unrepeated(&self, len: u32) -> impl DoubleEndedIterator<Item = u32> {
        let (fitting, repeated) = (self.fitting(len), self.repeated(len));
        let starts = self.tree.suffix_parents().iter().zip(&self.deepest);
        starts.map(move |(&node, &stretch)| fitting[node as usize] - repeated[stretch as usize])
    }

    /// For each node, the patterns on its root path that have at most `len` letters.
    fn fitting(&self, len: u32) -> Vec<u32> {
        let nodes = self.tree.nodes();
        let mut counts: Vec<u32> = store::zeroed_vec(nodes.len());
        for node in self.tree.pattern_nodes() {
            counts[node] = counts[nodes.parent(node)] + u32::from(nodes.weight(node) <= len);
        }
        counts
    }

    /// For each stretch, the patterns down to it whose next occurrence ends within `len` letters.
    fn repeated(&self, len: u32) -> Vec<u32> {
        let nodes = self.tree.nodes();
        let mut counts: Vec<u32> = store::zeroed_vec(self.stretches.len());
        for (at, &Stretch { parent, node, distance }) in self.stretches.iter().enumerate().skip(1) {
            let (node, room) = (node as usize, len.saturating_sub(distance));
            let above = self.stretches[parent as usize].node as usize;
            counts[at] = if room == 0 || nodes.weight(above) >= room {
                counts[parent as usize]
            } else if nodes.parent(node) == above {
                counts[parent as usize] + u32::from(nodes.weight(node) <= room)
            } else {
                self.tree.depth(nodes.deepest_within(node, room)) as u32
            };
        }
        counts
    }
}

/// Shares equal stretches through a table that may forget: a miss only costs a duplicate.
struct Trie {
    stretches: Vec<Stretch>,
    /// A stretch as it was asked for, and its number.
    recent: Vec<(Stretch, u32)>,
}

impl Trie {
    fn new(text_len: usize) -> Self {
        let recent = store::filled_vec(text_len.next_power_of_two(), (Stretch::default(), NONE));
        Self { stretches: vec![Stretch::default()], recent }
    }

    /// The number of `stretch`. If the same one down to `node_above` is known, the new one hangs
    /// from that with a single pattern, which spares searching a long stretch for each length.
    fn insert(&mut self, stretch: Stretch, node_above: u32) -> u32 {
        self.find(stretch).unwrap_or_else(|| {
            let parent = self.find(Stretch { node: node_above, ..stretch });
            let (number, slot) = (self.stretches.len() as u32, self.slot(stretch));
            self.stretches.push(Stretch { parent: parent.unwrap_or(stretch.parent), ..stretch });
            self.recent[slot] = (stretch, number);
            number
        })
    }

    fn find(&self, stretch: Stretch) -> Option<u32> {
        let (known, number) = self.recent[self.slot(stretch)];
        (known == stretch).then_some(number)
    }

    fn slot(&self, stretch: Stretch) -> usize {
        FxBuildHasher.hash_one(stretch) as usize & (self.recent.len() - 1)
    }
}
