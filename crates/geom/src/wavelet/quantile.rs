//! Range quantiles: in each node, a binary search for the child that holds the wanted value.

use std::ops::Range;

use super::{LEAF_BITS, Walk, Wavelet, dispatched};

dispatched! {
    /// The value that `smaller` others precede, among some positions. There are more than that.
    pub(crate) fn quantile(tree: &Wavelet, positions: Range<usize>, smaller: usize) -> usize {
        tree.quantile(positions, smaller as u64)
    }
}

impl Wavelet {
    /// Sets each bit of the value, from the top, unless too many values would then lie below it.
    #[inline(always)]
    fn quantile(&self, mut range: Range<usize>, mut smaller: u64) -> usize {
        let mut value = 0;
        for level in &self.levels {
            for bit in (level.digit.shift..level.digit.node_bits()).rev() {
                let (below, _) = level.step_range(&range, value | 1 << bit);
                value |= usize::from(below <= smaller) << bit;
            }
            let (below, in_child) = level.step_range(&range, value);
            (range, smaller) = (in_child, smaller - below);
        }
        for bit in (0..LEAF_BITS).rev() {
            let bound = value | 1 << bit;
            let below = self.scan_leaf::<false>(&Walk::new(range.end, bound))
                - self.scan_leaf::<false>(&Walk::new(range.start, bound));
            value |= usize::from(below <= smaller) << bit;
        }
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_agree_with_sorting() {
        for len in [1, 255, 256, 257, 5000, 65_536, 200_000] {
            let values: Vec<u32> =
                (0..len).map(|at| (at as u64 * 4099 % len as u64) as u32).collect();
            let tree = Wavelet::new(values.clone(), vec![]);
            for range in
                [0..len, len / 3..len / 2 + 1, len - len.min(130)..len, len / 2..len / 2 + 1]
            {
                let mut sorted = values[range.clone()].to_vec();
                sorted.sort_unstable();
                for smaller in (0..sorted.len()).rev().step_by(1 + sorted.len() / 500).chain([0]) {
                    assert_eq!(quantile(&tree, range.clone(), smaller), sorted[smaller] as usize);
                }
            }
        }
    }
}
