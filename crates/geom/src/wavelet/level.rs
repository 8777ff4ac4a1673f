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
pub(super) const WIDEST_DIGIT: u32 = 8;
/// A sample of sums is twice as wide as one of counts, so weighted levels keep fewer of them.
pub(super) const WIDEST_WEIGHTED_DIGIT: u32 = 6;

/// Which bits of a value form a level's digit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Digit {
    pub(super) shift: u32,
    pub(super) bits: u32,
    /// The number of children, less one.
    last: usize,
    /// The bits above the digit.
    node_mask: usize,
}

store::stored!(Digit { shift, bits, last, node_mask });

impl Digit {
    pub(super) fn new(shift: u32, bits: u32) -> Self {
        let node_mask = u32::MAX.checked_shl(shift + bits).unwrap_or(0) as usize;
        Self { shift, bits, last: (1 << bits) - 1, node_mask }
    }

    #[inline(always)]
    pub(super) fn of(self, value: usize) -> usize {
        (value >> self.shift) & self.last
    }

    #[inline(always)]
    pub(super) fn node_bits(self) -> u32 {
        self.shift + self.bits
    }

    /// Where in the level the node that holds `value` starts.
    #[inline(always)]
    pub(super) fn node_start(self, value: usize) -> usize {
        value & self.node_mask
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
    pub(super) sums: usize,
    pub(super) bytes: usize,
}

store::stored!(Layout { sums, bytes });

impl Layout {
    pub(super) const WEIGHTS: usize = BLOCK;
    /// No block is longer, and so many bytes can be read from the start of any. One comparison then
    /// checks all that a step reads.
    pub(super) const REACH: usize = Self::LATEST_SUMS + (size_of::<u32>() << WIDEST_WEIGHTED_DIGIT);
    const LATEST_SUMS: usize = Self::counts(true) + (size_of::<u16>() << WIDEST_WEIGHTED_DIGIT);

    pub(super) fn new(digit: Digit, is_weighted: bool) -> Self {
        let sums = Self::counts(is_weighted) + (size_of::<u16>() << digit.bits);
        let end = if is_weighted { sums + (size_of::<u32>() << digit.bits) } else { sums };
        Self { sums, bytes: end.next_multiple_of(scan::CACHE_LINE) }
    }

    #[inline(always)]
    pub(super) const fn counts(is_weighted: bool) -> usize {
        if is_weighted { 2 * BLOCK } else { BLOCK }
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
    /// The points of the block after the prefix.
    rest: usize,
    digit: u8,
    /// The digit's entry for the superblock.
    earlier: usize,
}

type Block = [u8; Layout::REACH];

impl Level {
    /// Counts the children before the bound's own, and moves the walk into that one.
    #[inline(always)]
    pub(super) fn step<const WEIGHTED: bool>(&self, walk: &mut Walk) {
        let place = self.locate(walk);
        let block: &Block = bytes_at(Line::flatten(&self.blocks), place.block);
        let (lanes, is_after_sample) = (Lanes::towards_middle(place.rest), place.half != 0);
        let (digits, digit) = (bytes_at(block, place.half), place.digit);
        let (below, equal) = self.sampled_counts::<WEIGHTED>(block, &place);
        let (sampled, scanned) = if WEIGHTED {
            let weights = bytes_at(block, Layout::WEIGHTS + place.half);
            (self.sampled_sum(block, &place), lanes.weight_below(digits, weights, digit))
        } else {
            (below, lanes.below(digits, digit))
        };
        let same = lanes.equal(digits, digit);
        walk.total += corrected(sampled, scanned, is_after_sample);
        walk.prefix = corrected(equal, same, is_after_sample) as usize;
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
        let digit = usize::from(place.digit);
        scan::prefetch(bytes, place.block + place.half);
        store::prefetch(bytes, place.block + Layout::counts(WEIGHTED) + 2 * digit - 2);
        store::prefetch(bytes, place.block + Layout::counts(WEIGHTED) + 2 * digit);
        if WEIGHTED {
            scan::prefetch(bytes, place.block + Layout::WEIGHTS + place.half);
            store::prefetch(bytes, place.block + self.layout.sums + 4 * digit - 4);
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
        bytes_at(Line::flatten(&self.blocks), block * self.layout.bytes)
    }

    /// How often `digit` occurs in its node before the middle of `block`.
    #[inline(always)]
    pub(super) fn sampled_count(&self, block: usize, digit: usize) -> u64 {
        let place = self.place(block << BLOCK_BITS, 0, digit);
        self.sampled_counts::<false>(bytes_at(Line::flatten(&self.blocks), place.block), &place).1
    }

    /// The points before the sample with a smaller digit, and those with the same.
    #[inline(always)]
    fn sampled_counts<const WEIGHTED: bool>(&self, block: &Block, place: &Place) -> (u64, u64) {
        // For digit 0, the entry before the first is read and ignored.
        let entry = Layout::counts(WEIGHTED) + 2 * narrowed::<WEIGHTED>(place.digit) - 2;
        let pair = u32::from_le_bytes(*bytes_at(block, entry));
        let (mut below, mut at_most) =
            (select_unpredictable(place.digit == 0, 0, pair & 0xFFFF), pair >> 16);
        if place.earlier + 1 < self.earlier_counts.len() {
            below += self.earlier_counts[place.earlier];
            at_most += self.earlier_counts[place.earlier + 1];
        }
        (below.into(), (at_most - below).into())
    }

    /// The weight of the points before the sample with a smaller digit.
    #[inline(always)]
    fn sampled_sum(&self, block: &Block, place: &Place) -> u64 {
        let sums = self.layout.sums.clamp(Layout::counts(true), Layout::LATEST_SUMS);
        let sum =
            u32::from_le_bytes(*bytes_at(block, sums + 4 * narrowed::<true>(place.digit) - 4));
        u64::from(select_unpredictable(place.digit == 0, 0, sum))
            + self.earlier_sums.get(place.earlier).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn locate(&self, walk: &Walk) -> Place {
        let node_start = self.digit.node_start(walk.bound);
        let last = node_start + walk.prefix.saturating_sub(1);
        let rest = (last | (BLOCK - 1)) + 1 - (node_start + walk.prefix);
        self.place(last, rest, self.digit.of(walk.bound))
    }

    /// The casts lose nothing. They tell the compiler that no sum overflows, which spares checks.
    #[inline(always)]
    fn place(&self, position: usize, rest: usize, digit: usize) -> Place {
        let (position, digit) = (position as u32 as usize, digit as u8);
        let entries = usize::from(self.digit.last as u8) + 2;
        Place {
            block: (position >> BLOCK_BITS) * usize::from(self.layout.bytes as u16),
            half: position & LANES,
            rest,
            digit,
            earlier: (position >> SUPERBLOCK_BITS) * entries + usize::from(digit),
        }
    }
}

/// The same digit, with a bound that the compiler can see.
#[inline(always)]
fn narrowed<const WEIGHTED: bool>(digit: u8) -> usize {
    usize::from(digit) % (1 << if WEIGHTED { WIDEST_WEIGHTED_DIGIT } else { WIDEST_DIGIT })
}

#[inline(always)]
fn bytes_at<const LEN: usize>(bytes: &[u8], start: usize) -> &[u8; LEN] {
    bytes[start..start + LEN].try_into().expect("the slice has that length")
}

#[inline(always)]
fn corrected(sampled: u64, scanned: u64, is_after_sample: bool) -> u64 {
    sampled.wrapping_add(select_unpredictable(is_after_sample, scanned, scanned.wrapping_neg()))
}
