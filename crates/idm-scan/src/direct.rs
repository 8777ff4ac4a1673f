//! Answering windows with no index.

mod each_length;
mod keys;
mod partition;
mod segments;
mod slide;
mod suffixes;
mod tables;
mod tally;

use std::ops::Range;

pub(crate) use self::each_length::EachLength;
pub(crate) use self::partition::BYTES_PER_KEY;
pub(crate) use self::segments::{OccurrenceSums, Segments};
use self::suffixes::Suffixes;
use self::tables::Tables;
pub(crate) use self::tables::table_bytes;
pub(crate) use self::tally::Tally;
use crate::coded::{Code, Coded};
use crate::lengths::Lengths;
use crate::measures::{Ceiling, Gauge};
use crate::{Complexity, Error, Values};

/// The tables of one thread, which serve piece after piece without being cleared.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    tables: Tables,
    suffixes: Suffixes,
}

impl Scratch {
    pub(crate) fn bytes(&self) -> u64 {
        (self.tables.bytes() + self.suffixes.bytes()) as u64
    }
}

/// How the distinct substrings of each length are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counting {
    /// One pass over the piece for each length.
    Slide,
    /// For each window and length, in buckets that fit the cache; at most so many bytes at once.
    Partition(u64),
    /// One sort of each window's suffixes for all lengths, in at most so many bytes.
    Sort(u64),
}

impl Counting {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Slide => "slide",
            Self::Partition(_) => "partition",
            Self::Sort(_) => "sort",
        }
    }
}

/// The substrings of some lengths in the windows of one piece.
pub(crate) struct Substrings<'a, C> {
    pub(crate) coded: &'a Coded<C>,
    pub(crate) windows: &'a [Range<usize>],
    /// None is above the longest window's.
    pub(crate) lengths: Lengths,
    pub(crate) counting: Counting,
}

impl<C: Code> Substrings<'_, C> {
    pub(crate) fn distinct(&self, scratch: &mut Scratch) -> Result<Values, Error> {
        let mut sums = vec![0; self.windows.len()];
        if let Counting::Sort(budget) = self.counting {
            for (window, sum) in self.windows.iter().zip(&mut sums) {
                let spectrum =
                    scratch.suffixes.spectrum(self.coded, window, self.lengths, budget)?;
                *sum = spectrum.distinct();
            }
        } else {
            for k in self.lengths.range() {
                let counts = self.distinct_kmers(k, scratch);
                sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
            }
        }
        Ok(Values::Counts(sums))
    }

    pub(crate) fn measures(
        &self,
        complexity: &Complexity,
        ceiling: Ceiling,
        scratch: &mut Scratch,
    ) -> Result<Values, Error> {
        let mut gauges = vec![Gauge::EMPTY; self.windows.len()];
        if let Counting::Sort(budget) = self.counting {
            for (window, gauge) in self.windows.iter().zip(&mut gauges) {
                let spectrum =
                    scratch.suffixes.spectrum(self.coded, window, self.lengths, budget)?;
                *gauge = spectrum.gauge(ceiling);
            }
        } else {
            let segments = Segments::of(self.coded);
            for k in self.lengths.range() {
                let counts = self.distinct_kmers(k, scratch);
                segments.gauge(k, ceiling, self.windows, &counts, &mut gauges);
            }
        }
        Ok(Values::Measures(gauges.iter().flat_map(|gauge| gauge.read(complexity)).collect()))
    }

    fn distinct_kmers(&self, k: usize, scratch: &mut Scratch) -> Vec<u64> {
        match self.counting {
            Counting::Partition(budget) => {
                let count = |window| partition::distinct(self.coded, k, window, budget);
                self.windows.iter().map(count).collect()
            }
            _ => slide::distinct(self.coded, k, self.windows, &mut scratch.tables),
        }
    }
}
