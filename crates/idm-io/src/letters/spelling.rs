//! The way from the user's strings to numbers, and back.

use super::normalize::{compose, fold_character, fold_token};
use super::vocabulary::Vocabulary;
use super::words::WordRules;
use crate::error::{Error, Result};
use crate::options::Unit;

/// The rules by which a text is read, and by which its patterns must be.
///
/// A character or a byte is its own number. A word, a token or a line is its place in a
/// vocabulary, which grows as text and patterns are spelled.
#[derive(Clone, Debug)]
pub struct Spelling {
    unit: Option<Unit>,
    folds_case: bool,
    pub(crate) word_rules: WordRules,
    pub(crate) vocabulary: Vocabulary,
}

impl Spelling {
    /// For plain text in a unit, or for sequences if there is none.
    pub fn new(unit: Option<Unit>, folds_case: bool) -> Self {
        Self { unit, folds_case, word_rules: WordRules::Plain, vocabulary: Vocabulary::default() }
    }

    /// `None` for sequences.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// Whether case is ignored. Sequences are then upper-cased, and plain text is folded.
    pub fn folds_case(&self) -> bool {
        self.folds_case
    }

    /// The plural noun for the letters, such as `words`.
    pub fn unit_name(&self) -> &'static str {
        match self.unit {
            None => "letters",
            Some(Unit::Char) => "characters",
            Some(Unit::Word) => "words",
            Some(Unit::Token) => "tokens",
            Some(Unit::Line) => "lines",
            Some(Unit::Byte) => "bytes",
        }
    }

    /// Whether letters are words, tokens or lines.
    pub fn has_vocabulary(&self) -> bool {
        matches!(self.unit, Some(Unit::Word | Unit::Token | Unit::Line))
    }

    /// How many words, tokens or lines have a number so far.
    pub fn vocabulary_len(&self) -> usize {
        self.vocabulary.len()
    }

    /// Appends the letters of a pattern, which must be UTF-8 unless the unit is the byte.
    pub fn spell(&mut self, pattern: &[u8], letters: &mut Vec<u32>) -> Result<()> {
        if self.unit == Some(Unit::Byte) {
            let fold = |byte: &u8| if self.folds_case { byte.to_ascii_lowercase() } else { *byte };
            letters.extend(pattern.iter().map(fold).map(u32::from));
            return Ok(());
        }
        let pattern =
            str::from_utf8(pattern).map_err(|_| Error::content("the pattern is not UTF-8"))?;
        if pattern.contains('\r') {
            self.spell_text(&pattern.replace("\r\n", "\n").replace('\r', "\n"), letters);
        } else {
            self.spell_text(pattern, letters);
        }
        Ok(())
    }

    /// Appends the string that `letters` spell: words and tokens with spaces between them, lines
    /// with line feeds. A letter that stands for nothing is written as U+FFFD.
    pub fn write(&self, letters: impl IntoIterator<Item = u32>, string: &mut Vec<u8>) {
        const UNKNOWN: char = char::REPLACEMENT_CHARACTER;
        let letters = letters.into_iter();
        match self.unit {
            None | Some(Unit::Byte) => string.extend(letters.map(|letter| letter as u8)),
            Some(Unit::Char) => {
                for character in letters.map(|letter| char::from_u32(letter).unwrap_or(UNKNOWN)) {
                    string.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
                }
            }
            Some(unit @ (Unit::Word | Unit::Token | Unit::Line)) => {
                for (position, letter) in letters.enumerate() {
                    if position > 0 {
                        string.push(if unit == Unit::Line { b'\n' } else { b' ' });
                    }
                    let token = self.vocabulary.get(letter as usize).unwrap_or("\u{fffd}");
                    string.extend_from_slice(token.as_bytes());
                }
            }
        }
    }

    /// Whether white space is part of the letters.
    pub(crate) fn keeps_spaces(&self) -> bool {
        matches!(self.unit, Some(Unit::Char | Unit::Line | Unit::Byte))
    }

    /// Appends the letters of decoded text whose line ends are line feeds.
    pub(crate) fn spell_text(&mut self, text: &str, letters: &mut Vec<u32>) {
        let Self { unit, folds_case, word_rules, ref mut vocabulary } = *self;
        let mut buffer = String::new();
        let push_token = |token: &str| {
            let token = if folds_case { fold_token(token, &mut buffer) } else { token };
            letters.push(vocabulary.intern(token) as u32);
        };
        let letter_of = |character: char| match unit {
            _ if !folds_case => u32::from(character),
            None => u32::from(character.to_ascii_uppercase()),
            Some(_) => u32::from(fold_character(character)),
        };
        match unit {
            Some(Unit::Word) => word_rules.split(text, push_token),
            Some(Unit::Token) => text.split_whitespace().for_each(push_token),
            Some(Unit::Line) => compose(text).lines().for_each(push_token),
            Some(Unit::Char | Unit::Byte) => letters.extend(compose(text).chars().map(letter_of)),
            None => {
                letters.extend(compose(text).split_whitespace().flat_map(str::chars).map(letter_of))
            }
        }
    }
}
