//! Files of named patterns: FASTA, or rows of a name and a pattern.

use std::borrow::Cow;

use super::doubts::{Cause, is_number};
use super::files::ListLines;
use super::reader::{Entry, GivenPattern, PatternReader};
use super::titles::{Arrangement, HEAD_LINES};
use crate::bytes::Source;
use crate::columns::Separator;
use crate::error::{Error, Place, Result, Warning, quoted};
use crate::letters::Spelling;
use crate::message::{Setting, message};
use crate::text::Piece;

/// The cells of a row that matter.
#[derive(Default)]
struct Cells<'a> {
    name: Option<Cow<'a, str>>,
    pattern: Option<Cow<'a, str>>,
    /// Whether any cell after those of the titles has a value.
    has_more: bool,
}

impl PatternReader {
    /// Reads the records of a FASTA file, or rows of a name and a pattern.
    ///
    /// A tab, a comma or a semicolon separates the two, and titles may stand above them. Blank and
    /// `#` lines are skipped.
    pub fn read_groups<E: From<Error>>(
        &mut self,
        source: Source,
        spelling: &mut Spelling,
        mut take: impl FnMut(GivenPattern<'_>) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        self.read_file(source, |reader, file| {
            if file.is_fasta(true) {
                reader.read_records(file, true, spelling, &mut take)
            } else {
                reader.read_rows(&file.name.clone(), file.into_lines()?, spelling, &mut take)
            }
        })
    }

    fn read_rows<E: From<Error>>(
        &mut self,
        file: &str,
        mut lines: ListLines,
        spelling: &mut Spelling,
        take: &mut impl FnMut(GivenPattern<'_>) -> std::result::Result<(), E>,
    ) -> std::result::Result<u64, E> {
        let (mut numbers, mut head) = (Vec::new(), Vec::new());
        while head.len() < HEAD_LINES
            && let Some(line) = lines.next()?
        {
            if is_row(&line)? {
                numbers.push(line.place.line);
                head.push(line.text.to_owned());
                lines.count_pattern();
            }
        }
        let arrangement = Arrangement::of(&head, spelling.unit().is_none());
        let mut are_numbers = spelling.has_vocabulary();
        let mut read_row = |text: &str, line| {
            let place = Place { file, line };
            let (name, pattern, has_more) = arrangement.split(text, place)?;
            if has_more {
                let reason = "the columns after the pattern are ignored; give each pattern its own \
                              row, and quote one that holds the separator";
                self.doubts.note(Cause::MoreColumns, || place.warning(reason));
            }
            are_numbers = are_numbers && is_number(&pattern);
            let name = if name.contains('\t') { name.replace('\t', " ").into() } else { name };
            let entry = Entry { name: Some(&name), text: pattern.as_bytes(), place: Some(place) };
            self.hand_over(entry, spelling, take)
        };
        for (text, line) in head.iter().zip(numbers).skip(arrangement.first_row) {
            read_row(text, line)?;
        }
        while let Some(line) = lines.next()? {
            if is_row(&line)? {
                read_row(line.text, line.place.line)?;
                lines.count_pattern();
            }
        }
        let count = lines.patterns - arrangement.first_row as u64;
        if are_numbers && count > 0 {
            let reason = "all the patterns are numbers, and the words are taken for the names of \
                          groups; if the words are to be found, add the titles `word` and `group`";
            self.doubts.note(Cause::Numbers, || Warning::new(reason).in_file(file));
        }
        Ok(count)
    }
}

impl Arrangement {
    /// The name, the pattern, and whether the row has more.
    fn split<'a>(
        &self,
        row: &'a str,
        place: Place<'_>,
    ) -> Result<(Cow<'a, str>, Cow<'a, str>, bool)> {
        let mut cells = self.cells(row);
        let is_empty = |cell: &Option<Cow<'_, str>>| cell.as_deref().is_none_or(str::is_empty);
        if (is_empty(&cells.name) || is_empty(&cells.pattern))
            && let Some(aligned) = self.aligned(Separator::Tabs.split(row).count())
        {
            cells = aligned.cells(row);
        }
        match cells {
            Cells { name: Some(name), pattern: Some(_), .. } if name.is_empty() => {
                Err(place.error("the row has no name"))
            }
            Cells { name: Some(name), pattern: Some(pattern), has_more } => {
                Ok((name, pattern, has_more))
            }
            _ => Err(place.error(message![
                quoted(row),
                " is not a name and a pattern, with the file's tab, comma or semicolon between \
                 them; give patterns without names to ",
                Setting::Patterns
            ])),
        }
    }

    fn cells<'a>(&self, row: &'a str) -> Cells<'a> {
        let mut cells = Cells::default();
        for (column, cell) in self.separator.split(row).enumerate() {
            if column == self.name {
                cells.name = Some(cell);
            } else if column == self.pattern {
                cells.pattern = Some(cell);
            } else {
                cells.has_more |= column >= self.titles.len().max(2) && !cell.is_empty();
            }
        }
        cells
    }
}

/// Whether a line is a row, which must then decode.
fn is_row(line: &Piece<'_>) -> Result<bool> {
    if is_filler(line.text) {
        line.check_unused().map(|()| false)
    } else {
        line.check().map(|()| true)
    }
}

/// Comments, blank lines, and empty rows of a spreadsheet.
pub(super) fn is_filler(line: &str) -> bool {
    let is_blank = |character: char| character.is_whitespace() || matches!(character, ',' | ';');
    ["", "sep="].contains(&line.trim_matches(is_blank)) || line.starts_with('#')
}
