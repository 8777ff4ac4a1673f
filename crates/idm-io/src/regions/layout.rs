//! Which kind of rows a file has.

use std::borrow::Cow;
use std::ops::Range;

use super::annotation::Annotation;
use super::bed::{Bed, is_remark};
use super::reading::{Basis, Reading};
use super::table::Table;
use crate::error::{Result, Warning};
use crate::options::Coordinates;
use crate::records::{Catalog, Interval};

#[derive(Debug)]
pub(super) enum Layout {
    Bed(Bed),
    Table(Table),
    Annotation(Annotation),
    /// One region a line, as samtools writes them.
    Samtools,
}

/// What a row says, before its record is looked up.
pub(super) struct Span<'a> {
    /// `None` for the only record.
    pub(super) name: Option<Cow<'a, str>>,
    pub(super) range: Range<u64>,
}

impl Layout {
    /// The reading that holds unless the user gives another.
    pub(super) fn reading(&self) -> Reading {
        match self {
            Self::Bed(bed) => bed.reading,
            Self::Table(table) => table.reading,
            Self::Annotation(annotation) => annotation.reading(),
            Self::Samtools => Reading::new("samtools regions", Coordinates::FromOne, Basis::Format),
        }
    }

    /// Reads a row and appends its columns. `None` for a line that is no row.
    #[inline(always)]
    pub(super) fn parse(
        &mut self,
        line: &str,
        reading: Reading,
        catalog: &Catalog,
        columns: &mut String,
        doubt: &mut Option<Warning>,
    ) -> Result<Option<Interval>> {
        let span = match self {
            Self::Bed(bed) => return bed.parse(line, reading, catalog, columns),
            Self::Table(table) if !is_remark(line, catalog) || table.takes_for_row(line) => {
                table.parse(line, reading, columns)?
            }
            Self::Table(_) => return Ok(None),
            _ if is_remark(line, catalog) => return Ok(None),
            Self::Annotation(annotation) => {
                columns.push_str(line);
                annotation.parse(line, reading, |name| catalog.has(name))?
            }
            Self::Samtools => {
                let (interval, ambiguity) =
                    catalog.region_from(reading.coordinates(), line.trim())?;
                columns.push_str(line.trim());
                *doubt = doubt.take().or(ambiguity);
                return Ok(Some(interval));
            }
        };
        let record = span.name.map_or_else(|| catalog.sole(), |name| catalog.find(&name))?;
        Ok(Some(Interval::new(record, span.range)))
    }

    /// Whether this line ends the rows, as the sequences of a GFF file do.
    pub(super) fn ends_at(&self, line: &str) -> bool {
        matches!(self, Self::Annotation(Annotation::Gff))
            && (line.starts_with("##FASTA") || line.starts_with('>'))
    }
}
