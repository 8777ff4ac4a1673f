//! One level of the tree: a byte-sized digit for each point, and sampled counters.

use std::hint::select_unpredictable;

use store::{Array, Element, Line, Section, SectionReader, Stored};

use super::{
    Walk,
    scan::{self, Lanes},
};

/// Counters are sampled in the middle of each block of two lines, so a scan covers only one.
pub(super) const BLOCK_BITS: u32 = 8;
/// Counters restart at least this often, which keeps those of a block narrow.
const SUPERBLOCK_BITS: u32 = 16;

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
    #[inline(always)]
    pub(super) fn superblock_bits(self) -> u32 {
        self.node_bits().min(SUPERBLOCK_BITS)
    }
}

/// For each block and digit, the total over the node's points before the block's middle that have
/// at most that digit. Both tables start with one spare entry.
#[derive(Clone, Debug, Default)]
pub(super) struct Samples<Narrow: Element, Wide: Element> {
    pub(super) blocks: Array<Narrow>,
    pub(super) superblocks: Array<Wide>,
}

impl<Narrow: Element, Wide: Element> Stored for Samples<Narrow, Wide> {
    fn write(&self, section: &mut Section) {
        section.put(&self.blocks);
        section.put(&self.superblocks);
    }

    fn read(section: &mut SectionReader) -> Result<Self, store::Error> {
        Ok(Self { blocks: section.take()?, superblocks: section.take()? })
    }
}

/// The entries of [`Samples`] that precede those of one digit at one block.
#[derive(Clone, Copy)]
struct Entries {
    block: usize,
    superblock: usize,
    digit: usize,
}

impl<Narrow: Element + Into<u64>, Wide: Element + Into<u64>> Samples<Narrow, Wide> {
    /// The totals for the smaller digits, and for the digit itself.
    #[inline(always)]
    fn below_and_equal(&self, at: Entries) -> (u64, u64) {
        let block = &self.blocks[at.block..at.block + 2];
        let superblock = &self.superblocks[at.superblock..at.superblock + 2];
        let below = select_unpredictable(at.digit == 0, 0, block[0].into() + superblock[0].into());
        (below, block[1].into() + superblock[1].into() - below)
    }

    #[inline(always)]
    fn prefetch(&self, at: Entries) {
        store::prefetch(&self.blocks, at.block);
        store::prefetch(&self.superblocks, at.superblock);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Level {
    pub(super) digit: Digit,
    pub(super) digits: Array<Line>,
    pub(super) counts: Samples<u16, u32>,
    /// Both are empty when the points carry no weights.
    pub(super) weights: Array<Line>,
    pub(super) sums: Samples<u32, u64>,
}

store::stored!(Level { digit, digits, counts, weights, sums });

impl Level {
    /// Counts the children before the bound's own, and moves the walk into that one.
    #[inline(always)]
    pub(super) fn step<const WEIGHTED: bool>(&self, walk: &mut Walk) {
        let (line, offset, entries) = self.locate(walk);
        let is_after_sample = line % 2 == 1;
        let lanes = Lanes::split(offset, is_after_sample);
        let (digits, digit) = (&self.digits[line], entries.digit as u8);
        let (below, equal) = self.counts.below_and_equal(entries);
        let (sampled, scanned) = if WEIGHTED {
            let weights = &self.weights[line];
            (self.sums.below_and_equal(entries).0, lanes.weight_below(digits, weights, digit))
        } else {
            (below, lanes.below(digits, digit))
        };
        walk.total += corrected(sampled, scanned, is_after_sample);
        walk.prefix = corrected(equal, lanes.equal(digits, digit), is_after_sample) as usize;
    }

    #[inline(always)]
    pub(super) fn prefetch<const WEIGHTED: bool>(&self, walk: &Walk) {
        let (line, _, entries) = self.locate(walk);
        scan::prefetch(&self.digits, line);
        self.counts.prefetch(entries);
        if WEIGHTED {
            scan::prefetch(&self.weights, line);
            self.sums.prefetch(entries);
        }
    }

    /// How often `digit` occurs in its node before the middle of `block`.
    #[inline(always)]
    pub(super) fn sampled_count(&self, block: usize, digit: usize) -> u64 {
        self.counts.below_and_equal(self.entries(block << BLOCK_BITS, digit)).1
    }

    /// The line in which the walk's prefix ends, how far into it, and the sample beside it.
    #[inline(always)]
    fn locate(&self, walk: &Walk) -> (usize, usize, Entries) {
        let node_start = self.digit.node_start(walk.bound);
        let last = node_start + walk.prefix.saturating_sub(1);
        let line = last / Line::BYTES;
        let offset = node_start + walk.prefix - line * Line::BYTES;
        (line, offset, self.entries(last, self.digit.of(walk.bound)))
    }

    #[inline(always)]
    fn entries(&self, position: usize, digit: usize) -> Entries {
        Entries {
            block: (position >> BLOCK_BITS << self.digit.bits) + digit,
            superblock: (position >> self.digit.superblock_bits() << self.digit.bits) + digit,
            digit,
        }
    }
}

#[inline(always)]
fn corrected(sampled: u64, scanned: u64, is_after_sample: bool) -> u64 {
    sampled.wrapping_add(select_unpredictable(is_after_sample, scanned, scanned.wrapping_neg()))
}
