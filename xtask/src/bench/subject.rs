//! A built structure, as the harness drives it.

use std::hint::black_box;
use std::ops::Range;

use idm_core::Estimate;

/// A way to put many queries to a structure.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// A plain loop of calls, which the processor may overlap.
    Single,
    /// A loop in which each query depends on the last answer, so that none overlap.
    Chained,
    /// One call for all the queries, on one thread.
    Batched,
}

impl Mode {
    pub(super) const ALL: &[Self] = &[Self::Single, Self::Chained, Self::Batched];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Single => "single",
            Self::Chained => "chained",
            Self::Batched => "batched",
        }
    }
}

pub(super) trait Query {
    /// The same query, but not known to the processor until `zero` is.
    fn after(&self, zero: u32) -> Self;
}

impl Query for Range<usize> {
    fn after(&self, zero: u32) -> Self {
        self.start + zero as usize..self.end + zero as usize
    }
}

impl Query for (u32, u32) {
    fn after(&self, zero: u32) -> Self {
        (self.0 + zero, self.1 + zero)
    }
}

/// Only [`Subject::answer`] is called through a pointer, so that the loops inline their queries.
pub(super) trait Subject<Q: Query = Range<usize>> {
    fn bytes(&self) -> usize;

    fn one(&self, query: Q) -> u64;

    /// The answer, with the bounds that the structure claims for the truth.
    fn estimate(&self, query: Q) -> Estimate {
        Estimate::exact(self.one(query))
    }

    /// The modes that are worth timing.
    fn modes(&self) -> &'static [Mode] {
        Mode::ALL
    }

    /// Whether all windows must be known in advance. Then fewer would not take less time.
    fn is_offline(&self) -> bool {
        false
    }

    /// What the build chose, if it had a choice.
    fn choice(&self) -> Option<String> {
        None
    }

    fn batched(&self, queries: &[Q], answers: &mut [u64]) {
        for (answer, query) in answers.iter_mut().zip(queries) {
            *answer = self.one(query.after(0));
        }
    }

    fn answer(&self, mode: Mode, queries: &[Q], answers: &mut Vec<u64>) {
        match mode {
            Mode::Single => {
                answers.clear();
                answers.extend(queries.iter().map(|query| self.one(query.after(0))));
            }
            Mode::Chained => {
                let (hidden_zero, mut last) = (black_box(0), 0);
                for (answer, query) in answers.iter_mut().zip(queries) {
                    last = self.one(query.after(last as u32 & hidden_zero));
                    *answer = last;
                }
            }
            Mode::Batched => self.batched(queries, answers),
        }
    }
}
