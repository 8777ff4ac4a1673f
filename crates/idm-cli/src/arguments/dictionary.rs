//! DICTIONARY: which strings are patterns.

use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::values;

#[derive(Debug, Args)]
#[command(next_help_heading = "Dictionary (one kind; a saved index brings its own)")]
#[command(group = ArgGroup::new("kind"))]
pub(crate) struct DictionaryArguments {
    /// These fragments of the input, in any format that --regions takes
    #[arg(long, value_name = "FILE", group = "kind")]
    pub(crate) fragments: Option<PathBuf>,
    /// A literal string; may be repeated
    #[arg(short, long, value_name = "STRING")]
    #[arg(conflicts_with_all = ["fragments", "kmers", "substrings", "squares"])]
    #[arg(conflicts_with_all = ["groups", "palindromes", "dna_palindromes"])]
    pub(crate) pattern: Vec<OsString>,
    /// Literal strings: one a line, or FASTA
    #[arg(long, value_name = "FILE", group = "kind")]
    pub(crate) patterns: Option<PathBuf>,
    /// Named patterns: FASTA, or rows of a name and a pattern; a name counts as one pattern
    #[arg(long, value_name = "FILE", group = "kind")]
    pub(crate) groups: Option<PathBuf>,

    /// All substrings of length K, or of the lengths A to B
    #[arg(long, value_name = "K|A-B", value_parser = values::lengths, group = "kind")]
    pub(crate) kmers: Option<RangeInclusive<usize>>,
    /// All substrings
    #[arg(long, group = "kind")]
    pub(crate) substrings: bool,
    /// All strings UU (tandem repeats)
    #[arg(long, group = "kind")]
    pub(crate) squares: bool,
    /// All strings equal to their reverse
    #[arg(long, group = "kind")]
    pub(crate) palindromes: bool,
    /// All strings equal to their reverse complement
    #[arg(long, group = "kind")]
    pub(crate) dna_palindromes: bool,
    /// Take the IUPAC codes in patterns as wildcards
    #[arg(long)]
    pub(crate) iupac: bool,

    /// Leave out shorter patterns
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub(crate) min_length: Option<usize>,
    /// Leave out longer patterns
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub(crate) max_length: Option<usize>,
    /// Take a pattern and its reverse complement as one pattern
    #[arg(long)]
    pub(crate) both_strands: bool,
}

impl DictionaryArguments {
    pub(crate) fn has_strings(&self) -> bool {
        self.patterns.is_some() || self.groups.is_some() || !self.pattern.is_empty()
    }

    pub(crate) fn pairs_bases(&self) -> bool {
        self.both_strands || self.dna_palindromes
    }

    /// The option that chose the kind of dictionary, without any file or literal.
    pub(crate) fn kind(&self) -> Option<String> {
        if let Some((shortest, longest)) = self.kmers.clone().map(RangeInclusive::into_inner) {
            let rest = if shortest == longest { String::new() } else { format!("-{longest}") };
            return Some(format!("--kmers {shortest}{rest}"));
        }
        let kinds = [
            ("--fragments", self.fragments.is_some()),
            ("--groups", self.groups.is_some()),
            ("--patterns", self.has_strings()),
            ("--substrings", self.substrings),
            ("--squares", self.squares),
            ("--palindromes", self.palindromes),
            ("--dna-palindromes", self.dna_palindromes),
        ];
        kinds.into_iter().find_map(|(option, is_given)| is_given.then(|| option.to_owned()))
    }

    /// All the options given, on one line; empty if there are none.
    pub(crate) fn describe(&self) -> String {
        let options = [
            self.kind(),
            self.iupac.then(|| "--iupac".to_owned()),
            self.min_length.map(|length| format!("--min-length {length}")),
            self.max_length.map(|length| format!("--max-length {length}")),
            self.both_strands.then(|| "--both-strands".to_owned()),
        ];
        options.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
