//! Given strings, on their way from files and lists into one packed copy.

use std::path::PathBuf;

use idm_io::{GivenPattern, Letters, PatternReader, Source, Spelling};
use idm_scan::{Charge, Notation, Patterns, PatternsBuilder};

use super::titles::Titles;
use crate::input::Bases;
use crate::letters::LetterBuffer;
use crate::{Alphabet, Context, Error, Input, Progress, Result, Warning};

/// The budget and the wish to stop are looked at once in so many bytes of patterns.
const BYTES_PER_LOOK: usize = 1 << 14;

/// Given strings, which make a [`Dictionary`](crate::Dictionary).
///
/// A column is titled by the string as it was written in a file or typed, and by its letters if it
/// came from a list.
#[derive(Clone, Debug, Default)]
pub struct Strings {
    pattern_file: Option<PathBuf>,
    group_file: Option<PathBuf>,
    typed: Vec<Vec<u8>>,
    /// A list, end to end: bytes that are still to be spelled, unless `is_spelled`.
    listed: LetterBuffer,
    ends: Vec<usize>,
    is_spelled: bool,
    names: Option<Vec<String>>,
}

impl Strings {
    /// A list of strings, which are read by the rules of the input.
    pub fn of_texts(texts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut strings = Self::default();
        for text in texts {
            strings.listed.extend(Letters::Bytes(text.as_ref()));
            strings.ends.push(strings.listed.len());
        }
        strings
    }

    /// A list of strings of these lengths, whose bytes or code points lie end to end, and are taken
    /// as they stand.
    ///
    /// # Errors
    ///
    /// If the lengths do not add up to the letters.
    pub fn of_letters(
        letters: Letters<'_>,
        lengths: impl IntoIterator<Item = usize>,
    ) -> Result<Self> {
        let mut strings = Self { is_spelled: true, ..Self::default() };
        strings.ends = strings.listed.extend_by_lengths(letters, lengths)?;
        Ok(strings)
    }

    /// Those of a file, if there is one, and then some that a person typed. Among those, a list of
    /// sequences with commas in it is refused, since it was meant as several.
    pub fn typed(file: Option<PathBuf>, typed: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let typed = typed.into_iter().map(|string| string.as_ref().to_vec()).collect();
        Self { pattern_file: file, typed, ..Self::default() }
    }

    /// Puts each string of a list in the group of its name.
    ///
    /// # Panics
    ///
    /// Unless it is a list, with a name for each string.
    #[must_use]
    pub fn in_groups(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let names: Vec<_> = names.into_iter().map(Into::into).collect();
        let is_list = self.pattern_file.is_none() && self.typed.is_empty();
        assert!(is_list && names.len() == self.ends.len(), "each string of a list needs a name");
        Self { names: Some(names), ..self }
    }

    pub(super) fn of_group_file(path: PathBuf) -> Self {
        Self { group_file: Some(path), ..Self::default() }
    }

    pub(super) fn has_groups(&self) -> bool {
        self.group_file.is_some() || self.names.is_some()
    }

    pub(super) fn read(
        &self,
        input: &Input,
        spelling: &mut Spelling,
        bases: Bases,
        notation: Notation,
        mismatches: usize,
    ) -> Result<(Patterns, Titles)> {
        let (options, context) = (input.options(), &input.context);
        context.show(Progress::Stage("reading the patterns"));
        let mut reader = PatternReader::new(&options).motifs(notation != Notation::Literal);
        let mut packer = Packer {
            builder: PatternsBuilder::new(),
            titles: Titles::new(bases),
            notation,
            mismatches,
            memory: context.budget().charge("keeping the patterns", 0)?,
            unseen_bytes: 0,
            context,
        };
        if let Some(path) = &self.group_file {
            reader
                .read_groups(Source::open(path, &options)?, spelling, |it| packer.written(&it))?;
        }
        if let Some(path) = &self.pattern_file {
            reader
                .read_patterns(Source::open(path, &options)?, spelling, |it| packer.written(&it))?;
        }
        for string in &self.typed {
            reader.read_argument(string, spelling, |it| packer.written(&it))?;
        }
        let mut start = 0;
        for (place, &end) in self.ends.iter().enumerate() {
            let name = self.names.as_ref().map(|names| names[place].as_str());
            match self.listed.get(start..end) {
                Letters::Bytes(text) if !self.is_spelled => {
                    reader.read_string(name, text, spelling, |it| packer.listed(&it))?;
                }
                letters => {
                    packer.check(letters)?;
                    packer.push(name, letters)?;
                }
            }
            start = end;
        }
        context.warn_of(reader.take_warnings());
        packer.charge()?;
        let patterns = packer.builder.finish();
        let is_any_given = options == options.clone().alphabet(Alphabet::Any);
        if notation == Notation::Protein && is_any_given && resemble_dna_motifs(&patterns) {
            context.warn(Warning::ProteinCodes);
        }
        Ok((patterns, packer.titles))
    }
}

/// Whether all letters are codes of DNA, some stand for several bases, and most are bases or `N`.
/// The last tells `RGATCY` from a peptide such as `RGD`.
fn resemble_dna_motifs(patterns: &Patterns) -> bool {
    let (mut bases, mut wildcards, mut other_codes) = (0_u64, 0, 0);
    let strings = (0..patterns.group_count()).flat_map(|group| patterns.spell_group(group));
    for letter in strings.flatten().filter_map(char::from_u32).filter(char::is_ascii_alphabetic) {
        match letter.to_ascii_uppercase() {
            'A' | 'C' | 'G' | 'T' | 'U' => bases += 1,
            'N' => wildcards += 1,
            'R' | 'Y' | 'S' | 'W' | 'K' | 'M' | 'B' | 'D' | 'H' | 'V' => other_codes += 1,
            _ => return false,
        }
    }
    wildcards + other_codes > 0 && bases + wildcards > other_codes
}

struct Packer<'a> {
    builder: PatternsBuilder,
    titles: Titles,
    notation: Notation,
    mismatches: usize,
    memory: Charge,
    /// Since the last look at the budget.
    unseen_bytes: usize,
    context: &'a Context,
}

impl Packer<'_> {
    #[inline]
    fn written(&mut self, pattern: &GivenPattern<'_>) -> Result<()> {
        if pattern.name().is_none() {
            self.titles.note(self.builder.len(), pattern);
        }
        self.listed(pattern)
    }

    #[inline]
    fn listed(&mut self, pattern: &GivenPattern<'_>) -> Result<()> {
        self.check(pattern.letters()).map_err(|cause| Error::from(pattern.error(cause)))?;
        self.push(pattern.name(), pattern.letters())
    }

    #[inline]
    fn check(&self, letters: Letters<'_>) -> Result<(), idm_scan::Error> {
        match letters {
            _ if self.notation == Notation::Literal && self.mismatches == 0 => Ok(()),
            Letters::Bytes(letters) => self.notation.check(letters, self.mismatches),
            Letters::Wide(letters) => self.notation.check(letters, self.mismatches),
        }
    }

    #[inline]
    fn push(&mut self, name: Option<&str>, letters: Letters<'_>) -> Result<()> {
        match (name, letters) {
            (None, Letters::Bytes(letters)) => self.builder.push(letters),
            (None, Letters::Wide(letters)) => self.builder.push(letters),
            (Some(name), Letters::Bytes(letters)) => self.builder.push_named(name, letters),
            (Some(name), Letters::Wide(letters)) => self.builder.push_named(name, letters),
        }?;
        self.unseen_bytes += letters.len() + name.map_or(0, str::len);
        if self.unseen_bytes >= BYTES_PER_LOOK { self.charge() } else { Ok(()) }
    }

    fn charge(&mut self) -> Result<()> {
        self.unseen_bytes = 0;
        self.context.check_wanted()?;
        Ok(self.memory.resize(self.builder.peak_bytes() + self.titles.bytes())?)
    }
}
