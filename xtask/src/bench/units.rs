//! The two units that make figures comparable between machines.

use std::hint::black_box;

use anyhow::Result;

use super::letters::Letters;
use super::settings::Size;
use super::timing;
use crate::results::Figure;

/// A *read*: one dependent random load from a large array, on the same pages as an index's.
pub(super) fn read(size: Size) -> Figure {
    let next = scattered_cycle(size.probe_bytes() / size_of::<u32>());
    let steps = size.sample_time().as_nanos() as usize / 250;
    let walk = |from: usize, steps| (0..steps).fold(from, |position, _| next[position] as usize);
    // Until the page tables are in the cache, a load is slower, which would flatter every ratio.
    let mut position = black_box(walk(0, next.len() / 1_024));
    let sample = |_| {
        let (reached, seconds) = timing::timed(|| black_box(walk(position, steps)));
        position = reached;
        seconds / steps as f64
    };
    Figure::of((0..timing::SAMPLES).map(sample).collect())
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
