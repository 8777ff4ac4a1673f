//! Which letters a file of regions will ask for, before the records are known.
//!
//! The names of the records can decide how the rows are read. So each row is read in every way that
//! some names would lead to, and what the true reading needs is among the results.

use std::io::Cursor;

use super::annotation::Annotation;
use super::bed::Row;
use super::layout::{Layout, Span};
use super::preamble::Preamble;
use super::reader::{LONGEST_HEADING, scanner_of};
use super::reading::Reading;
use super::table::Table;
use crate::budget::Limit;
use crate::bytes::Source;
use crate::columns::Separator;
use crate::error::Result;
use crate::options::{Coordinates, Options};
use crate::records::{Catalog, Wanted};
use crate::text::nowhere;

/// A table with more cells in a row has too many readings to try.
const MOST_CELLS: usize = 512;

/// The readings that have been found possible, beside BED and samtools regions, which always are.
#[derive(Default)]
struct Readings {
    annotations: Vec<Annotation>,
    tables: Vec<Table>,
}

impl Wanted {
    /// The letters that [`Regions`](crate::Regions) can ask for in this file, which is left unread.
    /// Its faults are left to be reported then.
    ///
    /// `None` if that cannot be told cheaply, as when the file has more than `most_bytes`, or more
    /// than a sixteenth of the budget.
    pub fn of_file(
        source: &mut Source,
        most_bytes: u64,
        options: &Options,
    ) -> Result<Option<Self>> {
        let limit = Limit::fixed(most_bytes.min(options.budget().for_raw_text().bytes));
        let name = source.name().to_owned();
        let Some(bytes) = source.peek_all(limit)? else { return Ok(None) };
        let mut scanner =
            scanner_of(Source::verbatim(&name, Cursor::new(bytes.to_vec())), options)?;
        let (mut preamble, no_names) = (Preamble::default(), Catalog::new());
        let (mut wanted, mut readings, mut tries) = (Self::new(), Readings::default(), 0);
        while let Some(line) = scanner.next_piece(nowhere)?
            && !line.text.starts_with("##FASTA")
        {
            let text = line.text.trim_end_matches(' ');
            if tries <= LONGEST_HEADING && !preamble.take_remark(text, &no_names) {
                if preamble.take_titles(text) {
                    tries = 0;
                } else if readings.learn(&preamble, text) {
                    tries += 1;
                } else {
                    return Ok(None);
                }
            }
            readings.apply(text, options.coordinates, &mut wanted);
        }
        Ok(Some(wanted))
    }
}

impl Readings {
    /// Adds those under which `line` is the first row. Returns false if there are too many.
    fn learn(&mut self, preamble: &Preamble, line: &str) -> bool {
        let mut names = vec![None];
        if preamble.has_titles() {
            names.extend(Separator::candidates(line).flat_map(|at| at.split(line)).map(Some));
        }
        if names.len() > MOST_CELLS {
            return false;
        }
        for name in names {
            let mut catalog = Catalog::new();
            name.iter().for_each(|name| _ = catalog.push(name, 0));
            match preamble.layout(line, &catalog) {
                Ok(Layout::Annotation(annotation)) if !self.annotations.contains(&annotation) => {
                    self.annotations.push(annotation);
                }
                Ok(Layout::Table(table)) if !self.tables.contains(&table) => {
                    self.tables.push(table)
                }
                Ok(_) | Err(_) => {}
            }
        }
        true
    }

    fn apply(&self, line: &str, given: Option<Coordinates>, wanted: &mut Wanted) {
        if !line.trim().contains('\t') {
            wanted.add_region(given.unwrap_or(Coordinates::FromOne), line.trim());
        }
        let mut add = |span: Result<Span<'_>>| {
            span.into_iter().for_each(|span| wanted.add_range(span.name.as_deref(), span.range));
        };
        if let Some(Row { name, start, end, .. }) = Row::of(line) {
            add(Reading::BED
                .overruled_by(given)
                .range(start, end)
                .map(|range| Span { name, range }));
        }
        for table in &self.tables {
            add(table.parse(line, table.reading.overruled_by(given), &mut String::new()));
        }
        for annotation in &self.annotations {
            let reading = annotation.reading().overruled_by(given);
            add(annotation.parse(line, reading, |_| true));
            if line.split('\t').next().is_some_and(|name| name.contains('%')) {
                add(annotation.parse(line, reading, |_| false));
            }
        }
    }
}
