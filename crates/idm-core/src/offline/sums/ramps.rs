//! Ranges of starts. Of `from..to`, a window at `l` holds `max(to - l, 0) - max(from - l, 0)`: the
//! difference of two ramps. So it is enough to know the slopes that begin at each place.

use std::ops::Range;

use super::{Sums, after, block_of, masks, prefetch_block_of};

/// A cell of the first level covers `2^LEAF_BITS` places, and one of each next level `2^LEVEL_BITS`
/// cells of the one before.
const LEAF_BITS: u32 = 5;
const LEVEL_BITS: u32 = 4;

/// The sum of some slopes, and the sum of each times its place.
type Cell = [i64; 2];

static MASKS: [Cell; 2 << LEVEL_BITS] = masks([0; 2], [-1; 2]);
static LEAF_MASKS: [i32; 2 << LEAF_BITS] = masks(0, -1);

pub(in crate::offline) struct Ramps {
    slopes: Vec<i32>,
    /// The last is a single block.
    levels: Vec<Vec<Cell>>,
}

impl Sums for Ramps {
    type Change = Range<u32>;

    fn new(len: usize) -> Self {
        let (mut last, mut levels) = (len >> LEAF_BITS, Vec::new());
        while last > 0 {
            last >>= LEVEL_BITS;
            levels.push(store::zeroed_vec((last + 1) << LEVEL_BITS));
        }
        Self { slopes: store::zeroed_vec((len + 1).next_multiple_of(1 << LEAF_BITS)), levels }
    }

    #[inline(always)]
    fn apply(&mut self, starts: &Range<u32>) {
        for (place, slope) in [(starts.start, -1), (starts.end, 1)] {
            self.slopes[place as usize] += slope;
            let change = [i64::from(slope), i64::from(slope) * i64::from(place)];
            let mut at = place as usize >> LEAF_BITS;
            for cells in &mut self.levels {
                cells[at] = plus(cells[at], change);
                at >>= LEVEL_BITS;
            }
        }
    }

    #[inline(always)]
    fn prefetch(&self, starts: &Range<u32>) {
        store::prefetch(&self.slopes, starts.end as usize);
        if let Some(cells) = self.levels.first() {
            store::prefetch(cells, starts.end as usize >> LEAF_BITS);
        }
    }

    #[inline(always)]
    fn since(&self, start: usize) -> u64 {
        // The rest of the leaves' block, as one more cell whose places count from the block's start.
        let (offset, mut near) = (start % (1 << LEAF_BITS), [0; 2]);
        let leaves =
            block_of(&self.slopes, start, LEAF_BITS).iter().zip(after(&LEAF_MASKS, offset));
        for (slope, mask) in leaves.rev() {
            near = [near[0] + i64::from(slope & mask), near[1] + near[0]];
        }
        let (mut beyond, mut at) = ([0; 2], start >> LEAF_BITS);
        for cells in &self.levels {
            let masks = after(&MASKS, at % (1 << LEVEL_BITS));
            for (cell, mask) in block_of(cells, at, LEVEL_BITS).iter().zip(masks) {
                beyond = plus(beyond, [cell[0] & mask[0], cell[1] & mask[1]]);
            }
            at >>= LEVEL_BITS;
        }
        let [slope, moment] = beyond;
        (near[1] - near[0] * offset as i64 + moment - slope * start as i64) as u64
    }

    #[inline(always)]
    fn prefetch_since(&self, start: usize) {
        prefetch_block_of(&self.slopes, start, LEAF_BITS);
        if let Some(cells) = self.levels.first() {
            prefetch_block_of(cells, start >> LEAF_BITS, LEVEL_BITS);
        }
    }
}

#[inline(always)]
fn plus(one: Cell, other: Cell) -> Cell {
    [one[0] + other[0], one[1] + other[1]]
}
