//! Range predecessor and successor: follow the value down, then turn off at the deepest node
//! that has another child in range.

use std::ops::Range;

use store::Line;

use super::{
    LEAF, Walk, Wavelet, dispatched,
    level::{BLOCK, BLOCK_BITS, Level},
    scan::all_if,
};

/// Three levels of 256 children and the leaves cover 32 bits.
const DEPTHS: usize = 4;

/// A query for the values nearest to `value` among some positions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Descent {
    value: usize,
    /// The positions, counted from the start of the value's node at each depth.
    ranges: [Range<usize>; DEPTHS],
    pub(crate) below: Option<usize>,
    pub(crate) at_or_above: Option<usize>,
}

impl Descent {
    pub(crate) fn new(positions: Range<usize>, value: usize) -> Self {
        Self { value, ranges: [positions, 0..0, 0..0, 0..0], below: None, at_or_above: None }
    }
}

dispatched! {
    /// Answers all the queries, one level at a time, so that their cache misses overlap.
    pub(crate) fn neighbors(tree: &Wavelet, descents: &mut [Descent]) {
        tree.neighbors(descents);
    }
}

impl Wavelet {
    #[inline(always)]
    pub(super) fn neighbors(&self, descents: &mut [Descent]) {
        for (depth, level) in self.levels.iter().enumerate() {
            for Descent { value, ranges, .. } in &*descents {
                level.prefetch::<false>(&Walk::new(ranges[depth].start, *value));
                level.prefetch::<false>(&Walk::new(ranges[depth].end, *value));
                if depth + 1 == self.levels.len() {
                    self.prefetch_leaf::<false>(*value);
                }
            }
            for Descent { value, ranges, .. } in &mut *descents {
                ranges[depth + 1] = level.narrow(&ranges[depth], *value);
            }
        }
        for descent in descents {
            descent.below = self.nearest::<false>(descent);
            descent.at_or_above = self.nearest::<true>(descent);
        }
    }

    #[inline(always)]
    fn nearest<const UP: bool>(&self, descent: &Descent) -> Option<usize> {
        let (value, leaf_depth) = (descent.value, self.levels.len());
        let first = if UP { Some(value as u8) } else { (value as u8).checked_sub(1) };
        if let Some(first) = first
            && let Some(found) = self.in_leaf::<UP>(&descent.ranges[leaf_depth], value, first)
        {
            return Some(found);
        }
        for (depth, level) in self.levels.iter().enumerate().rev() {
            let own = level.digit.of(value) as u8;
            if let Some(first) = if UP { own.checked_add(1) } else { own.checked_sub(1) }
                && let Some(child) = level.nearest_child::<UP>(&descent.ranges[depth], value, first)
            {
                return self.extreme::<UP>(
                    depth,
                    level.narrow(&descent.ranges[depth], child),
                    child,
                );
            }
        }
        None
    }

    /// The least (`UP`) or greatest value in a range of the child that `value` takes at `depth`.
    #[inline(always)]
    fn extreme<const UP: bool>(
        &self,
        depth: usize,
        mut range: Range<usize>,
        mut value: usize,
    ) -> Option<usize> {
        for level in &self.levels[depth + 1..] {
            let first = if UP { 0 } else { level.digit.of(usize::MAX) as u8 };
            value = level.nearest_child::<UP>(&range, value, first)?;
            range = level.narrow(&range, value);
        }
        self.in_leaf::<UP>(&range, value, if UP { 0 } else { u8::MAX })
    }

    #[inline(always)]
    fn in_leaf<const UP: bool>(
        &self,
        range: &Range<usize>,
        value: usize,
        first: u8,
    ) -> Option<usize> {
        let start = value / LEAF * LEAF;
        let digits = Line::flatten(&self.leaves)[start..].first_chunk()?;
        let digit = at_distance::<UP>(first, least_distance::<UP>(digits, range.clone(), first));
        Some(start + usize::from(digit.filter(|_| !range.is_empty())?))
    }
}

impl Level {
    /// Where a range of a node goes in the child that holds `value`.
    #[inline(always)]
    fn narrow(&self, range: &Range<usize>, value: usize) -> Range<usize> {
        self.step_range(range, value).1
    }

    /// The least value of the child nearest to `first` that a range of `value`'s node reaches.
    #[inline(always)]
    fn nearest_child<const UP: bool>(
        &self,
        range: &Range<usize>,
        value: usize,
        first: u8,
    ) -> Option<usize> {
        let node_start = self.digit.node_start(value);
        let (start, end) = (node_start + range.start, node_start + range.end);
        let digit = if range.len() <= 4 << BLOCK_BITS {
            self.scan_digits::<UP>(start..end, first)?
        } else {
            // Between the outermost samples, counters say which digits occur; scan the rest.
            let left = (start + Line::BYTES) >> BLOCK_BITS;
            let right = (end - Line::BYTES) >> BLOCK_BITS;
            let scanned = [
                self.scan_digits::<UP>(start..left * BLOCK + Line::BYTES, first),
                self.scan_digits::<UP>(right * BLOCK + Line::BYTES..end, first),
            ];
            let mut digit = usize::from(first);
            loop {
                if digit >> self.digit.bits != 0 {
                    return None;
                }
                if scanned.contains(&Some(digit as u8))
                    || self.sampled_count(right, digit) > self.sampled_count(left, digit)
                {
                    break digit as u8;
                }
                digit = if UP { digit + 1 } else { digit.wrapping_sub(1) };
            }
        };
        Some(node_start + (usize::from(digit) << self.digit.shift))
    }

    #[inline(always)]
    fn scan_digits<const UP: bool>(&self, positions: Range<usize>, first: u8) -> Option<u8> {
        let mut least = u8::MAX;
        for block in positions.start / BLOCK..positions.end.div_ceil(BLOCK) {
            let inside = positions.start.saturating_sub(block * BLOCK)
                ..(positions.end - block * BLOCK).min(BLOCK);
            least = least.min(least_distance::<UP>(self.digits(block), inside, first));
        }
        at_distance::<UP>(first, least).filter(|_| !positions.is_empty())
    }
}

/// The least distance from `first` up (`UP`) or down to a digit in `range`. A digit on the wrong
/// side wraps round to a distance greater than any on the right side.
#[inline(always)]
fn least_distance<const UP: bool>(digits: &[u8; BLOCK], range: Range<usize>, first: u8) -> u8 {
    if range.is_empty() {
        return u8::MAX;
    }
    // Masking the whole block is faster than a loop of varying length.
    let (start, last) = (range.start as u8, (range.len() - 1) as u8);
    let mut least = u8::MAX;
    for (lane, &digit) in digits.iter().enumerate() {
        let distance = if UP { digit.wrapping_sub(first) } else { first.wrapping_sub(digit) };
        least = least.min(distance | all_if((lane as u8).wrapping_sub(start) > last));
    }
    least
}

#[inline(always)]
fn at_distance<const UP: bool>(first: u8, distance: u8) -> Option<u8> {
    if UP { first.checked_add(distance) } else { first.checked_sub(distance) }
}
