//! The way from the user's strings to numbers, and back.

use super::buffer::LetterBuffer;
use super::rules::{Rules, Scratch};
use super::vocabulary::{Token, Vocabulary};
use super::words::WordRules;
use crate::error::{Error, Result};
use crate::options::Unit;

/// The rules by which a text is read, and by which its patterns must be.
///
/// A character or a byte is its own number. A word, a token or a line is its place in a
/// vocabulary, which grows as text and patterns are spelled.
#[derive(Clone, Debug)]
pub struct Spelling {
    pub(crate) rules: Rules,
    pub(crate) vocabulary: Vocabulary,
    pub(super) is_closed: bool,
    scratch: Scratch,
}

/// For sequences, upper-cased.
impl Default for Spelling {
    fn default() -> Self {
        Self::new(None, true)
    }
}

impl Spelling {
    /// For plain text in a unit, or for sequences if there is none.
    pub fn new(unit: Option<Unit>, folds_case: bool) -> Self {
        // Without words the rules are idle, and a saved index names those that every release knows.
        let words = if unit == Some(Unit::Word) { WordRules::LATEST } else { WordRules::Plain };
        Self::of(Rules { unit, folds_case, words })
    }

    /// The same rules, with an empty vocabulary.
    #[must_use]
    pub fn with_empty_vocabulary(&self) -> Self {
        Self::of(self.rules)
    }

    /// Whether the two split any text alike, so that only their numbers for words may differ.
    pub fn has_rules_of(&self, other: &Self) -> bool {
        (self.unit(), self.folds_case()) == (other.unit(), other.folds_case())
            && (self.unit() != Some(Unit::Word) || self.rules.words == other.rules.words)
    }

    /// While it is closed, the vocabulary does not grow: all words that it lacks are spelled as the
    /// one letter [`vocabulary_len`](Self::vocabulary_len).
    pub fn set_vocabulary_closed(&mut self, is_closed: bool) {
        self.is_closed = is_closed;
    }

    /// Spells the words of another vocabulary, and puts the letter of each at its place in `map`.
    /// Those that `map` has already are skipped, so it can follow a vocabulary that grows.
    pub fn spell_vocabulary(&mut self, other: &Self, map: &mut Vec<u32>) {
        self.adopt_words(&other.vocabulary, map);
    }

    /// The memory that the vocabulary fills.
    pub fn heap_bytes(&self) -> usize {
        self.vocabulary.heap_bytes()
    }

    /// `None` for sequences.
    pub fn unit(&self) -> Option<Unit> {
        self.rules.unit
    }

    /// Whether case is ignored. Sequences are then upper-cased, and plain text is folded.
    pub fn folds_case(&self) -> bool {
        self.rules.folds_case
    }

    /// The plural noun for the letters, such as `words`.
    pub fn unit_name(&self) -> &'static str {
        match self.unit() {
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
        matches!(self.unit(), Some(Unit::Word | Unit::Token | Unit::Line))
    }

    /// How many words, tokens or lines have a number so far.
    pub fn vocabulary_len(&self) -> usize {
        self.vocabulary.len()
    }

    /// Appends the letters of a pattern, which must be UTF-8 unless the unit is the byte.
    pub fn spell(&mut self, pattern: &[u8], letters: &mut Vec<u32>) -> Result<()> {
        let mut spelled = LetterBuffer::default();
        self.spell_into(pattern, &mut spelled).map(|()| spelled.letters().append_to(letters))
    }

    /// Appends the string that `letters` spell: words and tokens with spaces between them, lines
    /// with line feeds. A letter that stands for nothing is written as U+FFFD.
    pub fn write(&self, letters: impl IntoIterator<Item = u32>, string: &mut Vec<u8>) {
        const UNKNOWN: char = char::REPLACEMENT_CHARACTER;
        let letters = letters.into_iter();
        match self.unit() {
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
        matches!(self.unit(), Some(Unit::Char | Unit::Line | Unit::Byte))
    }

    pub(crate) fn spell_into(&mut self, pattern: &[u8], letters: &mut LetterBuffer) -> Result<()> {
        let Self { rules, vocabulary, is_closed, scratch } = self;
        if rules.unit == Some(Unit::Byte) {
            rules.spell_bytes(pattern, letters);
            return Ok(());
        }
        let pattern =
            str::from_utf8(pattern).map_err(|_| Error::content("the pattern is not UTF-8"))?;
        rules.spell(pattern, scratch, letters, |token| number(token, vocabulary, *is_closed));
        Ok(())
    }

    pub(super) fn adopt_words(&mut self, words: &Vocabulary, map: &mut Vec<u32>) {
        let tokens = (map.len()..).map_while(|number| words.get(number)).map(Token::new);
        map.extend(tokens.map(|token| number(token, &mut self.vocabulary, self.is_closed)));
    }

    fn of(rules: Rules) -> Self {
        let (vocabulary, scratch) = Default::default();
        Self { rules, vocabulary, is_closed: false, scratch }
    }
}

#[inline]
fn number(token: Token<'_>, vocabulary: &mut Vocabulary, is_closed: bool) -> u32 {
    if is_closed {
        vocabulary.find_token(token).unwrap_or(vocabulary.len() as u32)
    } else {
        vocabulary.intern_token(token)
    }
}
