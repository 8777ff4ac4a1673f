use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use idm_core::{Index, Method};
use store::BundleWriter;

use super::description::{Description, PartKind};
use super::marks;
use super::part::Part;
use crate::indexed::{HitCounter, Indexed, dictionary_of, index_of};
use crate::letters::{LetterBuffer, with_letters};
use crate::piece::{Origin, Piece};
use crate::records::span;
use crate::source::Source;
use crate::worker::Worker;
use crate::{Charge, Error, Question, Records, Route, Window};

/// Records share a part up to so many letters: checking one then takes some milliseconds.
const PART_LETTERS: usize = 1 << 25;

/// Towards the size of a part, a record counts as so many letters beside its own.
const RECORD_LETTERS: usize = 8;

/// So few letters are sorted in no time, which gives a file that `idm-core` can map. In more, it
/// is far cheaper to search for the patterns, where they allow that.
const SORTED_LETTERS: usize = 1 << 16;

/// So many letters are copied from a shelf at a time.
const COPIED_LETTERS: usize = 1 << 20;

/// Indexes records as they arrive, and writes them to one file in parts. Its memory follows the
/// largest record.
#[derive(Debug)]
pub struct Saver<W> {
    worker: Arc<Worker>,
    output: Output<W>,
    /// The records that are not yet written.
    records: Records,
    part_letters: usize,
    description: Description,
    /// For the records and the description.
    charge: Charge,
}

/// A file stays in the format of a single index until it needs a second part.
#[derive(Debug)]
enum Output<W> {
    Unused(W),
    Parts(BundleWriter<W>),
    Failed,
}

impl<W: Write> Saver<W> {
    pub(crate) fn new(worker: Arc<Worker>, output: W) -> Result<Self, Error> {
        let job = &worker.job;
        if job.question != Question::Distinct {
            return Err(Error::Unsupported("only the index of distinct patterns is saved"));
        }
        let bytes = worker.planner().index(PART_LETTERS, 0).map_or(1, |cost| cost.bytes.max(1));
        let fitting = PART_LETTERS as f64 * job.budget().available() as f64 / (2 * bytes) as f64;
        Ok(Self {
            output: Output::Unused(output),
            records: Records::new(),
            part_letters: job.piece_length.unwrap_or(PART_LETTERS.min(fitting as usize)),
            description: Description::of_job(job),
            charge: job.budget().record(0),
            worker,
        })
    }

    /// Ends the last record and begins another.
    ///
    /// # Errors
    ///
    /// If a part cannot be indexed or written.
    pub fn begin_record(&mut self) -> Result<(), Error> {
        if self.is_full() {
            self.write_records(self.records.ends.len())?;
        }
        self.records.begin_record();
        self.check_memory()
    }

    /// Lengthens the last record, or begins the first.
    ///
    /// # Errors
    ///
    /// As [`begin_record`](Self::begin_record); also if the record is too long for one index.
    pub fn push<L: Copy + Into<u32>>(&mut self, letters: &[L]) -> Result<(), Error> {
        self.records.push(letters);
        self.check_memory()?;
        if self.is_full() && self.records.ends.len() > 1 {
            self.write_records(self.records.ends.len() - 1)?;
        }
        if self.records.letters.len() > strutil::MAX_LEN {
            return Err(idm_core::Error::TextTooLong.into());
        }
        Ok(())
    }

    /// Writes the rest. `metadata` is kept with it, for whatever else the caller needs back.
    ///
    /// # Errors
    ///
    /// As [`begin_record`](Self::begin_record).
    pub fn finish(mut self, metadata: &[u8]) -> Result<(), Error> {
        // It is copied once or twice on its way out.
        let _metadata =
            self.worker.job.budget().charge("the metadata", 2 * metadata.len() as u64)?;
        if self.may_be_single() {
            let records = std::mem::take(&mut self.records);
            match self.index_all(&records) {
                Ok(index) => return self.write_single(&records.ends, &index, metadata),
                Err(error) if error.is_limit() && (records.ends.len() > 1 || self.searches()) => {
                    self.records = records;
                }
                Err(error) => return Err(error),
            }
        }
        self.write_records(self.records.ends.len())?;
        let version = self.bundle_version();
        let Output::Parts(mut bundle) = self.output else { return Err(FAILED) };
        self.description.write(&mut bundle, version, metadata)?;
        bundle.end_archive();
        Ok(bundle.finish()?)
    }

    /// Saves all records of a shelf.
    pub(crate) fn save(mut self, source: &dyn Source, metadata: &[u8]) -> Result<(), Error> {
        if self.worker.job.patterns.check_free().is_err() {
            let index = self.index_all(source)?;
            return self.write_single(source.ends(), &index, metadata);
        }
        let mut buffer = LetterBuffer::default();
        for record in 0..source.ends().len() {
            self.begin_record()?;
            let length = source.length(record);
            for start in (0..length).step_by(COPIED_LETTERS) {
                let window = Window::new(record, start..length.min(start + COPIED_LETTERS));
                with_letters!(source.letters(window, &mut buffer)?, letters => self.push(letters))?;
            }
        }
        drop(buffer);
        self.finish(metadata)
    }

    /// Writes a file of one index, which holds the records with these ends.
    pub(crate) fn write_single(
        mut self,
        ends: &[usize],
        index: &Index,
        metadata: &[u8],
    ) -> Result<(), Error> {
        self.description.add_part(ends, PartKind::Index, index.method(), index.tradeoff());
        let Output::Unused(output) = self.output else { return Err(FAILED) };
        Ok(index.write_to(output, &self.description.after_metadata(metadata)?)?)
    }

    fn is_full(&self) -> bool {
        self.records.letters.len() + RECORD_LETTERS * self.records.ends.len() > self.part_letters
    }

    /// Any index makes a copy of the letters, so that must fit too.
    fn check_memory(&mut self) -> Result<(), Error> {
        let bytes = self.records.allocated_bytes() + self.description.bytes_to_write();
        if bytes == self.charge.bytes() {
            return Ok(());
        }
        self.charge.record(bytes);
        self.worker.job.budget().check("holding a record", self.records.bytes())
    }

    /// Whether a part is indexed from the occurrences that a search finds.
    fn searches(&self) -> bool {
        self.worker.finder.is_some() && !self.worker.job.names_a_method()
    }

    fn may_be_single(&self) -> bool {
        let job = &self.worker.job;
        matches!(self.output, Output::Unused(_))
            && !(job.patterns.has_variants() || job.has_filter())
            && (!self.searches() || self.records.letters.len() <= SORTED_LETTERS)
    }

    /// The lowest that can hold the parts, so that earlier releases open what they can.
    fn bundle_version(&self) -> u32 {
        let job = &self.worker.job;
        let mixes_parts = self.searches() && !job.patterns.has_variants();
        if mixes_parts || job.has_filter() || job.patterns.needs_format_3() { 3 } else { 2 }
    }

    fn index_all(&self, source: &dyn Source) -> Result<Index, Error> {
        let (worker, letters) = (&self.worker, source.ends().last().copied().unwrap_or(0));
        let built = worker.timed(Route::Record, letters, || {
            let build = |free| index_of(&worker.job, &source.dictionary(worker, free)?);
            worker.job.budget().run(self.estimate(letters), build).map(Indexed::Distinct)
        })?;
        let Indexed::Distinct(index) = &*built else { unreachable!("it was built just now") };
        Ok(index.clone())
    }

    /// Writes the first records, which are all or all but the last.
    fn write_records(&mut self, count: usize) -> Result<(), Error> {
        let mut bundle = match std::mem::replace(&mut self.output, Output::Failed) {
            Output::Unused(output) => BundleWriter::with_version(output, self.bundle_version())?,
            Output::Parts(bundle) => bundle,
            Output::Failed => return Err(FAILED),
        };
        // A part that proves too large is halved. The next to write is on top.
        let mut parts: Vec<Range<usize>> = std::iter::once(0..count).collect();
        while let Some(part) = parts.pop() {
            match self.write_part(part.clone(), &mut bundle) {
                Err(error) if error.is_limit() && part.len() > 1 => {
                    let middle = part.start + part.len() / 2;
                    parts.extend([middle..part.end, part.start..middle]);
                }
                written => written?,
            }
        }
        self.output = Output::Parts(bundle);
        let is_last_kept = count < self.records.ends.len();
        self.records = if is_last_kept { self.records.last_alone() } else { Records::new() };
        self.check_memory()
    }

    /// Writes nothing if the records pass a limit.
    fn write_part(
        &mut self,
        part: Range<usize>,
        bundle: &mut BundleWriter<W>,
    ) -> Result<(), Error> {
        let (worker, job) = (&self.worker, &self.worker.job);
        let start = if part.is_empty() { 0 } else { span(&self.records.ends, part.start).start };
        let ends: Vec<_> = self.records.ends[part].iter().map(|end| end - start).collect();
        let length = ends.last().copied().unwrap_or(0);
        let letters = self.records.letters.as_slice().get(start..start + length);
        let numbers = (self.description.ends.len()..).take(ends.len());
        let origins: Vec<_> = numbers.map(|record| Origin { record, start: 0 }).collect();
        let piece = Piece { letters, ends: &ends, origins: &origins, windows: &[] };

        let index = job.budget().run(self.estimate(length), |free| {
            let free = piece.room_in(job, free)?;
            if self.searches() {
                return worker.index(&piece, Route::Record, free);
            }
            worker.timed(Route::Record, length, || {
                let dictionary = dictionary_of(job, worker.finder.as_ref(), &piece, free)?;
                index_of(job, &dictionary).map(Indexed::Distinct)
            })
        })?;
        let kept = job.marks(&piece)?;
        if let Indexed::Distinct(index) = &*index {
            index.write_to(&mut *bundle, &[])?;
            self.description.add_part(&ends, PartKind::Index, index.method(), index.tradeoff());
        } else if let Indexed::Hits(HitCounter::Distinct(counter)) = &*index {
            Part::write_hits(&mut *bundle, letters, counter)?;
            self.description.add_part(&ends, PartKind::Hits, Method::Occurrences, None);
        } else {
            unreachable!("no other structure counts distinct patterns");
        }
        bundle.end_archive();
        drop(index);
        if let Some(kept) = kept {
            marks::write(&mut *bundle, &kept)?;
            bundle.end_archive();
        }
        Ok(())
    }

    fn estimate(&self, letters: usize) -> u64 {
        self.worker.planner().index(letters, 0).map_or(0, |index| index.bytes)
    }
}

const FAILED: Error = Error::Unsupported("the file cannot be continued after an error");
