//! What an index file says of itself. These layouts never change, and `idm-core` reads them too.

use idm_core::{Method, SavedIndex};
use store::Error::Damaged;
use store::{Archive, Array, Section, SectionReader};

use crate::patterns::Kind;
use crate::{Alphabet, Error, Job, Patterns};

const LAYOUT: u32 = 1;

/// In format 3 it also tells the kind of each part, and whether there is a filter.
const LAYOUT_OF_FORMAT_3: u32 = 2;

/// Ends the metadata of a single index that has a description.
const MARK: &[u8; 8] = b"idm-scan";

pub(super) const FOREIGN: Error =
    Error::Index(idm_core::Error::unsupported("the file", "is of a later release"));

#[derive(Debug)]
pub(super) struct Description {
    pub(super) patterns: Patterns,
    pub(super) alphabet: Alphabet,
    pub(super) method: Method,
    pub(super) tradeoff: Option<usize>,
    /// Where each record ends, were they put end to end.
    pub(super) ends: Vec<usize>,
    /// The record after the last of each part.
    pub(super) part_ends: Vec<usize>,
    pub(super) part_kinds: Vec<PartKind>,
    /// Whether each part is followed by the marks of its letters.
    pub(super) is_filtered: bool,
    /// Empty until the file is read.
    pub(super) metadata: Array<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PartKind {
    Index = 0,
    Hits = 1,
}

impl Description {
    /// That of a file with no parts yet.
    pub(super) fn of_job(job: &Job) -> Self {
        Self {
            patterns: job.patterns.clone(),
            alphabet: job.alphabet,
            method: job.method,
            tradeoff: job.tradeoff,
            ends: Vec::new(),
            part_ends: Vec::new(),
            part_kinds: Vec::new(),
            is_filtered: job.has_filter(),
            metadata: Array::default(),
        }
    }

    /// Adds a part whose records end at `ends`, from its own start.
    pub(super) fn add_part(
        &mut self,
        ends: &[usize],
        kind: PartKind,
        method: Method,
        tradeoff: Option<usize>,
    ) {
        let is_first = self.part_ends.is_empty();
        self.method = if is_first || self.method == method { method } else { Method::Auto };
        self.tradeoff = tradeoff.filter(|_| is_first || self.tradeoff == tradeoff);
        let origin = self.ends.last().copied().unwrap_or(0);
        self.ends.extend(ends.iter().map(|end| origin + end));
        self.part_ends.push(self.ends.len());
        self.part_kinds.push(kind);
    }

    /// The memory of its list of records, and of the copy that is written.
    pub(super) fn bytes_to_write(&self) -> u64 {
        ((self.ends.capacity() + self.ends.len()) * size_of::<u64>()) as u64
    }

    pub(super) fn write(
        &self,
        output: impl std::io::Write,
        format_version: u32,
        metadata: &[u8],
    ) -> Result<(), Error> {
        let layout = if format_version >= 3 { LAYOUT_OF_FORMAT_3 } else { LAYOUT };
        let mut section = Section::new(layout);
        self.patterns.write(&mut section);
        section.put(&self.alphabet.is_bases_only());
        section.put(&self.alphabet.has_uracil());
        section.put(&Array::from(self.method.name().as_bytes().to_vec()));
        section.put(&self.tradeoff);
        section.put(&numbers(&self.ends));
        section.put(&numbers(&self.part_ends));
        section.put(&Array::from(metadata.to_vec()));
        if layout == LAYOUT_OF_FORMAT_3 {
            section.put(&self.part_kinds.iter().map(|&kind| kind as u8).collect::<Array<u8>>());
            section.put(&self.is_filtered);
        }
        Ok(Archive::write(output, &[section])?)
    }

    pub(super) fn read(archive: &Archive) -> Result<Self, Error> {
        let section = &mut archive.section(0)?;
        if ![LAYOUT, LAYOUT_OF_FORMAT_3].contains(&section.layout()) {
            return Err(FOREIGN);
        }
        let mut description = Self {
            patterns: Patterns::read(section)?.ok_or(FOREIGN)?,
            alphabet: if section.take()? { Alphabet::DNA } else { Alphabet::ANY }
                .with_uracil(section.take()?),
            method: String::from_utf8_lossy(&section.take::<Array<u8>>()?)
                .parse()
                .or(Err(FOREIGN))?,
            tradeoff: section.take()?,
            ends: read_ends(section)?,
            part_ends: read_ends(section)?,
            metadata: section.take()?,
            part_kinds: Vec::new(),
            is_filtered: false,
        };
        if section.layout() == LAYOUT_OF_FORMAT_3 {
            let kind =
                |&number: &u8| [PartKind::Index, PartKind::Hits].get(usize::from(number)).copied();
            let kinds: Option<_> = section.take::<Array<u8>>()?.iter().map(kind).collect();
            description.part_kinds = kinds.ok_or(FOREIGN)?;
            description.is_filtered = section.take()?;
        } else {
            let has_variants = description.patterns.has_variants();
            let kind = if has_variants { PartKind::Hits } else { PartKind::Index };
            description.part_kinds = vec![kind; description.part_ends.len()];
        }
        let is_sound = description.part_ends.last() == Some(&description.ends.len())
            && description.part_kinds.len() == description.part_ends.len();
        is_sound.then_some(description).ok_or(Damaged("the parts contradict the records").into())
    }

    /// The metadata for a file of one index: the caller's, and then the rest of the description.
    pub(super) fn after_metadata(&self, own: &[u8]) -> Result<Vec<u8>, Error> {
        let mut metadata = own.to_vec();
        self.write(&mut metadata, 1, &[])?;
        metadata.extend((own.len() as u64).to_le_bytes().iter().chain(MARK));
        Ok(metadata)
    }

    pub(super) fn of_single(index: &SavedIndex) -> Result<Self, Error> {
        let Some((rest, &length)) =
            index.metadata().strip_suffix(MARK).and_then(<[u8]>::split_last_chunk)
        else {
            let text = index.dictionary().text();
            let ends: Vec<_> =
                (0..text.record_count()).map(|record| text.record(record).end - record).collect();
            return Ok(Self {
                patterns: Patterns::of(Kind::Stored),
                alphabet: Alphabet::ANY.with_uracil(text.pairs_with_uracil()),
                method: index.method(),
                tradeoff: index.tradeoff(),
                part_ends: vec![ends.len()],
                ends,
                part_kinds: vec![PartKind::Index],
                is_filtered: false,
                metadata: index.metadata().to_vec().into(),
            });
        };
        let split = rest.split_at_checked(u64::from_le_bytes(length) as usize);
        let (own, archive) = split.ok_or(Damaged("the metadata overruns its place"))?;
        let description = Self::read(&Archive::from_bytes(archive)?)?;
        Ok(Self {
            metadata: own.to_vec().into(),
            part_ends: vec![description.ends.len()],
            part_kinds: vec![PartKind::Index],
            is_filtered: false,
            ..description
        })
    }
}

fn numbers(numbers: &[usize]) -> Array<u64> {
    numbers.iter().map(|&number| number as u64).collect()
}

fn read_ends(section: &mut SectionReader) -> Result<Vec<usize>, store::Error> {
    let ends: Vec<_> = section.take::<Array<u64>>()?.iter().map(|&end| end as usize).collect();
    ends.is_sorted().then_some(ends).ok_or(Damaged("a list of ends is out of order"))
}
