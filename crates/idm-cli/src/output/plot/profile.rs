//! Thins any number of windows down to about one summary a pixel.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;

const MOST_BINS: usize = 1000;

/// Up to this many windows are kept one by one.
const MOST_SINGLES: usize = 50;

/// One or more windows whose middles are close.
#[derive(Clone, Debug)]
pub(super) struct Bin {
    /// From the first start to the last end.
    pub(super) extent: Range<u64>,
    /// The rest is of the windows that have a value.
    pub(super) least: f64,
    pub(super) greatest: f64,
    count: u64,
    middle_sum: f64,
    value_sum: f64,
}

impl Bin {
    pub(super) fn has_value(&self) -> bool {
        self.count > 0
    }

    /// The mean middle and the mean value.
    pub(super) fn centre(&self) -> (f64, f64) {
        (self.middle_sum / self.count as f64, self.value_sum / self.count as f64)
    }

    fn absorb(&mut self, other: &Self) {
        self.extent =
            self.extent.start.min(other.extent.start)..self.extent.end.max(other.extent.end);
        self.least = self.least.min(other.least);
        self.greatest = self.greatest.max(other.greatest);
        self.count += other.count;
        self.middle_sum += other.middle_sum;
        self.value_sum += other.value_sum;
    }
}

/// The values along one record. Bins double in width whenever there are too many.
#[derive(Clone, Default)]
pub(super) struct Profile {
    /// The first windows, and one more to show that there were more.
    singles: Vec<Bin>,
    bins: BTreeMap<u64, Bin>,
    width_exponent: u32,
}

impl Profile {
    /// NaN is no value.
    pub(super) fn add(&mut self, window: Range<u64>, value: f64) {
        let twice_middle = window.start + window.end;
        let (count, middle_sum, value_sum) =
            if value.is_nan() { (0, 0.0, 0.0) } else { (1, twice_middle as f64 / 2.0, value) };
        let bin =
            Bin { extent: window, least: value, greatest: value, count, middle_sum, value_sum };
        if self.singles.len() <= MOST_SINGLES {
            self.singles.push(bin.clone());
        }
        self.insert(twice_middle >> self.width_exponent, bin);
        while self.bins.len() > MOST_BINS {
            self.width_exponent += 1;
            for (key, bin) in std::mem::take(&mut self.bins) {
                self.insert(key / 2, bin);
            }
        }
    }

    /// Every window, if there are few.
    pub(super) fn singles(&self) -> Option<&[Bin]> {
        (self.singles.len() <= MOST_SINGLES).then_some(&self.singles)
    }

    /// From left to right.
    pub(super) fn bins(&self) -> Vec<&Bin> {
        self.bins.values().collect()
    }

    fn insert(&mut self, key: u64, bin: Bin) {
        match self.bins.entry(key) {
            Entry::Occupied(entry) => entry.into_mut().absorb(&bin),
            Entry::Vacant(entry) => drop(entry.insert(bin)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_every_window_and_a_lone_peak() {
        let mut profile = Profile::default();
        for start in (0..100_000).rev() {
            profile.add(start..start + 10, if start == 77_777 { 900.0 } else { 5.0 });
        }
        let bins = profile.bins();
        assert!(profile.singles().is_none() && (500..=MOST_BINS).contains(&bins.len()));
        assert_eq!(bins.iter().map(|bin| bin.count).sum::<u64>(), 100_000);
        let peaks: Vec<_> = bins.iter().filter(|bin| bin.greatest == 900.0).collect();
        assert!(peaks.len() == 1 && peaks[0].least == 5.0 && peaks[0].extent.contains(&77_777));
    }
}
