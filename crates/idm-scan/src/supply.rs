//! Where a shelf gets its letters.

use std::fmt::Debug;
use std::ops::Range;

use idm_core::Dictionary;

use crate::indexed::{Indexed, dictionary_of};
use crate::letters::{Letters, Slice};
use crate::patterns::Kind;
use crate::worker::Worker;
use crate::{Error, Job, Question, Records, Window};

pub(crate) trait Supply: Debug + Send + Sync {
    /// Where each record ends, were they put end to end.
    fn ends(&self) -> &[usize];

    /// What it takes of the memory budget.
    fn bytes(&self) -> u64;

    /// The letters of a window, put in `buffer` unless they are at hand.
    fn letters<'a>(&'a self, window: Window, buffer: &'a mut Letters) -> Result<Slice<'a>, Error>;

    /// The records that share an index with this one, if the job is to use that whatever it costs.
    fn sharing(&self, job: &Job, record: usize) -> Option<Range<usize>>;

    /// That index.
    fn shared_index(&self, worker: &Worker, record: usize, budget: u64) -> Result<Indexed, Error>;

    /// The job's patterns in all records, as one text.
    fn dictionary(&self, worker: &Worker, budget: u64) -> Result<Dictionary, Error>;
}

impl Supply for Records {
    fn ends(&self) -> &[usize] {
        &self.ends
    }

    fn bytes(&self) -> u64 {
        self.bytes()
    }

    fn letters<'a>(&'a self, window: Window, _: &'a mut Letters) -> Result<Slice<'a>, Error> {
        self.letters_of(window)
    }

    fn sharing(&self, job: &Job, _: usize) -> Option<Range<usize>> {
        let needs_all =
            matches!(job.patterns.kind, Kind::Fragments(_)) && job.question != Question::Runs;
        needs_all.then_some(0..self.ends.len())
    }

    fn shared_index(&self, worker: &Worker, _: usize, budget: u64) -> Result<Indexed, Error> {
        Indexed::of_dictionary(&worker.job, &self.dictionary(worker, budget)?)
    }

    fn dictionary(&self, worker: &Worker, budget: u64) -> Result<Dictionary, Error> {
        dictionary_of(&worker.job, worker.finder.as_ref(), &self.as_piece(), budget)
    }
}
