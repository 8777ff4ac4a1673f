//! Index files, whose parts each hold whole records.

mod description;
mod marks;
mod part;
mod saver;
mod source;

use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use idm_core::Method;
use store::Bundle;

use self::description::Description;
use self::marks::PartMarks;
use self::part::Part;
pub use self::saver::Saver;
use crate::records::span;
use crate::{Alphabet, Budget, Charge, Error, Job, Patterns, Question};

/// An index file of any release. A part is checked and read when a window first needs it, so a
/// damaged one is an error then, and never a wrong answer. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Saved {
    file: Arc<File>,
}

#[derive(Debug)]
struct File {
    bundle: Bundle,
    /// Its size, unless it is mapped.
    copied_bytes: u64,
    description: Description,
    parts: Vec<OnceLock<Part>>,
    marks: Vec<PartMarks>,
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
        Self::read(Bundle::open(path)?, 0)
    }

    /// Keeps a copy of the content of a file.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(Bundle::from_bytes(bytes)?, bytes.len() as u64)
    }

    fn read(bundle: Bundle, copied_bytes: u64) -> Result<Self, Error> {
        let last = bundle.archive(bundle.archive_count().saturating_sub(1))?;
        let (description, parts): (_, Vec<_>) = if bundle.format_version() == 1 {
            let index = idm_core::SavedIndex::from_archive(last)?;
            let description = Description::of_single(&index)?;
            let part = Part::Index(Box::new(index)).checked(&description.ends)?;
            (description, vec![OnceLock::from(part)])
        } else {
            let description = Description::read(&last)?;
            let parts = description.part_ends.iter().map(|_| OnceLock::new()).collect();
            (description, parts)
        };
        let marks = parts.iter().map(|_| PartMarks::default()).collect();
        Ok(Self { file: Arc::new(File { bundle, copied_bytes, description, parts, marks }) })
    }

    /// Checks every part. Returns whether this release can map all their structures, rather than
    /// rebuild them.
    ///
    /// # Errors
    ///
    /// If a part is damaged.
    pub fn verify(&self) -> Result<bool, Error> {
        (0..self.file.parts.len()).try_fold(true, |all, part| {
            if self.is_filtered() {
                self.read_marks(part)?;
            }
            Ok(self.part(part)?.is_current() && all)
        })
    }

    /// The version of the file's format.
    pub fn format_version(&self) -> u32 {
        self.file.bundle.format_version()
    }

    /// The number of parts.
    pub fn part_count(&self) -> usize {
        self.file.parts.len()
    }

    /// The bytes given to [`Saver::finish`].
    pub fn metadata(&self) -> &[u8] {
        &self.file.description.metadata
    }

    /// The length of each record.
    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        let ends = &self.file.description.ends;
        (0..ends.len()).map(|record| span(ends, record).len())
    }

    /// The patterns. Long fragments, and those of a file that `idm-core` wrote, serve only this file.
    pub fn patterns(&self) -> &Patterns {
        &self.file.description.patterns
    }

    /// Whether a filter dropped some of the patterns. The file then holds what that kept.
    pub(crate) fn is_filtered(&self) -> bool {
        self.file.description.is_filtered
    }

    /// The alphabet. A file that `idm-core` wrote says only what `A` pairs with.
    pub fn alphabet(&self) -> Alphabet {
        self.file.description.alphabet
    }

    /// The method that was saved; [`Method::Auto`] if the parts differ.
    pub fn method(&self) -> Method {
        self.file.description.method
    }

    /// Its parameter m, if all parts have the same.
    pub fn tradeoff(&self) -> Option<NonZeroUsize> {
        self.file.description.tradeoff.and_then(NonZeroUsize::new)
    }

    /// A job with the file's patterns, alphabet and filter, and with its method unless the question
    /// asks for times or a fraction, which the saved structure does not tell.
    pub fn job(&self, question: Question) -> Job {
        let method = match question {
            Question::DistinctTimes(_) | Question::DistinctByPattern(_) | Question::Fraction(_) => {
                Method::Auto
            }
            Question::Distinct
            | Question::Count
            | Question::CountByPattern
            | Question::Exists
            | Question::Cover
            | Question::Complexity(_)
            | Question::Report
            | Question::ReportDistinct
            | Question::ReportCounts
            | Question::ReportMerged
            | Question::Runs
            | Question::SelectedRuns(_) => self.method(),
        };
        let job = Job::new(self.patterns().clone(), question).with_alphabet(self.alphabet());
        job.with_method(method, None).with_filter_of(self)
    }

    /// Whether the two are clones.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.file, &other.file)
    }

    /// Charges what is not mapped, once for all its shelves.
    pub(crate) fn charge(&self, budget: &Budget) -> Arc<Charge> {
        let ends = size_of_val(&self.file.description.ends[..]) as u64;
        budget.charge_once(&self.file, self.file.copied_bytes + ends)
    }

    fn part_of(&self, record: usize) -> usize {
        self.file.description.part_ends.partition_point(|&end| end <= record)
    }

    fn records_of_part(&self, part: usize) -> Range<usize> {
        span(&self.file.description.part_ends, part)
    }

    /// Where a part lies, were all records put end to end.
    fn letters_of_part(&self, part: usize) -> Range<usize> {
        let (ends, records) = (&self.file.description.ends, self.records_of_part(part));
        let before = |record: usize| record.checked_sub(1).map_or(0, |previous| ends[previous]);
        before(records.start)..before(records.end)
    }

    /// Where its records end, from its own start.
    fn ends_in_part(&self, part: usize) -> Vec<usize> {
        let (ends, origin) = (&self.file.description.ends, self.letters_of_part(part).start);
        ends[self.records_of_part(part)].iter().map(|end| end - origin).collect()
    }

    fn archive_of(&self, part: usize) -> usize {
        if self.is_filtered() { 2 * part } else { part }
    }

    fn part(&self, number: usize) -> Result<&Part, Error> {
        let File { bundle, description, parts, .. } = &*self.file;
        if let Some(part) = parts[number].get() {
            return Ok(part);
        }
        let archive = bundle.archive(self.archive_of(number))?;
        let part = Part::read(archive, description.part_kinds[number])?;
        let part = part.checked(&self.ends_in_part(number))?;
        Ok(parts[number].get_or_init(|| part))
    }
}
