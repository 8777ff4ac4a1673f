//! Pairs of consecutive occurrences on both strands, counted by the strings that they span.
//!
//! Whether a fragment starts and ends with one color, and holds it nowhere else, depends only on its
//! string. So the pairs inside a window are the occurrences of the distinct *spans*, which Count
//! finds from one copy of each. A perfect repeat has a span or two for each pattern, however often
//! that occurs.

use std::{
    ops::Range,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use rayon::prelude::*;

use super::starts::Starts;
use crate::{
    Dictionary, Direction, Error, OccurrenceCounter, Text,
    internal::LeftmostCopies,
    memory::{self, Footprint},
    queries::WeightedCounter,
};

/// The leftmost occurrence of a string that so many `pairs` span.
pub(super) struct Span {
    pub(super) fragment: Range<u32>,
    pub(super) pairs: u32,
}

pub(super) fn counter_of(text: &Text, spans: &[Span]) -> Result<WeightedCounter, Error> {
    let bounds = spans.iter().map(|span| [span.fragment.start, span.fragment.end]);
    let strings = Dictionary::from_bounds(text, bounds.collect())?;
    let tree = strings.tree(Direction::Forward)?;
    let mut weights: Vec<u64> = store::zeroed_vec(tree.pattern_nodes().len());
    let node = |Span { fragment, .. }: &Span| {
        tree.longest_prefix(fragment.start as usize..fragment.end as usize) as u32
    };
    for (node, span) in spans.par_iter().map(node).collect::<Vec<_>>().into_iter().zip(spans) {
        weights[node as usize - 1] += u64::from(span.pairs);
    }
    WeightedCounter::new(&strings, &weights)
}

/// What `find` appends for each start, on all threads; `None` if that is more than `most`.
pub(super) fn gather<T: Send>(
    starts: usize,
    most: u64,
    find: impl Fn(usize, &mut Vec<T>) + Sync,
) -> Option<Vec<T>> {
    let total = AtomicU64::new(0);
    let append = |mut found: Vec<T>, start| {
        let before = found.len();
        find(start, &mut found);
        let added = (found.len() - before) as u64;
        (added == 0 || total.fetch_add(added, Relaxed) + added <= most).then_some(found)
    };
    let shares = (0..starts).into_par_iter().with_max_len(1 << 12).try_fold(Vec::new, append);
    Some(shares.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
}

/// CountDistinct for a list in which each color is a string and its reverse complement.
///
/// Space O(n + d + s) for s spans; build O((n + d + s) log n); query O(log n).
#[derive(Clone, Debug)]
pub(super) struct ListedSpans {
    pub(super) occurrences: OccurrenceCounter,
    pairs: WeightedCounter,
}

store::stored!(ListedSpans { occurrences, pairs });

impl ListedSpans {
    /// The memory of a build that finds so many `spans`.
    pub(super) fn footprint(listed: &Dictionary, spans: u64) -> Footprint {
        memory::listed_spans(listed) + memory::span() * spans
    }

    /// `None` if there are more than `most` spans.
    pub(super) fn new(listed: &Dictionary, most: u64) -> Result<Option<Self>, Error> {
        let text = listed.text();
        text.stage("pairing occurrences");
        let Some(spans) = spans(listed, most)? else { return Ok(None) };
        // Both need this index, so it is built before either.
        text.suffix_index(Direction::Backward)?;
        let (occurrences, pairs) =
            rayon::join(|| OccurrenceCounter::new(listed), || counter_of(text, &spans));
        Ok(Some(Self { occurrences: occurrences?, pairs: pairs? }))
    }

    pub(super) fn count_distinct(&self, window: Range<usize>) -> u64 {
        self.occurrences.count(window.clone()) - self.pairs.count(window)
    }
}

/// A prefix of a pattern recurs, on one strand or the other, inside the pattern's span. So the spans
/// at one start shrink with their patterns, and once one has an earlier copy, so have the rest.
fn spans(listed: &Dictionary, most: u64) -> Result<Option<Vec<Span>>, Error> {
    let (text, tree) = (listed.text(), listed.tree(Direction::Forward)?);
    let (index, copies) = (text.suffix_index(Direction::Forward)?, LeftmostCopies::of(text)?);
    let starts = Starts::new(index)?;
    let ranks_of = |node| {
        let ranks = index.rank_range(tree.pattern(node));
        ranks.start as u32..ranks.end as u32
    };
    let ranks: Vec<Range<u32>> = (0..tree.nodes().len()).into_par_iter().map(ranks_of).collect();
    let mut partners: Vec<u32> = (0..tree.nodes().len() as u32).collect();
    for (node, &first) in (1..).zip(listed.list().colors.iter().flat_map(|colors| colors.iter())) {
        (partners[node as usize], partners[first as usize + 1]) = (first + 1, node);
    }
    Ok(gather(text.len(), most, |start, spans| {
        let next_of = |node: usize| {
            let later = start + 1..text.len() + 1 - tree.nodes().weight(node) as usize;
            starts.first(later, ranks[node].clone())
        };
        let mut node = tree.suffix_parents()[start] as usize;
        while node != 0 {
            let partner = Some(partners[node] as usize).filter(|&partner| partner != node);
            if let Some(next) = next_of(node).into_iter().chain(partner.and_then(next_of)).min() {
                let fragment = start as u32..next as u32 + tree.nodes().weight(node);
                if fragment.len() <= copies.reach(start) {
                    break;
                }
                spans.push(Span { fragment, pairs: 1 });
            }
            node = tree.nodes().parent(node);
        }
    }))
}
