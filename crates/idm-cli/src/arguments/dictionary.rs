//! DICTIONARY: which strings are patterns.

use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{ArgGroup, Args};
use idm::{Dictionary, Input, Strings};

use super::values;
use crate::error::ensure_usage;

#[derive(Debug, Args)]
#[command(next_help_heading = "Dictionary (one kind; a saved index brings its own)")]
#[command(group = ArgGroup::new("kind"))]
pub(crate) struct DictionaryArguments {
    /// These fragments of the input, in any format that --regions takes
    #[arg(long, value_name = "FILE", group = "kind")]
    fragments: Option<PathBuf>,
    /// One literal string; may be repeated
    #[arg(short, long, value_name = "STRING")]
    #[arg(conflicts_with_all = ["fragments", "kmers", "substrings", "squares"])]
    #[arg(conflicts_with_all = ["groups", "palindromes", "dna_palindromes"])]
    pub(super) pattern: Vec<OsString>,
    /// A file of literal strings: one a line, or FASTA
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["fragments", "substrings", "squares"])]
    #[arg(conflicts_with_all = ["groups", "palindromes", "dna_palindromes"])]
    pub(super) patterns: Option<PathBuf>,
    /// Named patterns: FASTA, or rows of a name and a pattern; a name counts as one pattern
    #[arg(long, value_name = "FILE", group = "kind")]
    groups: Option<PathBuf>,

    /// All substrings of length K, or of the lengths A to B
    #[arg(short, long, value_name = "K|A-B", value_parser = values::lengths, group = "kind")]
    kmers: Option<RangeInclusive<usize>>,
    /// All substrings
    #[arg(long, group = "kind")]
    substrings: bool,
    /// All strings UU (tandem repeats)
    #[arg(long, group = "kind")]
    squares: bool,
    /// All strings equal to their reverse
    #[arg(long, group = "kind")]
    palindromes: bool,
    /// All strings equal to their reverse complement
    #[arg(long, group = "kind")]
    dna_palindromes: bool,

    /// Leave out shorter patterns
    #[arg(long, value_name = "N", value_parser = values::whole)]
    min_length: Option<usize>,
    /// Leave out longer patterns
    #[arg(long, value_name = "N", value_parser = values::whole)]
    max_length: Option<usize>,
    /// Take a pattern and its reverse complement as one pattern
    #[arg(long)]
    both_strands: bool,

    /// Read codes for DNA or proteins, classes such as [AT] and [^P], and cut marks
    #[arg(long, help_heading = "Motifs (for given patterns)")]
    iupac: bool,
    /// Let so many letters differ, but none in a class
    #[arg(long, value_name = "N", value_parser = values::whole)]
    #[arg(help_heading = "Motifs (for given patterns)")]
    mismatches: Option<usize>,

    #[command(flatten)]
    references: ReferenceArguments,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "References (for k-mers, substrings, squares and palindromes)")]
struct ReferenceArguments {
    /// Keep the patterns that occur in this file; may be repeated
    #[arg(long = "in", value_name = "FILE")]
    found_in: Vec<PathBuf>,
    /// Leave out the patterns that occur in this file; may be repeated
    #[arg(long, value_name = "FILE")]
    not_in: Vec<PathBuf>,
    /// Keep those with at least N occurrences in the --in files, or else in INPUT [default: 1]
    #[arg(long, value_name = "N", value_parser = values::count)]
    min_count: Option<u64>,
    /// Keep those with at most N
    #[arg(long, value_name = "N", value_parser = values::count)]
    max_count: Option<u64>,
}

impl DictionaryArguments {
    pub(crate) fn dictionary(&self) -> Result<Dictionary> {
        ensure_usage!(
            self.kmers.is_none() || self.patterns.is_none(),
            "--kmers and --patterns are two dictionaries; for the k-mers of a file, say --in FILE"
        );
        let ReferenceArguments { found_in, not_in, min_count, max_count } = &self.references;
        let mut dictionary = (self.kind().mismatches(self.mismatches.unwrap_or(0)))
            .min_length(self.min_length)
            .max_length(self.max_length)
            .min_count(*min_count)
            .max_count(*max_count);
        if self.iupac {
            dictionary = dictionary.iupac();
        }
        if self.both_strands {
            dictionary = dictionary.both_strands();
        }
        let reference = |path| Input::files([path]);
        let dictionary = found_in.iter().map(reference).fold(dictionary, Dictionary::found_in);
        Ok(not_in.iter().map(reference).fold(dictionary, Dictionary::not_in))
    }

    /// Every file that it will read.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        let ReferenceArguments { found_in, not_in, .. } = &self.references;
        let of_patterns = [&self.fragments, &self.patterns, &self.groups].into_iter().flatten();
        of_patterns.chain(found_in).chain(not_in).map(PathBuf::as_path)
    }

    /// The length that no pattern is shorter than, after the option that says so.
    pub(super) fn least_length(&self) -> Option<(&'static str, usize)> {
        let of_kmers = self.kmers.as_ref().map(|lengths| ("--kmers", *lengths.start()));
        let given = self.min_length.map(|length| ("--min-length", length));
        of_kmers.into_iter().chain(given).max_by_key(|&(_, length)| length)
    }

    fn kind(&self) -> Dictionary {
        if let Some(path) = &self.fragments {
            idm::fragments(idm::regions(path))
        } else if let Some(path) = &self.groups {
            idm::group_file(path)
        } else if self.patterns.is_some() || !self.pattern.is_empty() {
            let typed = self.pattern.iter().map(|pattern| pattern.as_encoded_bytes());
            Strings::typed(self.patterns.clone(), typed).into()
        } else if let Some(lengths) = &self.kmers {
            idm::kmer_range(lengths.clone())
        } else if self.substrings {
            idm::substrings()
        } else if self.squares {
            idm::squares()
        } else if self.palindromes {
            idm::palindromes()
        } else if self.dna_palindromes {
            idm::dna_palindromes()
        } else {
            idm::saved()
        }
    }
}
