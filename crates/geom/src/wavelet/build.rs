//! Construction: one stable radix pass for each level, most significant digit first.

use rayon::prelude::*;
use store::{Array, Element, Line};

use super::{
    LEAF, LEAF_BITS, Wavelet,
    level::{BLOCK_BITS, Digit, Level, Samples},
};

const WIDEST_DIGIT: u32 = 8;
/// A sample of sums is twice as wide as one of counts, so weighted levels keep fewer of them.
const WIDEST_WEIGHTED_DIGIT: u32 = 6;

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

        let mut levels = Vec::new();
        let mut spare_values = store::zeroed_vec(padded);
        let mut spare_weights = store::zeroed_vec(weights.len());
        for digit in digits(len, widest) {
            let (level, ()) = rayon::join(
                || Level::new(digit, &values, &weights),
                || {
                    partition(digit, &values, &values, &mut spare_values);
                    partition(digit, &values, &weights, &mut spare_weights);
                },
            );
            levels.push(level);
            std::mem::swap(&mut values, &mut spare_values);
            std::mem::swap(&mut weights, &mut spare_weights);
        }
        let leaves = lines(&values, |value| value as u8);
        Self { levels, leaves, leaf_weights: lines(&weights, |weight| weight) }
    }
}

/// Splits the bits above the leaves evenly over as few levels as will do.
fn digits(largest: usize, widest: u32) -> impl Iterator<Item = Digit> {
    let mut remaining = usize::BITS - (largest >> LEAF_BITS).leading_zeros();
    (1..=remaining.div_ceil(widest)).rev().map(move |levels_left| {
        let bits = remaining.div_ceil(levels_left);
        remaining -= bits;
        Digit { shift: LEAF_BITS + remaining, bits }
    })
}

/// Sorts each node's items by the digit of their values, stably.
fn partition<T: Element>(digit: Digit, values: &[u32], items: &[T], sorted: &mut [T]) {
    let node = 1usize.checked_shl(digit.node_bits()).unwrap_or(usize::MAX);
    let nodes = sorted.par_chunks_mut(node).zip(items.par_chunks(node));
    nodes.zip(values.par_chunks(node)).for_each(|((sorted, items), values)| {
        let mut next: [usize; 256] = std::array::from_fn(|child| child << digit.shift);
        for (&item, &value) in items.iter().zip(values) {
            let slot = &mut next[digit.of(value as usize) % 256];
            sorted[*slot] = item;
            *slot += 1;
        }
    });
}

fn lines<T: Copy>(items: &[T], byte: impl Fn(T) -> u8) -> Array<Line> {
    let mut lines: Vec<Line> = store::zeroed_vec(items.len() / Line::BYTES);
    for (slot, &item) in Line::flatten_mut(&mut lines).iter_mut().zip(items) {
        *slot = byte(item);
    }
    lines.into()
}

impl Level {
    fn new(digit: Digit, values: &[u32], weights: &[u8]) -> Self {
        let digits = lines(values, |value| digit.of(value as usize) as u8);
        let bytes = Line::flatten(&digits);
        let counts = sample(digit, bytes, |_| 1, |total| total as u16, |total| total as u32);
        let sums = match weights {
            [] => Samples::default(),
            _ => sample(digit, bytes, |point| weights[point], |total| total, |total| total),
        };
        Self { digit, digits, counts, weights: lines(weights, |weight| weight), sums }
    }
}

fn sample<Narrow: Element, Wide: Element>(
    digit: Digit,
    digits: &[u8],
    weight: impl Fn(usize) -> u8 + Sync,
    narrow: impl Fn(u32) -> Narrow + Sync,
    wide: impl Fn(u64) -> Wide,
) -> Samples<Narrow, Wide> {
    let children = 1 << digit.bits;
    let superblock_bits = digit.superblock_bits();
    let mut blocks: Vec<Narrow> = store::zeroed_vec(1 + (digits.len() >> BLOCK_BITS) * children);
    let totals: Vec<Vec<u32>> = blocks[1..]
        .par_chunks_mut(children << (superblock_bits - BLOCK_BITS))
        .enumerate()
        .map(|(superblock, rows)| {
            let mut totals = [0u32; 256];
            let add_line = |totals: &mut [u32; 256], start: usize| {
                for (point, &child) in (start..).zip(&digits[start..start + Line::BYTES]) {
                    totals[usize::from(child)] += u32::from(weight(point));
                }
            };
            for (block, row) in rows.chunks_mut(children).enumerate() {
                let start = (superblock << superblock_bits) + (block << BLOCK_BITS);
                add_line(&mut totals, start);
                let mut at_most = 0;
                for (entry, total) in row.iter_mut().zip(&totals) {
                    at_most += total;
                    *entry = narrow(at_most);
                }
                add_line(&mut totals, start + Line::BYTES);
            }
            totals[..children].to_vec()
        })
        .collect();

    let mut superblocks = vec![wide(0)];
    let mut before = vec![0u64; children];
    for (superblock, totals) in totals.iter().enumerate() {
        if superblock % (1 << (digit.node_bits() - superblock_bits)) == 0 {
            before.fill(0);
        }
        superblocks.extend(before.iter().map(|&total| wide(total)));
        let mut at_most = 0;
        for (before, &total) in before.iter_mut().zip(totals) {
            at_most += u64::from(total);
            *before += at_most;
        }
    }
    Samples { blocks: blocks.into(), superblocks: superblocks.into() }
}
