//! Marks at starts: a window holds those from its own start on.

use std::ops::BitAnd;

use super::{Sums, after, block_of, masks, prefetch_block_of};

const LEAF_BITS: u32 = 6;
/// The upper levels are scanned in groups of so many cells, which leaves no odd ones at the end.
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
    const MASKS: &[Self] = &masks::<_, { 2 << LEAF_BITS }>(0, Self::MAX);

    #[inline(always)]
    fn plus(self, amount: i8) -> Self {
        self.wrapping_add_signed(amount.into())
    }
}

/// Fewer than 2³² marks. One for the start `s` lies at `s + 1`, and place 0, which no window holds,
/// stands for none.
pub(in crate::offline) struct Marks<L> {
    leaves: Vec<L>,
    middle: Vec<u32>,
    top: Vec<u32>,
    /// A cell of the top covers `2^middle_bits` of the middle.
    middle_bits: u32,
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
        for cell in [&mut self.middle[block], &mut self.top[block >> self.middle_bits]] {
            *cell = cell.plus(amount);
        }
    }
}

impl<L: Leaf> Sums for Marks<L> {
    type Change = Move;

    fn new(len: usize) -> Self {
        let blocks = (len >> LEAF_BITS) + 1;
        let middle_bits = (blocks.ilog2() / 2).max(GROUP.ilog2());
        let tops = blocks.div_ceil(1 << middle_bits);
        Self {
            leaves: store::zeroed_vec(blocks << LEAF_BITS),
            middle: store::zeroed_vec(tops << middle_bits),
            top: vec![0; tops.next_multiple_of(GROUP)],
            middle_bits,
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
        let (block, bits) = (start >> LEAF_BITS, self.middle_bits);
        let leaves = block_of(&self.leaves, start, LEAF_BITS);
        let near = masked_sum(leaves, start % (1 << LEAF_BITS));
        let middle = sum_after(block_of(&self.middle, block, bits), block % (1 << bits));
        u64::from(near + middle + sum_after(&self.top, block >> bits))
    }

    #[inline(always)]
    fn prefetch_since(&self, start: usize) {
        prefetch_block_of(&self.leaves, start, LEAF_BITS);
    }
}

/// The sum of the cells after `place`, of at most 64. It reads them all, and takes no branch.
#[inline(always)]
fn masked_sum<L: Leaf>(cells: &[L], place: usize) -> u32 {
    cells.iter().zip(after(L::MASKS, place)).map(|(&cell, &mask)| (cell & mask).into()).sum()
}

/// The sum of the cells after `place`, which are whole groups.
#[inline(always)]
fn sum_after(cells: &[u32], place: usize) -> u32 {
    let groups = &cells.as_chunks::<GROUP>().0[place / GROUP..];
    let mut lanes = [0; GROUP];
    for group in &groups[1..] {
        lanes.iter_mut().zip(group).for_each(|(lane, cell)| *lane += cell);
    }
    masked_sum(&groups[0], place % GROUP) + lanes.iter().sum::<u32>()
}
