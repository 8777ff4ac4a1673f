//! Files of format 3 with one part, whose patterns `idm-scan` searched for.
//!
//! They stand in for a single index of strings, squares or palindromes, so they open as one. The
//! layouts are those of "Bundles" and "The description" in `docs/index-file.md`, which never change.

use store::Error::{Damaged, InParts};
use store::{Archive, Array, Bundle, SectionReader};

use super::{FOREIGN, SavedIndex};
use crate::{Dictionary, Error, Method, Text};

const FORMAT_VERSION: u32 = 3;
const DESCRIPTION_LAYOUT: u32 = 2;
const LETTERS_LAYOUT: u32 = 1;

const PART_OF_INDEX: u8 = 0;
const PART_OF_OCCURRENCES: u8 = 1;

const SQUARES: u64 = 2;
const PALINDROMES: u64 = 3;
const DNA_PALINDROMES: u64 = 4;
const STRINGS: u64 = 5;
const PACKED_STRINGS: u64 = 7;

const BASES: &[u8] = b"ACGTUacgtu";

const CONTRADICTION: store::Error = Damaged("the description contradicts itself or its part");

enum Kind {
    Squares,
    Palindromes,
    DnaPalindromes,
    Strings { letters: Array<u32>, ends: Array<u64> },
}

struct Description {
    kind: Kind,
    shortest: usize,
    longest: usize,
    both_strands: bool,
    is_dna: bool,
    pairs_with_uracil: bool,
    record_ends: Array<u64>,
    metadata: Array<u8>,
    part_kinds: Array<u8>,
}

/// Fails with [`InParts`] for any other bundle.
pub(super) fn read(bundle: &Bundle) -> Result<SavedIndex, Error> {
    // A second part, or the marks of a filter, would be a third archive.
    if bundle.format_version() != FORMAT_VERSION || bundle.archive_count() != 2 {
        return Err(InParts.into());
    }
    let description = Description::read(&bundle.archive(1)?)?;
    let (part, metadata) = (bundle.archive(0)?, description.metadata.clone());
    let format_version = FORMAT_VERSION;
    match description.part_kinds[..] {
        [PART_OF_INDEX] => {
            Ok(SavedIndex { format_version, metadata, ..SavedIndex::from_archive(part)? })
        }
        [PART_OF_OCCURRENCES] => Ok(SavedIndex {
            format_version,
            dictionary: description.dictionary(&description.text(&part)?)?,
            archive: part,
            method: Method::Occurrences,
            tradeoff: None,
            metadata,
            is_current: false,
        }),
        _ => Err(FOREIGN),
    }
}

impl Description {
    fn read(archive: &Archive) -> Result<Self, Error> {
        let section = &mut archive.section(0)?;
        if section.layout() != DESCRIPTION_LAYOUT {
            return Err(FOREIGN);
        }
        let (kind, shortest, longest) = (section.take()?, section.take()?, section.take()?);
        let both_strands = section.take()?;
        let kind = read_kind(kind, section)?;
        let (is_dna, pairs_with_uracil) = (section.take()?, section.take()?);
        let (_method, _tradeoff): (Array<u8>, Option<usize>) = (section.take()?, section.take()?);
        let (record_ends, _part_ends): (_, Array<u64>) = (section.take()?, section.take()?);
        Ok(Self {
            kind,
            shortest,
            longest,
            both_strands,
            is_dna,
            pairs_with_uracil,
            record_ends,
            metadata: section.take()?,
            part_kinds: section.take()?,
        })
    }

    fn text(&self, part: &Archive) -> Result<Text, Error> {
        let mut plain = part.section(0)?;
        if plain.layout() != LETTERS_LAYOUT {
            return Err(FOREIGN);
        }
        let (narrow, wide): (Array<u8>, Array<u32>) = (plain.take()?, plain.take()?);
        let mut text = if wide.is_empty() {
            Text::from_records(split(&narrow, &self.record_ends)?)?
        } else {
            Text::from_records(split(&wide, &self.record_ends)?)?
        };
        if self.both_strands || matches!(self.kind, Kind::DnaPalindromes) {
            text = text.with_uracil(self.pairs_with_uracil);
        }
        let is_base = |letter| BASES.iter().any(|&base| letter == u32::from(base));
        Ok(text.with_barriers(|letter| self.is_dna && !is_base(letter)))
    }

    fn dictionary(&self, text: &Text) -> Result<Dictionary, Error> {
        let all = match &self.kind {
            Kind::Squares => Dictionary::squares(text)?,
            Kind::Palindromes => Dictionary::palindromes(text)?,
            Kind::DnaPalindromes => Dictionary::dna_palindromes(text)?,
            Kind::Strings { letters, ends } => {
                Dictionary::from_strings(text, split(letters, ends)?)?
            }
        };
        let kept = all.with_lengths(self.shortest..=self.longest)?;
        if self.both_strands { kept.both_strands() } else { Ok(kept) }
    }
}

/// Groups, motifs and mismatches make no [`Dictionary`], and fail with [`InParts`].
fn read_kind(kind: u64, section: &mut SectionReader) -> Result<Kind, store::Error> {
    let strings = match kind {
        SQUARES => return Ok(Kind::Squares),
        PALINDROMES => return Ok(Kind::Palindromes),
        DNA_PALINDROMES => return Ok(Kind::DnaPalindromes),
        STRINGS => Kind::Strings { letters: section.take()?, ends: section.take()? },
        PACKED_STRINGS => read_packed(section)?,
        _ => return Err(InParts),
    };
    let (_groups, _names): (Array<u32>, Array<u8>) = (section.take()?, section.take()?);
    let is_named = !section.take::<Array<u64>>()?.is_empty();
    let (notation, mismatches): (u64, u64) =
        if kind == PACKED_STRINGS { (section.take()?, section.take()?) } else { (0, 0) };
    if is_named || notation != 0 || mismatches != 0 { Err(InParts) } else { Ok(strings) }
}

fn read_packed(section: &mut SectionReader) -> Result<Kind, store::Error> {
    let (count, length): (usize, usize) = (section.take()?, section.take()?);
    let (mut ends, width): (Array<u64>, u64) = (section.take()?, section.take()?);
    let letters: Array<u32> = match width {
        2 => {
            let (fourth, words): (u64, Array<u64>) = (section.take()?, section.take()?);
            let bases = [b'A', b'C', fourth as u8, b'G'].map(u32::from);
            let unpack =
                |&word: &u64| (0..32).map(move |at| bases[(word >> (2 * at)) as usize % 4]);
            words.iter().flat_map(unpack).take(length).collect()
        }
        8 => section.take::<Array<u8>>()?.iter().map(|&letter| u32::from(letter)).collect(),
        32 => section.take()?,
        _ => return Err(CONTRADICTION),
    };
    if letters.len() != length || count > length {
        return Err(CONTRADICTION);
    }
    if ends.is_empty() {
        ends = (1..=count).map(|strings| (length / count * strings) as u64).collect();
    }
    Ok(Kind::Strings { letters, ends })
}

/// Cuts all of `letters` at `ends`.
fn split<'a, L>(
    letters: &'a [L],
    ends: &'a [u64],
) -> Result<impl Iterator<Item = &'a [L]>, store::Error> {
    if !ends.is_sorted() || ends.last().map_or(0, |&end| end) != letters.len() as u64 {
        return Err(CONTRADICTION);
    }
    let starts = [&0].into_iter().chain(ends);
    Ok(starts.zip(ends).map(|(&start, &end)| &letters[start as usize..end as usize]))
}
