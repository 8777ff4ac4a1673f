//! An `idm.Dictionary`, and the patterns that it stands for in an input.

use idm_io::{Alphabet, Spelling};
use idm_scan::Patterns;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::error::{Error, Result};
use crate::input::Feed;
use crate::kept::Kept;
use crate::windows::Request;

#[derive(FromPyObject)]
pub(crate) struct Dictionary {
    kind: String,
    min_length: usize,
    max_length: Option<usize>,
    both_strands: bool,
    iupac: bool,
    /// For groups, the name of each string.
    names: Vec<String>,
    strings: Vec<Given>,
    fragments: Option<Request>,
    /// As the command's options, which is how an index file says it.
    pub(crate) description: String,
}

#[derive(FromPyObject)]
enum Given {
    /// To be spelled by the rules of a file.
    Text(#[pyo3(from_py_with = copy_bytes)] Vec<u8>),
    Letters(Vec<u32>),
}

fn copy_bytes(object: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    Ok(object.extract::<PyBackedBytes>()?.to_vec())
}

/// The name of each group, or else its string.
pub(crate) fn names(patterns: &Patterns, spelling: &Spelling) -> Vec<Vec<u8>> {
    let name = |group| {
        let mut string = Vec::new();
        match patterns.group_name(group) {
            Some(name) => string.extend(name.bytes()),
            None => spelling.write(patterns.group_strings(group).flatten().copied(), &mut string),
        }
        string
    };
    (0..patterns.group_count()).map(name).collect()
}

impl Dictionary {
    pub(crate) fn pairs_bases(&self) -> bool {
        self.both_strands || self.kind == "dna_palindromes"
    }

    /// Whether it is strings that may turn out to occur nowhere.
    pub(crate) fn has_strings(&self) -> bool {
        !self.strings.is_empty()
    }

    /// `None` for fragments, which need the letters to be kept.
    pub(crate) fn patterns(
        &self,
        feed: &mut Feed,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Patterns>> {
        self.check_alphabet(feed, warnings)?;
        let patterns = match self.kind.as_str() {
            "fragments" => return Ok(None),
            "kmers" | "substrings" => Patterns::substrings(),
            "squares" => Patterns::squares(),
            "palindromes" => Patterns::palindromes(),
            "dna_palindromes" => Patterns::dna_palindromes(),
            "patterns" => Patterns::strings(self.spell(feed)?)?,
            "groups" => Patterns::groups(self.names.iter().zip(self.spell(feed)?))?,
            kind => return Err(Error::value(format_args!("there is no dictionary {kind:?}"))),
        };
        Ok(Some(self.narrow(if self.iupac { patterns.with_wildcards()? } else { patterns })))
    }

    pub(crate) fn fragments(&self, kept: &Kept) -> Result<Patterns> {
        let check = |request: &Request| request.fragments(kept.metadata.catalog());
        let fragments = self.fragments.as_ref().map(check).transpose()?.unwrap_or_default();
        Ok(self.narrow(Patterns::fragments(&kept.records, &fragments)?))
    }

    fn narrow(&self, patterns: Patterns) -> Patterns {
        let patterns = if self.both_strands { patterns.both_strands() } else { patterns };
        patterns.with_lengths(self.min_length..=self.max_length.unwrap_or(usize::MAX))
    }

    fn spell(&self, feed: &mut Feed) -> Result<Vec<Vec<u32>>> {
        let spell = |given: &Given| match given {
            Given::Letters(letters) => Ok(letters.clone()),
            Given::Text(text) => {
                let (spelling, mut letters) = (feed.spelling(), Vec::new());
                spelling.spell(text, &mut letters)?;
                if letters.is_empty() {
                    let (text, unit) = (String::from_utf8_lossy(text), spelling.unit_name());
                    return Err(Error::value(format_args!("the pattern {text:?} holds no {unit}")));
                }
                Ok(letters)
            }
        };
        self.strings.iter().map(spell).collect()
    }

    fn check_alphabet(&self, feed: &mut Feed, warnings: &mut Vec<String>) -> Result<()> {
        let argument = match self {
            Self { iupac: true, .. } => "iupac",
            Self { both_strands: true, .. } => "both_strands",
            _ if self.pairs_bases() => "dna_palindromes",
            _ => return Ok(()),
        };
        if feed.spelling().has_vocabulary() {
            let unit = feed.spelling().unit_name();
            return Err(Error::value(format_args!("{argument} needs DNA, not {unit}")));
        }
        if feed.alphabet() != Alphabet::Dna {
            let doubt = format!(
                "{argument} is meant for DNA, and the input is not read as DNA; if it is, give \
                 alphabet=\"dna\" to idm.Text or idm.File"
            );
            if self.iupac {
                return Err(Error::Value(doubt));
            }
            warnings.push(doubt);
        }
        Ok(())
    }
}
