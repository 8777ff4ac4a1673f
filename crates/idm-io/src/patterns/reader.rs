//! Hands out given strings one by one, each in the letters of its text.

use std::borrow::Cow;
use std::fmt::Display;

use super::doubts::Doubts;
use crate::error::{Error, Place, Warning};
use crate::letters::{LetterBuffer, Letters, Spelling};
use crate::message::{Setting, message};
use crate::options::Options;

/// Streams patterns from arguments and files, and keeps none of them.
///
/// Each is spelled like the text that it will be sought in, so every method that reads takes that
/// text's [`Spelling`]. None is empty.
///
/// ```
/// use idm_io::{Error, Options, PatternReader, Source, Spelling};
///
/// let file = Source::new("sites.csv", &b"EcoRI,gaattc\nBamHI,GGATCC\n"[..], &Options::new())?;
/// let (mut reader, mut names) = (PatternReader::new(&Options::new()), String::new());
/// reader.read_groups(file, &mut Spelling::new(None, true), |pattern| {
///     names.extend(pattern.name());
///     Ok::<(), Error>(())
/// })?;
/// assert_eq!(names, "EcoRIBamHI");
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug)]
pub struct PatternReader {
    pub(super) options: Options,
    pub(super) are_motifs: bool,
    pub(super) doubts: Doubts,
    letters: LetterBuffer,
}

/// A pattern as a [`PatternReader`] hands it out.
#[derive(Clone, Copy, Debug)]
pub struct GivenPattern<'a> {
    pub(super) entry: Entry<'a>,
    pub(super) letters: Letters<'a>,
}

/// A pattern before it is spelled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) text: &'a [u8],
    /// `None` for an argument.
    pub(super) place: Option<Place<'a>>,
}

impl PatternReader {
    /// For literal strings.
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            are_motifs: false,
            doubts: Doubts::default(),
            letters: LetterBuffer::default(),
        }
    }

    /// Says that the caller reads classes and cut marks, so that they get no warning here.
    #[must_use]
    pub fn motifs(self, are_motifs: bool) -> Self {
        Self { are_motifs, ..self }
    }

    /// Reads one string that the user typed. In sequences, a list with commas is an error.
    pub fn read_argument<E: From<Error>>(
        &mut self,
        text: &[u8],
        spelling: &mut Spelling,
        take: impl FnMut(GivenPattern<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        if spelling.unit().is_none() && is_list(&String::from_utf8_lossy(text), &[',']) {
            let cause = message![
                "a comma does not separate patterns; repeat ",
                Setting::Pattern,
                " for each"
            ];
            return Err(Entry { name: None, text, place: None }
                .blame(Error::content(cause))
                .into());
        }
        self.read_string(None, text, spelling, take)
    }

    /// Reads one string of a list that is in memory, perhaps with the name of its group.
    pub fn read_string<E: From<Error>>(
        &mut self,
        name: Option<&str>,
        text: &[u8],
        spelling: &mut Spelling,
        mut take: impl FnMut(GivenPattern<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.hand_over(Entry { name, text, place: None }, spelling, &mut take)
    }

    /// The warnings since the last call: at most one for each cause and file.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.doubts.take()
    }

    pub(super) fn hand_over<E: From<Error>>(
        &mut self,
        mut entry: Entry<'_>,
        spelling: &mut Spelling,
        take: &mut impl FnMut(GivenPattern<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.letters.clear();
        spelling.spell_into(entry.text, &mut self.letters).map_err(|error| entry.blame(error))?;
        if self.letters.len() == 0 {
            let cause = format!("the pattern holds no {}", spelling.unit_name());
            return Err(entry.blame(Error::content(cause)).into());
        }
        if spelling.has_vocabulary() {
            let limit = self.options.budget().for_vocabulary();
            limit
                .check("the vocabulary", spelling.heap_bytes())
                .map_err(|error| entry.blame(error))?;
        }
        if !spelling.keeps_spaces() {
            entry.text = entry.text.trim_ascii();
        }
        self.doubts.look_at(entry, spelling.unit(), self.are_motifs);
        take(GivenPattern { entry, letters: self.letters.letters() })
    }
}

impl<'a> GivenPattern<'a> {
    /// The name of its group, if it has one.
    pub fn name(&self) -> Option<&'a str> {
        self.entry.name
    }

    /// The pattern as it was given.
    pub fn text(&self) -> Cow<'a, str> {
        String::from_utf8_lossy(self.entry.text)
    }

    /// The pattern in the letters of the text.
    pub fn letters(&self) -> Letters<'a> {
        self.letters
    }

    /// An error for a fault that the caller has found, which names the pattern's file and line, or
    /// else the pattern.
    pub fn error(&self, cause: impl Display) -> Error {
        self.entry.blame(Error::content(cause.to_string()))
    }
}

impl Entry<'_> {
    pub(super) fn blame(self, error: Error) -> Error {
        match self.place {
            Some(place) => error.at(place),
            None => error.of_setting(Setting::Pattern, &String::from_utf8_lossy(self.text)),
        }
    }
}

/// Whether `text` is several values with separators between them.
pub(super) fn is_list(text: &str, separators: &[char]) -> bool {
    text.split(separators).filter(|value| !value.trim().is_empty()).nth(1).is_some()
}
