//! Construction: one stable radix pass for each level, most significant digit first.

use rayon::prelude::*;
use store::{Array, Element, Line};

use super::{
    LEAF, LEAF_BITS, Wavelet,
    level::{BLOCK, BLOCK_BITS, Digit, Layout, Level, WIDEST_DIGIT, WIDEST_WEIGHTED_DIGIT},
    scan::LANES,
};

impl Wavelet {
    /// `values` is a permutation; `weights` is empty, or as long.
    pub(crate) fn new(mut values: Vec<u32>, mut weights: Vec<u8>) -> Self {
        // Padding completes the last leaf, and gives the bound `len` a leaf to arrive at.
        let len = values.len();
        let padded = (len + 1).next_multiple_of(LEAF);
        values.reserve_exact(padded - len);
        values.extend((len..padded).map(|value| value as u32));
        let mut widest = WIDEST_DIGIT;
        if !weights.is_empty() {
            weights.resize(padded, 0);
            widest = WIDEST_WEIGHTED_DIGIT;
        }

        let (mut levels, mut digits) = (Vec::new(), digits(len, widest));
        if let Some(digit) = digits.next() {
            let mut sorted = store::zeroed_vec(weights.len());
            let (root, ()) = rayon::join(
                || Level::new(digit, &values, &weights),
                || partition(digit, &values, &weights, &mut sorted),
            );
            levels.push(root);
            weights = sorted;
            values = partition_root(digit, values);
        }
        for digit in digits {
            levels.push(Level::new(digit, &values, &weights));
            partition_nodes(digit, &mut values, &mut weights);
        }
        Self { levels, leaves: leaves(values, &weights) }
    }
}

/// Splits the bits above the leaves evenly over as few levels as will do.
fn digits(largest: usize, widest: u32) -> impl Iterator<Item = Digit> {
    let mut remaining = usize::BITS - (largest >> LEAF_BITS).leading_zeros();
    (1..=remaining.div_ceil(widest)).rev().map(move |levels_left| {
        let bits = remaining.div_ceil(levels_left);
        remaining -= bits;
        Digit::new(LEAF_BITS + remaining, bits)
    })
}

/// Hands over whole leaves of values from the back, each stretch with its place, and frees them. So
/// what is made of them can grow while they shrink.
fn consume(mut values: Vec<u32>, mut take: impl FnMut(usize, &[u32])) {
    const LEAST_FREED: usize = 1 << 20;
    let stretch = LEAST_FREED.max(values.len() / 8).next_multiple_of(LEAF);
    for first in (0..values.len()).step_by(stretch).rev() {
        take(first, &values[first..]);
        values.truncate(first);
        values.shrink_to_fit();
    }
}

/// Sorts all values by their digit, stably. Only the root, which is one node, needs a second copy.
fn partition_root(digit: Digit, values: Vec<u32>) -> Vec<u32> {
    let len = values.len();
    let mut sorted = store::zeroed_vec(len);
    let mut ends: [usize; 256] = std::array::from_fn(|child| len.min((child + 1) << digit.shift));
    consume(values, |_, values| {
        for &value in values.iter().rev() {
            let end = &mut ends[digit.of(value as usize) % 256];
            *end -= 1;
            sorted[*end] = value;
        }
    });
    sorted
}

/// Sorts the points of each node by their digit, stably and in place.
fn partition_nodes(digit: Digit, values: &mut [u32], weights: &mut [u8]) {
    let node = 1 << digit.node_bits();
    let nodes = weights.par_chunks_mut(node).zip(values.par_chunks(node));
    nodes.for_each_init(Vec::new, |unsorted, (weights, values)| {
        (*weights).clone_into(unsorted);
        partition(digit, values, unsorted, weights);
    });
    values.par_chunks_mut(node).for_each_init(Vec::new, |unsorted, values| {
        (*values).clone_into(unsorted);
        partition(digit, unsorted, unsorted, values);
    });
}

/// Sorts one node's items by the digit of their values, stably.
fn partition<T: Element>(digit: Digit, values: &[u32], items: &[T], sorted: &mut [T]) {
    let mut next: [usize; 256] = std::array::from_fn(|child| child << digit.shift);
    for (&item, &value) in items.iter().zip(values) {
        let slot = &mut next[digit.of(value as usize) % 256];
        sorted[*slot] = item;
        *slot += 1;
    }
}

/// The low byte of each value, leaf by leaf; with weights, each leaf is followed by its own.
fn leaves(values: Vec<u32>, weights: &[u8]) -> Array<Line> {
    let mut reversed = store::vec_with_capacity((values.len() + weights.len()) / Line::BYTES);
    let lines = if weights.is_empty() { LEAF } else { 2 * LEAF } / Line::BYTES;
    let mut leaf: Vec<Line> = store::zeroed_vec(lines);
    consume(values, |first, values| {
        let weights = weights.get(first..).unwrap_or_default();
        for start in (0..values.len()).step_by(LEAF).rev() {
            let bytes = Line::flatten_mut(&mut leaf);
            fill_digits(Digit::new(0, LEAF_BITS), start, values, weights, bytes);
            reversed.extend(leaf.iter().rev().copied());
        }
    });
    reversed.reverse();
    reversed.into()
}

/// Writes the digits of the block from `start`, and then its weights if there are any.
fn fill_digits(digit: Digit, start: usize, values: &[u32], weights: &[u8], bytes: &mut [u8]) {
    let mask = digit.of(usize::MAX) as u8;
    for (byte, value) in bytes.iter_mut().zip(&values[start..start + BLOCK]) {
        *byte = (value >> digit.shift) as u8 & mask;
    }
    if let Some(weights) = weights.get(start..start + BLOCK) {
        bytes[Layout::WEIGHTS..][..BLOCK].copy_from_slice(weights);
    }
}

/// How many points have each digit, and what they weigh.
struct Totals {
    counts: [u32; 256],
    sums: [u32; 256],
}

impl Totals {
    fn add(&mut self, block: &[u8], half: usize, is_weighted: bool) {
        let digits = &block[half..half + LANES];
        digits.iter().for_each(|&digit| self.counts[usize::from(digit)] += 1);
        if is_weighted {
            for (&digit, &weight) in digits.iter().zip(&block[Layout::WEIGHTS + half..]) {
                self.sums[usize::from(digit)] += u32::from(weight);
            }
        }
    }
}

impl Level {
    fn new(digit: Digit, values: &[u32], weights: &[u8]) -> Self {
        let (is_weighted, children) = (!weights.is_empty(), 1 << digit.bits);
        let layout = Layout::new(digit, is_weighted);
        let bytes = values.len() / BLOCK * layout.bytes;
        let lines = (bytes - layout.bytes + Layout::REACH).div_ceil(Line::BYTES);
        let mut blocks: Vec<Line> = store::zeroed_vec(lines);
        let fill = |(superblock, blocks): (usize, &mut [u8])| {
            let mut totals = Totals { counts: [0; 256], sums: [0; 256] };
            let starts = (superblock << digit.superblock_bits()..).step_by(BLOCK);
            for (start, block) in starts.zip(blocks.chunks_mut(layout.bytes)) {
                fill_digits(digit, start, values, weights, block);
                totals.add(block, 0, is_weighted);
                let counts = &mut block[Layout::counts(is_weighted)..];
                write_running::<2>(&totals.counts[..children], counts);
                if is_weighted {
                    write_running::<4>(&totals.sums[..children], &mut block[layout.sums..]);
                }
                totals.add(block, LANES, is_weighted);
            }
            totals
        };
        let superblock_bytes = layout.bytes << (digit.superblock_bits() - BLOCK_BITS);
        let superblocks = Line::flatten_mut(&mut blocks)[..bytes].par_chunks_mut(superblock_bytes);
        let totals: Vec<Totals> = superblocks.enumerate().map(fill).collect();

        let counts = earlier(digit, totals.iter().map(|totals| &totals.counts[..children]));
        let sums = totals.iter().filter(|_| is_weighted).map(|totals| &totals.sums[..children]);
        Self {
            digit,
            layout,
            blocks: blocks.into(),
            earlier_counts: counts.into_iter().map(|count| count as u32).collect(),
            earlier_sums: earlier(digit, sums).into(),
        }
    }
}

/// Writes the running sums of `totals`, in `WIDTH` bytes each.
fn write_running<const WIDTH: usize>(totals: &[u32], row: &mut [u8]) {
    let mut sum = 0;
    for (entry, total) in row.chunks_exact_mut(WIDTH).zip(totals) {
        sum += total;
        entry.copy_from_slice(&sum.to_le_bytes()[..WIDTH]);
    }
}

/// From each superblock's totals by digit, the table of what precedes it in its node.
fn earlier<'a>(digit: Digit, superblocks: impl Iterator<Item = &'a [u32]>) -> Vec<u64> {
    let per_node = 1 << (digit.node_bits() - digit.superblock_bits());
    let (mut table, mut below) = (Vec::new(), vec![0; (1 << digit.bits) + 1]);
    for (superblock, totals) in superblocks.enumerate().filter(|_| per_node > 1) {
        if superblock % per_node == 0 {
            below.fill(0);
        }
        table.extend_from_slice(&below);
        let mut sum = 0;
        for (below, &total) in below[1..].iter_mut().zip(totals) {
            sum += u64::from(total);
            *below += sum;
        }
    }
    table
}
