//! Literal patterns, from the command line or from a file.

use std::ffi::OsString;

use anyhow::{Context, Result, ensure};
use encoding_rs::Encoding;

use super::allowance::{Allowance, ENTRY_BYTES};
use super::format::Format;
use super::lines::{Line, Lines};
use super::sequences::Sequences;
use super::source::Source;
use crate::corpus::spelling::{Spelling, Unit};
use crate::corpus::vocabulary::Vocabulary;
use crate::error::{Doubt, Place, quoted};

/// Patterns in the letters of a text, end to end.
pub(crate) struct Patterns<'a> {
    spelling: &'a Spelling,
    /// Words or lines that the text lacks. They take the letters after the text's own.
    unknown: Vocabulary,
    letters: Vec<u32>,
    ends: Vec<usize>,
    first_doubt: Option<Doubt>,
}

impl<'a> Patterns<'a> {
    pub(crate) fn new(spelling: &'a Spelling) -> Self {
        Self {
            spelling,
            unknown: Vocabulary::default(),
            letters: Vec::new(),
            ends: Vec::new(),
            first_doubt: None,
        }
    }

    pub(crate) fn add_arguments(&mut self, arguments: &[OsString]) -> Result<()> {
        for argument in arguments {
            let describe = || format!("--pattern {}", quoted(&argument.to_string_lossy()));
            self.add(argument.as_encoded_bytes()).with_context(describe)?;
        }
        Ok(())
    }

    /// Adds each record of a FASTA file, or each line of another file that is not blank.
    pub(crate) fn add_file(
        &mut self,
        mut source: Source,
        encoding: Option<&'static Encoding>,
        allowance: Allowance,
    ) -> Result<()> {
        // FASTA drops white space, so it cannot spell words or lines.
        let is_fasta =
            !self.spelling.has_vocabulary() && Format::of(&mut source, encoding)? == Format::Fasta;
        if self.spelling.unit() == Some(Unit::Byte) && !is_fasta {
            return self.add_undecoded_lines(source, allowance);
        }
        let mut lines = Lines::kept(source, encoding, allowance)?;
        if is_fasta {
            let sequences = Sequences::from_fasta(&mut lines)?;
            for (header, letters) in sequences.headers.iter().zip(sequences.records()) {
                let place = Place { line: header.line, ..lines.place() };
                self.add(letters).map_err(|cause| place.error(cause))?;
            }
            self.first_doubt = sequences.doubt(!self.spelling.keeps_spaces()).map(|doubt| Doubt {
                reason: format!("{}; a file that starts with `>` is FASTA", doubt.reason),
                ..doubt
            });
            return Ok(());
        }
        while let Some(line) = lines.next_line()? {
            if !line.text.trim().is_empty() {
                self.add(line.text.as_bytes()).map_err(|cause| line.place.error(cause))?;
                if self.first_doubt.is_none() {
                    self.first_doubt = self.doubt_of(&line);
                }
                lines.spend(ENTRY_BYTES)?;
            }
        }
        Ok(())
    }

    /// The first line of the file that is more likely a slip than meant.
    pub(crate) fn first_doubt(&self) -> Option<&Doubt> {
        self.first_doubt.as_ref()
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.letters[start..end])
    }

    fn doubt_of(&self, line: &Line<'_>) -> Option<Doubt> {
        let reason = if self.spelling.keeps_spaces() && line.text.ends_with(char::is_whitespace) {
            "white space at the end is part of the pattern"
        } else if self.spelling.unit().is_none() && line.text.trim().contains(char::is_whitespace) {
            "white space is dropped, so the whole line is one pattern"
        } else {
            return None;
        };
        Some(Doubt { line: line.place.line, reason: reason.into() })
    }

    fn add_undecoded_lines(&mut self, mut source: Source, mut allowance: Allowance) -> Result<()> {
        let bytes = source.read_all(|count| allowance.spend(count))?;
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r'));
        lines.filter(|line| !line.trim_ascii().is_empty()).try_for_each(|line| self.add(line))
    }

    fn add(&mut self, pattern: &[u8]) -> Result<()> {
        let start = self.letters.len();
        self.spelling.spell_pattern(pattern, &mut self.unknown, &mut self.letters)?;
        ensure!(self.letters.len() > start, "the pattern holds no {}", self.spelling.unit_name());
        self.ends.push(self.letters.len());
        Ok(())
    }
}
