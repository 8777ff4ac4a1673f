//! What given strings are called, and what to say of those that occur nowhere.

use idm_io::{GivenPattern, Letters, Spelling};
use idm_scan::{Notation, Scanner};

use super::Prepared;
use crate::input::Bases;
use crate::{Absence, Warning};

/// A warning names so many patterns, by so many characters.
const SHOWN_PATTERNS: usize = 3;
const SHOWN_CHARACTERS: usize = 60;

/// So many absent patterns are searched for an IUPAC code.
const SEARCHED_PATTERNS: usize = 1000;

/// The strings as they were written. Millions of k-mers would double in size by a second copy, so
/// it has only those whose letters do not say it.
#[derive(Debug)]
pub(crate) struct Titles {
    /// The base that a string's own T or U is changed from.
    other_base: u8,
    texts: String,
    /// The number of a string, and the end of its text.
    entries: Vec<(usize, usize)>,
}

impl Titles {
    pub(super) fn new(bases: Bases) -> Self {
        let other_base = if bases.is_rna { b'T' } else { b'U' };
        Self { other_base, texts: String::new(), entries: Vec::new() }
    }

    #[inline]
    pub(super) fn note(&mut self, number: usize, pattern: &GivenPattern<'_>) {
        let text = pattern.text();
        let is_changed =
            text.bytes().fold(false, |found, it| found | (it & !0x20 == self.other_base));
        if is_changed || pattern.letters() != Letters::Bytes(text.as_bytes()) {
            self.texts.push_str(&text);
            self.entries.push((number, self.texts.len()));
        }
    }

    pub(crate) fn bytes(&self) -> u64 {
        (self.texts.capacity() + self.entries.capacity() * size_of::<(usize, usize)>()) as u64
    }

    fn get(&self, number: usize) -> Option<&str> {
        let place = self.entries.binary_search_by_key(&number, |&(number, _)| number).ok()?;
        let start = self.entries[..place].last().map_or(0, |&(_, end)| end);
        Some(&self.texts[start..self.entries[place].1])
    }
}

impl Prepared {
    /// Appends the name of a group, or else its string.
    pub(crate) fn write_title(&self, group: usize, spelling: &Spelling, title: &mut Vec<u8>) {
        let written = || self.titles.as_ref()?.get(group);
        match self.patterns.group_name(group).or_else(written) {
            Some(text) => title.extend_from_slice(text.as_bytes()),
            None => spelling.write(self.patterns.spell_group(group).flatten(), title),
        }
    }

    pub(crate) fn title(&self, group: usize, spelling: &Spelling) -> Vec<u8> {
        let mut title = Vec::new();
        self.write_title(group, spelling, &mut title);
        title
    }

    /// For a scanner that has seen all of an input.
    pub(crate) fn absence_warnings(
        &self,
        scanner: &Scanner,
        spelling: &Spelling,
        bases: Bases,
    ) -> Vec<Warning> {
        let absent: Vec<_> = scanner.unseen_patterns().take(SEARCHED_PATTERNS).collect();
        let Some(&first) = absent.first().filter(|_| self.titles.is_some()) else {
            return Vec::new();
        };
        let shown =
            |title: &[u8]| String::from_utf8_lossy(title).chars().take(SHOWN_CHARACTERS).collect();
        let titles = absent.iter().map(|&group| shown(&self.title(group, spelling)));
        let mut warnings = vec![Warning::Absent(Absence {
            absent: scanner.unseen_patterns().count(),
            total: scanner.pattern_count(),
            is_of_groups: self.patterns.group_name(first).is_some(),
            first: titles.take(SHOWN_PATTERNS).collect(),
        })];
        if bases.is_dna() && self.patterns.notation() == Notation::Literal {
            let mut strings = absent.iter().flat_map(|&group| self.patterns.spell_group(group));
            if let Some(coded) = strings.find(|string| has_plain_code(string)) {
                let mut text = Vec::new();
                spelling.write(coded, &mut text);
                warnings.push(Warning::PlainCode(shown(&text)));
            }
        }
        warnings
    }
}

/// A string with a class or a cut mark has had its warning when it was read.
fn has_plain_code(string: &[u32]) -> bool {
    let mut letters = string.iter().map(|&it| u8::try_from(it).unwrap_or(0).to_ascii_uppercase());
    letters.clone().all(|it| it.is_ascii_uppercase())
        && letters.any(|it| b"RYSWKMBDHVN".contains(&it))
}
