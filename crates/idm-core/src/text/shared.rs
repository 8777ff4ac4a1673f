//! The structures that depend on the text alone: built when first needed, then shared.

use std::{ops::Range, sync::OnceLock};

use strutil::{Run, SuffixIndex};

use crate::{
    Error, FragmentIndex, Text,
    queries::{LeftmostCopies, RootGrids, SuffixRepeats},
    text::with_codes,
};

/// Whether a structure is built on the text or on its reverse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// Where a range of a text of `len` letters lies when the text is read this way.
    #[inline]
    pub(crate) fn orient(self, range: Range<usize>, len: usize) -> Range<usize> {
        match self {
            Self::Forward => range,
            Self::Backward => len - range.end..len - range.start,
        }
    }
}

#[derive(Default)]
pub(super) struct Shared {
    suffix_indexes: [OnceLock<SuffixIndex>; 2],
    fragment_indexes: [OnceLock<FragmentIndex>; 2],
    runs: OnceLock<Vec<Run>>,
    copies: OnceLock<LeftmostCopies>,
    repeats: OnceLock<SuffixRepeats>,
    root_grids: OnceLock<RootGrids>,
}

/// The value in `cell`, built first if need be.
///
/// No lock is held meanwhile: a waiting `rayon` thread takes up other work, which may ask for this
/// very cell. So two threads that race may both build; builders order their work to avoid that.
pub(crate) fn cached<T>(
    cell: &OnceLock<T>,
    build: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = build()?;
    Ok(cell.get_or_init(|| value))
}

impl Text {
    pub(crate) fn suffix_index(&self, direction: Direction) -> Result<&SuffixIndex, Error> {
        cached(&self.shared.suffix_indexes[direction as usize], || {
            self.stage("sorting suffixes");
            let index = with_codes!(self, codes => match direction {
                Direction::Forward => SuffixIndex::new(codes),
                Direction::Backward => SuffixIndex::new(&Vec::from_iter(codes.iter().rev().copied())),
            });
            index.map_err(Error::too_large)
        })
    }

    pub(crate) fn fragment_index(&self, direction: Direction) -> Result<&FragmentIndex, Error> {
        cached(&self.shared.fragment_indexes[direction as usize], || {
            let index = self.suffix_index(direction)?;
            self.stage("indexing suffix ranks");
            FragmentIndex::over(index)
        })
    }

    /// All runs, those with separators and barriers too.
    pub(crate) fn all_runs(&self) -> Result<&[Run], Error> {
        let runs = cached(&self.shared.runs, || {
            let index = self.suffix_index(Direction::Forward)?;
            self.stage("finding runs");
            Ok(with_codes!(self, codes => strutil::runs(codes, index)))
        });
        runs.map(Vec::as_slice)
    }

    pub(crate) fn copies(&self) -> Result<&LeftmostCopies, Error> {
        cached(&self.shared.copies, || {
            let index = self.suffix_index(Direction::Forward)?;
            self.stage("finding leftmost copies");
            LeftmostCopies::new(index)
        })
    }

    pub(crate) fn repeats(&self) -> Result<&SuffixRepeats, Error> {
        cached(&self.shared.repeats, || {
            let index = self.suffix_index(Direction::Backward)?;
            self.stage("finding nearest repeats");
            SuffixRepeats::new(index)
        })
    }

    pub(crate) fn root_grids(&self) -> Result<&RootGrids, Error> {
        cached(&self.shared.root_grids, || {
            RootGrids::new(self.suffix_index(Direction::Forward)?, self.all_runs()?)
        })
    }
}
