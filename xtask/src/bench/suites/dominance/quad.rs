//! A 4-ary wavelet matrix on the rank vectors of `qwt`, whose own tree cannot count a range of values
//! in one descent.

use std::hint::select_unpredictable;

use multiversion::multiversion;
use qwt::mem_dbg::{MemSize, SizeFlags};
use qwt::{RSQVector256, RankQuad, WTSupport};

use super::{Corner, in_lanes};
use crate::bench::subject::Subject;

pub(super) struct QuadMatrix {
    /// From the highest digit down: the digit's shift, and its vector.
    levels: Vec<(u32, RSQVector256)>,
}

impl QuadMatrix {
    pub(super) fn new(heights: &[u32]) -> Self {
        let mut values = heights.to_vec();
        let level = |place: u32| {
            let digit = |value: &u32| (value >> (2 * place) & 3) as u8;
            let digits = values.iter().map(digit).collect();
            let mut buckets: [Vec<u32>; 4] = Default::default();
            values.iter().for_each(|value| buckets[usize::from(digit(value))].push(*value));
            values = buckets.concat();
            (2 * place, digits)
        };
        Self { levels: (0..=heights.len().ilog(4)).rev().map(level).collect() }
    }
}

/// Two ranks at each end give the smaller digits without a branch: those of the corner's own digit,
/// and those of 0 or 3, whichever is nearer.
#[multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn walk_levels<const LANES: usize>(matrix: &QuadMatrix, corners: &[Corner; LANES]) -> [u64; LANES] {
    let mut ranges = corners.map(|(x, _)| [0, x as usize + 1]);
    let mut counts = [0; LANES];
    for (level, (shift, digits)) in matrix.levels.iter().enumerate() {
        let below = matrix.levels.get(level + 1).filter(|_| LANES > 1);
        for ((range, count), (_, y)) in ranges.iter_mut().zip(&mut counts).zip(corners) {
            let digit = ((y + 1) >> shift & 3) as u8;
            let is_high = digit >= 2;
            let (mut own, mut outer) = ([0; 2], [0; 2]);
            for end in 0..2 {
                own[end] = digits.rank(digit, range[end]).unwrap_or(0);
                outer[end] = digits.rank(3 * u8::from(is_high), range[end]).unwrap_or(0);
            }
            let beyond = usize::from(digit == 1 || digit == 2) * (outer[1] - outer[0]);
            let not_larger = range[1] - range[0] - beyond;
            *count += select_unpredictable(is_high, not_larger - (own[1] - own[0]), beyond) as u64;
            let first = digits.occs_smaller(digit).unwrap_or(0);
            *range = [first + own[0], first + own[1]];
            if let Some((_, below)) = below {
                for end in *range {
                    below.prefetch_info(end);
                    below.prefetch_data(end);
                }
            }
        }
    }
    counts
}

impl Subject<Corner> for QuadMatrix {
    fn bytes(&self) -> usize {
        self.levels.iter().map(|(_, digits)| digits.mem_size(SizeFlags::default())).sum()
    }

    fn one(&self, corner: Corner) -> u64 {
        walk_levels(self, &[corner])[0]
    }

    fn batched(&self, corners: &[Corner], answers: &mut [u64]) {
        in_lanes(corners, answers, |lanes| walk_levels(self, lanes));
    }
}
