use std::io::Write;
use std::sync::Arc;

use crate::filter::PackedRecords;
use crate::find::Given;
use crate::letters::with_letters;
use crate::worker::Worker;
use crate::{Error, Job, Records, Saved, Saver, Shelf, Stream, Tiling, Work};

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
    /// If the question, the method or the filter does not go with them, or they pass the memory budget.
    pub fn new(job: Job) -> Result<Self, Error> {
        Ok(Self { worker: Arc::new(Worker::new(job.prepared()?)) })
    }

    /// The job.
    pub fn job(&self) -> &Job {
        &self.worker.job
    }

    /// Begins an input whose windows lie at regular steps.
    ///
    /// # Errors
    ///
    /// If the patterns belong to certain records: they are long fragments, or a saved
    /// dictionary, or have a saved filter.
    pub fn stream(&self, tiling: Tiling) -> Result<Stream, Error> {
        let job = self.job();
        if job.question.runs().is_some() && tiling != Tiling::WHOLE {
            return Err(Error::Unsupported("runs are found in whole records"));
        }
        self.check_free()?;
        Ok(Stream::new(self.worker.clone(), Some(tiling)))
    }

    /// Begins windows in any order. Other scanners may share the records, which are charged to the
    /// budget once.
    pub fn shelf(&self, records: Arc<Records>) -> Shelf {
        let charge = self.job().budget().charge_once(&records, records.bytes());
        Shelf::new(self.worker.clone(), records, charge)
    }

    /// A [`shelf`](Self::shelf) of packed records, such as a filter was built for.
    pub fn shelf_of_packed(&self, records: Arc<PackedRecords>) -> Shelf {
        let charge = self.job().budget().charge_once(&records, records.bytes());
        Shelf::new(self.worker.clone(), records, charge)
    }

    /// Begins windows on the records of an index file. Its structure answers a job from
    /// [`Saved::job`] about distinct patterns; any other job uses its letters.
    pub fn shelf_of_saved(&self, saved: &Saved) -> Shelf {
        Shelf::new(self.worker.clone(), Arc::new(saved.clone()), saved.charge(self.job().budget()))
    }

    /// Begins an index file.
    ///
    /// # Errors
    ///
    /// If the question is not [`Distinct`](crate::Question::Distinct), or as [`stream`](Self::stream).
    pub fn saver<W: Write>(&self, output: W) -> Result<Saver<W>, Error> {
        self.check_free()?;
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

    /// How many different patterns the given strings or groups make.
    pub fn pattern_count(&self) -> usize {
        self.worker.given().map_or(0, Given::pattern_count)
    }

    /// The first group of each different pattern that has not been seen, in order. Where several
    /// make one pattern, [`unseen`](Self::unseen) lists them all.
    pub fn unseen_patterns(&self) -> impl Iterator<Item = usize> {
        self.worker.given().into_iter().flat_map(Given::unseen_patterns)
    }

    /// What has run so far.
    pub fn work(&self) -> Vec<Work> {
        self.worker.log.read()
    }

    /// Checks that the job serves any letters that are pushed.
    fn check_free(&self) -> Result<(), Error> {
        self.job().patterns.check_free()?;
        self.job().check_filter_serves(None, false)
    }
}
