//! A list: each color keeps a mark at its latest occurrence, and a window counts the marks inside it.
//!
//! The tree knows the patterns by their starts, so the sweep reads the text backwards. Ends and starts
//! here are those of the mirrored text.

use std::ops::Range;

use rayon::prelude::*;
use store::Array;
use trees::ModifiedSuffixTree;

use super::{
    rows::{Plan, Row, Tally, last_end},
    sums::{Leaf, Marks, Move},
};
use crate::{Dictionary, Direction, Error, memory};

/// A tree of more nodes is not in the cache unless it is asked for.
const CACHED_NODES: usize = 1 << 17;
/// The longest patterns are the rare ones: they are fetched in so many stages, the sooner the higher.
const STAGES: usize = 3;
/// The positions between two stages.
const STAGE: usize = 4;

pub(super) fn count_distinct(
    listed: Dictionary,
    windows: &[Range<usize>],
) -> Result<Vec<u64>, Error> {
    let (text, count) = (listed.text().detached(), listed.list().iter().len() as u64);
    let plan =
        Plan::new(&text, windows.len(), |parts| memory::swept_list(text.len(), count, parts))?;
    let tree = listed.tree(Direction::Forward)?.clone();
    let patterns = Patterns { tree, colors: listed.list().colors.clone() };
    drop(listed);
    text.return_freed_memory();
    text.stage("sweeping the windows");
    // The patterns that have their marks at one place differ in length.
    let nodes = patterns.tree.nodes();
    let are_few = (0..nodes.len()).all(|node| nodes.weight(node) <= u8::MAX.into());
    let sweep = if are_few { Patterns::sweep::<u8> } else { Patterns::sweep::<u32> };
    let totals = |(): &mut (), rows: &[Row]| {
        let share = (last_end(rows) - rows[0].end as usize) / plan.parts + 1;
        let part_of = |row: &Row| (row.end - rows[0].end) / share as u32;
        let parts = Vec::from_iter(rows.chunk_by(|one, next| part_of(one) == part_of(next)));
        Ok(parts.into_par_iter().map(|rows| sweep(&patterns, rows)).collect::<Vec<_>>().concat())
    };
    plan.totals(windows, Direction::Backward, || Ok(()), totals)
}

struct Patterns {
    tree: ModifiedSuffixTree,
    colors: Option<Array<u32>>,
}

impl Patterns {
    /// Goes from the first end of `rows` to their last.
    fn sweep<L: Leaf>(&self, rows: &[Row]) -> Vec<u64> {
        let (nodes, longest_at) = (self.tree.nodes(), self.tree.suffix_parents());
        let mut latest = self.marks_at(rows[0].end as usize);
        let mut tally = Tally::<Marks<L>>::new(longest_at.len(), rows);
        latest.iter().filter(|&&mark| mark != 0).for_each(|&mark| tally.sums.insert(mark));
        let stages = if nodes.len() > CACHED_NODES { STAGES } else { 1 };
        for end in rows[0].end + 1..last_end(rows) as u32 + 1 {
            let position = longest_at.len() - end as usize;
            for climbs in 0..stages {
                let coming =
                    longest_at[position.saturating_sub((STAGES - climbs) * STAGE)] as usize;
                let node = (0..climbs).fold(coming, |node, _| nodes.parent(node));
                nodes.prefetch(node);
                store::prefetch(&latest, node);
            }
            let mut node = longest_at[position] as usize;
            while node != 0 {
                let mark = &mut latest[self.color(node)];
                let (from, to) = (*mark, (*mark).max(end + 1 - nodes.weight(node)));
                *mark = to;
                tally.push(end, Move { from, to });
                node = nodes.parent(node);
            }
        }
        tally.finish()
    }

    /// The mark of each color once the sweep has passed `end`, in O(n + d) time. So a thread can begin
    /// anywhere.
    fn marks_at(&self, end: usize) -> Vec<u32> {
        let nodes = self.tree.nodes();
        let mut latest: Vec<u32> = store::zeroed_vec(nodes.len());
        for (&node, end) in self.tree.suffix_parents().iter().rev().zip(1..end as u32 + 1) {
            latest[node as usize] = end;
        }
        // A node comes before its children, and before the others of its color.
        for node in self.tree.pattern_nodes().rev() {
            latest[nodes.parent(node)] = latest[nodes.parent(node)].max(latest[node]);
        }
        latest[0] = 0;
        for node in self.tree.pattern_nodes() {
            let mark = (std::mem::take(&mut latest[node]) + 1).saturating_sub(nodes.weight(node));
            latest[self.color(node)] = latest[self.color(node)].max(mark);
        }
        latest
    }

    /// The first node of the color of `node`.
    #[inline]
    fn color(&self, node: usize) -> usize {
        self.colors.as_ref().map_or(node, |colors| colors[node - 1] as usize + 1)
    }
}
