//! Report for all substrings of some lengths, by listing them.

use std::ops::{ControlFlow, Range};

use rustc_hash::FxHashSet;

use super::segments::Segments;
use crate::coded::{Code, Coded, Codes, with_codes};
use crate::lengths::Lengths;

#[derive(Debug)]
pub(crate) struct EachLength {
    codes: Codes,
    segments: Segments,
    lengths: Lengths,
}

impl EachLength {
    pub(crate) fn new(codes: Codes, lengths: Lengths) -> Self {
        Self { segments: with_codes!(&codes, coded => Segments::of(coded)), codes, lengths }
    }

    pub(crate) fn bytes(&self) -> usize {
        with_codes!(&self.codes, coded => size_of_val(&coded.codes[..]))
    }

    /// By start and then end.
    pub(crate) fn all(
        &self,
        window: Range<usize>,
        mut take: impl FnMut(Range<usize>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for segment in self.segments.within(window) {
            for start in segment.clone() {
                let lengths = self.lengths.within(..=segment.end - start).range();
                lengths.map(|length| start..start + length).try_for_each(&mut take)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The last occurrence of each, by start and then end.
    pub(crate) fn distinct(&self, window: Range<usize>) -> Vec<Range<usize>> {
        let mut all = Vec::new();
        let _ = self.all(window.clone(), |occurrence| {
            all.push(occurrence);
            ControlFlow::Continue(())
        });
        all.reverse();
        with_codes!(&self.codes, coded => keep_first(coded, window, &mut all));
        all.reverse();
        all
    }
}

fn keep_first<C: Code>(coded: &Coded<C>, window: Range<usize>, all: &mut Vec<Range<usize>>) {
    let other_strand: Vec<C> =
        if coded.both_strands { coded.opposite(window.clone()).collect() } else { Vec::new() };
    let mut seen = FxHashSet::default();
    all.retain(|occurrence| {
        let string = &coded.codes[occurrence.clone()];
        let opposite = other_strand.get(window.end - occurrence.end..window.end - occurrence.start);
        seen.insert(opposite.map_or(string, |opposite| opposite.min(string)))
    });
}
