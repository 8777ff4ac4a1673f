//! Numbered lines of decoded text, borrowed from one buffer, and cut into pieces if they are long.

use encoding_rs::Encoding;
use memchr::{memchr, memrchr};

use super::decoder::{Decoder, Flaw, UNDECODABLE};
use crate::budget::Limit;
use crate::bytes::Source;
use crate::error::{Error, Place, Result};
use crate::message::{Setting, message};
use crate::options::Unit;

/// A line of up to this many bytes is never cut.
const PIECE_BYTES: usize = 128 << 10;

/// Longer than any chromosome, so that only a line without end is refused though it streams.
const LONGEST_CUT_LINE: Limit = Limit::fixed(16 << 30);

/// Where a long line may be cut: the last such position in the given part of it.
pub(crate) type Cut = fn(&str) -> Option<usize>;

pub(crate) fn anywhere(text: &str) -> Option<usize> {
    Some(text.len())
}

pub(crate) fn nowhere(_: &str) -> Option<usize> {
    None
}

/// A line, or a part of a long one.
pub(crate) struct Piece<'a> {
    /// Without the line end, and without a byte-order mark, which joining files leaves anywhere.
    pub(crate) text: &'a str,
    pub(crate) starts_line: bool,
    /// Whether a line end follows.
    pub(crate) is_terminated: bool,
    pub(crate) place: Place<'a>,
    decoder: &'a Decoder,
}

impl Piece<'_> {
    /// Fails if `part` of the text did not decode.
    pub(crate) fn check_part(&self, part: &str) -> Result<()> {
        if self.decoder.flaw == Flaw::None || !part.contains(UNDECODABLE) {
            return Ok(());
        }
        let encoding = self.decoder.encoding().name();
        Err(self.place.error(message![
            format!("bytes that are not {encoding} text, or a NUL; name the encoding with "),
            Setting::Encoding,
            " (such as windows-1252), or read a binary input with ",
            Setting::Unit(Some(Unit::Byte))
        ]))
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.check_part(self.text)
    }

    /// For text that is not used: it may be in any encoding, but a NUL in it is damage.
    pub(crate) fn check_unused(&self) -> Result<()> {
        if self.decoder.flaw == Flaw::Nul { self.check() } else { Ok(()) }
    }
}

/// Reads a source line by line.
pub(crate) struct Scanner {
    decoder: Decoder,
    buffer: String,
    /// Where the unread text starts in the buffer.
    start: usize,
    /// The number of lines begun.
    line: u64,
    is_inside_line: bool,
    /// The rest of the current line is to be dropped.
    is_skipping: bool,
    bytes_since_line_end: u64,
    longest_piece: Limit,
}

impl Scanner {
    pub(crate) fn new(source: Source, encoding: &'static Encoding, longest_piece: Limit) -> Self {
        Self {
            decoder: Decoder::new(source, encoding),
            buffer: String::new(),
            start: 0,
            line: 0,
            is_inside_line: false,
            is_skipping: false,
            bytes_since_line_end: 0,
            longest_piece,
        }
    }

    /// For a file whose lines are short by nature.
    pub(crate) fn of_short_lines(source: Source, encoding: &'static Encoding) -> Self {
        Self::new(source, encoding, Limit::fixed(16 << 20))
    }

    pub(crate) fn source(&self) -> &Source {
        &self.decoder.source
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.decoder.heap_bytes() + self.buffer.capacity()
    }

    /// The line last read.
    pub(crate) fn place(&self) -> Place<'_> {
        Place { file: self.source().name(), line: self.line }
    }

    /// A whole line that decodes. After an error in one line, the next call gives the next line.
    #[inline(always)]
    pub(crate) fn next_line(&mut self) -> Result<Option<Piece<'_>>> {
        let Some(line) = self.next_piece(nowhere)? else { return Ok(None) };
        // A line that is not borrowed can stay in registers.
        if line.decoder.flaw != Flaw::None {
            line.check()?;
        }
        Ok(Some(line))
    }

    /// A line, or as much of a long one as `cut` allows. The caller checks that it decodes.
    #[inline(always)]
    pub(crate) fn next_piece(&mut self, cut: Cut) -> Result<Option<Piece<'_>>> {
        if self.is_skipping {
            self.skip_to_next_line()?;
        }
        let starts_line = !self.is_inside_line;
        let (length, is_terminated) = match memchr(b'\n', &self.buffer.as_bytes()[self.start..]) {
            Some(length) => (length, true),
            None => self.read_on(cut)?,
        };
        if length == 0 && !is_terminated {
            return Ok(None);
        }
        let mut text = &self.buffer[self.start..self.start + length];
        while starts_line && let Some(rest) = text.strip_prefix('\u{feff}') {
            text = rest;
        }
        self.start += length + usize::from(is_terminated);
        self.line += u64::from(starts_line);
        self.is_inside_line = !is_terminated;
        let (place, decoder) = (self.place(), &self.decoder);
        Ok(Some(Piece { text, starts_line, is_terminated, place, decoder }))
    }

    /// Drops what is left of the line that the last piece came from.
    pub(crate) fn skip_rest_of_line(&mut self) {
        self.is_skipping = self.is_inside_line;
    }

    /// For fast paths: the text that is at hand, if it starts a line and all has decoded so far.
    pub(crate) fn buffered(&self) -> &str {
        let is_plain = !self.is_inside_line && self.decoder.flaw == Flaw::None;
        if is_plain { &self.buffer[self.start..] } else { "" }
    }

    /// Takes whole lines off the front of what is [`buffered`](Self::buffered).
    pub(crate) fn consume(&mut self, bytes: usize, lines: u64) {
        self.start += bytes;
        self.line += lines;
    }

    /// The length of the next piece, and whether a line end follows, if the buffer holds none.
    fn read_on(&mut self, cut: Cut) -> Result<(usize, bool)> {
        loop {
            let searched = self.buffer.len() - self.start;
            if !self.refill()? {
                return Ok((searched, false));
            }
            let fresh = &self.buffer[searched..];
            if let Some(offset) = memchr(b'\n', fresh.as_bytes()) {
                return Ok((searched + offset, true));
            }
            if self.buffer.len() <= PIECE_BYTES {
                continue;
            }
            if let Some(offset) = cut(fresh).filter(|offset| searched + offset > 0) {
                return Ok((searched + offset, false));
            }
            if !self.longest_piece.admits(self.buffer.len()) {
                return Err(self.refuse_line(self.longest_piece));
            }
        }
    }

    fn refuse_line(&mut self, limit: Limit) -> Error {
        self.line += u64::from(!self.is_inside_line);
        (self.is_inside_line, self.is_skipping, self.bytes_since_line_end) = (true, true, 0);
        limit.passed_by("the line").at(self.place())
    }

    fn skip_to_next_line(&mut self) -> Result<()> {
        loop {
            if let Some(offset) = memchr(b'\n', &self.buffer.as_bytes()[self.start..]) {
                self.start += offset + 1;
                break;
            }
            self.start = self.buffer.len();
            if !self.refill()? {
                break;
            }
        }
        (self.is_inside_line, self.is_skipping) = (false, false);
        Ok(())
    }

    /// Moves the unread text to the front of the buffer and appends more, if there is any.
    pub(crate) fn refill(&mut self) -> Result<bool> {
        if self.bytes_since_line_end > LONGEST_CUT_LINE.bytes {
            return Err(self.refuse_line(LONGEST_CUT_LINE));
        }
        self.buffer.drain(..std::mem::take(&mut self.start));
        let kept = self.buffer.len();
        let has_more = self.decoder.append_to(&mut self.buffer)?;
        let fresh = &self.buffer.as_bytes()[kept..];
        self.bytes_since_line_end = match memrchr(b'\n', fresh) {
            Some(position) => (fresh.len() - position) as u64,
            None => self.bytes_since_line_end + fresh.len() as u64,
        };
        Ok(has_more)
    }
}
