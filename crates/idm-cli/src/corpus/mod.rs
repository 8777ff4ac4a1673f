//! The user's text: its letters, what they stand for, and the names of its records.

mod metadata;
mod normalize;
mod plain;
pub(crate) mod records;
pub(crate) mod spelling;
pub(crate) mod vocabulary;

use std::sync::Arc;

use anyhow::{Context, Result};
use clap::ValueEnum;
use idm_core::Text;

use self::metadata::Metadata;
use self::records::Records;
use self::spelling::{Spelling, Unit};
use self::vocabulary::Vocabulary;
use crate::arguments::input::InputArguments;
use crate::error::{Place, ensure_usage, quoted};
use crate::read::allowance::Allowance;
use crate::read::format::Format;
use crate::read::lines::Lines;
use crate::read::sequences::Sequences;
use crate::read::source::Source;

/// Which letters a generated pattern or a run may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Alphabet {
    Dna,
    Any,
}

/// A text with all that is needed to speak of it in the user's terms.
pub(crate) struct Corpus {
    pub(crate) text: Text,
    pub(crate) records: Arc<Records>,
    pub(crate) spelling: Spelling,
    pub(crate) alphabet: Alphabet,
}

impl Corpus {
    /// Reads FASTA, FASTQ or plain text.
    pub(crate) fn read(
        mut source: Source,
        options: &InputArguments,
        allowance: Allowance,
    ) -> Result<Self> {
        let format = match options.format {
            Some(format) => format,
            None => Format::of(&mut source, options.encoding)?,
        };
        match format {
            Format::Text => Self::read_plain(source, options, allowance),
            Format::Fasta => {
                Self::read_sequences(source, Sequences::from_fasta, options, allowance)
            }
            Format::Fastq => {
                Self::read_sequences(source, Sequences::from_fastq, options, allowance)
            }
        }
    }

    /// Joins a saved text to the metadata that was saved with it. Also returns the description of
    /// the dictionary.
    pub(crate) fn restore(text: Text, metadata: &[u8]) -> Result<(Self, String)> {
        let Metadata { spelling, alphabet, dictionary, names } = metadata::decode(metadata)?;
        Ok((Self::new(text, names, spelling, alphabet)?, dictionary))
    }

    /// What [`restore`](Self::restore) needs beside the text.
    pub(crate) fn metadata(&self, dictionary: &str) -> Vec<u8> {
        metadata::encode(&self.spelling, self.alphabet, dictionary, self.records.names())
    }

    /// How the text was read, as pairs of a key and a value.
    pub(crate) fn settings(&self) -> [(&'static str, &'static str); 3] {
        metadata::settings(&self.spelling, self.alphabet)
    }

    fn new(text: Text, names: Vocabulary, spelling: Spelling, alphabet: Alphabet) -> Result<Self> {
        let spans = (0..text.record_count()).map(|record| text.record(record)).collect();
        Ok(Self { records: Arc::new(Records::new(names, spans)?), text, spelling, alphabet })
    }

    fn read_plain(source: Source, options: &InputArguments, allowance: Allowance) -> Result<Self> {
        let mut spelling =
            Spelling::new(Some(options.unit.unwrap_or(Unit::Char)), options.ignore_case);
        let alphabet = options.alphabet.unwrap_or(Alphabet::Any);
        ensure_usage!(
            alphabet == Alphabet::Any || !spelling.has_vocabulary(),
            "--alphabet dna does not apply to {}",
            spelling.unit_name()
        );
        let text = plain::read(source, options.encoding, allowance, &mut spelling)?;
        let mut names = Vocabulary::default();
        names.intern("text");
        Self::new(restrict(text, alphabet), names, spelling, alphabet)
    }

    fn read_sequences(
        source: Source,
        parse: fn(&mut Lines) -> Result<Sequences>,
        options: &InputArguments,
        allowance: Allowance,
    ) -> Result<Self> {
        let file = source.name().to_owned();
        ensure_usage!(
            options.unit.is_none(),
            "{file} is read as sequences, and --unit is for plain text; add --format text"
        );
        let mut sequences = parse(&mut Lines::kept(source, options.encoding, allowance)?)?;
        let names = unique_names(&sequences, &file)?;
        let spelling = Spelling::new(None, !options.case_sensitive);
        if spelling.folds_case {
            sequences.letters.make_ascii_uppercase();
        }
        let alphabet = options.alphabet.unwrap_or_else(|| guess_alphabet(&sequences.letters));
        let text = Text::from_records(sequences.records()).context(file)?;
        Self::new(restrict(text, alphabet), names, spelling, alphabet)
    }
}

fn unique_names(sequences: &Sequences, file: &str) -> Result<Vocabulary> {
    let mut names = Vocabulary::default();
    for (record, header) in sequences.headers.iter().enumerate() {
        let place = Place { file, line: header.line };
        if header.name.is_empty() {
            return Err(place.error("the header has no name"));
        }
        let first = names.intern(&header.name);
        if first != record {
            return Err(place.error(format!(
                "duplicate record name {}, first on line {}; `seqkit rename` makes names unique",
                quoted(&header.name),
                sequences.headers[first].line
            )));
        }
    }
    Ok(names)
}

fn is_base(letter: u8) -> bool {
    matches!(letter.to_ascii_uppercase(), b'A' | b'C' | b'G' | b'T' | b'U')
}

fn guess_alphabet(letters: &[u8]) -> Alphabet {
    let is_usual: [bool; 256] =
        std::array::from_fn(|letter| is_base(letter as u8) || b"Nn".contains(&(letter as u8)));
    let usual = letters.iter().filter(|&&letter| is_usual[usize::from(letter)]).count();
    if 10 * usual as u64 >= 9 * letters.len() as u64 { Alphabet::Dna } else { Alphabet::Any }
}

fn restrict(text: Text, alphabet: Alphabet) -> Text {
    match alphabet {
        Alphabet::Dna => text.with_barriers(|letter| !u8::try_from(letter).is_ok_and(is_base)),
        Alphabet::Any => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nine_usual_letters_in_ten_make_dna() {
        assert_eq!(guess_alphabet(b"ACGTUNacnR"), Alphabet::Dna);
        assert_eq!(guess_alphabet(b"ACGTUNacR"), Alphabet::Any);
    }
}
