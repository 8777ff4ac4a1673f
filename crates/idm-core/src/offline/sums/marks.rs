//! Marks at starts: a window holds those from its own start on.

use std::ops::BitAnd;

use super::{Sums, after, block_of, masks, prefetch_block_of};

const LEAF_BITS: u32 = 6;
/// No block of any level is longer, for any text.
const LONGEST_BLOCK: usize = 1 << 10;
/// A block of so many cells, or of a multiple, is scanned with no odd ones left at its end.
const GROUP: usize = 16;

/// The number of marks at one place. Where a byte will do, four times as many stay in the cache.
pub(in crate::offline) trait Leaf:
    store::Element + Into<u32> + BitAnd<Output = Self>
{
    const MASKS: &[Self];

    /// Wraps around.
    fn plus(self, amount: i8) -> Self;
}

impl Leaf for u8 {
    const MASKS: &[Self] = &masks::<_, { 2 << LEAF_BITS }>(0, Self::MAX);

    #[inline(always)]
    fn plus(self, amount: i8) -> Self {
        self.wrapping_add_signed(amount)
    }
}

impl Leaf for u32 {
    const MASKS: &[Self] = &masks::<_, { 2 * LONGEST_BLOCK }>(0, Self::MAX);

    #[inline(always)]
    fn plus(self, amount: i8) -> Self {
        self.wrapping_add_signed(amount.into())
    }
}

/// Fewer than 2³² marks. One for the start `s` lies at `s + 1`, and place 0, which no window holds,
/// stands for none.
pub(in crate::offline) struct Marks<L> {
    leaves: Vec<L>,
    low: Vec<u32>,
    high: Vec<u32>,
    top: Vec<u32>,
    /// A cell of `high` or of `top` covers `2^bits` of the level below.
    bits: u32,
}

pub(in crate::offline) struct Move {
    pub(in crate::offline) from: u32,
    pub(in crate::offline) to: u32,
}

impl<L: Leaf> Marks<L> {
    #[inline(always)]
    pub(in crate::offline) fn insert(&mut self, place: u32) {
        self.add(place as usize, 1);
    }

    #[inline(always)]
    pub(in crate::offline) fn prefetch_place(&self, place: u32) {
        store::prefetch(&self.leaves, place as usize);
    }

    #[inline(always)]
    fn add(&mut self, place: usize, amount: i8) {
        let block = place >> LEAF_BITS;
        self.leaves[place] = self.leaves[place].plus(amount);
        let (high, top) = (block >> self.bits, block >> self.bits >> self.bits);
        for cell in [&mut self.low[block], &mut self.high[high], &mut self.top[top]] {
            *cell = cell.plus(amount);
        }
    }
}

impl<L: Leaf> Sums for Marks<L> {
    type Change = Move;

    fn new(len: usize) -> Self {
        let blocks = (len >> LEAF_BITS) + 1;
        let bits = (blocks.ilog2() / 3).max(GROUP.ilog2());
        let tops = blocks.div_ceil(1 << (2 * bits));
        Self {
            leaves: store::zeroed_vec(blocks << LEAF_BITS),
            low: store::zeroed_vec(blocks.next_multiple_of(1 << bits)),
            high: vec![0; tops << bits],
            top: vec![0; tops.next_multiple_of(GROUP)],
            bits,
        }
    }

    #[inline(always)]
    fn apply(&mut self, change: &Move) {
        self.add(change.from as usize, -1);
        self.add(change.to as usize, 1);
    }

    #[inline(always)]
    fn prefetch(&self, change: &Move) {
        self.prefetch_place(change.from);
    }

    #[inline(always)]
    fn since(&self, start: usize) -> u64 {
        let (block, bits) = (start >> LEAF_BITS, self.bits);
        let rest = |cells, at: usize| sum_after(block_of(cells, at, bits), at % (1 << bits));
        let near = sum_after(block_of(&self.leaves, start, LEAF_BITS), start % (1 << LEAF_BITS));
        let far = sum_after(&self.top, block >> bits >> bits);
        u64::from(near + rest(&self.low, block) + rest(&self.high, block >> bits) + far)
    }

    #[inline(always)]
    fn prefetch_since(&self, start: usize) {
        prefetch_block_of(&self.leaves, start, LEAF_BITS);
        prefetch_block_of(&self.low, start >> LEAF_BITS, self.bits);
    }
}

/// The sum of the cells after `place`. It reads them all, so that no branch depends on the place.
#[inline(always)]
fn sum_after<L: Leaf>(cells: &[L], place: usize) -> u32 {
    let mut lanes = [0; GROUP];
    let masks = after(L::MASKS, place).as_chunks::<GROUP>().0;
    for (cells, masks) in cells.as_chunks::<GROUP>().0.iter().zip(masks) {
        for ((lane, &cell), &mask) in lanes.iter_mut().zip(cells).zip(masks) {
            *lane += (cell & mask).into();
        }
    }
    lanes.iter().sum()
}
