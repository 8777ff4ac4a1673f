//! Sums over positions, for far more changes than questions.
//!
//! A change writes one cell on each of a few levels, with no branch. A question scans its block on
//! each level.

mod marks;
mod ramps;

pub(super) use self::{
    marks::{Leaf, Marks, Move},
    ramps::Ramps,
};

pub(super) trait Sums {
    type Change;

    /// Has the places `0..=len`.
    fn new(len: usize) -> Self;

    fn apply(&mut self, change: &Self::Change);

    /// Starts loading the leaves that `change` writes.
    fn prefetch(&self, change: &Self::Change);

    /// What a window that starts at `start` holds.
    fn since(&self, start: usize) -> u64;

    /// Starts loading the leaves that [`since`](Self::since) reads.
    fn prefetch_since(&self, start: usize);
}

/// The cells from the start of the block of `2^bits` that holds `place`, to its end.
#[inline(always)]
fn block_of<T>(cells: &[T], place: usize, bits: u32) -> &[T] {
    &cells[place >> bits << bits..][..1 << bits]
}

/// Starts loading that block, which need not start a cache line.
#[inline(always)]
fn prefetch_block_of<T>(cells: &[T], place: usize, bits: u32) {
    let (first, last) = (place >> bits << bits, place | ((1 << bits) - 1));
    (first..last).step_by(64 / size_of::<T>()).for_each(|cell| store::prefetch(cells, cell));
    store::prefetch(cells, last);
}

/// A block of `dropped` and then one of `kept`. A slice of it masks a scan with no branch.
const fn masks<T: Copy, const LEN: usize>(dropped: T, kept: T) -> [T; LEN] {
    let (mut masks, mut at) = ([dropped; LEN], LEN / 2);
    while at < LEN {
        masks[at] = kept;
        at += 1;
    }
    masks
}

/// The `masks` for a block that keep its cells after `place`.
#[inline(always)]
fn after<T>(masks: &[T], place: usize) -> &[T] {
    &masks[masks.len() / 2 - 1 - place..][..masks.len() / 2]
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*};

    use super::*;

    proptest! {
        #![proptest_config(testkit::config(60))]

        #[test]
        fn every_level_agrees_with_a_list(
            len in prop::sample::select(&[1_u32, 63, 64, 4096, 4097, 600_000, 2_200_000][..]),
            draws in vec((any::<u32>(), any::<u32>(), 0..22), 1..40),
        ) {
            let (mut narrow, mut wide) = (Marks::<u8>::new(len as usize), Marks::<u32>::new(len as usize));
            let mut ramps = Ramps::new(len as usize);
            let ranges = draws.iter().map(|&(at, size, shift)| at % len..len.min(at % len + 1 + ((size % len) >> shift)));
            for range in ranges.clone() {
                narrow.insert(range.end);
                wide.insert(range.start);
                wide.apply(&Move { from: range.start, to: range.end });
                ramps.apply(&range);
            }
            for start in ranges.clone().flat_map(|range| [0, range.start, range.end - 1, range.end, len]) {
                let later = ranges.clone().filter(|range| range.end > start);
                let marks = [narrow.since(start as usize), wide.since(start as usize)];
                prop_assert_eq!(marks, [later.clone().count() as u64; 2]);
                let held = later.map(|range| u64::from(range.end - range.start.max(start)));
                prop_assert_eq!(ramps.since(start as usize), held.sum::<u64>());
            }
        }
    }
}
