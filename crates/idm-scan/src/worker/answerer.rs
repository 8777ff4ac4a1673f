//! The choice of a route for one piece.

use std::sync::Arc;
use std::time::Instant;

use super::{Outcome, Worker};
use crate::error::check_memory;
use crate::find::Finder;
use crate::indexed::{Indexed, Summary, sweep};
use crate::piece::{Piece, Shape};
use crate::planner::Planner;
use crate::{Error, Job, Route, Values};

/// A worker with its own job, or with one term of its fraction.
#[derive(Clone, Copy)]
pub(super) struct Answerer<'a> {
    pub(super) worker: &'a Worker,
    pub(super) job: &'a Job,
}

impl<'a> Answerer<'a> {
    pub(super) fn planner(self) -> Planner<'a> {
        Planner { job: self.job, finder: self.finder(), terms: 1 }
    }

    pub(super) fn finder(self) -> Option<&'a Finder> {
        let of_strings = self.worker.group_strings.as_ref().map(|strings| &strings.finder);
        of_strings.or(self.worker.finder.as_ref())
    }

    /// Directly, by a sweep or by an index of the piece, whichever is the cheapest.
    pub(super) fn answer(self, piece: &Piece<'_>, budget: u64) -> Result<Outcome, Error> {
        let (shape, planner) = (piece.shape(), self.planner());
        let index = match self.worker.forced_route(shape.letters) {
            Some(Route::Direct) => None,
            Some(Route::Sweep) if planner.offline(shape.letters, shape.windows).is_some() => {
                return self.sweep(piece, budget).map(Outcome::Values);
            }
            Some(Route::Pieces | Route::Record | Route::Sweep) => {
                Some(self.index(piece, Route::Pieces, budget)?)
            }
            None => {
                if let Some(values) = self.sweep_if_cheaper(piece, shape, budget)? {
                    return Ok(Outcome::Values(values));
                }
                self.index_if_cheaper(piece, shape, budget)?
            }
        };
        if let Some(index) = index {
            return self.ask(index, piece);
        }
        if let Some(outcome) = self.direct(piece, shape, budget)? {
            return Ok(outcome);
        }
        let build = || Indexed::without_hits(self.job, self.finder(), piece, budget);
        self.ask(self.worker.timed(Route::Pieces, shape.letters, build)?, piece)
    }

    pub(super) fn index(
        self,
        piece: &Piece<'_>,
        route: Route,
        budget: u64,
    ) -> Result<Arc<Indexed>, Error> {
        self.worker.timed(route, piece.letters.len(), || match &self.worker.group_strings {
            Some(strings) => strings.index(piece, budget),
            None => Indexed::new(self.job, self.finder(), piece, budget),
        })
    }

    pub(super) fn sweep(self, piece: &Piece<'_>, budget: u64) -> Result<Values, Error> {
        let (letters, start) = (piece.letters.len(), Instant::now());
        let values = sweep(self.job, self.finder(), piece, budget)?;
        let bytes =
            self.planner().offline(letters, piece.windows.len()).map_or(0, |cost| cost.bytes);
        self.worker.note(
            Route::Sweep,
            Summary { method: "sums", bytes: bytes.min(budget) },
            letters,
            start,
        );
        Ok(values)
    }

    pub(super) fn ask(self, index: Arc<Indexed>, piece: &Piece<'_>) -> Result<Outcome, Error> {
        if self.job.question.is_list() {
            return Ok(Outcome::Index(index));
        }
        let windows: Vec<_> = piece.placed(|stretch| index.shift(stretch)).collect();
        index.try_values(self.job, &windows).map(Outcome::Values)
    }

    /// A sweep that passes a limit gives way to the other routes.
    fn sweep_if_cheaper(
        self,
        piece: &Piece<'_>,
        shape: Shape,
        budget: u64,
    ) -> Result<Option<Values>, Error> {
        if !self.planner().prefers_sweep(shape, budget) {
            return Ok(None);
        }
        match self.sweep(piece, budget) {
            Err(error) if error.is_limit() => Ok(None),
            values => values.map(Some),
        }
    }

    /// An index that passes a limit gives way to the direct route, unless it is decisively faster.
    fn index_if_cheaper(
        self,
        piece: &Piece<'_>,
        shape: Shape,
        budget: u64,
    ) -> Result<Option<Arc<Indexed>>, Error> {
        let decisive = self.planner().decisive_index(shape, budget);
        check_memory("the index of a piece", decisive.unwrap_or(0), budget)?;
        if !self.planner().prefers_index(shape, budget) {
            return Ok(None);
        }
        match self.index(piece, Route::Pieces, budget) {
            Err(error) if error.is_limit() && decisive.is_none() => Ok(None),
            built => built.map(Some),
        }
    }
}
