//! Index files, whose parts each hold whole records.

mod description;
mod part;
mod saver;

use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use idm_core::{Dictionary, Method};
use store::Bundle;

use self::description::Description;
use self::part::Part;
pub use self::saver::Saver;
use crate::indexed::Indexed;
use crate::letters::{Letters, Slice};
use crate::patterns::Kind;
use crate::records::{place, span};
use crate::supply::Supply;
use crate::worker::Worker;
use crate::{Alphabet, Error, Job, Patterns, Question, Records, Window};

/// An index file of any release. A part is checked and read when a window first needs it, so a
/// damaged one is an error then, and never a wrong answer. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Saved {
    bundle: Bundle,
    description: Arc<Description>,
    parts: Arc<[OnceLock<Part>]>,
}

impl Saved {
    /// The bytes that every index file starts with.
    pub const MAGIC: [u8; 8] = store::Archive::MAGIC;

    /// Maps a file. No program may write to it in place while it is in use; replacing it is safe.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no index, is truncated or damaged, or is too new.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(Bundle::open(path)?)
    }

    /// Keeps a copy of the content of a file.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(Bundle::from_bytes(bytes)?)
    }

    fn read(bundle: Bundle) -> Result<Self, Error> {
        let last = bundle.archive(bundle.archive_count().saturating_sub(1))?;
        let (description, parts): (_, Arc<[_]>) = if bundle.format_version() == 1 {
            let index = idm_core::SavedIndex::from_archive(last)?;
            let description = Description::of_single(&index)?;
            let part = Part::Index(Box::new(index)).checked(&description.ends)?;
            (description, Arc::new([OnceLock::from(part)]))
        } else {
            let description = Description::read(&last)?;
            let parts = description.part_ends.iter().map(|_| OnceLock::new()).collect();
            (description, parts)
        };
        Ok(Self { bundle, description: Arc::new(description), parts })
    }

    /// Checks every part. Returns whether this release can map all their structures, rather than
    /// rebuild them.
    ///
    /// # Errors
    ///
    /// If a part is damaged.
    pub fn verify(&self) -> Result<bool, Error> {
        (0..self.parts.len()).try_fold(true, |all, part| Ok(self.part(part)?.is_current() && all))
    }

    /// The version of the file's format.
    pub fn format_version(&self) -> u32 {
        self.bundle.format_version()
    }

    /// The number of parts.
    pub fn part_count(&self) -> usize {
        self.parts.len()
    }

    /// The bytes given to [`Saver::finish`].
    pub fn metadata(&self) -> &[u8] {
        &self.description.metadata
    }

    /// The length of each record.
    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        let ends = &self.description.ends;
        (0..ends.len()).map(|record| span(ends, record).len())
    }

    /// The patterns. Long fragments, and those of a file that `idm-core` wrote, serve only this file.
    pub fn patterns(&self) -> &Patterns {
        &self.description.patterns
    }

    /// The alphabet. A file that `idm-core` wrote says only what `A` pairs with.
    pub fn alphabet(&self) -> Alphabet {
        self.description.alphabet
    }

    /// The method that was saved; [`Method::Auto`] if the parts differ.
    pub fn method(&self) -> Method {
        self.description.method
    }

    /// Its parameter m, if all parts have the same.
    pub fn tradeoff(&self) -> Option<NonZeroUsize> {
        self.description.tradeoff.and_then(NonZeroUsize::new)
    }

    /// A job with the file's patterns, alphabet and method.
    pub fn job(&self, question: Question) -> Job {
        let job =
            Job::new(self.patterns().clone(), question).with_alphabet(self.description.alphabet);
        job.with_method(self.method(), None)
    }

    fn part_of(&self, record: usize) -> usize {
        self.description.part_ends.partition_point(|&end| end <= record)
    }

    fn part(&self, number: usize) -> Result<&Part, Error> {
        if let Some(part) = self.parts[number].get() {
            return Ok(part);
        }
        let Description { ends, part_ends, patterns, .. } = &*self.description;
        let records = span(part_ends, number);
        let origin = records.start.checked_sub(1).map_or(0, |previous| ends[previous]);
        let ends: Vec<_> = ends[records].iter().map(|end| end - origin).collect();
        let part = Part::read(self.bundle.archive(number)?, patterns)?.checked(&ends)?;
        Ok(self.parts[number].get_or_init(|| part))
    }

    fn has_patterns_of(&self, job: &Job) -> bool {
        let own = &*self.description;
        job.patterns == own.patterns
            && (job.alphabet == own.alphabet || own.patterns.kind == Kind::Stored)
    }

    /// Whether the saved structure answers the job.
    fn serves(&self, job: &Job) -> bool {
        let own = &*self.description;
        let suits =
            job.method == own.method || job.method == Method::Auto && own.method != Method::Approx;
        job.question == Question::Distinct
            && suits
            && job.tradeoff.is_none_or(|m| Some(m) == own.tradeoff)
    }
}

impl Supply for Saved {
    fn ends(&self) -> &[usize] {
        &self.description.ends
    }

    fn bytes(&self) -> u64 {
        size_of_val(self.ends()) as u64
    }

    fn letters<'a>(&'a self, window: Window, buffer: &'a mut Letters) -> Result<Slice<'a>, Error> {
        let placed = place(self.ends(), window)?;
        let number = self.part_of(window.record());
        let first = span(&self.description.part_ends, number).start;
        let origin = span(self.ends(), first).start;
        Ok(self.part(number)?.letters(
            placed.start - origin..placed.end - origin,
            window.record() - first,
            buffer,
        ))
    }

    fn sharing(&self, job: &Job, record: usize) -> Option<Range<usize>> {
        let needs_dictionary = job.patterns.kind == Kind::Stored && job.question != Question::Runs;
        let is_shared = (needs_dictionary || self.serves(job)) && self.has_patterns_of(job);
        is_shared.then(|| span(&self.description.part_ends, self.part_of(record)))
    }

    fn shared_index(&self, worker: &Worker, record: usize, budget: u64) -> Result<Indexed, Error> {
        self.part(self.part_of(record))?.index(worker, self.serves(&worker.job), budget)
    }

    fn dictionary(&self, worker: &Worker, budget: u64) -> Result<Dictionary, Error> {
        if let ([only], true) = (&*self.parts, self.has_patterns_of(&worker.job))
            && let Some(Part::Index(index)) = only.get()
        {
            return Ok(part::with_means(index, &worker.job, budget).dictionary().clone());
        }
        if self.ends().last().is_some_and(|&letters| letters > strutil::MAX_LEN) {
            return Err(idm_core::Error::TextTooLong.into());
        }
        let (mut records, mut buffer) = (Records::new(), Letters::default());
        for (record, length) in self.lengths().enumerate() {
            records.letters.extend_from(self.letters(Window::new(record, 0..length), &mut buffer)?);
            records.begin_record();
        }
        records.dictionary(worker, budget)
    }
}
