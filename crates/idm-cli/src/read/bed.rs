//! BED files, and the tables that spreadsheets and scripts write in their place.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use encoding_rs::Encoding;

use super::columns::{Columns, Separator};
use super::lines::Lines;
use super::number::{parse_whole, split_digits};
use super::source::Source;
use crate::corpus::records::{Interval, Records};
use crate::error::{Place, quoted};

/// Streams the rows of a BED file.
pub(crate) struct BedReader {
    lines: Lines,
    parser: RowParser,
}

impl BedReader {
    pub(crate) fn open(
        path: &Path,
        encoding: Option<&'static Encoding>,
        records: Arc<Records>,
    ) -> Result<Self> {
        // UTF-16 shows itself in a table of numbers, so that label is meant for the text alone.
        let encoding = encoding.filter(|encoding| encoding.is_ascii_compatible());
        Ok(Self::new(Lines::streamed(Source::open(path)?, encoding)?, records))
    }

    pub(super) fn new(lines: Lines, records: Arc<Records>) -> Self {
        Self { lines, parser: RowParser { records, last_record: None, rows_have_names: None } }
    }

    /// Reads a row, and appends its columns to `columns` with tabs between them.
    pub(crate) fn next_row(&mut self, columns: &mut String) -> Result<Option<Interval>> {
        while let Some(line) = self.lines.next_line()? {
            let row = self.parser.parse(line.text, columns);
            if let Some(interval) = row.map_err(|cause| line.place.error(cause))? {
                return Ok(Some(interval));
            }
        }
        Ok(None)
    }

    pub(crate) fn has_read_a_row(&self) -> bool {
        self.parser.rows_have_names.is_some()
    }

    /// The row last read.
    pub(crate) fn place(&self) -> Place<'_> {
        self.lines.place()
    }
}

struct RowParser {
    records: Arc<Records>,
    last_record: Option<usize>,
    /// The first row decides, so that a row that lost a column is not read as `start end`.
    rows_have_names: Option<bool>,
}

impl RowParser {
    /// `None` for a line that is no row.
    fn parse(&mut self, line: &str, columns: &mut String) -> Result<Option<Interval>> {
        let line = line.trim_end_matches(' ');
        let interval = if let Some(interval) = self.parse_standard(line) {
            columns.push_str(line);
            interval
        } else {
            let row =
                Separator::candidates(line).find_map(|separator| Row::new(separator.split(line)));
            // A record may be named `track` or `#1`, and its rows are still rows.
            let name = row.as_ref().and_then(|row| row.name.as_deref());
            if name.and_then(|name| self.records.find(name)).is_none() && is_remark(line) {
                return Ok(None);
            }
            match row {
                Some(row) => self.accept(row, columns)?,
                None if self.rows_have_names.is_none() && is_title_row(line) => return Ok(None),
                None => return Err(explain_malformed(line)),
            }
        };
        let Interval { start, end, .. } = interval;
        ensure!(start <= end, "the row is reversed: it starts at {start} and ends at {end}");
        Ok(Some(interval))
    }

    /// The fast path: a known name and two plain numbers, with tabs between them.
    fn parse_standard(&mut self, line: &str) -> Option<Interval> {
        let (name, rest) = line.split_at(memchr::memchr(b'\t', line.as_bytes())?);
        let (start, rest) = split_digits(&rest.as_bytes()[1..])?;
        let (end, rest) = split_digits(rest.strip_prefix(b"\t")?)?;
        if !matches!(rest, [] | [b'\t', ..]) || self.rows_have_names == Some(false) {
            return None;
        }
        let same_record = self.last_record.filter(|&record| self.records.name(record) == name);
        let record = same_record.or_else(|| self.records.find(name))?;
        self.last_record = Some(record);
        self.rows_have_names = Some(true);
        Some(Interval { record, start, end })
    }

    fn accept(&mut self, row: Row<'_>, columns: &mut String) -> Result<Interval> {
        let Row { name, start, end, further } = row;
        ensure!(
            *self.rows_have_names.get_or_insert(name.is_some()) == name.is_some(),
            "rows of `start end` and of `record start end` are mixed"
        );
        let record = match name {
            Some(name) => {
                columns.extend([&name, "\t"]);
                self.records.require(&name)?
            }
            None => self.records.sole()?,
        };
        columns.extend([itoa::Buffer::new().format(start), "\t", itoa::Buffer::new().format(end)]);
        for column in further {
            columns.push('\t');
            columns.extend(column.chars().map(|letter| if letter == '\t' { ' ' } else { letter }));
        }
        Ok(Interval { record, start, end })
    }
}

/// A line that has the shape of a row under some separator.
struct Row<'a> {
    name: Option<Cow<'a, str>>,
    start: u64,
    end: u64,
    further: Columns<'a>,
}

impl<'a> Row<'a> {
    fn new(mut columns: Columns<'a>) -> Option<Self> {
        let (first, second) = (columns.next()?, parse_whole(&columns.next()?)?);
        if columns.clone().all(|column| column.is_empty()) {
            let start = parse_whole(&first)?;
            return Some(Self { name: None, start, end: second, further: columns });
        }
        let end = parse_whole(&columns.next()?)?;
        let is_name = !first.contains(char::is_whitespace);
        is_name.then_some(Self { name: Some(first), start: second, end, further: columns })
    }
}

/// Blank lines, empty rows of a spreadsheet, comments, and settings for other programs.
fn is_remark(line: &str) -> bool {
    let is_filler = |character: char| character.is_whitespace() || ",;\"".contains(character);
    let line = line.trim_start_matches(is_filler);
    let first_word = line.split(is_filler).next().unwrap_or("");
    matches!(first_word, "" | "track" | "browser" | "sep=") || line.starts_with('#')
}

/// Titles are known by what they say, not by failing to be numbers: a damaged row does that too.
fn is_title_row(line: &str) -> bool {
    let says = |title: &str, words: [&str; 5]| words.iter().any(|word| title.contains(word));
    let line = line.to_lowercase();
    Separator::candidates(&line).any(|separator| {
        let titles: Vec<_> = separator.split(&line).take(3).collect();
        titles.iter().all(|title| parse_whole(title).is_none())
            && titles.windows(2).any(|pair| {
                says(&pair[0], ["start", "begin", "from", "first", "left"])
                    && says(&pair[1], ["end", "stop", "to", "last", "right"])
            })
    })
}

fn explain_malformed(line: &str) -> anyhow::Error {
    let culprit = Separator::candidates(line).find_map(|separator| {
        let mut columns = separator.split(line).skip(1);
        let coordinates = [("start", columns.next()?), ("end", columns.next()?)];
        coordinates.into_iter().find(|(_, column)| parse_whole(column).is_none())
    });
    let hint = "rows are `record start end`; start other lines with `#`";
    match culprit {
        Some((role, column)) => {
            anyhow!("the {role}, {}, is not a whole number from 0 up ({hint})", quoted(&column))
        }
        None => anyhow!("{} is not a row ({hint})", quoted(line)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(names: &[&str], content: &str) -> Result<String> {
        let records: Vec<_> = names.iter().map(|&name| (name, 5000)).collect();
        let mut reader = BedReader::new(Lines::of(content)?, Arc::new(Records::of(&records)));
        let mut rows = String::new();
        while let Some(Interval { record, start, end }) = reader.next_row(&mut rows)? {
            rows.push_str(&format!("={record}:{start}..{end};"));
        }
        Ok(rows)
    }

    #[test]
    fn every_dialect_gives_the_same_row() {
        for content in [
            "b\t7\t1000\tx",
            "browser position b:1-5\ntrack name=\"x y\"\n# b 1 2\n\nb  7 1,000 x \n",
            "chrom,chromStart,chromEnd,name\r\nb, 7,\"1,000\",x\r\n,,,\r\n",
            "sep=;\nRecord name;From;To\nb;7;1000;x\n",
            "\"seqnames\"\t\"start\"\t\"end\"\n\"b\"\t7.0\t1e+03\t\"x\"\n",
        ] {
            assert_eq!(
                read(&["a", "b"], content).unwrap(),
                "b\t7\t1000\tx=1:7..1000;",
                "{content}"
            );
        }
    }

    #[test]
    fn one_record_needs_no_name() {
        assert_eq!(read(&["a"], "start end\n1 2\n3,4").unwrap(), "1\t2=0:1..2;3\t4=0:3..4;");
    }

    #[test]
    fn odd_names_are_names() {
        for name in ["track", "#1", "a,1,2", "a;size=3", "7"] {
            let expected = format!("{name}\t1\t2=0:1..2;");
            assert_eq!(read(&[name], &format!("{name}\t1\t2")).unwrap(), expected);
            assert_eq!(read(&[name], &format!("{name} 1 2")).unwrap(), expected);
        }
    }

    #[test]
    fn a_malformed_row_is_never_skipped() {
        for (content, message) in [
            ("1\tx\t5", "line 1: the start, \"x\", is not"),
            ("1\tNA\tNA", "line 1: the start, \"NA\", is not"),
            ("1\t-1\t5", "line 1: the start, \"-1\", is not"),
            ("1;0;1.000", "line 1: the end, \"1.000\", is not"),
            ("1:1-5", "line 1: \"1:1-5\" is not a row"),
            ("1\t0\t5 000", "line 1: the end, \"5 000\", is not"),
            ("1\t\t5\t9", "line 1: the start, \"\", is not"),
            ("1\t7\t2", "line 1: the row is reversed"),
            ("tracks\t0\t5", "line 1: no record is named \"tracks\""),
            ("1\t0\t5\n1\t5", "line 2: rows of `start end` and"),
            ("1\t0\t5\nchrom\tstart\tend", "line 2: the start, \"start\", is not"),
        ] {
            let error = read(&["1"], content).unwrap_err().to_string();
            assert!(error.contains(message), "{content:?}: {error}");
        }
    }
}
