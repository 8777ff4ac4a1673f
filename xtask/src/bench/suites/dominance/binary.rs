//! A wavelet matrix on the rank vectors of `vers-vecs`, whose own cannot count a range of values.

use multiversion::multiversion;
use vers_vecs::{BitVec, RsVec};

use super::{Corner, in_lanes};
use crate::bench::subject::Subject;

pub(super) struct BinaryMatrix {
    /// From the highest bit down: the bit's place, its vector and the vector's zeros.
    levels: Vec<(u32, RsVec, usize)>,
}

impl BinaryMatrix {
    pub(super) fn new(heights: &[u32]) -> Self {
        let mut values = heights.to_vec();
        let level = |place: u32| {
            let mut bits = BitVec::with_capacity(values.len());
            values.iter().for_each(|value| bits.append_bit_u32(value >> place & 1));
            let (zeros, ones): (Vec<u32>, Vec<u32>) =
                values.iter().partition(|&value| value >> place & 1 == 0);
            values = [&zeros[..], &ones].concat();
            (place, RsVec::from_bit_vec(bits), zeros.len())
        };
        Self { levels: (0..=heights.len().ilog2()).rev().map(level).collect() }
    }
}

#[multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn walk_levels<const LANES: usize>(
    matrix: &BinaryMatrix,
    corners: &[Corner; LANES],
) -> [u64; LANES] {
    let mut ranges = corners.map(|(x, _)| [0, x as usize + 1]);
    let mut counts = [0; LANES];
    for (place, bits, zeros) in &matrix.levels {
        for ((range, count), (_, y)) in ranges.iter_mut().zip(&mut counts).zip(corners) {
            let lower = [bits.rank0(range[0]), bits.rank0(range[1])];
            let upper = [zeros + range[0] - lower[0], zeros + range[1] - lower[1]];
            let goes_up = (y + 1) >> place & 1 == 1;
            *count += u64::from(goes_up) * (lower[1] - lower[0]) as u64;
            *range = std::hint::select_unpredictable(goes_up, upper, lower);
        }
    }
    counts
}

impl Subject<Corner> for BinaryMatrix {
    fn bytes(&self) -> usize {
        self.levels.iter().map(|(_, bits, _)| bits.heap_size()).sum()
    }

    fn one(&self, corner: Corner) -> u64 {
        walk_levels(self, &[corner])[0]
    }

    fn batched(&self, corners: &[Corner], answers: &mut [u64]) {
        in_lanes(corners, answers, |lanes| walk_levels(self, lanes));
    }
}
