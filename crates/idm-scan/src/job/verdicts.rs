//! The filter of a job.

use std::sync::Arc;

use crate::filter::{Filter, Marks};
use crate::piece::Piece;
use crate::source::Source;
use crate::{Charge, Error, Job, Saved};

/// What says which occurrences are kept.
#[derive(Clone, Debug)]
pub(crate) enum Verdicts {
    Given(Filter),
    Saved(Saved),
}

impl Job {
    /// The filter that it was [given](Self::with_filter).
    pub(crate) fn filter(&self) -> Option<&Filter> {
        match self.filter.as_ref()? {
            Verdicts::Given(filter) => Some(filter),
            Verdicts::Saved(_) => None,
        }
    }

    /// Whether it was given a filter, or has that of a saved index.
    pub fn has_filter(&self) -> bool {
        self.filter.is_some()
    }

    pub(crate) fn with_filter_of(self, saved: &Saved) -> Self {
        Self { filter: saved.is_filtered().then(|| Verdicts::Saved(saved.clone())), ..self }
    }

    /// Whether it keeps just what this file does.
    pub(crate) fn has_filter_of(&self, saved: &Saved) -> bool {
        match &self.filter {
            Some(Verdicts::Saved(own)) => own.is(saved),
            Some(Verdicts::Given(_)) => false,
            None => !saved.is_filtered(),
        }
    }

    pub(crate) fn without_filter(&self) -> Self {
        Self { filter: None, ..self.clone() }
    }

    /// What its filter keeps of a piece.
    pub(crate) fn marks(&self, piece: &Piece<'_>) -> Result<Option<Marks>, Error> {
        match &self.filter {
            Some(Verdicts::Given(filter)) => filter.marks(piece).map(Some),
            Some(Verdicts::Saved(saved)) => saved.marks(piece, self.budget()).map(Some),
            None => Ok(None),
        }
    }

    /// The peak of [`marks`](Self::marks) for so many letters.
    pub(crate) fn marks_bytes(&self, letters: usize) -> u64 {
        match &self.filter {
            Some(Verdicts::Given(filter)) => filter.marks_bytes(letters),
            Some(Verdicts::Saved(saved)) => saved.marks_bytes(letters),
            None => 0,
        }
    }

    /// Checks that its filter can judge the letters of a shelf, or else those that are pushed.
    pub(crate) fn check_filter_serves(
        &self,
        source: Option<&dyn Source>,
        has_minus: bool,
    ) -> Result<(), Error> {
        let fault = match &self.filter {
            Some(Verdicts::Given(filter)) if has_minus && !filter.serves_any_input() => {
                "the minus strand needs a filter that holds its references"
            }
            Some(Verdicts::Saved(_)) if has_minus => {
                "the filter of a saved index knows only the plus strand"
            }
            Some(Verdicts::Saved(own))
                if !source.and_then(Source::as_saved).is_some_and(|saved| own.is(saved)) =>
            {
                "the filter of a saved index serves only its own records"
            }
            Some(Verdicts::Given(_) | Verdicts::Saved(_)) | None => return Ok(()),
        };
        Err(Error::Unsupported(fault))
    }

    /// Checks that a filter that was given is for these patterns, and charges it.
    pub(super) fn prepare_filter(&self) -> Result<Option<Arc<Charge>>, Error> {
        let Some(filter) = self.filter() else { return Ok(None) };
        filter.check(&self.patterns, self.alphabet)?;
        Ok(Some(filter.charge(self.budget())))
    }
}
