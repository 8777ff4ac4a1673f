//! `geom`'s dominance count beside two wavelet crates, on a random permutation.

use anyhow::{Result, bail};
use fastrand::Rng;
use geom::{Quadrant, RangeCounter};
use multiversion::multiversion;
use succinct::SpaceUsage;
use vers_vecs::{BitVec, RsVec};
use wavelet_matrix::WaveletMatrix;

use super::{Suite, each_method};
use crate::bench::meter::Meter;
use crate::bench::subject::{Mode, Subject};
use crate::bench::sweep;
use crate::bench::timing::Exam;
use crate::results::Case;

pub(super) const SUITE: Suite = Suite::new(
    "dominance",
    |_| each_method("points", &["geom", "wavelet-matrix", "vers-vecs"]),
    measure,
);

/// Asks for the points with neither coordinate greater than its own.
type Corner = (u32, u32);

fn measure(case: &Case, meter: &mut Meter) -> Result<()> {
    let size = meter.settings.size;
    let mut random = Rng::with_seed(0x6E0);
    let count = size.scaled(5_000_000) as u32;
    let mut heights: Vec<u32> = (0..count).collect();
    random.shuffle(&mut heights);
    let subject = meter.time_build(|| build(&case.method, &heights))?;
    meter.put_one("bytes", subject.bytes() as f64);
    meter.put_one("points", count.into());

    let corner = |_| (random.u32(..count), random.u32(..count));
    let corners: Vec<Corner> = (0..size.windows()).map(corner).collect();
    let truths = sweep::dominance_counts(&heights, &corners);
    let exam = Exam { queries: &corners, truths: &truths, factor: 1 };
    let naive = |&(x, y): &Corner| {
        heights[..=x as usize].iter().filter(|&&height| height <= y).count() as u64
    };
    exam.part(0, 16).check(&corners[..16].iter().map(naive).collect::<Vec<_>>())?;

    meter.measure_read();
    for mode in [Mode::Single, Mode::Chained, Mode::Batched] {
        let figure = exam
            .time(size.sample_time(), |corners, answers| subject.answer(mode, corners, answers))?;
        meter.put(mode.name(), figure);
    }
    Ok(())
}

fn build(method: &str, heights: &[u32]) -> Result<Box<dyn Subject<Corner>>> {
    Ok(match method {
        "geom" => Box::new(RangeCounter::new((0..).zip(heights.iter().copied()))?),
        "wavelet-matrix" => {
            Box::new(WaveletMatrix::new(&heights.iter().map(|&y| y.into()).collect()))
        }
        "vers-vecs" => Box::new(RankLevels::new(heights)),
        _ => bail!("no method `{method}`"),
    })
}

impl Subject<Corner> for RangeCounter {
    fn bytes(&self) -> usize {
        RangeCounter::bytes(self)
    }

    fn one(&self, corner: Corner) -> u64 {
        self.count_quadrant(Quadrant::LowerLeft, corner)
    }

    fn batched(&self, corners: &[Corner], answers: &mut [u64]) {
        self.count_quadrant_into(Quadrant::LowerLeft, corners, answers);
    }
}

/// The crate has no batch call, so its batch is a loop.
impl Subject<Corner> for WaveletMatrix {
    fn bytes(&self) -> usize {
        self.total_bytes()
    }

    fn one(&self, corner: Corner) -> u64 {
        count_in_matrix(self, corner)
    }
}

/// The rivals get the processor's bit-count instruction at run time, as `geom` does.
#[multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn count_in_matrix(matrix: &WaveletMatrix, corner: Corner) -> u64 {
    matrix.count_lt(0..corner.0 as usize + 1, u64::from(corner.1) + 1) as u64
}

/// A wavelet matrix on the rank vectors of `vers-vecs`, whose own matrix cannot count a range of
/// values.
struct RankLevels {
    /// From the highest bit down: the bit's place, its vector and the vector's zeros.
    levels: Vec<(u32, RsVec, usize)>,
}

impl RankLevels {
    /// Corners are walked down together this many at a time, so that their cache misses overlap.
    const LANES: usize = 32;

    fn new(heights: &[u32]) -> Self {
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
fn walk_levels<const LANES: usize>(matrix: &RankLevels, corners: &[Corner; LANES]) -> [u64; LANES] {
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

impl Subject<Corner> for RankLevels {
    fn bytes(&self) -> usize {
        self.levels.iter().map(|(_, bits, _)| bits.heap_size()).sum()
    }

    fn one(&self, corner: Corner) -> u64 {
        walk_levels(self, &[corner])[0]
    }

    fn batched(&self, corners: &[Corner], answers: &mut [u64]) {
        for (corners, answers) in corners.chunks(Self::LANES).zip(answers.chunks_mut(Self::LANES)) {
            let mut lanes = [(0, 0); Self::LANES];
            lanes[..corners.len()].copy_from_slice(corners);
            answers.copy_from_slice(&walk_levels(self, &lanes)[..corners.len()]);
        }
    }
}
