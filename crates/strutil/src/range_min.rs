use std::ops::Range;

use store::Array;

const BLOCK: usize = u32::BITS as usize;

/// The bit for each place of a block.
const BITS: [u32; BLOCK] = {
    let (mut bits, mut place) = ([0; BLOCK], 0);
    while place < BLOCK {
        bits[place] = 1 << place;
        place += 1;
    }
    bits
};

/// Range minima, and searches for the nearest value below a bound.
///
/// A sparse table covers blocks of 32 values, and the ends of a range are scanned. The table takes
/// at most 3.4 bytes a value.
///
/// Build O(n); minimum O(1); search O(log of the distance covered).
#[derive(Clone, Debug)]
pub struct RangeMin {
    values: Array<u32>,
    /// Entry `i` of row `k` is the minimum of the `2^k` blocks from `i` on.
    rows: Vec<Array<u32>>,
}

store::stored!(pub RangeMin { values, rows });

impl RangeMin {
    /// Indexes `values`, which it keeps.
    pub fn new(values: impl Into<Array<u32>>) -> Self {
        let values = values.into();
        let mut rows: Vec<Array<u32>> = vec![values.chunks(BLOCK).map(least).collect()];
        for level in 0..rows[0].len().max(1).ilog2() as usize {
            let pairs = rows[level].iter().zip(&rows[level][1 << level..]);
            rows.push(pairs.map(|(&left, &right)| left.min(right)).collect());
        }
        Self { values, rows }
    }

    /// The indexed values.
    #[inline]
    pub fn values(&self) -> &[u32] {
        &self.values
    }

    pub(crate) fn into_values(self) -> Array<u32> {
        self.values
    }

    /// The least value in `range`, unless that is empty.
    ///
    /// # Panics
    ///
    /// If the range is not empty and ends past the values.
    #[inline]
    pub fn min(&self, range: Range<usize>) -> Option<u32> {
        if range.len() <= 2 * BLOCK {
            return (!range.is_empty()).then(|| least(&self.values[range]));
        }
        let (first, last) = (range.start.div_ceil(BLOCK), range.end / BLOCK);
        let level = (last - first).ilog2();
        let row = &self.rows[level as usize];
        let head = least(&self.values[range.start..first * BLOCK]);
        let tail = least(&self.values[last * BLOCK..range.end]);
        Some(head.min(tail).min(row[first]).min(row[last - (1 << level)]))
    }

    /// The leftmost position of the least value in `range`, unless that is empty.
    ///
    /// # Panics
    ///
    /// If the range is not empty and ends past the values.
    pub fn argmin(&self, range: Range<usize>) -> Option<usize> {
        match self.min(range.clone())?.checked_add(1) {
            Some(bound) => self.next_below(range.start, bound),
            None => Some(range.start),
        }
    }

    /// The least position from `start` on whose value is less than `bound`.
    pub fn next_below(&self, start: usize, bound: u32) -> Option<usize> {
        let scan = |start: usize| {
            let below = self.below_in_block(start / BLOCK, bound) >> (start % BLOCK);
            (below != 0).then(|| start + below.trailing_zeros() as usize)
        };
        if start >= self.values.len() {
            return None;
        }
        scan(start).or_else(|| {
            let first = start / BLOCK + 1;
            let skipped = self.gallop(bound, |skipped, _| Some(first + skipped));
            scan((first + skipped) * BLOCK)
        })
    }

    /// The greatest position before `end` whose value is less than `bound`.
    pub fn previous_below(&self, end: usize, bound: u32) -> Option<usize> {
        let scan = |end: usize| {
            let last = end.checked_sub(1)?;
            let below = self.below_in_block(last / BLOCK, bound) << (BLOCK - 1 - last % BLOCK);
            (below != 0).then(|| last - below.leading_zeros() as usize)
        };
        let end = end.min(self.values.len());
        scan(end).or_else(|| {
            let last = end.checked_sub(1)? / BLOCK;
            let skipped = self.gallop(bound, |skipped, width| last.checked_sub(skipped + width));
            scan((last - skipped) * BLOCK)
        })
    }

    /// A bit for each value of a block, set if it is less than `bound`. A scan with no exit is
    /// vectorised, and mispredicts nothing.
    #[inline]
    fn below_in_block(&self, block: usize, bound: u32) -> u32 {
        let bits = |values: &[u32]| {
            let bit = |(&value, bit): (&u32, u32)| if value < bound { bit } else { 0 };
            values.iter().zip(BITS).map(bit).fold(0, |bits, bit| bits | bit)
        };
        let rest = self.values.get(block * BLOCK..).unwrap_or_default();
        rest.first_chunk::<BLOCK>().map_or_else(|| bits(rest), |whole| bits(whole))
    }

    /// How many blocks in a row hold nothing below `bound`. `next` gives the leftmost of the
    /// `width` blocks that follow those already skipped.
    fn gallop(&self, bound: u32, next: impl Fn(usize, usize) -> Option<usize>) -> usize {
        let mut skipped = 0;
        let mut try_skip = |level: usize| {
            let min = next(skipped, 1 << level).and_then(|block| self.rows.get(level)?.get(block));
            let is_clear = min.is_some_and(|&min| min >= bound);
            skipped += usize::from(is_clear) << level;
            is_clear
        };
        let mut level = 0;
        while try_skip(level) {
            level += 1 + level / 2;
        }
        for level in (0..level).rev() {
            try_skip(level);
        }
        skipped
    }
}

#[inline]
fn least(values: &[u32]) -> u32 {
    values.iter().fold(u32::MAX, |least, &value| least.min(value))
}
