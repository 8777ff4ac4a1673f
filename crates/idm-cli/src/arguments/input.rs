//! INPUT, and how to read it.

use std::path::PathBuf;

use clap::Args;
use idm_io::{Alphabet, Encoding, Format, Options, Unit};

use super::values::one_of;

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct InputArguments {
    /// Sequence files or texts, compressed or not, or one saved index; - for standard input
    #[arg(help_heading = None, required = true)]
    pub(crate) input: Vec<PathBuf>,
    /// What INPUT is [default: told by its content]
    #[arg(long, value_parser = one_of(Format::ALL, Format::name))]
    pub(crate) format: Option<Format>,
    /// In dna, generated patterns and runs hold only ACGTU [default: told by the letters]
    #[arg(long, value_parser = one_of(Alphabet::ALL, Alphabet::name))]
    pub(crate) alphabet: Option<Alphabet>,
    /// Keep the case of sequences, which are otherwise upper-cased
    #[arg(long, conflicts_with = "ignore_case")]
    pub(crate) case_sensitive: bool,
    /// What a letter, and so a coordinate, of plain text is [default: char]
    #[arg(long, value_parser = one_of(Unit::ALL, Unit::name))]
    pub(crate) unit: Option<Unit>,
    /// Fold the case of plain text
    #[arg(short, long)]
    pub(crate) ignore_case: bool,
    /// The encoding of files with no byte-order mark, such as windows-1252 [default: UTF-8 or -16]
    #[arg(long, value_name = "LABEL")]
    pub(crate) encoding: Option<Encoding>,
}

impl InputArguments {
    pub(crate) fn options(&self) -> Options {
        (Options::new()
            .format(self.format)
            .alphabet(self.alphabet)
            .unit(self.unit)
            .encoding(self.encoding))
        .case_sensitive(self.case_sensitive)
        .ignore_case(self.ignore_case)
    }

    /// The first option given of those that decide what the letters are.
    pub(crate) fn first_reading_option(&self) -> Option<&'static str> {
        let options = [
            ("--format", self.format.is_some()),
            ("--alphabet", self.alphabet.is_some()),
            ("--case-sensitive", self.case_sensitive),
            ("--unit", self.unit.is_some()),
            ("--ignore-case", self.ignore_case),
        ];
        options.into_iter().find_map(|(option, is_given)| is_given.then_some(option))
    }
}
