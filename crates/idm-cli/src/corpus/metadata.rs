//! What the command keeps in a saved index beside the library's data.
//!
//! The encoding is lines of UTF-8, described in `docs/cli.md`. Files outlive releases: a change
//! takes a new version, and every earlier one must still decode.

use anyhow::{Context, Result, ensure};

use super::Alphabet;
use super::spelling::{Spelling, Unit};
use super::vocabulary::Vocabulary;

const VERSION: u32 = 1;

const UNITS: [(&str, Option<Unit>); 5] = [
    ("sequence", None),
    ("char", Some(Unit::Char)),
    ("word", Some(Unit::Word)),
    ("line", Some(Unit::Line)),
    ("byte", Some(Unit::Byte)),
];
const CASES: [(&str, bool); 2] = [("folded", true), ("kept", false)];
const ALPHABETS: [(&str, Alphabet); 2] = [("dna", Alphabet::Dna), ("any", Alphabet::Any)];

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Metadata {
    pub(super) spelling: Spelling,
    pub(super) alphabet: Alphabet,
    /// The options that gave the dictionary, for people to read.
    pub(super) dictionary: String,
    pub(super) names: Vocabulary,
}

pub(super) fn settings(
    spelling: &Spelling,
    alphabet: Alphabet,
) -> [(&'static str, &'static str); 3] {
    fn word_for<T: PartialEq>(words: &[(&'static str, T)], value: T) -> &'static str {
        words.iter().find(|(_, known)| *known == value).expect("each value has a word").0
    }
    [
        ("unit", word_for(&UNITS, spelling.unit)),
        ("case", word_for(&CASES, spelling.folds_case)),
        ("alphabet", word_for(&ALPHABETS, alphabet)),
    ]
}

pub(super) fn encode(
    spelling: &Spelling,
    alphabet: Alphabet,
    dictionary: &str,
    names: &Vocabulary,
) -> Vec<u8> {
    let mut text = format!("idm-metadata {VERSION}\n");
    for (key, value) in settings(spelling, alphabet).into_iter().chain([("dictionary", dictionary)])
    {
        text.extend([key, " ", value, "\n"]);
    }
    for (key, entries) in [("records", names), ("vocabulary", &spelling.vocabulary)] {
        text.push_str(&format!("{key} {}\n", entries.len()));
        text.extend(entries.iter().flat_map(|entry| [entry, "\n"]));
    }
    text.into_bytes()
}

pub(super) fn decode(bytes: &[u8]) -> Result<Metadata> {
    let mut fields = Fields(str::from_utf8(bytes).unwrap_or("").split_terminator('\n'));
    let version: u32 = (fields.value("idm-metadata").and_then(|version| version.parse().ok()))
        .context("the index has no record names: it was not written by `idm index`")?;
    ensure!(
        version == VERSION,
        "the index has metadata version {version}, and this idm reads {VERSION}; use a newer idm"
    );
    fields.metadata().context("the index's metadata is damaged")
}

struct Fields<'a>(std::str::SplitTerminator<'a, char>);

impl<'a> Fields<'a> {
    fn metadata(mut self) -> Option<Metadata> {
        let unit = self.choice("unit", &UNITS)?;
        let folds_case = self.choice("case", &CASES)?;
        let alphabet = self.choice("alphabet", &ALPHABETS)?;
        let dictionary = self.value("dictionary")?.to_owned();
        let names = self.list("records")?;
        let spelling = Spelling { unit, folds_case, vocabulary: self.list("vocabulary")? };
        self.0.next().is_none().then_some(Metadata { spelling, alphabet, dictionary, names })
    }

    fn value(&mut self, key: &str) -> Option<&'a str> {
        self.0.next()?.strip_prefix(key)?.strip_prefix(' ')
    }

    fn choice<T: Copy>(&mut self, key: &str, words: &[(&str, T)]) -> Option<T> {
        let value = self.value(key)?;
        Some(words.iter().find(|(word, _)| *word == value)?.1)
    }

    fn list(&mut self, key: &str) -> Option<Vocabulary> {
        let count = self.value(key)?.parse().ok()?;
        let mut entries = Vocabulary::default();
        for entry in self.0.by_ref().take(count) {
            entries.intern(entry);
        }
        (entries.len() == count).then_some(entries)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = "idm-metadata 1\nunit line\ncase folded\nalphabet any\n\
                          dictionary --kmers 2\nrecords 1\ntext\nvocabulary 3\nrecords 9\n\né\t\n";

    #[test]
    fn version_one_is_stable() {
        let Metadata { spelling, alphabet, dictionary, names } = decode(SAMPLE.as_bytes()).unwrap();
        assert_eq!((spelling.unit, spelling.folds_case), (Some(Unit::Line), true));
        assert_eq!(spelling.vocabulary.iter().collect::<Vec<_>>(), ["records 9", "", "é\t"]);
        assert_eq!(encode(&spelling, alphabet, &dictionary, &names), SAMPLE.as_bytes());
    }

    #[test]
    fn foreign_newer_and_damaged_metadata_is_refused() {
        for (from, to, cause) in [
            (SAMPLE, "", "not written by `idm index`"),
            ("metadata 1", "metadata 2", "use a newer idm"),
            ("unit line", "unit page", "damaged"),
            ("vocabulary 3", "vocabulary 2", "damaged"),
            ("vocabulary 3", "vocabulary 18446744073709551615", "damaged"),
            ("records 9", "", "damaged"),
        ] {
            let error = decode(SAMPLE.replace(from, to).as_bytes()).unwrap_err().to_string();
            assert!(error.contains(cause), "{to}: {error}");
        }
    }
}
