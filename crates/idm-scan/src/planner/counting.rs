//! The ways of counting the distinct substrings of a piece directly, and what each would cost.

use super::{Cost, Planner};
use crate::direct::{self, Counting};
use crate::lengths::Lengths;
use crate::piece::Shape;
use crate::{Question, Times};

/// The lengths past so many are all priced as the longest.
const PRICED_LENGTHS: usize = 64;

/// A table of more bytes than this is mostly new pages, which the system must clear.
const REUSED_BYTES: u64 = 64 << 20;
const FRESH_BYTE_NANOS: f64 = 1.5;

#[derive(Clone, Copy)]
pub(crate) struct Priced {
    pub(crate) counting: Counting,
    pub(crate) cost: Cost,
}

impl Planner<'_> {
    /// The fastest way that fits; else the smallest. A letter has so many `bits`.
    pub(crate) fn counting(&self, shape: Shape, bits: u32, budget: u64) -> Priced {
        let lengths = self.job.patterns.lengths.within(..=shape.longest);
        let codes = shape.letters as u64 * if bits > 8 { 4 } else { 1 };
        let room = budget.saturating_sub(codes);
        let with_codes = |Priced { counting, cost }| Priced {
            counting,
            cost: Cost { nanos: cost.nanos + shape.covered as f64, bytes: cost.bytes + codes },
        };
        let rank = |one: &Priced| (one.cost.bytes.max(room), one.cost.nanos as u64);
        let others = [self.slide(shape, lengths, bits), self.partition(shape, lengths, bits, room)];
        let better = |best: Priced, other: Priced| std::cmp::min_by_key(other, best, rank);
        with_codes(others.into_iter().flatten().rfold(self.sort(shape, room), better))
    }

    fn slide(&self, shape: Shape, lengths: Lengths, bits: u32) -> Option<Priced> {
        let (count, strands) = (lengths.count() as f64, self.strands() as f64);
        let table = |lengths| direct::table_bytes(lengths, bits, shape.longest);
        let lookup = |k| match table(Lengths::only(k)) {
            // Some letters are far more common than others.
            _ if k == 1 => 2.0,
            ..=0x4_0000 => 2.0,
            0x4_0001..=0x40_0000 => 4.0,
            _ => 10.0,
        };
        let lookups = lengths.range().take(PRICED_LENGTHS).map(lookup).sum::<f64>()
            + (count - PRICED_LENGTHS as f64).max(0.0) * lookup(lengths.longest);
        let hashed = (lengths.count() - packed(lengths, bits).count()) as f64;
        let mut per_letter = lookups + strands * (count + 7.0 * hashed);
        let mut bytes = table(lengths);
        if self.needs_frequencies() {
            per_letter += 3.0 * count;
            bytes += direct::NUMBER_BYTES * shape.letters as u64;
        }
        if self.job.has_filter() && lengths.count() > 1 {
            per_letter += 2.0 * count;
        }
        let fresh = bytes.saturating_sub(REUSED_BYTES) as f64 * FRESH_BYTE_NANOS;
        let nanos = per_letter * shape.covered as f64 + 8.0 * count * shape.windows as f64 + fresh;
        (shape.letters < strutil::MAX_LEN)
            .then_some(Priced { counting: Counting::Slide, cost: Cost { nanos, bytes } })
    }

    fn partition(&self, shape: Shape, lengths: Lengths, bits: u32, room: u64) -> Option<Priced> {
        if packed(lengths, bits).count() < lengths.count() {
            return None;
        }
        let (count, longest) = (lengths.count() as f64, shape.longest as u64);
        let (total, windows) = (shape.total as f64, shape.windows as f64);
        let bytes = (longest * direct::BYTES_PER_KEY).min(room.max(longest / 4)).max(1);
        let passes = (longest * direct::BYTES_PER_KEY).div_ceil(bytes) as f64;
        let key_bits = lengths.longest as u32 * bits;
        let cost = if self.needs_frequencies() && key_bits <= direct::MOST_ADDRESS_BITS {
            let slots = 1_u64 << key_bits;
            let nanos = count * (3.0 * total + (300 + 2 * slots) as f64 * windows);
            Cost { nanos, bytes: slots * size_of::<u64>() as u64 }
        } else {
            let per_letter = if self.needs_frequencies() { 11.0 } else { 7.0 } + 2.5 * passes;
            Cost { nanos: count * (per_letter * total + 500.0 * windows), bytes }
        };
        Some(Priced { counting: Counting::Partition(bytes), cost })
    }

    fn sort(&self, shape: Shape, room: u64) -> Priced {
        let counting = Counting::Sort(room);
        if self.needs_frequencies() || self.job.has_filter() {
            return Priced { counting, cost: self.classes(shape) };
        }
        let (strands, longest) = (self.strands(), shape.longest as u64);
        let per_letter = 1.8 * (strands * u64::from(longest.max(2).ilog2())) as f64 + 5.0;
        let nanos = per_letter * shape.total as f64 + 200.0 * shape.windows as f64;
        Priced { counting, cost: Cost { nanos, bytes: 18 * strands * longest } }
    }

    /// A suffix array of each window, and a walk over its tree.
    pub(super) fn classes(&self, shape: Shape) -> Cost {
        let nanos =
            90.0 * self.strands() as f64 * shape.total as f64 + 8000.0 * shape.windows as f64;
        Cost { nanos, bytes: direct::CLASS_BYTES * self.strands() * shape.longest as u64 }
    }

    pub(super) fn strands(&self) -> u64 {
        if self.job.patterns.both_strands { 2 } else { 1 }
    }

    /// Whether it matters how often a substring occurs in a window.
    fn needs_frequencies(&self) -> bool {
        let question = &self.job.question;
        matches!(question, Question::Complexity(complexity) if complexity.has_entropy())
            || question.times().is_some_and(|times| times != Times::ANY)
    }
}

/// Those whose k-mers fit a word.
fn packed(lengths: Lengths, bits: u32) -> Lengths {
    lengths.within(..=(u64::BITS / bits) as usize)
}
