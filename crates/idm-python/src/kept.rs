//! Letters that windows may visit in any order.

use std::sync::Arc;

use idm_io::{Catalog, Event, Metadata};
use idm_scan::{Job, Question, Records, Scanner};

use crate::dictionary::Dictionary;
use crate::error::{Result, check_memory};
use crate::input::{Feed, Input};
use crate::means::Means;
use crate::threads::Stop;

pub(crate) struct Kept {
    pub(crate) records: Arc<Records>,
    pub(crate) metadata: Metadata,
}

/// Warnings, and the numbers of the given patterns that occur nowhere.
pub(crate) type Notes = (Vec<String>, Vec<usize>);

impl Kept {
    /// Reads the input, and makes the job of counting the dictionary's distinct patterns in it.
    pub(crate) fn prepare(
        input: Input,
        dictionary: &Dictionary,
        means: &Means,
        stop: &Stop,
    ) -> Result<(Self, Job, Notes)> {
        means.method()?;
        let mut warnings = Vec::new();
        let mut feed = input.open(dictionary.pairs_bases(), means.budget())?;
        let (patterns, bases) = (dictionary.patterns(&mut feed, &mut warnings)?, feed.bases());
        let mut kept = Self::read(feed, means.budget(), stop, &mut warnings)?;
        kept.metadata = kept.metadata.with_dictionary(&dictionary.description);
        let patterns = patterns.map_or_else(|| dictionary.fragments(&kept), Ok)?;
        let job = means.apply(Job::new(patterns, Question::Distinct).with_alphabet(bases))?;
        let mut unseen = Vec::new();
        if dictionary.has_strings() {
            let scanner = Scanner::new(job.clone())?;
            scanner.search_records(&kept.records)?;
            unseen = scanner.unseen();
        }
        Ok((kept, job, (warnings, unseen)))
    }

    pub(crate) fn read(
        feed: Feed,
        budget: u64,
        stop: &Stop,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let (mut records, mut catalog, alphabet) =
            (Records::new(), Catalog::new(), feed.alphabet());
        let spelling = feed.pour(stop, warnings, |event| {
            match event {
                Event::Record(name) => {
                    records.begin_record();
                    catalog.push(name, 0);
                }
                Event::Bytes(letters) => {
                    records.push(letters);
                    catalog.lengthen(letters.len() as u64);
                }
                Event::Wide(letters) => {
                    records.push(letters);
                    catalog.lengthen(letters.len() as u64);
                }
            }
            check_memory("keeping the input", records.bytes() + catalog.heap_bytes() as u64, budget)
        })?;
        Ok(Self {
            records: Arc::new(records),
            metadata: Metadata::new(spelling, alphabet, catalog),
        })
    }
}
