//! Numbered lines of decoded text, borrowed from one buffer.

use std::ops::Range;

use anyhow::Result;
use encoding_rs::Encoding;
use indicatif::HumanBytes;

use super::allowance::Allowance;
use super::decode::{Decoder, UNDECODABLE};
use super::source::Source;
use crate::error::Place;

const LONGEST_STREAMED_LINE: usize = 16 << 20;

/// One line of a file.
pub(crate) struct Line<'a> {
    /// Without the line end, and without a byte-order mark, which joining files leaves anywhere.
    pub(crate) text: &'a str,
    /// False only for a last line that has no line end.
    pub(crate) is_terminated: bool,
    pub(crate) place: Place<'a>,
}

/// Reads a source line by line.
pub(crate) struct Lines {
    decoder: Decoder,
    buffer: String,
    /// Where the next line starts in the buffer.
    start: usize,
    number: u64,
    /// The last line was refused before its end came.
    is_inside_bad_line: bool,
    allowance: Option<Allowance>,
}

impl Lines {
    /// For a file whose lines are dropped after use: it may be of any length, but no line may.
    pub(crate) fn streamed(source: Source, encoding: Option<&'static Encoding>) -> Result<Self> {
        Ok(Self {
            decoder: Decoder::new(source, encoding)?,
            buffer: String::new(),
            start: 0,
            number: 0,
            is_inside_bad_line: false,
            allowance: None,
        })
    }

    /// For a file whose content is kept: one line may take all of the allowance.
    pub(crate) fn kept(
        source: Source,
        encoding: Option<&'static Encoding>,
        allowance: Allowance,
    ) -> Result<Self> {
        Ok(Self { allowance: Some(allowance), ..Self::streamed(source, encoding)? })
    }

    /// The line last read.
    pub(crate) fn place(&self) -> Place<'_> {
        Place { file: self.decoder.name(), line: self.number }
    }

    /// Counts `bytes` against the allowance, if there is one.
    pub(crate) fn spend(&mut self, bytes: usize) -> Result<()> {
        let outcome = self.allowance.as_mut().map_or(Ok(()), |allowance| allowance.spend(bytes));
        outcome.map_err(|cause| self.place().error(cause))
    }

    /// After a [`BadLine`](crate::error::BadLine) error, the next call gives the next line.
    pub(crate) fn next_line(&mut self) -> Result<Option<Line<'_>>> {
        if self.is_inside_bad_line {
            self.skip_rest_of_line()?;
        }
        self.number += 1;
        let Some(span) = self.find_line()? else {
            self.number -= 1;
            return Ok(None);
        };
        let is_terminated = span.end < self.buffer.len();
        self.start = span.end + usize::from(is_terminated);
        self.spend(self.start - span.start)?;
        let text = self.buffer[span].trim_start_matches('\u{feff}');
        Ok(Some(Line { text, is_terminated, place: self.place() }))
    }

    fn find_line(&mut self) -> Result<Option<Range<usize>>> {
        let mut searched = 0;
        loop {
            let line = &self.buffer.as_bytes()[self.start..];
            if let Some(offset) = memchr::memchr2(b'\n', UNDECODABLE, &line[searched..]) {
                let length = searched + offset;
                if line[length] == UNDECODABLE {
                    return Err(self.refuse_line(format!(
                        "bytes that are not {} text, or a NUL; name the encoding with --encoding \
                         (such as windows-1252), or read a binary INPUT with --unit byte",
                        self.decoder.encoding().name()
                    )));
                }
                return Ok(Some(self.start..self.start + length));
            }
            searched = line.len();
            self.check_length(searched)?;
            if !self.refill()? {
                return Ok((searched > 0).then_some(0..searched));
            }
        }
    }

    fn check_length(&mut self, length: usize) -> Result<()> {
        match self.allowance {
            Some(allowance) => allowance.check(length).map_err(|cause| self.place().error(cause)),
            None if length <= LONGEST_STREAMED_LINE => Ok(()),
            None => {
                let limit = HumanBytes(LONGEST_STREAMED_LINE as u64);
                Err(self.refuse_line(format!("the line is longer than the limit of {limit}")))
            }
        }
    }

    fn refuse_line(&mut self, cause: String) -> anyhow::Error {
        self.is_inside_bad_line = true;
        self.place().error(cause)
    }

    fn skip_rest_of_line(&mut self) -> Result<()> {
        self.is_inside_bad_line = false;
        loop {
            if let Some(offset) = self.buffer[self.start..].find('\n') {
                self.start += offset + 1;
                return Ok(());
            }
            self.start = self.buffer.len();
            if !self.refill()? {
                return Ok(());
            }
        }
    }

    /// Moves the unread text to the front of the buffer and appends more, if there is any.
    fn refill(&mut self) -> Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        self.decoder.append_to(&mut self.buffer)
    }
}

#[cfg(test)]
impl Lines {
    pub(crate) fn of(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::streamed(Source::trickling(bytes)?, None)
    }
}

#[cfg(test)]
mod tests {
    use std::io;

    use super::*;

    fn all(mut lines: Lines) -> Vec<String> {
        std::iter::from_fn(|| match lines.next_line() {
            Ok(line) => line.map(|line| line.text.to_owned()),
            Err(error) => Some(error.to_string()),
        })
        .collect()
    }

    #[test]
    fn encodings_and_line_ends_give_the_same_lines() {
        for line_end in ["\n", "\r\n", "\r"] {
            for mark in ["", "\u{feff}"] {
                let text = format!("{mark}ab é𝄞{line_end}{line_end}{mark}c");
                let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [little, big, text.into_bytes()] {
                    assert_eq!(all(Lines::of(bytes).unwrap()), ["ab é𝄞", "", "c"]);
                }
            }
        }
    }

    #[test]
    fn a_declared_encoding_yields_to_a_byte_order_mark() {
        for bytes in [&b"caf\xe9"[..], "\u{feff}café".as_bytes()] {
            let source = Source::trickling(bytes).unwrap();
            let lines = Lines::streamed(source, Some(encoding_rs::WINDOWS_1252)).unwrap();
            assert_eq!(all(lines), ["café"]);
        }
    }

    #[test]
    fn reading_goes_on_after_a_line_that_does_not_decode() {
        let lines = all(Lines::of(*b"good\nb\xe9d\xe9\nfine\n\xc3").unwrap());
        assert_eq!((lines.len(), &*lines[0], &*lines[2]), (4, "good", "fine"));
        assert!(lines[1].starts_with("test: line 2: ") && lines[1].contains("--encoding"));
        assert!(lines[3].starts_with("test: line 4: "));
    }

    #[test]
    fn endless_input_is_refused() {
        let endless = |byte| Source::new("test", io::repeat(byte)).unwrap();
        let error_of = |mut lines: Lines| loop {
            if let Err(error) = lines.next_line() {
                return error.to_string();
            }
        };
        assert!(error_of(Lines::streamed(endless(b'a'), None).unwrap()).contains("16.00 MiB"));
        for byte in [b'a', b'\n'] {
            let lines = Lines::kept(endless(byte), None, Allowance::new(1 << 20)).unwrap();
            assert!(error_of(lines).contains("passes 64.00 KiB"));
        }
    }
}
