use std::ops::Range;

use rustc_hash::FxHashMap;
use store::Array;
use strutil::{Run, RunIndex, SuffixIndex};

use crate::{Direction, Error, Text};

/// A string is highly periodic if it is at least this many periods long.
const HIGH_EXPONENT: usize = 4;

/// Lays the paper's grids, one for each Lyndon root `L` and rank `r`, side by side in one plane.
///
/// The string `(L, r, a, b)` is the point `(origin of L + r|L| + a, b)`. The layout depends on the
/// text alone, so patterns can come and go.
#[derive(Clone, Debug)]
pub(crate) struct RootGrids {
    /// Only the highly periodic runs: no other holds a highly periodic pattern of its period.
    runs: RunIndex,
    /// For each run, where the grids of its Lyndon root begin.
    origins: Array<u32>,
}

store::stored!(RootGrids { runs, origins });

/// A periodic fragment in the plane.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub(super) origin: u32,
    pub(super) period: u32,
    pub(super) x: u32,
    pub(super) y: u32,
}

impl RootGrids {
    /// The layout of `text`, which is built once and shared.
    pub(super) fn of(text: &Text) -> Result<&Self, Error> {
        text.cached(|| Self::new(text.suffix_index(Direction::Forward)?, text.all_runs()?))
    }

    fn new(index: &SuffixIndex, runs: &[Run]) -> Result<Self, Error> {
        let is_highly_periodic = |run: &Run| run.range().len() >= HIGH_EXPONENT * run.period();
        let runs: Vec<Run> = runs.iter().copied().filter(is_highly_periodic).collect();
        let run_index = RunIndex::new(index, &runs).map_err(Error::too_large)?;

        let root_of = |run: &Run| {
            let root = run_index.form(run.range()).expect("a run is periodic").root();
            (index.rank_range(root).start, run.period())
        };
        let roots: Vec<(usize, usize)> = runs.iter().map(root_of).collect();
        let mut widths: FxHashMap<(usize, usize), usize> = FxHashMap::default();
        for (&root, run) in roots.iter().zip(&runs) {
            let width = widths.entry(root).or_default();
            *width = (*width).max(run.range().len() + 1);
        }
        if widths.values().map(|&width| width as u64).sum::<u64>() > u32::MAX.into() {
            return Err(Error::TooLarge(
                "the highly periodic runs span more than 2^32 letters".into(),
            ));
        }
        let (mut origins, mut next) = (FxHashMap::default(), 0);
        let origin_of = |&root: &(usize, usize)| {
            *origins.entry(root).or_insert_with(|| {
                next += widths[&root];
                (next - widths[&root]) as u32
            })
        };
        Ok(Self { origins: roots.iter().map(origin_of).collect(), runs: run_index })
    }

    /// The run of a periodic fragment, if that run is highly periodic.
    #[inline]
    pub(super) fn run_of(&self, fragment: Range<usize>) -> Option<Run> {
        self.runs.run_of(fragment)
    }

    /// Where a periodic fragment of a highly periodic run lies.
    pub(super) fn place(&self, fragment: Range<usize>) -> Option<Placed> {
        let form = self.runs.form(fragment)?;
        let (origin, period) = (self.origins[form.run()], form.root().len());
        let x = origin + (form.rank() * period + form.head()) as u32;
        Some(Placed { origin, period: period as u32, x, y: form.tail() as u32 })
    }

    /// The point of a pattern, if that is highly periodic.
    pub(super) fn point(&self, pattern: Range<usize>) -> Option<(u32, u32)> {
        let (len, placed) = (pattern.len(), self.place(pattern)?);
        (len >= HIGH_EXPONENT * placed.period as usize).then_some((placed.x, placed.y))
    }
}
