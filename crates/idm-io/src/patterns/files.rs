//! Files of patterns: one a line, or FASTA.

use encoding_rs::Encoding;
use memchr::{memchr, memchr_iter};

use super::doubts::Cause;
use super::reader::{Entry, GivenPattern, PatternReader, is_list};
use crate::budget::Limit;
use crate::bytes::{BLOCK_BYTES, Source};
use crate::error::{Error, Place, Result, Warning};
use crate::input::{are_usual, starts_like_fasta};
use crate::letters::{Letters, Spelling};
use crate::message::{Setting, message};
use crate::options::{Options, Unit};
use crate::text::{Piece, Scanner, encoding, nowhere, refuse_binary};

/// A file of patterns whose start has been looked at.
pub(super) struct ListFile {
    pub(super) name: String,
    source: Source,
    encoding: &'static Encoding,
    head: String,
    limit: Limit,
}

/// The lines of a list. A file that never comes to another pattern is refused.
pub(super) struct ListLines {
    scanner: Scanner,
    limit: Limit,
    bytes_since_pattern: usize,
    pub(super) patterns: u64,
}

impl ListFile {
    fn open(mut source: Source, options: &Options) -> Result<Self> {
        let (name, limit) = (source.name().to_owned(), options.budget().for_raw_text());
        // Whether a label applies depends on all of the file, if that can be held.
        let wanted = match options.encoding {
            Some(_) => usize::try_from(limit.bytes).unwrap_or(usize::MAX).max(BLOCK_BYTES),
            None => BLOCK_BYTES,
        };
        let bytes = source.peek(wanted)?;
        let encoding = encoding::of_companion(bytes, bytes.len() < wanted, options.encoding);
        let head = encoding.decode_without_bom_handling(&bytes[..bytes.len().min(BLOCK_BYTES)]).0;
        Ok(Self { name, head: head.into_owned(), source, encoding, limit })
    }

    pub(super) fn is_fasta(&self, skips_comments: bool) -> bool {
        starts_like_fasta(&self.head, skips_comments)
    }

    pub(super) fn into_lines(mut self) -> Result<ListLines> {
        refuse_binary(&self.name, self.source.peek(0)?, self.encoding)?;
        let scanner = Scanner::new(self.source, self.encoding, self.limit);
        Ok(ListLines { scanner, limit: self.limit, bytes_since_pattern: 0, patterns: 0 })
    }
}

impl ListLines {
    /// The caller checks that it decodes.
    pub(super) fn next(&mut self) -> Result<Option<Piece<'_>>> {
        let Some(line) = self.scanner.next_piece(nowhere)? else { return Ok(None) };
        self.bytes_since_pattern += line.text.len() + 1;
        (self.limit.check("the text of one pattern", self.bytes_since_pattern))
            .map_err(|error| error.at(line.place))?;
        Ok(Some(line))
    }

    pub(super) fn count_pattern(&mut self) {
        (self.patterns, self.bytes_since_pattern) = (self.patterns + 1, 0);
    }
}

impl PatternReader {
    /// Reads each record of a FASTA file, or each line of another file that is not blank. For
    /// sequences, `#` lines are comments, and a table is an error.
    pub fn read_patterns<E: From<Error>>(
        &mut self,
        source: Source,
        spelling: &mut Spelling,
        mut take: impl FnMut(GivenPattern<'_>) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        self.read_file(source, |reader, file| {
            // FASTA drops white space, so it cannot spell words or lines.
            if !spelling.has_vocabulary() && file.is_fasta(spelling.unit().is_none()) {
                reader.read_records(file, false, spelling, &mut take)
            } else if spelling.unit() == Some(Unit::Byte) {
                reader.read_undecoded_lines(file, spelling, &mut take)
            } else {
                reader.read_lines(file.into_lines()?, spelling, &mut take)
            }
        })
    }

    /// Gives a file warnings of its own. `read` returns the number of its patterns.
    pub(super) fn read_file<E: From<Error>>(
        &mut self,
        source: Source,
        read: impl FnOnce(&mut Self, ListFile) -> std::result::Result<u64, E>,
    ) -> std::result::Result<(), E> {
        let file = ListFile::open(source, &self.options)?;
        let name = file.name.clone();
        self.doubts.forget_causes();
        if read(self, file)? == 0 {
            self.doubts.note(Cause::Empty, || Warning::new("there are no patterns").in_file(&name));
        }
        self.doubts.forget_causes();
        Ok(())
    }

    fn read_lines<E: From<Error>>(
        &mut self,
        mut lines: ListLines,
        spelling: &mut Spelling,
        take: &mut impl FnMut(GivenPattern<'_>) -> std::result::Result<(), E>,
    ) -> std::result::Result<u64, E> {
        let is_for_sequences = spelling.unit().is_none();
        loop {
            if is_for_sequences {
                take_plain_sequences(&mut lines, spelling.folds_case(), take)?;
            }
            let Some(line) = lines.next()? else { return Ok(lines.patterns) };
            let text = line.text.trim();
            if text.is_empty() || is_for_sequences && text.starts_with('#') {
                line.check_unused()?;
                continue;
            }
            line.check()?;
            if is_for_sequences && is_list(text, &['\t', ',', ';']) {
                let cause = "this is a row of a table, not one pattern; give rows of a name and a \
                             pattern to ";
                return Err(line.place.error(message![cause, Setting::Groups]).into());
            }
            let entry = Entry { name: None, text: line.text.as_bytes(), place: Some(line.place) };
            self.hand_over(entry, spelling, take)?;
            if let Some(reason) = doubt_of(line.text, spelling) {
                self.doubts.note(Cause::Spaces, || line.place.warning(reason));
            }
            lines.count_pattern();
        }
    }

    fn read_undecoded_lines<E: From<Error>>(
        &mut self,
        mut file: ListFile,
        spelling: &mut Spelling,
        take: &mut impl FnMut(GivenPattern<'_>) -> std::result::Result<(), E>,
    ) -> std::result::Result<u64, E> {
        let (mut buffer, mut line, mut count, mut since_pattern) = (Vec::new(), 0, 0, 0);
        loop {
            let block = file.source.next_block()?;
            let has_ended = block.is_empty();
            let is_line_ended = has_ended || memchr(b'\n', block).is_some();
            buffer.extend_from_slice(if has_ended { b"\n" } else { block });
            since_pattern += block.len();
            let mut start = 0;
            for end in memchr_iter(b'\n', if is_line_ended { &buffer } else { &[] }) {
                let mut text = &buffer[std::mem::replace(&mut start, end + 1)..end];
                line += 1;
                if line == 1 {
                    text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
                }
                let place = Some(Place { file: &file.name, line });
                let texts = text.split(|&byte| byte == b'\r');
                for text in texts.filter(|text| !text.trim_ascii().is_empty()) {
                    self.hand_over(Entry { name: None, text, place }, spelling, take)?;
                    (count, since_pattern) = (count + 1, 0);
                }
            }
            buffer.drain(..start);
            (file.limit.check("the text of one pattern", since_pattern))
                .map_err(|error| error.in_file(&file.name))?;
            if has_ended {
                return Ok(count);
            }
        }
    }
}

/// The fast path: the lines at hand that hold nothing but usual letters.
fn take_plain_sequences<E>(
    lines: &mut ListLines,
    folds_case: bool,
    take: &mut impl FnMut(GivenPattern<'_>) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    let (text, before) = (lines.scanner.buffered().as_bytes(), lines.scanner.place());
    let (mut start, mut place, mut folded) = (0, before, Vec::new());
    for end in memchr_iter(b'\n', text) {
        let line = &text[start..end];
        let letters = if are_capitals(line) {
            line
        } else if !line.is_empty() && are_usual(line) {
            folded.clear();
            folded.extend(line.iter().map(u8::to_ascii_uppercase));
            if folds_case { &folded } else { line }
        } else {
            break;
        };
        (start, place.line) = (end + 1, place.line + 1);
        let entry = Entry { name: None, text: line, place: Some(place) };
        take(GivenPattern { entry, letters: Letters::Bytes(letters) })?;
    }
    let count = place.line - before.line;
    lines.scanner.consume(start, count);
    if count > 0 {
        (lines.patterns, lines.bytes_since_pattern) = (lines.patterns + count, 0);
    }
    Ok(())
}

/// False for a line too short for a vector. The last block overlaps the one before.
#[inline]
fn are_capitals(line: &[u8]) -> bool {
    let is_block =
        |block: &[u8; 16]| block.iter().fold(true, |all, byte| all & byte.is_ascii_uppercase());
    line.last_chunk().is_some_and(is_block) && line.as_chunks().0.iter().all(is_block)
}

/// Why a line is more likely a slip than meant.
fn doubt_of(line: &str, spelling: &Spelling) -> Option<&'static str> {
    if spelling.keeps_spaces() && line.ends_with(char::is_whitespace) {
        Some("white space at the end is part of the pattern")
    } else if spelling.unit().is_none() && line.trim().contains(char::is_whitespace) {
        Some("white space is dropped, so the whole line is one pattern")
    } else {
        None
    }
}
