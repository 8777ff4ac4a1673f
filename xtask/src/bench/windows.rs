//! Seeded random ranges: the windows that are asked about, and the fragments of dictionaries.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use fastrand::Rng;

/// A distribution of windows.
#[derive(Clone, Copy, Debug)]
pub(super) enum Mix {
    /// Two uniform ends: nearly all windows are long.
    Uniform,
    /// A log-uniform length: each order of magnitude is as common as the next.
    Log,
    /// One length, or the whole text if that is shorter.
    Length(usize),
}

impl fmt::Display for Mix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Uniform => out.write_str("uniform"),
            Self::Log => out.write_str("log"),
            Self::Length(length) => write!(out, "{length}"),
        }
    }
}

impl Mix {
    pub(super) fn windows(self, text_len: usize, count: usize) -> Vec<Range<usize>> {
        let mut random = Rng::with_seed(0x77);
        let window = |_| match self {
            Self::Uniform => {
                let (one, other) = (random.usize(..=text_len), random.usize(..=text_len));
                one.min(other)..one.max(other)
            }
            Self::Log => log_uniform(&mut random, text_len, 1..=text_len),
            Self::Length(length) => log_uniform(&mut random, text_len, length..=length),
        };
        (0..count).map(window).collect()
    }
}

/// A range at a uniform place, with a length that is log-uniform in `lengths` and fits the text.
pub(super) fn log_uniform(
    random: &mut Rng,
    text_len: usize,
    lengths: RangeInclusive<usize>,
) -> Range<usize> {
    let longest = text_len.min(*lengths.end());
    let shortest = longest.min(*lengths.start());
    let span = (longest + 1) as f64 / shortest as f64;
    let length = ((shortest as f64 * span.powf(random.f64())) as usize).min(longest);
    let start = random.usize(..=text_len - length);
    start..start + length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn log_uniform_lengths_share_the_decades_evenly() {
        let mut decades = [0; 4];
        for window in Mix::Log.windows(9_999, 40_000) {
            assert!(window.end <= 9_999);
            decades[window.len().ilog10() as usize] += 1;
        }
        assert!(decades.iter().all(|count| (9_500..10_500).contains(count)), "{decades:?}");
    }

    #[test]
    fn a_fixed_length_is_cut_to_the_text() {
        assert!(Mix::Length(30).windows(100, 50).iter().all(|window| window.len() == 30));
        assert_eq!(Mix::Length(30).windows(7, 2), [0..7, 0..7]);
    }
}
