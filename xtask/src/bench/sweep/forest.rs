//! Lists the occurrences of any fragments, however long, without reading or storing them.

use std::ops::Range;

use anyhow::Result;

use super::Listing;
use crate::bench::letters::Letters;

const NONE: u32 = u32::MAX;

struct Pattern {
    length: u32,
    /// The longest pattern that is a proper suffix of this one.
    parent: u32,
}

/// The patterns that end at a position are the longest one and its ancestors.
pub(super) struct Forest {
    patterns: Vec<Pattern>,
    longest_ending_at: Vec<u32>,
    occurrences: u64,
}

impl Forest {
    /// Each pattern is an interval of the reversed text's suffix array, and the intervals nest.
    pub(super) fn new(letters: &Letters, fragments: &[Range<u32>]) -> Result<Self> {
        let (suffixes, common) = letters.reversed().suffix_array_with_lcp()?;
        let ends: Vec<u32> =
            suffixes.into_iter().map(|start| letters.len() as u32 - start as u32).collect();
        let mut intervals = distinct_intervals(&ends, &common, fragments).into_iter().peekable();

        let longest_ending_at = store::zeroed_vec(ends.len() + 1);
        let mut forest = Self { patterns: Vec::new(), longest_ending_at, occurrences: 0 };
        let (mut innermost, mut depth) = (NONE, 0);
        for (rank, (&end, &common)) in (0u32..).zip(ends.iter().zip(&common)) {
            while let Some(pattern) = forest.patterns.get(innermost as usize)
                && pattern.length > common as u32
            {
                (innermost, depth) = (pattern.parent, depth - 1);
            }
            while let Some((_, length)) = intervals.next_if(|&(first, _)| first == rank) {
                forest.patterns.push(Pattern { length, parent: innermost });
                (innermost, depth) = (forest.patterns.len() as u32 - 1, depth + 1);
            }
            forest.longest_ending_at[end as usize] = innermost;
            forest.occurrences += depth;
        }
        Ok(forest)
    }

    pub(super) fn occurrence_count(&self) -> u64 {
        self.occurrences
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.patterns[..]) + size_of_val(&self.longest_ending_at[..])
    }
}

/// Each pattern once, as the first rank of its interval and its length, in sorted order.
fn distinct_intervals(ends: &[u32], common: &[i32], fragments: &[Range<u32>]) -> Vec<(u32, u32)> {
    let mut rank_of_end = store::zeroed_vec::<u32>(ends.len() + 1);
    ends.iter().zip(0..).for_each(|(&end, rank)| rank_of_end[end as usize] = rank);
    let place = |fragment: &Range<u32>| (rank_of_end[fragment.end as usize], fragment.len() as u32);
    let mut intervals: Vec<_> = fragments.iter().map(place).collect();
    intervals.sort_unstable_by_key(|&(rank, _)| rank);

    // The ranks so far whose common prefix is shorter than every later one's.
    let mut minima: Vec<u32> = Vec::new();
    let mut unseen = 0;
    for (rank, length) in &mut intervals {
        for next in unseen..=*rank {
            while minima.pop_if(|last| common[*last as usize] >= common[next as usize]).is_some() {}
            minima.push(next);
        }
        unseen = *rank + 1;
        *rank = minima[minima.partition_point(|&at| (common[at as usize] as u32) < *length) - 1];
    }
    intervals.sort_unstable_by_key(|&(rank, length)| u64::from(rank) << 32 | u64::from(length));
    intervals.dedup();
    intervals
}

impl Listing for &Forest {
    fn slots(&self) -> usize {
        self.patterns.len()
    }

    #[inline]
    fn ending_at(&mut self, end: usize, mut visit: impl FnMut(usize, usize)) {
        let mut number = self.longest_ending_at[end] as usize;
        while let Some(pattern) = self.patterns.get(number) {
            visit(number, end - pattern.length as usize);
            number = pattern.parent as usize;
        }
    }
}
