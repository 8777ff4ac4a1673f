//! INPUT, and how to read it.

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;

use super::values;
use crate::corpus::Alphabet;
use crate::corpus::spelling::Unit;
use crate::read::format::Format;

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct InputArguments {
    /// FASTA, FASTQ, plain text or a saved index, gzipped or not; - for standard input
    #[arg(help_heading = None)]
    pub(crate) input: PathBuf,
    /// What INPUT is [default: told by its content]
    #[arg(long)]
    pub(crate) format: Option<Format>,
    /// In dna, generated patterns and runs hold only ACGTU [default: told by the letters]
    #[arg(long)]
    pub(crate) alphabet: Option<Alphabet>,
    /// Keep the case of sequences, which are otherwise upper-cased
    #[arg(long, conflicts_with = "ignore_case")]
    pub(crate) case_sensitive: bool,
    /// What a letter, and so a coordinate, of plain text is [default: char]
    #[arg(long)]
    pub(crate) unit: Option<Unit>,
    /// Fold the case of plain text
    #[arg(short, long)]
    pub(crate) ignore_case: bool,
    /// The encoding of files with no byte-order mark, such as windows-1252 [default: UTF-8 or -16]
    #[arg(long, value_name = "LABEL", value_parser = values::encoding)]
    pub(crate) encoding: Option<&'static Encoding>,
}

impl InputArguments {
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
