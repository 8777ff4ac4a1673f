//! How much of the windows a plot keeps.

/// The records, and the bins beyond one for each, that all the series share.
const MOST_RECORDS: usize = 50_000;
const MOST_BINS: usize = 32_000;

/// However many the series, each keeps a bin for every pixel of a row, unless memory is short.
const FEWEST_BINS: usize = 2_000;

/// What a bin takes, with those that wait to be thinned; and a record in one series, with its name.
const BIN_BYTES: usize = 144;
const RECORD_BYTES: usize = 256;

/// A plot takes this part of the budget at most.
const BUDGET_SHARE: u64 = 4;

/// For each series.
pub(super) struct Detail {
    series: usize,
    pub(super) bins: usize,
    pub(super) records: usize,
}

impl Detail {
    pub(super) fn new(series: usize, budget: u64) -> Self {
        let series = series.max(1);
        let (bins, records) = ((MOST_BINS / series).max(FEWEST_BINS), MOST_RECORDS / series);
        let full = Self { series, bins, records }.bytes();
        let fitted = |most: usize| (most as u64 * full.min(budget / BUDGET_SHARE) / full) as usize;
        Self { series, bins: fitted(bins).max(2), records: fitted(records).max(1) }
    }

    pub(super) fn bytes(&self) -> u64 {
        (self.series * (self.bins * BIN_BYTES + self.records * RECORD_BYTES)) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_small_budget_takes_detail_away() {
        for series in [1, 7, 96] {
            let [small, large] = [16 << 20, 200 << 20].map(|budget| Detail::new(series, budget));
            assert!((3 << 20..=4 << 20).contains(&small.bytes()), "{series}");
            assert!(large.bins >= FEWEST_BINS && large.records == MOST_RECORDS / series);
        }
    }
}
