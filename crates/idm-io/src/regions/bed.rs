//! Rows of `record start end`, as BED has them and as spreadsheets and scripts write them.

use std::borrow::Cow;

use super::reading::Reading;
use crate::columns::{Columns, Separator};
use crate::error::{Error, Result, ensure, quoted};
use crate::number::{parse_whole, split_digits};
use crate::records::{Catalog, Interval};

/// Parses rows whose columns are in the order of BED.
#[derive(Debug)]
pub(super) struct Bed {
    /// The first row decides, so that a row that lost a column is not read as `start end`.
    pub(super) has_names: bool,
    pub(super) reading: Reading,
    last_record: Option<usize>,
}

impl Bed {
    pub(super) fn new(has_names: bool, reading: Reading) -> Self {
        Self { has_names, reading, last_record: None }
    }

    /// `None` for a line that is no row.
    #[inline(always)]
    pub(super) fn parse(
        &mut self,
        line: &str,
        reading: Reading,
        catalog: &Catalog,
        columns: &mut String,
    ) -> Result<Option<Interval>> {
        if let Some(Interval { record, start, end }) = self.parse_standard(line, catalog) {
            columns.push_str(line);
            return Ok(Some(Interval::new(record, reading.range(start, end)?)));
        }
        self.parse_loosely(line, reading, catalog, columns)
    }

    fn parse_loosely(
        &self,
        line: &str,
        reading: Reading,
        catalog: &Catalog,
        columns: &mut String,
    ) -> Result<Option<Interval>> {
        if is_remark(line, catalog) {
            return Ok(None);
        }
        let Row { name, start, end, further } = Row::of(line).ok_or_else(|| explain(line, 1, 2))?;
        ensure!(
            self.has_names == name.is_some(),
            "rows of `start end` and of `record start end` are mixed"
        );
        let record = name.as_ref().map_or_else(|| catalog.sole(), |name| catalog.find(name))?;
        columns.extend(name.iter().flat_map(|name| [name, "\t"]));
        columns.extend([itoa::Buffer::new().format(start), "\t", itoa::Buffer::new().format(end)]);
        for column in further {
            columns.push('\t');
            push_column(&column, columns);
        }
        Ok(Some(Interval::new(record, reading.range(start, end)?)))
    }

    /// The fast path: a known name and two plain numbers, with tabs between them.
    #[inline(always)]
    fn parse_standard(&mut self, line: &str, catalog: &Catalog) -> Option<Interval> {
        let (name, rest) = line.split_at(line.bytes().position(|byte| byte == b'\t')?);
        let (start, rest) = split_digits(&rest.as_bytes()[1..])?;
        let (end, rest) = split_digits(rest.strip_prefix(b"\t")?)?;
        if !matches!(rest, [] | [b'\t', ..]) || !self.has_names {
            return None;
        }
        let same_record = self.last_record.filter(|&record| catalog.name(record) == name);
        self.last_record = same_record.or_else(|| catalog.position(name));
        Some(Interval { record: self.last_record?, start, end })
    }
}

/// A line that has the shape of a row under some separator.
pub(super) struct Row<'a> {
    pub(super) name: Option<Cow<'a, str>>,
    pub(super) start: u64,
    pub(super) end: u64,
    further: Columns<'a>,
}

impl<'a> Row<'a> {
    pub(super) fn of(line: &'a str) -> Option<Self> {
        let row = |separator: Separator| Self::new(separator.split(line), separator);
        // Columns that are aligned for the eye. With fewer than three, one has been lost.
        let aligned = || row(Separator::Tabs).filter(|row| row.name.is_some());
        Separator::candidates(line).find_map(row).or_else(aligned)
    }

    fn new(mut columns: Columns<'a>, separator: Separator) -> Option<Self> {
        let (first, second) = (columns.next()?, parse_whole(&columns.next()?)?);
        if columns.clone().all(|column| column.is_empty()) {
            let start = parse_whole(&first)?;
            return Some(Self { name: None, start, end: second, further: columns });
        }
        let end = parse_whole(&columns.next()?)?;
        let is_name = matches!(separator, Separator::Tab | Separator::Tabs)
            || !first.contains(char::is_whitespace);
        is_name.then_some(Self { name: Some(first), start: second, end, further: columns })
    }
}

/// Appends a value so that it stays one column.
pub(super) fn push_column(value: &str, columns: &mut String) {
    columns.extend(value.chars().map(|letter| if letter == '\t' { ' ' } else { letter }));
}

/// Blank lines, empty rows of a spreadsheet, comments, and settings for other programs.
pub(super) fn is_remark(line: &str, catalog: &Catalog) -> bool {
    let is_filler = |character: char| character.is_whitespace() || ",;\"".contains(character);
    let text = line.trim_start_matches(is_filler);
    let first_word = text.split(is_filler).next().unwrap_or("");
    let looks_so = matches!(first_word, "" | "track" | "browser" | "sep=") || text.starts_with('#');
    // A record may be named `track` or `#1`, and its rows are still rows.
    let is_row = || {
        Row::of(line).and_then(|row| row.name).is_some_and(|name| catalog.has(&name))
            || !text.starts_with('#')
                && line.split('\t').next().is_some_and(|name| catalog.has(name))
    };
    looks_so && !is_row()
}

/// Why a line is no row, if its coordinates should be in these columns.
pub(super) fn explain(line: &str, start: usize, end: usize) -> Error {
    let culprit = Separator::candidates(line).find_map(|separator| {
        let column = |index| separator.split(line).nth(index);
        let coordinates = [("start", column(start)?), ("end", column(end)?)];
        coordinates.into_iter().find(|(_, column)| parse_whole(column).is_none())
    });
    let hint = match (start, end) {
        (1, 2) => "rows are `record start end`; start other lines with `#`",
        _ => "start other lines than rows with `#`",
    };
    Error::content(match culprit {
        Some((role, column)) => {
            format!("the {role}, {}, is not a whole number from 0 up ({hint})", quoted(&column))
        }
        None => format!("{} is not a row ({hint})", quoted(line)),
    })
}
