//! One input and one dictionary, with a shelf for each question that has been asked.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use idm_core::Method;
use idm_io::Metadata;
use idm_scan::{Job, Question, RecordIndex, Records, Route, Saved, Scanner, Shelf, Values, Window};
use rayon::prelude::*;

use crate::error::{Error, Result, check_memory};
use crate::threads::{Stop, lock};
use crate::windows;

pub(super) const QUESTIONS: [Question; 6] = [
    Question::Distinct,
    Question::Count,
    Question::Exists,
    Question::CountByPattern,
    Question::Report,
    Question::ReportDistinct,
];

/// So many windows are converted and answered at a time, within the first cache.
const SHARE: usize = 1024;

/// So many values are asked of a shelf between two looks at the [`Stop`].
const ROUND: usize = 1 << 20;

/// What a row of a report takes in Python, beside its letters.
const ROW_BYTES: usize = 128;

pub(super) enum Letters {
    Read(Arc<Records>),
    Saved(Saved),
}

pub(super) struct Shelves {
    letters: Letters,
    pub(super) metadata: Metadata,
    pub(super) job: Job,
    pub(super) method: Method,
    pub(super) budget: u64,
    shelves: Mutex<[Option<Shelf>; QUESTIONS.len()]>,
}

#[derive(Default)]
pub(super) struct Rows {
    pub(super) starts: Vec<i64>,
    pub(super) ends: Vec<i64>,
    pub(super) groups: Vec<i64>,
    pub(super) strings: Vec<u8>,
    /// Where each string ends.
    pub(super) cuts: Vec<i64>,
}

impl Shelves {
    pub(super) fn new(
        letters: Letters,
        metadata: Metadata,
        job: Job,
        method: Method,
        budget: u64,
    ) -> Result<Self> {
        let job = job.with_route(Route::Record);
        let shelves = Self { letters, metadata, job, method, budget, shelves: Mutex::default() };
        // This finds a method that does not go with the patterns.
        shelves.with_shelf(0, |_| Ok(()))?;
        Ok(shelves)
    }

    pub(super) fn with_shelf<T>(
        &self,
        question: usize,
        work: impl FnOnce(&mut Shelf) -> Result<T>,
    ) -> Result<T> {
        let shelf = &mut lock(&self.shelves)[question];
        work(match shelf {
            Some(shelf) => shelf,
            None => {
                let scanner =
                    Scanner::new(self.job.clone().with_question(QUESTIONS[question].clone()))?;
                shelf.insert(match &self.letters {
                    Letters::Read(records) => scanner.shelf(records.clone()),
                    Letters::Saved(saved) => scanner.shelf_of_saved(saved),
                })
            }
        })
    }

    /// The record's index, if that needs neither a build nor a wait.
    #[inline]
    pub(super) fn at_hand(&self, question: usize, record: usize) -> Option<RecordIndex> {
        self.shelves.try_lock().ok()?.get(question)?.as_ref()?.record_index(record)
    }

    pub(super) fn build(&self, question: usize, record: usize) -> Result<RecordIndex> {
        self.with_shelf(question, |shelf| {
            shelf.index_record(record)?;
            shelf.record_index(record).ok_or_else(|| idm_core::Error::TextTooLong.into())
        })
    }

    pub(super) fn check(&self, record: usize, starts: &[i64], ends: &[i64]) -> Result<()> {
        let check =
            |(&start, &end)| windows::check(self.metadata.catalog(), record, start, end, "window");
        starts.iter().zip(ends).map(check).try_for_each(|checked| checked.map(drop))
    }

    pub(super) fn fill(
        &self,
        index: &RecordIndex,
        record: usize,
        starts: &[i64],
        ends: &[i64],
        counts: &mut [u64],
        stop: &Stop,
    ) -> Result<()> {
        // A negative position is out of range too.
        let position = |position: i64| usize::try_from(position as u64).unwrap_or(usize::MAX);
        let shares =
            (starts.par_chunks(SHARE), ends.par_chunks(SHARE), counts.par_chunks_mut(SHARE));
        let outcome = shares.into_par_iter().try_for_each_init(
            Vec::<Range<usize>>::new,
            |windows, (starts, ends, counts)| {
                stop.check()?;
                windows.clear();
                windows.extend(
                    starts.iter().zip(ends).map(|(&start, &end)| position(start)..position(end)),
                );
                Ok(index.count_into(windows, counts)?)
            },
        );
        if let Err(Error::Value(_)) = outcome {
            // The first bad window, whichever thread met one, in the user's terms.
            self.check(record, starts, ends)?;
        }
        outcome
    }

    pub(super) fn values(
        &self,
        question: usize,
        windows: &[Window],
        stop: &Stop,
    ) -> Result<Vec<u64>> {
        let columns = self.job.clone().with_question(QUESTIONS[question].clone()).columns().max(1);
        check_memory(
            "the answers",
            (windows.len() as u64).saturating_mul(8 * columns as u64),
            self.budget,
        )?;
        self.with_shelf(question, |shelf| {
            let mut all = Vec::with_capacity(windows.len() * columns);
            for round in windows.chunks(ROUND.div_ceil(columns)) {
                stop.check()?;
                if let Values::Counts(counts) = shelf.values(round)? {
                    all.extend(counts);
                }
            }
            Ok(all)
        })
    }

    pub(super) fn report(&self, question: usize, windows: &[Window], stop: &Stop) -> Result<Rows> {
        let mut rows = Rows::default();
        self.with_shelf(question, |shelf| {
            shelf.list(windows, |_, found| {
                stop.check()?;
                rows.starts.push(found.range().start as i64);
                rows.ends.push(found.range().end as i64);
                rows.groups.extend(found.group().map(|group| group as i64));
                self.metadata.spelling().write(found.letters(), &mut rows.strings);
                rows.cuts.push(rows.strings.len() as i64);
                let bytes = 3 * rows.strings.len() + ROW_BYTES * rows.cuts.len();
                check_memory("the report", bytes as u64, self.budget)
            })
        })?;
        Ok(rows)
    }
}
