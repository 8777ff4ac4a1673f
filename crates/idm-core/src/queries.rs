//! The internal queries that the methods are made of, one lemma to a file.

mod chosen;
mod copies;
mod count;
mod count_listed;
mod count_substrings;
mod cursor;
mod fragments;
mod grid;
mod periodic;
mod repeats;
mod report;
mod report_distinct;
mod root_grids;
mod three_fragments;

pub use self::{
    chosen::ChosenOccurrences,
    count::OccurrenceCounter,
    cursor::{Cursor, Extender},
    fragments::{FragmentIndex, FragmentKey},
    periodic::PeriodicCounter,
    report::Reporter,
    report_distinct::DistinctReporter,
    three_fragments::ThreeFragments,
};
pub(crate) use self::{
    copies::LeftmostCopies, count_substrings::SubstringCounter, grid::Grid, repeats::SuffixRepeats,
    root_grids::RootGrids, three_fragments::MiddleCounter,
};
