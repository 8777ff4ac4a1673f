use std::ops::Range;

use rayon::prelude::*;
use store::Array;
use strutil::SuffixIndex;

use crate::{Error, Link, LinkSweep, ModifiedSuffixTree};

/// A part picks its own visits from so many at a time.
const ROUND: usize = 1 << 12;

/// The order in which a [`SplitSweep`] visits the starts of a text, and numbers them from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartOrder {
    /// From the first start on.
    Rising,
    /// From the last start back.
    Falling,
}

/// A [`LinkSweep`] that visits each start of a text, on several threads.
///
/// The subtrees below the root share no link. So they are dealt to parts with about as many visits
/// each, which sweep side by side. There are no more parts than such subtrees.
///
/// Space and build O(n); O(log n) amortised a visit.
#[derive(Debug)]
pub struct SplitSweep {
    /// For each start, its node or the rank of its suffix.
    keys: Array<u32>,
    order: StartOrder,
    parts: Vec<Part>,
}

#[derive(Debug)]
struct Part {
    sweep: LinkSweep,
    keys: Range<u32>,
    /// The node of the sweep for the first key.
    first_node: u32,
}

impl SplitSweep {
    /// Prepares the tree of the suffixes of some `ranks`, in at most so many `parts`. A node whose
    /// string has `len` letters weighs `weight(len)`, which must be zero at zero and never fall. It
    /// frees what it does not need of the `index`, of which a clone copies nothing.
    ///
    /// The ranks are usually all. To save memory, sweep [shares](Self::shares) of them in turn.
    ///
    /// # Errors
    ///
    /// If a part has about 2³¹ suffixes.
    ///
    /// # Panics
    ///
    /// If there are no such ranks.
    pub fn of_suffixes(
        index: SuffixIndex,
        ranks: Range<usize>,
        weight: impl Fn(u32) -> u32 + Sync,
        order: StartOrder,
        parts: usize,
    ) -> Result<Self, Error> {
        let (keys, lcp) = index.into_ranks_and_lcp();
        let moved = |part: Range<usize>| ranks.start + part.start..ranks.start + part.end;
        let parts = Self::shares(&lcp[ranks.clone()], &weight, parts).into_iter().map(moved);
        let sweep = |ranks: Range<usize>| LinkSweep::of_suffixes(&lcp[ranks], &weight);
        Self::new(keys, order, parts.collect(), 0, sweep)
    }

    /// Cuts the suffixes that have these `lcp` values into at most `count` ranges that share no link.
    /// Each begins with the subtree that is nearest to an even share.
    pub fn shares(lcp: &[u32], weight: impl Fn(u32) -> u32, count: usize) -> Vec<Range<usize>> {
        let begins = |&rank: &usize| rank == 0 || weight(lcp[rank]) == 0;
        let nearest = |even: usize| {
            let (before, after) = ((0..even).rfind(begins), (even..lcp.len()).find(begins));
            before.into_iter().chain(after).min_by_key(|rank| rank.abs_diff(even))
        };
        let share = lcp.len().div_ceil(count.max(1)).max(1);
        between((0..lcp.len()).step_by(share).filter_map(nearest).collect(), lcp.len())
    }

    /// Prepares a tree of patterns in at most so many `parts`. A node weighs its depth.
    ///
    /// # Errors
    ///
    /// As [`LinkSweep::new`].
    pub fn of_patterns(
        tree: &ModifiedSuffixTree,
        order: StartOrder,
        parts: usize,
    ) -> Result<Self, Error> {
        let tops = tree.pattern_nodes().filter(|&node| tree.depth(node) == 1);
        let firsts = first_tops(tops.map(|node| (node, tree.occurrences(node))), parts);
        let sweep =
            |nodes| LinkSweep::of_subtrees(tree.nodes(), nodes, |node| tree.depth(node) as u32);
        Self::new(
            tree.shared_suffix_parents(),
            order,
            between(firsts, tree.nodes().len()),
            1,
            sweep,
        )
    }

    fn new(
        keys: Array<u32>,
        order: StartOrder,
        parts: Vec<Range<usize>>,
        first_node: u32,
        sweep: impl Fn(Range<usize>) -> Result<LinkSweep, Error> + Sync,
    ) -> Result<Self, Error> {
        let parts = parts.into_par_iter().map(|part| {
            let keys = part.start as u32..part.end as u32;
            Ok(Part { sweep: sweep(part)?, keys, first_node })
        });
        Ok(Self { keys, order, parts: parts.collect::<Result<_, Error>>()? })
    }

    /// Reports every link on this thread: by later visit, then from the root down. The parts find
    /// them a round at a time, in small buffers that they use again.
    pub fn run(&mut self, mut report: impl FnMut(Link)) {
        self.parts.iter_mut().for_each(|part| part.sweep.restart());
        let mut parts =
            Vec::from_iter(self.parts.iter_mut().map(|part| (part, Vec::new(), Vec::new())));
        for round in rounds(&self.keys, self.order, self.keys.len()) {
            parts.par_iter_mut().for_each(|(part, visits, links)| {
                links.clear();
                part.visit(&round, visits, &mut |link| links.push(link));
            });
            let mut found =
                Vec::from_iter(parts.iter().map(|(_, _, links)| links.iter().peekable()));
            for visit in round.first..round.first + round.keys.len() as u32 {
                for links in &mut found {
                    while let Some(link) = links.next_if(|link| link.later() == visit) {
                        report(link.clone());
                    }
                }
            }
        }
    }

    /// Has each part fold its own links of the first so many `visits`, in the order of
    /// [`run`](Self::run). No part waits for another.
    ///
    /// # Panics
    ///
    /// If the text has fewer starts than that.
    pub fn fold_parts<T: Send>(
        &mut self,
        visits: usize,
        begin: impl Fn() -> T + Sync,
        step: impl Fn(&mut T, Link) + Sync,
    ) -> Vec<T> {
        assert!(visits <= self.keys.len(), "the text has no {visits} starts");
        let (keys, order) = (&self.keys, self.order);
        let fold = |part: &mut Part| {
            let (mut folded, mut own) = (begin(), Vec::new());
            part.sweep.restart();
            for round in rounds(keys, order, visits) {
                part.visit(&round, &mut own, &mut |link| step(&mut folded, link));
            }
            folded
        };
        self.parts.par_iter_mut().map(fold).collect()
    }
}

/// The keys of some visits in a row, from number `first` on.
struct Round {
    keys: Vec<u32>,
    first: u32,
}

/// The first so many `visits`, of the starts that have these `keys`.
fn rounds(keys: &[u32], order: StartOrder, visits: usize) -> impl Iterator<Item = Round> {
    (0..visits).step_by(ROUND).map(move |first| {
        let count = ROUND.min(visits - first);
        let keys = match order {
            StartOrder::Rising => keys[first..first + count].to_vec(),
            StartOrder::Falling => {
                Vec::from_iter(keys[..keys.len() - first].iter().rev().take(count).copied())
            }
        };
        Round { keys, first: first as u32 }
    })
}

impl Part {
    /// Makes its own among the visits of a `round`. Picking them takes no branch.
    fn visit(&mut self, round: &Round, visits: &mut Vec<[u32; 2]>, report: &mut impl FnMut(Link)) {
        visits.resize(round.keys.len(), [0; 2]);
        let mut own = 0;
        for (key, number) in round.keys.iter().zip(round.first..) {
            let offset = key.wrapping_sub(self.keys.start);
            visits[own] = [offset.wrapping_add(self.first_node), number];
            own += usize::from(offset < self.keys.end - self.keys.start);
        }
        self.sweep.resume(&visits[..own], report);
    }
}

/// The ranges from each of `firsts` to the next, or to the `end`. Equal ones are one.
fn between(mut firsts: Vec<usize>, end: usize) -> Vec<Range<usize>> {
    firsts.push(end);
    firsts.dedup();
    firsts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// Where each part begins, from the top node and the visits of each subtree. One goes to the share of
/// all visits that holds its middle.
fn first_tops(subtrees: impl Iterator<Item = (usize, usize)> + Clone, parts: usize) -> Vec<usize> {
    let all: usize = subtrees.clone().map(|(_, visits)| visits).sum();
    let (share, mut before, mut share_end) = (all.div_ceil(parts.max(1)).max(1), 0, 0);
    let mut firsts = Vec::new();
    for (top, visits) in subtrees {
        let middle = before + visits / 2;
        if middle >= share_end {
            firsts.push(top);
            share_end = (middle / share + 1) * share;
        }
        before += visits;
    }
    firsts
}
