//! What a letter is: the way from the user's strings to the index's numbers, and back.

use anyhow::{Context, Result};
use clap::ValueEnum;
use unicode_segmentation::UnicodeSegmentation;

use super::normalize::{compose, fold_character, fold_token};
use super::vocabulary::Vocabulary;

/// What one letter of a plain text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Unit {
    Char,
    Word,
    Line,
    Byte,
}

/// The rules by which a text was read, and by which its patterns must be.
///
/// A character or a byte is its own number. A word or a line is its place in the vocabulary.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Spelling {
    /// `None` for sequences.
    pub(super) unit: Option<Unit>,
    pub(super) folds_case: bool,
    pub(super) vocabulary: Vocabulary,
}

impl Spelling {
    pub(crate) fn new(unit: Option<Unit>, folds_case: bool) -> Self {
        Self { unit, folds_case, vocabulary: Vocabulary::default() }
    }

    /// `None` for sequences.
    pub(crate) fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// The plural noun for this text's letters.
    pub(crate) fn unit_name(&self) -> &'static str {
        match self.unit {
            None => "letters",
            Some(Unit::Char) => "characters",
            Some(Unit::Word) => "words",
            Some(Unit::Line) => "lines",
            Some(Unit::Byte) => "bytes",
        }
    }

    /// Whether letters are words or lines.
    pub(crate) fn has_vocabulary(&self) -> bool {
        matches!(self.unit, Some(Unit::Word | Unit::Line))
    }

    /// Whether white space is part of the letters.
    pub(crate) fn keeps_spaces(&self) -> bool {
        !matches!(self.unit, None | Some(Unit::Word))
    }

    /// Appends the letters of a piece of the text, and takes its new words into the vocabulary.
    pub(super) fn spell_text(&mut self, text: &str, letters: &mut Vec<u32>) {
        let mut vocabulary = std::mem::take(&mut self.vocabulary);
        self.spell(text, letters, |token| vocabulary.intern(token));
        self.vocabulary = vocabulary;
    }

    /// Appends the letters of a pattern. Words that the text lacks go into `unknown`.
    pub(crate) fn spell_pattern(
        &self,
        pattern: &[u8],
        unknown: &mut Vocabulary,
        letters: &mut Vec<u32>,
    ) -> Result<()> {
        if self.unit == Some(Unit::Byte) {
            let fold = |byte: &u8| if self.folds_case { byte.to_ascii_lowercase() } else { *byte };
            letters.extend(pattern.iter().map(fold).map(u32::from));
            return Ok(());
        }
        let mut pattern = str::from_utf8(pattern).ok().context("the pattern is not UTF-8")?;
        let with_line_feeds;
        if pattern.contains('\r') {
            with_line_feeds = pattern.replace("\r\n", "\n").replace('\r', "\n");
            pattern = &with_line_feeds;
        }
        let known = &self.vocabulary;
        self.spell(pattern, letters, |token| {
            known.find(token).unwrap_or_else(|| known.len() + unknown.intern(token))
        });
        Ok(())
    }

    fn spell(&self, text: &str, letters: &mut Vec<u32>, mut number_of: impl FnMut(&str) -> usize) {
        let text = compose(text);
        let mut buffer = String::new();
        let token_letter = |token| {
            number_of(if self.folds_case { fold_token(token, &mut buffer) } else { token }) as u32
        };
        let character_letter = |character: char| match self.unit {
            _ if !self.folds_case => u32::from(character),
            None => u32::from(character.to_ascii_uppercase()),
            Some(_) => u32::from(fold_character(character)),
        };
        match self.unit {
            Some(Unit::Word) => letters.extend(text.unicode_words().map(token_letter)),
            Some(Unit::Line) => letters.extend(text.lines().map(token_letter)),
            Some(_) => letters.extend(text.chars().map(character_letter)),
            None => {
                letters.extend(text.split_whitespace().flat_map(str::chars).map(character_letter))
            }
        }
    }

    /// Appends the string that `letters` spell: words with spaces between them, lines with line
    /// feeds.
    pub(crate) fn write(&self, letters: impl Iterator<Item = u32>, string: &mut Vec<u8>) {
        const UNKNOWN: char = char::REPLACEMENT_CHARACTER;
        match self.unit {
            None | Some(Unit::Byte) => string.extend(letters.map(|letter| letter as u8)),
            Some(Unit::Char) => {
                for character in letters.map(|letter| char::from_u32(letter).unwrap_or(UNKNOWN)) {
                    string.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
                }
            }
            Some(unit @ (Unit::Word | Unit::Line)) => {
                for (position, letter) in letters.enumerate() {
                    if position > 0 {
                        string.push(if unit == Unit::Word { b' ' } else { b'\n' });
                    }
                    let token = self.vocabulary.get(letter as usize).unwrap_or("\u{fffd}");
                    string.extend_from_slice(token.as_bytes());
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_are_spelled_like_the_text_and_written_back() {
        for (unit, text, pattern, written) in [
            (None, "ACGT", "ac gt", "ACGT"),
            (Some(Unit::Char), "É\nb", "e\u{301}\r\nB", "é\nb"),
            (Some(Unit::Word), "Don't, Straße!", "don't STRASSE", "don't strasse"),
            (Some(Unit::Line), "A b\n\nc\n", "a B\r\rc", "a b\n\nc"),
        ] {
            let mut spelling = Spelling::new(unit, true);
            let (mut of_text, mut of_pattern, mut string) = (Vec::new(), Vec::new(), Vec::new());
            spelling.spell_text(text, &mut of_text);
            let unknown = &mut Vocabulary::default();
            spelling.spell_pattern(pattern.as_bytes(), unknown, &mut of_pattern).unwrap();
            assert_eq!(of_text, of_pattern, "{unit:?}");
            spelling.write(of_text.into_iter(), &mut string);
            assert_eq!(string, written.as_bytes());
        }
    }

    #[test]
    fn unknown_words_differ_from_known_ones_and_from_each_other() {
        let mut spelling = Spelling::new(Some(Unit::Word), false);
        spelling.spell_text("a b", &mut Vec::new());
        let mut letters = Vec::new();
        spelling.spell_pattern(b"b x A x", &mut Vocabulary::default(), &mut letters).unwrap();
        assert_eq!(letters, [1, 2, 3, 2]);
    }
}
