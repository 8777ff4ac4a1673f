//! Which kind of rows a file has.

use super::annotation::Annotation;
use super::bed::{Bed, Row, is_remark};
use super::table::Table;
use super::titles::Titles;
use crate::error::{Result, Warning, ensure};
use crate::records::{Catalog, Interval};

#[derive(Debug)]
pub(super) enum Layout {
    Bed(Bed),
    Table(Table),
    Annotation(Annotation),
    /// One region a line, as samtools writes them.
    Samtools,
}

/// What the lines above the first row have said.
#[derive(Debug, Default)]
pub(super) struct Preamble {
    announced: Option<Annotation>,
    variant_titles: Option<Vec<String>>,
    titles: Option<Titles>,
}

impl Preamble {
    /// Takes in a line if it is a remark or part of a header.
    pub(super) fn take_remark(&mut self, line: &str, catalog: &Catalog) -> bool {
        self.announced = Annotation::announced_by(line).or(self.announced);
        if let Some(titles) = line.strip_prefix('#').filter(|_| line.starts_with("#CHROM\tPOS")) {
            self.variant_titles = Some(titles.split('\t').map(Into::into).collect());
        }
        let is_header = self.announced == Some(Annotation::IntervalList) && line.starts_with('@');
        if !is_header && !is_remark(line, catalog) {
            return false;
        }
        if line.starts_with('#') && self.titles.as_ref().is_none_or(|titles| titles.is_comment) {
            self.titles = Titles::of(line).or(self.titles.take());
        }
        true
    }

    /// Takes in a line if it is a row of titles.
    pub(super) fn take_titles(&mut self, line: &str) -> bool {
        let is_row = Row::of(line).is_some() || Annotation::of_row(line, None).is_some();
        let titles = Titles::of(line).filter(|_| !is_row);
        titles.map(|titles| self.titles = Some(titles)).is_some()
    }

    /// The layout of a file whose first row is `line`.
    pub(super) fn layout(&self, line: &str, catalog: &Catalog) -> Layout {
        let row = Row::of(line);
        let has_names = row.as_ref().is_none_or(|row| row.name.is_some());
        let is_bed =
            row.as_ref().is_some_and(|row| row.name.as_ref().is_none_or(|name| catalog.has(name)));
        let titles = self.titles.as_ref().filter(|titles| {
            // A comment cannot move the columns of good BED rows.
            !titles.is_comment || !is_bed || (titles.start, titles.end) == (1, 2)
        });
        let has_own_titles = titles.is_some_and(|titles| !titles.is_comment);
        if let Some(annotation) = Annotation::of_row(line, self.announced)
            && (!has_own_titles || annotation == Annotation::Gff)
        {
            return Layout::Annotation(annotation);
        }
        if let Some(table) = titles.and_then(|titles| Table::of(titles, line, catalog)) {
            // Titles may leave out the record, whose name the rows have all the same.
            let has_untitled_name = !table.names_records()
                && titles.is_some_and(|titles| titles.names.len() == 2)
                && row
                    .as_ref()
                    .and_then(|row| row.name.as_ref())
                    .is_some_and(|name| catalog.has(name) || name != "1");
            if table.is_ambiguous || !table.is_bed() && !has_untitled_name {
                return Layout::Table(table);
            }
        }
        let is_one_word = !line.trim().contains(char::is_whitespace);
        let has_range = is_one_word && row.is_none() && line.contains(':') && !line.contains(';');
        if !is_bed && (has_range || catalog.region(line.trim()).is_ok()) {
            return Layout::Samtools;
        }
        Layout::Bed(Bed::new(has_names))
    }

    /// A title for each of a row's `count` columns: the file's own, or else the format's.
    pub(super) fn titles(&self, layout: Option<&Layout>, count: Option<usize>) -> Vec<String> {
        let owned = |titles: &[&str]| titles.iter().map(|&title| title.to_owned()).collect();
        let own = self.titles.as_ref().filter(|titles| {
            !titles.is_comment || count.is_none_or(|count| count == titles.names.len())
        });
        let own_at =
            |start| own.filter(|titles| titles.start == start).map(|titles| titles.names.clone());
        let mut titles: Vec<String> = match layout {
            Some(Layout::Samtools) => owned(&["region"]),
            Some(Layout::Annotation(annotation)) => {
                self.variant_titles.clone().unwrap_or_else(|| owned(annotation.titles()))
            }
            Some(Layout::Table(table)) => {
                let names = self.titles.iter().flat_map(|titles| titles.names.iter().cloned());
                table.has_row_names.then(String::new).into_iter().chain(names).collect()
            }
            Some(Layout::Bed(bed)) if !bed.has_names => {
                own_at(0).unwrap_or_else(|| owned(&["start", "end"]))
            }
            _ => own_at(1).unwrap_or_else(|| owned(&["record", "start", "end"])),
        };
        titles.resize(count.unwrap_or(titles.len()), String::new());
        for (index, title) in titles.iter_mut().enumerate() {
            *title = if title.is_empty() {
                format!("column{}", index + 1)
            } else {
                title.replace('\t', " ")
            };
        }
        titles
    }
}

impl Layout {
    /// Reads a row and appends its columns. `None` for a line that is no row.
    #[inline]
    pub(super) fn parse(
        &mut self,
        line: &str,
        catalog: &Catalog,
        columns: &mut String,
        doubt: &mut Option<Warning>,
    ) -> Result<Option<Interval>> {
        let interval = match self {
            Self::Bed(bed) => bed.parse(line, catalog, columns)?,
            _ if is_remark(line, catalog) => None,
            Self::Table(table) => Some(table.parse(line, catalog, columns)?),
            Self::Annotation(annotation) => {
                columns.push_str(line);
                Some(annotation.parse(line, catalog)?)
            }
            Self::Samtools => {
                let (interval, ambiguity) = catalog.region(line.trim())?;
                columns.push_str(line.trim());
                *doubt = doubt.take().or(ambiguity);
                Some(interval)
            }
        };
        if let Some(Interval { start, end, .. }) = interval {
            ensure!(start <= end, "the row is reversed: it starts at {start} and ends at {end}");
        }
        Ok(interval)
    }

    /// Whether this line ends the rows, as the sequences of a GFF file do.
    pub(super) fn ends_at(&self, line: &str) -> bool {
        matches!(self, Self::Annotation(Annotation::Gff))
            && (line.starts_with("##FASTA") || line.starts_with('>'))
    }
}
