//! The LCP array and the ranks, from a suffix array, on all threads.
//!
//! It is the Φ algorithm of Kärkkäinen, Manzini and Puglisi's *Permuted Longest-Common-Prefix Array*.
//! One array holds in turn each suffix's predecessor, what it shares with that, and its rank.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;
use zerocopy::{Immutable, IntoBytes};

/// A thread takes at least so many suffixes.
const CHUNK: usize = 1 << 16;
/// What a suffix needs is fetched this many before its turn.
const AHEAD: usize = 32;

pub(crate) struct Arrays {
    pub(crate) suffixes: Vec<u32>,
    pub(crate) ranks: Vec<u32>,
    pub(crate) lcp: Vec<u32>,
}

impl Arrays {
    /// Frees the `text` as soon as it can.
    pub(crate) fn new<L: IntoBytes + Immutable + Sync>(text: Vec<L>, suffixes: Vec<u32>) -> Self {
        let len = text.len();
        let before = |rank: usize| rank.checked_sub(1).map_or(len as u32, |rank| suffixes[rank]);
        let mut by_start = scattered(store::zeroed_vec(len), &suffixes, before);
        // A share begins with no letter known, so there are only as many as the threads need.
        let share = len.div_ceil(rayon::current_num_threads()).max(CHUNK);
        let shares = by_start.par_chunks_mut(share).enumerate();
        shares.for_each(|(number, others)| measure(&text, number * share, others));
        drop(text);

        let mut lcp: Vec<u32> = store::zeroed_vec(len);
        lcp.par_chunks_mut(CHUNK).zip(suffixes.par_chunks(CHUNK)).for_each(|(lcp, starts)| {
            for (at, (lcp, &start)) in lcp.iter_mut().zip(starts).enumerate() {
                starts
                    .get(at + AHEAD)
                    .inspect(|&&start| store::prefetch(&by_start, start as usize));
                *lcp = by_start[start as usize];
            }
        });
        Self { ranks: scattered(by_start, &suffixes, |rank| rank as u32), suffixes, lcp }
    }
}

/// Writes the `value` of each rank at the start of its suffix.
fn scattered(
    by_start: Vec<u32>,
    suffixes: &[u32],
    value: impl Fn(usize) -> u32 + Sync,
) -> Vec<u32> {
    // Both conversions are in place, and compile to nothing.
    let by_start: Vec<AtomicU32> = by_start.into_iter().map(AtomicU32::new).collect();
    suffixes.par_chunks(CHUNK).enumerate().for_each(|(number, starts)| {
        for (at, &start) in starts.iter().enumerate() {
            starts.get(at + AHEAD).inspect(|&&start| store::prefetch(&by_start, start as usize));
            by_start[start as usize].store(value(number * CHUNK + at), Relaxed);
        }
    });
    by_start.into_iter().map(AtomicU32::into_inner).collect()
}

/// Replaces the predecessor of each suffix from `first` on by the letters that they share. That is at
/// most one fewer than the suffix before it in the text shares with its own.
fn measure<L: IntoBytes + Immutable>(text: &[L], first: usize, others: &mut [u32]) {
    let mut shared = 0_usize;
    for at in 0..others.len() {
        others.get(at + AHEAD).inspect(|&&other| store::prefetch(text, other as usize + shared));
        let (start, other) = (first + at, others[at] as usize);
        shared = shared.saturating_sub(1).min(text.len() - other);
        let (own, theirs) = (text[start + shared..].as_bytes(), text[other + shared..].as_bytes());
        shared += equal_bytes(own, theirs) / size_of::<L>();
        others[at] = shared as u32;
    }
}

#[inline]
fn equal_bytes(one: &[u8], other: &[u8]) -> usize {
    let mut equal = 0;
    for (one, other) in one.as_chunks().0.iter().zip(other.as_chunks().0) {
        let difference = u64::from_le_bytes(*one) ^ u64::from_le_bytes(*other);
        if difference != 0 {
            return equal + difference.trailing_zeros() as usize / 8;
        }
        equal += size_of::<u64>();
    }
    equal + one[equal..].iter().zip(&other[equal..]).take_while(|(one, other)| one == other).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SuffixIndex;

    #[test]
    fn the_shares_of_several_threads_give_what_one_does() {
        let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        for (family, text) in testkit::families(2 * CHUNK + 77) {
            let [one, three] =
                [1, 3].map(|threads| pool(threads).install(|| SuffixIndex::new(&text)));
            let (one, three) = (one.unwrap(), three.unwrap());
            assert!(one.lcp() == three.lcp(), "{family}");
            for start in [0, CHUNK - 1, CHUNK, 2 * CHUNK] {
                let rank = three.ranks()[start] as usize;
                let before =
                    rank.checked_sub(1).map_or(text.len(), |it| three.suffixes()[it] as usize);
                let equal = text[start..].iter().zip(&text[before..]).take_while(|(a, b)| a == b);
                assert_eq!(three.suffixes()[rank] as usize, start);
                assert_eq!(three.lcp()[rank] as usize, equal.count(), "{family}");
            }
        }
    }
}
