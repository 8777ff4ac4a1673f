//! The user's text: its letters, what they stand for, and the names of its records.

mod alphabet;
mod metadata;
mod normalize;
mod plain;
pub(crate) mod records;
pub(crate) mod spelling;
pub(crate) mod vocabulary;

use std::sync::Arc;

use anyhow::{Context, Result};
use idm_core::Text;

pub(crate) use self::alphabet::Alphabet;
use self::alphabet::resembles_dna;
use self::metadata::Metadata;
use self::records::Records;
use self::spelling::{Spelling, Unit};
use self::vocabulary::Vocabulary;
use crate::arguments::input::InputArguments;
use crate::console::Console;
use crate::error::{Place, ensure_usage, quoted};
use crate::read::allowance::Allowance;
use crate::read::format::Format;
use crate::read::lines::Lines;
use crate::read::sequences::{Sequences, TEXT_HINT};
use crate::read::source::Source;

/// A text with all that is needed to speak of it in the user's terms.
pub(crate) struct Corpus {
    pub(crate) text: Text,
    pub(crate) records: Arc<Records>,
    pub(crate) spelling: Spelling,
    pub(crate) alphabet: Alphabet,
}

impl Corpus {
    /// Reads FASTA, FASTQ or plain text, and warns where a guess about it may be wrong.
    pub(crate) fn read(
        mut source: Source,
        options: &InputArguments,
        allowance: Allowance,
        console: &Console,
    ) -> Result<Self> {
        let format = match options.format {
            Some(format) => format,
            None => Format::of(&mut source, options.encoding)?,
        };
        match format {
            Format::Text => Self::read_plain(source, options, allowance, console),
            Format::Fasta => {
                Self::read_sequences(source, Sequences::from_fasta, options, allowance, console)
            }
            Format::Fastq => {
                Self::read_sequences(source, Sequences::from_fastq, options, allowance, console)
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

    fn read_plain(
        source: Source,
        options: &InputArguments,
        allowance: Allowance,
        console: &Console,
    ) -> Result<Self> {
        let mut spelling =
            Spelling::new(Some(options.unit.unwrap_or(Unit::Char)), options.ignore_case);
        let alphabet = options.alphabet.unwrap_or(Alphabet::Any);
        ensure_usage!(
            alphabet == Alphabet::Any || !spelling.has_vocabulary(),
            "--alphabet dna does not apply to {}",
            spelling.unit_name()
        );
        let file = source.name().to_owned();
        let text = plain::read(source, options.encoding, allowance, &mut spelling)?;
        let is_guessed = options.format.is_none() && options.unit.is_none();
        if is_guessed && options.alphabet.is_none() && resembles_dna(&text) {
            console.warn(format!(
                "{file}: this looks like DNA but has no `>` header, so line ends and N count as \
                 letters; add a header, or say --format text"
            ));
        }
        let mut names = Vocabulary::default();
        names.intern("text");
        Self::new(alphabet.restrict(text), names, spelling, alphabet)
    }

    fn read_sequences(
        source: Source,
        parse: fn(&mut Lines) -> Result<Sequences>,
        options: &InputArguments,
        allowance: Allowance,
        console: &Console,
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
        let alphabet = options.alphabet.unwrap_or_else(|| Alphabet::guess(&sequences.letters));
        let text = Text::from_records(sequences.records()).with_context(|| file.clone())?;
        if let Some(doubt) = sequences.doubt(alphabet == Alphabet::Dna)
            && (options.format.is_none() || options.alphabet != Some(Alphabet::Any))
        {
            console.warn(format!("{}; {TEXT_HINT}", doubt.in_file(&file)));
        }
        if options.alphabet.is_none() && alphabet == Alphabet::Any && resembles_dna(&text) {
            console.warn(format!(
                "{file}: under 90% of the letters are ACGTUN, so gaps and N count as letters; say \
                 --alphabet dna or --alphabet any"
            ));
        }
        Self::new(alphabet.restrict(text), names, spelling, alphabet)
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
