//! The distinct substrings of a piece's windows, by the way of counting that the planner chose.

use std::ops::Range;

use super::classes::{self, Class};
use super::frequencies::{self, Numbers};
use super::scores::{Admitted, Entropy, Score};
use super::segments::Segments;
use super::spans::Kmers;
use super::suffixes::Suffixes;
use super::tables::Tables;
use super::{partition, slide};
use crate::coded::{Code, Coded};
use crate::error::check_memory;
use crate::filter::{Bits, Marks};
use crate::lengths::Lengths;
use crate::measures::{Ceiling, Gauge};
use crate::{Complexity, Error, Times, Values};

/// The tables of one thread, which serve piece after piece without being cleared.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    tables: Tables,
    numbers: Numbers,
    suffixes: Suffixes,
    /// The name of the way of counting that they last served.
    way: &'static str,
}

impl Scratch {
    /// The tables of another way of counting are freed, since the estimate of this one leaves them out.
    pub(crate) fn for_counting(self, counting: Counting) -> Self {
        if self.way == counting.name() {
            self
        } else {
            Self { way: counting.name(), ..Self::default() }
        }
    }

    pub(crate) fn bytes(&self) -> u64 {
        (self.tables.bytes() + self.numbers.bytes() + self.suffixes.bytes()) as u64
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
    pub(crate) marks: Option<&'a Marks>,
    pub(crate) counting: Counting,
}

impl<C: Code> Substrings<'_, C> {
    pub(crate) fn distinct(&self, times: Times, scratch: &mut Scratch) -> Result<Values, Error> {
        let mut sums = vec![0; self.windows.len()];
        if let Counting::Sort(budget) = self.counting {
            for (window, sum) in self.windows.iter().zip(&mut sums) {
                *sum = self.distinct_by_sort(window, times, budget, scratch)?;
            }
            return Ok(Values::Counts(sums));
        }
        for k in self.lengths.range() {
            let of_this_length;
            let kept = match self.marks {
                None => None,
                Some(Marks::Starts(starts)) => Some(starts),
                Some(marks @ Marks::Lengths(_)) => {
                    of_this_length = marks.starts_of_length(k);
                    Some(&of_this_length)
                }
            };
            let kmers = self.kmers(k, kept);
            let counts = if times == Times::ANY {
                self.distinct_kmers(&kmers, scratch)
            } else {
                self.scores(&kmers, Admitted::new(times), scratch, Admitted::patterns)
            };
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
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
        if complexity.has_entropy() {
            if self.lengths.count() == 1 {
                gauges = self.gauges_with_entropy(ceiling, scratch)?;
            }
        } else if let Counting::Sort(budget) = self.counting {
            for (window, gauge) in self.windows.iter().zip(&mut gauges) {
                let spectrum =
                    scratch.suffixes.spectrum(self.coded, window, self.lengths, budget)?;
                *gauge = spectrum.gauge(ceiling);
            }
        } else {
            let segments = Segments::of(self.coded);
            for k in self.lengths.range() {
                let counts = self.distinct_kmers(&self.kmers(k, None), scratch);
                segments.gauge(k, ceiling, self.windows, &counts, &mut gauges);
            }
        }
        Ok(Values::Measures(gauges.iter().flat_map(|gauge| gauge.read(complexity)).collect()))
    }

    fn distinct_by_sort(
        &self,
        window: &Range<usize>,
        times: Times,
        budget: u64,
        scratch: &mut Scratch,
    ) -> Result<u64, Error> {
        if times == Times::ANY && self.marks.is_none() {
            let spectrum = scratch.suffixes.spectrum(self.coded, window, self.lengths, budget)?;
            return Ok(spectrum.distinct());
        }
        let mut sum = 0;
        self.for_each_class(window, budget, |class| sum += class.admitted(times, self.marks))?;
        Ok(sum)
    }

    fn gauges_with_entropy(
        &self,
        ceiling: Ceiling,
        scratch: &mut Scratch,
    ) -> Result<Vec<Gauge>, Error> {
        let k = self.lengths.shortest;
        let most = ceiling.of(k);
        let read = |entropy: &Entropy| entropy.gauge(k, most);
        let Counting::Sort(budget) = self.counting else {
            return Ok(self.scores(&self.kmers(k, None), Entropy::new(), scratch, read));
        };
        let of_window = |window| {
            let mut entropy = Entropy::new();
            self.for_each_class(window, budget, |class| entropy.change(0, class.occurrences))?;
            Ok(read(&entropy))
        };
        self.windows.iter().map(of_window).collect()
    }

    fn for_each_class(
        &self,
        window: &Range<usize>,
        budget: u64,
        take: impl FnMut(Class),
    ) -> Result<(), Error> {
        let letters = window.len() as u64 * if self.coded.both_strands { 2 } else { 1 };
        check_memory("the suffix array of a window", letters * classes::CLASS_BYTES, budget)?;
        classes::for_each(self.coded, window, self.lengths, take)
    }

    fn kmers<'a>(&'a self, k: usize, kept: Option<&'a Bits>) -> Kmers<'a, C> {
        Kmers { coded: self.coded, k, windows: self.windows, kept }
    }

    fn distinct_kmers(&self, kmers: &Kmers<'_, C>, scratch: &mut Scratch) -> Vec<u64> {
        if let Counting::Partition(budget) = self.counting {
            let count = |window| partition::distinct(kmers, window, budget);
            return self.windows.iter().map(count).collect();
        }
        slide::distinct(kmers, &mut scratch.tables)
    }

    /// What `read` makes of each window's score.
    fn scores<S: Score, T>(
        &self,
        kmers: &Kmers<'_, C>,
        empty: S,
        scratch: &mut Scratch,
        read: impl Fn(&S) -> T,
    ) -> Vec<T> {
        if let Counting::Partition(budget) = self.counting {
            let score = |window| read(&partition::score(kmers, window, budget, empty));
            return self.windows.iter().map(score).collect();
        }
        frequencies::scores(kmers, &mut scratch.tables, &mut scratch.numbers, empty, read)
    }
}
