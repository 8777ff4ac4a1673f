//! The direct route of each question.

use std::sync::Arc;
use std::time::Instant;

use super::Outcome;
use super::answerer::Answerer;
use crate::coded::{Code, Coded, Codes, with_codes};
use crate::direct::{Substrings, Tally, TimesTally};
use crate::error::check_memory;
use crate::find::{Finder, Hit};
use crate::groups::Copies;
use crate::indexed::{Indexed, Summary};
use crate::measures::LetterLimit;
use crate::piece::{Piece, Shape};
use crate::{Error, Question, Route, Times, Values};

/// An outcome, with what the log says of it.
struct Done {
    outcome: Outcome,
    summary: Summary,
}

impl Answerer<'_> {
    /// `None` if the occurrences are too many to go through.
    pub(super) fn direct(
        self,
        piece: &Piece<'_>,
        shape: Shape,
        budget: u64,
    ) -> Result<Option<Outcome>, Error> {
        let (start, marks_bytes) = (Instant::now(), self.job.marks_bytes(shape.letters));
        check_memory("the marks of the filter", marks_bytes, budget)?;
        let counts_substrings = matches!(
            self.job.question,
            Question::Distinct | Question::DistinctTimes(_) | Question::Complexity(_)
        );
        let done = match self.finder() {
            Some(finder) => self.search(finder, piece, budget - marks_bytes)?,
            None if counts_substrings => {
                with_codes!(&Codes::new(piece.letters, self.job), coded => {
                    Some(self.count_substrings(coded, piece, shape, budget - marks_bytes)?)
                })
            }
            None => {
                let needed = self.planner().direct(shape, budget).bytes;
                check_memory("the substrings of a window", needed, budget)?;
                let index = Indexed::of_lengths(self.job, piece)?;
                let summary = index.describe();
                Some(Done { outcome: self.ask(Arc::new(index), piece)?, summary })
            }
        };
        Ok(done.map(|Done { outcome, summary }| {
            self.worker.note(Route::Direct, summary, shape.covered, start);
            outcome
        }))
    }

    fn search(
        self,
        finder: &Finder,
        piece: &Piece<'_>,
        budget: u64,
    ) -> Result<Option<Done>, Error> {
        let job = self.job;
        let tallied = |mut tally: Tally| {
            let is_whole = self.find(finder, piece, &mut |hits| tally.add(hits))?;
            Ok::<_, Error>(is_whole.then(|| tally.finish()))
        };
        let counts = match job.question {
            Question::Distinct => tallied(Tally::of_patterns(piece))?,
            Question::Count => tallied(Tally::of_occurrences(piece, 1))?,
            Question::Exists => tallied(Tally::of_occurrences(piece, 1))?
                .map(|counts| counts.into_iter().map(|count| count.min(1)).collect()),
            Question::CountByPattern => {
                let mut counts = tallied(Tally::of_occurrences(piece, job.columns()))?;
                if let (Some(counts), Some(given)) = (&mut counts, finder.given()) {
                    let copies = Copies::new(given.labelled());
                    counts.chunks_mut(job.columns()).for_each(|row| copies.fill(row));
                }
                counts
            }
            Question::DistinctTimes(times) => self.count_times(finder, piece, times, budget)?,
            Question::DistinctByPattern(_) => {
                let strings = self.worker.group_strings.as_ref();
                strings.map(|strings| strings.count(piece, budget)).transpose()?
            }
            Question::Cover
            | Question::ReportMerged
            | Question::Report
            | Question::ReportDistinct
            | Question::ReportCounts => {
                let Some(index) = Indexed::of_hits(job, finder, piece, budget)? else {
                    return Ok(None);
                };
                let summary = Summary { method: finder.name(), ..index.describe() };
                return Ok(Some(Done { outcome: self.ask(Arc::new(index), piece)?, summary }));
            }
            Question::Fraction(_)
            | Question::Complexity(_)
            | Question::Runs
            | Question::SelectedRuns(_) => None,
        };
        let outcome = counts.map(|counts| Outcome::Values(Values::Counts(counts)));
        let summary = Summary { method: finder.name(), bytes: piece.letters.bytes() };
        Ok(outcome.map(|outcome| Done { outcome, summary }))
    }

    /// Hands over the occurrences that the question needs. Returns false if the search gives up.
    fn find(
        self,
        finder: &Finder,
        piece: &Piece<'_>,
        take: &mut dyn FnMut(&[Hit]),
    ) -> Result<bool, Error> {
        if self.job.question == Question::Exists && !self.job.has_filter() {
            finder.find_first(self.job, piece, take)
        } else {
            finder.find_kept(self.job, piece, take)
        }
    }

    fn count_times(
        self,
        finder: &Finder,
        piece: &Piece<'_>,
        times: Times,
        budget: u64,
    ) -> Result<Option<Vec<u64>>, Error> {
        let mut tally = TimesTally::new(piece, budget);
        if !self.find(finder, piece, &mut |hits| tally.add(hits))? {
            return Ok(None);
        }
        tally.finish(times, 1, |_| &[0]).map(Some)
    }

    fn count_substrings<C: Code>(
        self,
        coded: &Coded<C>,
        piece: &Piece<'_>,
        shape: Shape,
        budget: u64,
    ) -> Result<Done, Error> {
        let (job, priced) = (self.job, self.planner().counting(shape, coded.bits, budget));
        check_memory("counting a window", priced.cost.bytes, budget)?;
        let marks = job.marks(piece)?;
        let substrings = Substrings {
            coded,
            windows: piece.windows,
            lengths: job.patterns.lengths.within(..=shape.longest),
            marks: marks.as_ref(),
            counting: priced.counting,
        };
        let spare = self.worker.spare().pop();
        let mut scratch = spare.unwrap_or_default().for_counting(priced.counting);
        let values = if let Question::Complexity(complexity) = &job.question {
            if let Some(limit) = LetterLimit::new(job, complexity, piece) {
                limit.check(piece.windows)?;
            }
            let ceiling = complexity.ceiling(job.alphabet, job.patterns.both_strands);
            substrings.measures(complexity, ceiling, &mut scratch)?
        } else {
            substrings.distinct(job.question.times().unwrap_or(Times::ANY), &mut scratch)?
        };
        if scratch.bytes() <= budget / 2 {
            self.worker.spare().push(scratch);
        }
        let summary = Summary { method: priced.counting.name(), bytes: priced.cost.bytes };
        Ok(Done { outcome: Outcome::Values(values), summary })
    }
}
