//! The suffix indexes and the runs. They depend on the letters alone, so they outlast a change of
//! barriers.

use std::sync::OnceLock;

use strutil::{Run, SuffixIndex};

use super::{Direction, get_or_build, with_codes};
use crate::{Error, Text, memory};

#[derive(Default)]
pub(super) struct Suffixes {
    indexes: [OnceLock<SuffixIndex>; 2],
    runs: OnceLock<Vec<Run>>,
}

impl Text {
    /// The suffix array of the [codes](Self::code) or of their reverse, with its inverse and its
    /// LCP values. It is built once, in O(n) time, and shared; a clone of it copies nothing.
    ///
    /// All separators have one code, so a common prefix may run over them.
    ///
    /// # Errors
    ///
    /// If building it would pass the memory budget.
    pub fn suffix_index(&self, direction: Direction) -> Result<&SuffixIndex, Error> {
        get_or_build(&self.suffixes.indexes[direction as usize], || self.sort_suffixes(direction))
    }

    /// The shared index if there is one, and otherwise one that the text does not keep.
    pub(crate) fn passing_suffix_index(&self, direction: Direction) -> Result<SuffixIndex, Error> {
        let shared = self.suffixes.indexes[direction as usize].get();
        shared.cloned().map_or_else(|| self.sort_suffixes(direction), Ok)
    }

    fn sort_suffixes(&self, direction: Direction) -> Result<SuffixIndex, Error> {
        self.check_footprint("sorting the suffixes", memory::suffix_index(self))?;
        self.stage("sorting suffixes");
        let index = with_codes!(self, codes => match direction {
            Direction::Forward => SuffixIndex::new(codes),
            Direction::Backward => SuffixIndex::new(&Vec::from_iter(codes.iter().rev().copied())),
        });
        index.map_err(Error::too_large)
    }

    /// The runs of the [codes](Self::code), by start and then end: those of [`runs`](Self::runs),
    /// and those that hold a separator or a barrier. They are found once, in O(n log n) time, and
    /// shared. The suffixes are sorted only if comparing them directly proves costly.
    ///
    /// # Errors
    ///
    /// If finding them would pass the memory budget.
    pub fn all_runs(&self) -> Result<&[Run], Error> {
        let runs = get_or_build(&self.suffixes.runs, || {
            self.check_footprint("finding the runs", memory::runs(self))?;
            self.stage("finding runs");
            if let Some(runs) = with_codes!(self, codes => strutil::runs_by_comparison(codes)) {
                return Ok(runs);
            }
            let footprint = memory::suffix_index(self) + memory::runs(self);
            self.check_footprint("finding the runs", footprint)?;
            let index = self.suffix_index(Direction::Forward)?;
            Ok(with_codes!(self, codes => strutil::runs(codes, index)))
        });
        runs.map(Vec::as_slice)
    }
}
