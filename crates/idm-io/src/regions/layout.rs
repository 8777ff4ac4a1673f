//! Which kind of rows a file has.

use super::annotation::Annotation;
use super::bed::{Bed, is_remark};
use super::table::Table;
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
            Self::Table(table) if !is_remark(line, catalog) || table.takes_for_row(line) => {
                Some(table.parse(line, catalog, columns)?)
            }
            Self::Table(_) => None,
            _ if is_remark(line, catalog) => None,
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
