//! One level of the tree: a byte-sized digit for each point, and sampled counters.

use std::{hint::select_unpredictable, ops::Range};

use store::{Array, Line};

use super::{
    Walk,
    scan::{self, LANES, Lanes},
};

/// Counters are sampled in the middle of each block, so a scan covers only half of one.
pub(super) const BLOCK_BITS: u32 = 8;
pub(super) const BLOCK: usize = 1 << BLOCK_BITS;
/// Counters restart at least this often, which keeps those of a block narrow.
pub(super) const SUPERBLOCK_BITS: u32 = 16;

/// Which bits of a value form a level's digit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Digit {
    pub(super) shift: u32,
    pub(super) bits: u32,
}

store::stored!(Digit { shift, bits });

impl Digit {
    #[inline(always)]
    pub(super) fn of(self, value: usize) -> usize {
        (value >> self.shift) & ((1 << self.bits) - 1)
    }

    #[inline(always)]
    pub(super) fn node_bits(self) -> u32 {
        self.shift + self.bits
    }

    /// Where in the level the node that holds `value` starts.
    #[inline(always)]
    pub(super) fn node_start(self, value: usize) -> usize {
        (value as u64 >> self.node_bits() << self.node_bits()) as usize
    }

    /// A superblock never spans two nodes.
    pub(super) fn superblock_bits(self) -> u32 {
        self.node_bits().min(SUPERBLOCK_BITS)
    }
}

/// Where the parts of a block lie, in bytes: its digits, their weights if any, a `u16` count for
/// each digit, and with weights a `u32` sum for each.
///
/// A count or a sum covers the superblock's points before the block's middle that have at most that
/// digit. With all of it side by side, a step mostly touches one page, and so takes one page walk.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) counts: usize,
    pub(super) sums: usize,
    pub(super) bytes: usize,
}

store::stored!(Layout { counts, sums, bytes });

impl Layout {
    pub(super) const WEIGHTS: usize = BLOCK;

    pub(super) fn new(digit: Digit, is_weighted: bool) -> Self {
        let counts = if is_weighted { 2 * BLOCK } else { BLOCK };
        let sums = counts + (size_of::<u16>() << digit.bits);
        let end = if is_weighted { sums + (size_of::<u32>() << digit.bits) } else { sums };
        Self { counts, sums, bytes: end.next_multiple_of(scan::CACHE_LINE) }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Level {
    pub(super) digit: Digit,
    pub(super) layout: Layout,
    pub(super) blocks: Array<Line>,
    /// For each superblock, the node's points before it with a digit below 0, 1, ... and in all.
    /// Both are empty if a node is one superblock.
    pub(super) earlier_counts: Array<u32>,
    pub(super) earlier_sums: Array<u64>,
}

store::stored!(Level { digit, layout, blocks, earlier_counts, earlier_sums });

/// What a step reads.
struct Place {
    /// The byte at which the block begins.
    block: usize,
    /// 0 or [`LANES`]: the half of the block in which the walk's prefix ends.
    half: usize,
    /// How far into that half it ends.
    offset: usize,
    digit: usize,
    /// The digit's entry for the superblock.
    earlier: usize,
}

impl Level {
    /// Counts the children before the bound's own, and moves the walk into that one.
    #[inline(always)]
    pub(super) fn step<const WEIGHTED: bool>(&self, walk: &mut Walk) {
        let place = self.locate(walk);
        let is_after_sample = place.half != 0;
        let lanes = Lanes::split(place.offset, is_after_sample);
        let (digits, digit) = (self.bytes_at(place.block + place.half), place.digit as u8);
        let (below, equal) = self.sampled_counts(&place);
        let (sampled, scanned) = if WEIGHTED {
            let weights = self.bytes_at(place.block + Layout::WEIGHTS + place.half);
            (self.sampled_sum(&place), lanes.weight_below(digits, weights, digit))
        } else {
            (below, lanes.below(digits, digit))
        };
        walk.total += corrected(sampled, scanned, is_after_sample);
        walk.prefix = corrected(equal, lanes.equal(digits, digit), is_after_sample) as usize;
    }

    /// For a range of `value`'s node: its points in the children before that of `value`, and where
    /// it goes in that child.
    #[inline(always)]
    pub(super) fn step_range(&self, range: &Range<usize>, value: usize) -> (u64, Range<usize>) {
        let (mut start, mut end) = (Walk::new(range.start, value), Walk::new(range.end, value));
        self.step::<false>(&mut start);
        self.step::<false>(&mut end);
        (end.total - start.total, start.prefix..end.prefix)
    }

    #[inline(always)]
    pub(super) fn prefetch<const WEIGHTED: bool>(&self, walk: &Walk) {
        let (place, bytes) = (self.locate(walk), Line::flatten(&self.blocks));
        scan::prefetch(bytes, place.block + place.half);
        store::prefetch(bytes, place.block + self.layout.counts + 2 * place.digit - 2);
        store::prefetch(bytes, place.block + self.layout.counts + 2 * place.digit);
        if WEIGHTED {
            scan::prefetch(bytes, place.block + Layout::WEIGHTS + place.half);
            store::prefetch(bytes, place.block + self.layout.sums + 4 * place.digit - 4);
        }
        if !self.earlier_counts.is_empty() {
            store::prefetch(&self.earlier_counts, place.earlier);
            if WEIGHTED {
                store::prefetch(&self.earlier_sums, place.earlier);
            }
        }
    }

    /// The digits of a block.
    #[inline(always)]
    pub(super) fn digits(&self, block: usize) -> &[u8; BLOCK] {
        self.bytes_at(block * self.layout.bytes)
    }

    /// How often `digit` occurs in its node before the middle of `block`.
    #[inline(always)]
    pub(super) fn sampled_count(&self, block: usize, digit: usize) -> u64 {
        self.sampled_counts(&self.place(block << BLOCK_BITS, 0, digit)).1
    }

    /// The points before the sample with a smaller digit, and those with the same.
    #[inline(always)]
    fn sampled_counts(&self, place: &Place) -> (u64, u64) {
        // For digit 0, the entry before the first is read and ignored.
        let pair = u32::from_le_bytes(
            *self.bytes_at(place.block + self.layout.counts + 2 * place.digit - 2),
        );
        let (mut below, mut at_most) =
            (select_unpredictable(place.digit == 0, 0, pair & 0xFFFF), pair >> 16);
        if let Some(earlier) = self.earlier_counts.get(place.earlier..place.earlier + 2) {
            (below, at_most) = (below + earlier[0], at_most + earlier[1]);
        }
        (below.into(), (at_most - below).into())
    }

    /// The weight of the points before the sample with a smaller digit.
    #[inline(always)]
    fn sampled_sum(&self, place: &Place) -> u64 {
        let sum = u32::from_le_bytes(
            *self.bytes_at(place.block + self.layout.sums + 4 * place.digit - 4),
        );
        u64::from(select_unpredictable(place.digit == 0, 0, sum))
            + self.earlier_sums.get(place.earlier).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn locate(&self, walk: &Walk) -> Place {
        let node_start = self.digit.node_start(walk.bound);
        let last = node_start + walk.prefix.saturating_sub(1);
        self.place(last, node_start + walk.prefix - last / LANES * LANES, self.digit.of(walk.bound))
    }

    #[inline(always)]
    fn place(&self, position: usize, offset: usize, digit: usize) -> Place {
        let superblock = position >> SUPERBLOCK_BITS;
        Place {
            block: (position >> BLOCK_BITS) * self.layout.bytes,
            half: position & LANES,
            offset,
            digit,
            earlier: (superblock << self.digit.bits) + superblock + digit,
        }
    }

    #[inline(always)]
    fn bytes_at<const LEN: usize>(&self, start: usize) -> &[u8; LEN] {
        let bytes = &Line::flatten(&self.blocks)[start..start + LEN];
        bytes.try_into().expect("the slice has that length")
    }
}

#[inline(always)]
fn corrected(sampled: u64, scanned: u64, is_after_sample: bool) -> u64 {
    sampled.wrapping_add(select_unpredictable(is_after_sample, scanned, scanned.wrapping_neg()))
}
