use std::io::Write;
use std::sync::Arc;

use crate::letters::with_letters;
use crate::worker::Worker;
use crate::{Error, Job, Question, Records, Saved, Saver, Shelf, Stream, Tiling, Work};

/// A [`Job`] that is ready to run, on the threads of the current `rayon` pool. Clones share it.
#[derive(Clone, Debug)]
pub struct Scanner {
    worker: Arc<Worker>,
}

impl Scanner {
    /// Prepares the patterns.
    ///
    /// # Errors
    ///
    /// If the question or the method does not go with them.
    pub fn new(job: Job) -> Result<Self, Error> {
        job.check()?;
        Ok(Self { worker: Arc::new(Worker::new(job)) })
    }

    /// The job.
    pub fn job(&self) -> &Job {
        &self.worker.job
    }

    /// Begins an input whose windows lie at regular steps.
    ///
    /// # Errors
    ///
    /// If the patterns belong to certain records: they are long fragments, or a saved dictionary.
    pub fn stream(&self, tiling: Tiling) -> Result<Stream, Error> {
        let job = self.job();
        if job.question == Question::Runs && tiling != Tiling::WHOLE {
            return Err(Error::Unsupported("runs are found in whole records"));
        }
        job.patterns.check_free()?;
        Ok(Stream::new(self.worker.clone(), Some(tiling)))
    }

    /// Begins windows in any order. Other scanners may share the records.
    pub fn shelf(&self, records: Arc<Records>) -> Shelf {
        Shelf::new(self.worker.clone(), records)
    }

    /// Begins windows on the records of an index file. Its structure answers a job from
    /// [`Saved::job`] about distinct patterns; any other job uses its letters.
    pub fn shelf_of_saved(&self, saved: &Saved) -> Shelf {
        Shelf::new(self.worker.clone(), Arc::new(saved.clone()))
    }

    /// Begins an index file.
    ///
    /// # Errors
    ///
    /// If the question is not [`Question::Distinct`], or as [`stream`](Self::stream).
    pub fn saver<W: Write>(&self, output: W) -> Result<Saver<W>, Error> {
        self.job().patterns.check_free()?;
        Saver::new(self.worker.clone(), output)
    }

    /// Begins an input with no windows, which serves only [`unseen`](Self::unseen). It does no more
    /// work once every pattern has been seen.
    pub fn search(&self) -> Stream {
        Stream::new(self.worker.clone(), None)
    }

    /// A [`search`](Self::search) through records that are kept.
    ///
    /// # Errors
    ///
    /// If the patterns do not fit the memory budget.
    pub fn search_records(&self, records: &Records) -> Result<(), Error> {
        const PART: usize = 1 << 18;
        let (mut search, piece) = (self.search(), records.as_piece());
        for stretch in piece.stretches().take_while(|_| self.worker.is_searching()) {
            search.begin_record("");
            for start in stretch.clone().step_by(PART) {
                let part = piece.letters.get(start..stretch.end.min(start + PART));
                with_letters!(part, letters => search.push(letters))?;
                while search.next_batch()?.is_some() {}
            }
        }
        search.end();
        while search.next_batch()?.is_some() {}
        Ok(())
    }

    /// The groups or given strings that have not been seen, in order. Once a stream, a search or an
    /// index file has ended, these occur nowhere in its input.
    pub fn unseen(&self) -> Vec<usize> {
        self.worker.given().map_or(Vec::new(), |given| given.unseen_groups().collect())
    }

    /// What has run so far.
    pub fn work(&self) -> Vec<Work> {
        self.worker.ledger.read()
    }
}
