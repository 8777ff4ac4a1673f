//! What each way of answering would cost.
//!
//! The times are nanoseconds on one thread, as measured on DNA; only their ratios matter. The
//! benchmark suite `planner` compares the choice with every route.

use crate::direct::{self, Counting};
use crate::find::Finder;
use crate::lengths::Lengths;
use crate::piece::Shape;
use crate::{Job, Question};

/// The most lengths that get an index each, for the measures that need them one by one.
const MOST_INDEXES: usize = 64;

/// A piece of so many letters stays in the second-level cache, and outweighs its hand-over.
pub(crate) const DIRECT_STRIDE: usize = 1 << 18;

/// A piece advances this many times as far as it overlaps the next.
pub(crate) const ADVANCE: usize = 4;

/// A small budget shrinks pieces to this before it takes threads away.
pub(crate) const SMALL_STRIDE: usize = 1 << 12;

/// An occurrence in a list, and in the counter that is built from it.
pub(crate) const HIT_BYTES: u64 = 48;

/// A window, its place in a difference array, and its ranks.
pub(crate) const WINDOW_BYTES: u64 = 64;

/// To sort a window among others, and gather its letters into a piece.
const GATHERING_NANOS: f64 = 150.0;

/// An index that is this many times faster repays giving up the other threads, and failed builds.
const DECISIVE: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cost {
    pub(crate) nanos: f64,
    pub(crate) bytes: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Planner<'a> {
    pub(crate) job: &'a Job,
    pub(crate) finder: Option<&'a Finder>,
}

pub(crate) fn least_stride(window: usize) -> usize {
    SMALL_STRIDE.max(window / ADVANCE)
}

impl Planner<'_> {
    /// Whether an index of a piece would answer its windows sooner than the direct route.
    pub(crate) fn prefers_index(&self, shape: Shape, budget: u64) -> bool {
        self.beats(self.direct(shape, budget), shape.letters, shape.windows, budget)
    }

    /// The bytes of an index that is worth the whole budget, or a smaller piece, if it does not
    /// fit `budget`.
    pub(crate) fn decisive_index(&self, shape: Shape, budget: u64) -> Option<u64> {
        let index = self.index(shape.letters, shape.windows)?;
        let is_decisive = self.direct(shape, budget).nanos > DECISIVE * index.nanos;
        (is_decisive && shape.windows > 1 && self.can_shrink(shape.longest)).then_some(index.bytes)
    }

    /// Whether the job's budget holds the index of the smallest sensible piece.
    pub(crate) fn can_shrink(&self, window: usize) -> bool {
        let letters = window + least_stride(window);
        self.index(letters, 0).is_some_and(|index| index.bytes <= self.job.budget)
    }

    /// Whether to index a record of so many `letters`, whose windows come in any order. The direct
    /// route is `slowdown` times slower than it is thought to be.
    pub(crate) fn prefers_record_index(
        &self,
        letters: usize,
        shape: Shape,
        slowdown: f64,
        budget: u64,
    ) -> bool {
        let Cost { nanos, bytes } = self.direct(shape, budget);
        let nanos = nanos * slowdown + GATHERING_NANOS * shape.windows as f64;
        self.beats(Cost { nanos, bytes }, letters, shape.windows, budget)
    }

    fn beats(&self, direct: Cost, letters: usize, windows: usize, budget: u64) -> bool {
        self.index(letters, windows).is_some_and(|index| {
            index.bytes <= budget && (index.nanos < direct.nanos || direct.bytes > budget)
        })
    }

    pub(crate) fn direct(&self, shape: Shape, budget: u64) -> Cost {
        let (covered, mut bytes) = (shape.covered as f64, shape.letters as u64);
        let nanos = match (self.finder, &self.job.question) {
            (Some(finder), _) => {
                covered * (finder.nanos_per_letter(shape.longest) + 5.0 * finder.density())
                    + self.rereading(shape.total as f64 * finder.density())
            }
            (None, Question::Distinct | Question::Complexity(_)) => {
                let bits = if self.job.alphabet.is_bases_only() { 2 } else { 8 };
                return self.counting(shape, bits, budget).1;
            }
            (None, Question::ReportDistinct) => {
                let occurrences = self.job.patterns.lengths.occurrences_in(shape.longest);
                bytes = bytes.saturating_add(occurrences.saturating_mul(HIT_BYTES));
                covered + 40.0 * shape.windows as f64 * occurrences as f64
            }
            (None, _) => covered,
        };
        Cost { nanos: nanos + 20.0 * shape.windows as f64, bytes }
    }

    /// The fastest way to count substrings that fits; else the smallest.
    pub(crate) fn counting(&self, shape: Shape, bits: u32, budget: u64) -> (Counting, Cost) {
        let lengths = self.job.patterns.lengths.within(..=shape.longest);
        let (count, longest) = (lengths.count() as f64, shape.longest as u64);
        let strands = if self.job.patterns.both_strands { 2 } else { 1 };
        let packed = lengths.within(..=(u64::BITS / bits) as usize).count() as f64;
        let codes = shape.letters as u64 * if bits > 8 { 4 } else { 1 };
        let room = budget.saturating_sub(codes);
        let option = |counting, nanos: f64, bytes: u64| {
            (counting, Cost { nanos: nanos + shape.covered as f64, bytes: codes + bytes })
        };

        let table = |k| direct::table_bytes(k, bits, shape.longest);
        let per_letter = |k| match table(k) {
            ..=0x4_0000 => 2.0,
            0x4_0001..=0x40_0000 => 4.0,
            _ => 10.0,
        } + f64::from(strands);
        let first_lengths = lengths.range().take(MOST_INDEXES).map(per_letter).sum::<f64>();
        let others = (count - MOST_INDEXES as f64).max(0.0) * per_letter(lengths.longest);
        let sweeps = first_lengths + others + (count - packed) * 7.0 * f64::from(strands);
        let nanos = sweeps * shape.covered as f64 + 8.0 * count * shape.windows as f64;
        let slide = option(Counting::Slide, nanos, table(lengths.longest));

        let least = (longest * direct::BYTES_PER_KEY).min(room.max(longest / 4));
        let passes = (longest * direct::BYTES_PER_KEY).div_ceil(least.max(1)) as f64;
        let nanos =
            count * (shape.total as f64 * (7.0 + 2.5 * passes) + 500.0 * shape.windows as f64);
        let partition = option(Counting::Partition(least.max(1)), nanos, least);

        let per_letter = 1.8 * f64::from(strands * longest.max(2).ilog2()) + 5.0;
        let nanos = per_letter * shape.total as f64 + 200.0 * shape.windows as f64;
        let sort = option(Counting::Sort(room), nanos, 18 * u64::from(strands) * longest);

        let has_short_positions = shape.letters < strutil::MAX_LEN;
        let options = [
            has_short_positions.then_some(slide),
            (packed == count).then_some(partition),
            Some(sort),
        ];
        let rank = |(_, cost): &(Counting, Cost)| (cost.bytes.max(budget), cost.nanos as u64);
        options.into_iter().flatten().min_by_key(rank).unwrap_or(sort)
    }

    /// `None` if no index serves the question.
    pub(crate) fn index(&self, letters: usize, windows: usize) -> Option<Cost> {
        let lengths = self.job.patterns.lengths.within(..=letters);
        let ((nanos, bytes), query) = match (self.finder, &self.job.question) {
            (Some(finder), Question::ReportDistinct) if !self.job.patterns.has_variants() => {
                ((300.0 + 100.0 * finder.density(), 80.0), 500.0)
            }
            (Some(finder), _) => {
                let search = finder.nanos_per_letter(letters) + 40.0 * finder.density();
                (
                    (search, 1.0 + HIT_BYTES as f64 * finder.density()),
                    20.0 * self.job.columns() as f64,
                )
            }
            (None, Question::Complexity(complexity)) if !complexity.needs_only_sums() => {
                let count = Some(lengths.count()).filter(|&count| count <= MOST_INDEXES)? as f64;
                (
                    (
                        count * self.substring_index(Lengths::only(lengths.shortest)).0,
                        24.0 + 8.0 * count,
                    ),
                    60.0 * count,
                )
            }
            (None, Question::Distinct | Question::Complexity(_) | Question::ReportDistinct) => {
                (self.substring_index(lengths), 50.0)
            }
            (None, Question::Runs) => ((200.0, 50.0), 0.0),
            (None, _) => ((1.0, 2.0), 10.0),
        };
        let nanos = nanos * letters as f64 + query * windows as f64 + 10_000.0;
        (letters < strutil::MAX_LEN)
            .then_some(Cost { nanos, bytes: (bytes * letters as f64) as u64 })
    }

    /// The time and the bytes for each letter.
    fn substring_index(&self, lengths: Lengths) -> (f64, f64) {
        let strands = if self.job.patterns.both_strands { 1.5 } else { 1.0 };
        let (nanos, bytes) = match lengths.count() {
            ..=1 if lengths.longest <= 32 => (45.0, 20.0),
            ..=1 => (130.0, 42.0),
            count => (130.0 + 45.0 * count.min(12) as f64, 42.0 + 11.0 * count.min(12) as f64),
        };
        (strands * nanos, strands * bytes)
    }

    /// To report each pattern once, the direct route goes through all its occurrences.
    fn rereading(&self, occurrences: f64) -> f64 {
        if self.job.question == Question::ReportDistinct { 10.0 * occurrences } else { 0.0 }
    }
}
