//! The units that make figures comparable between machines.

use std::hint::black_box;

use anyhow::Result;
use fastrand::Rng;

use super::letters::Letters;
use super::settings::Size;
use super::timing;
use crate::results::Figure;

/// A load is prefetched this many loads before its turn.
const AHEAD: usize = 64;

/// An array far larger than the caches, on the same pages as an index's.
pub(super) struct Probe {
    next: Vec<u32>,
    /// The reads of one sample.
    steps: usize,
}

impl Probe {
    pub(super) fn new(size: Size) -> Self {
        let next = scattered_cycle(size.probe_bytes() / size_of::<u32>());
        Self { next, steps: size.sample_time().as_nanos() as usize / 250 }
    }

    /// A *read*: one random load that depends on the last.
    pub(super) fn read(&self) -> Figure {
        let walk = |from: usize, steps| (0..steps).fold(from, |at, _| self.next[at] as usize);
        // Until the page tables are in the cache, a load is slower, which would flatter every ratio.
        let mut position = black_box(walk(0, self.next.len() / 1_024));
        let sample = |_| {
            let (reached, seconds) = timing::timed(|| black_box(walk(position, self.steps)));
            position = reached;
            seconds / self.steps as f64
        };
        Figure::of((0..timing::SAMPLES).map(sample).collect())
    }

    /// A *load*: one random load among many that are independent and prefetched.
    pub(super) fn load(&self) -> Figure {
        let (mut random, loads) = (Rng::with_seed(0x10AD), 4 * self.steps);
        let sample = |_| {
            let places: Vec<_> =
                (0..loads + AHEAD).map(|_| random.usize(..self.next.len())).collect();
            let load = |sum: u32, (&place, &later): (&usize, &usize)| {
                store::prefetch(&self.next, later);
                sum ^ self.next[place]
            };
            let pairs = places.iter().zip(&places[AHEAD..]);
            timing::timed(|| black_box(pairs.fold(0, load))).1 / loads as f64
        };
        Figure::of((0..timing::SAMPLES).map(sample).collect())
    }
}

/// An *SA*: `libsais` sorting the text on one thread, into a fresh vector.
pub(super) fn suffix_array(letters: &Letters, size: Size) -> Result<Figure> {
    timing::repeat(size.sample_time() * 4, 3, || {
        let (sorted, seconds) = timing::timed(|| letters.suffix_array());
        black_box(sorted?);
        Ok(seconds)
    })
}

/// One cycle through `0..len`, a power of two, with no stride for a prefetcher to learn.
///
/// It is a linear congruential generator, whose period is full because the increment is odd and
/// the multiplier is 1 modulo 4. Unlike a shuffle, it is written in one sequential pass.
fn scattered_cycle(len: usize) -> Vec<u32> {
    let mut next = store::zeroed_vec::<u32>(len);
    for (slot, position) in next.iter_mut().zip(0u32..) {
        *slot = position.wrapping_mul(0x9E37_79B5).wrapping_add(0x7F4A_7C15) & (len as u32 - 1);
    }
    next
}

#[cfg(test)]
mod tests {
    use std::iter::successors;

    #[test]
    fn the_probe_visits_every_slot_before_it_returns() {
        let next = super::scattered_cycle(1 << 16);
        let mut walk = successors(Some(next[0]), |&position| Some(next[position as usize]));
        assert_eq!(walk.position(|position| position == 0), Some(next.len() - 1));
    }
}
