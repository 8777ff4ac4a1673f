//! Streams the rows of a file of regions.

use std::fmt;
use std::sync::Arc;

use super::layout::Layout;
use super::preamble::Preamble;
use crate::budget::Limit;
use crate::bytes::{BLOCK_BYTES, Source};
use crate::error::{Error, Result, Warning};
use crate::options::Options;
use crate::records::{Catalog, Interval};
use crate::text::{Scanner, encoding, nowhere, refuse_binary};

/// How many lines may stand above a table's titles without being comments.
const LONGEST_HEADING: usize = 20;

/// A fragment counts as this much text, since an index needs about as much for either.
const FRAGMENT_BYTES: usize = 4;

/// Streams the rows of BED, GFF, GTF or VCF, of an interval list, of a list of samtools regions,
/// or of a table with titles. A line that is neither a row nor a remark is an error.
pub struct Regions {
    scanner: Scanner,
    catalog: Arc<Catalog>,
    preamble: Preamble,
    /// `None` before the first row.
    layout: Option<Layout>,
    column_count: Option<usize>,
    has_ended: bool,
    fragment_limit: Limit,
    doubt: Option<Warning>,
    first_clipping: Option<Warning>,
    clipped_count: u64,
}

impl Regions {
    /// For regions in the records of `catalog`.
    pub fn new(mut source: Source, catalog: Arc<Catalog>, options: &Options) -> Result<Self> {
        let file = source.name().to_owned();
        let head = source.peek(BLOCK_BYTES)?;
        let encoding = encoding::of_companion(head, head.len() < BLOCK_BYTES, options.encoding);
        refuse_binary(&file, head, encoding)?;
        Ok(Self {
            scanner: Scanner::of_short_lines(source, encoding),
            catalog,
            preamble: Preamble::default(),
            layout: None,
            column_count: None,
            has_ended: false,
            fragment_limit: options.budget().for_raw_text(),
            doubt: None,
            first_clipping: None,
            clipped_count: 0,
        })
    }

    /// Reads a window, cut at the end of its record, and appends the row's own columns to
    /// `columns` with tabs between them.
    pub fn next_row(&mut self, columns: &mut String) -> Result<Option<Interval>> {
        let Some(interval) = self.next_unclipped(columns)? else { return Ok(None) };
        let clipped = self.catalog.clip(interval);
        if clipped != interval {
            self.clipped_count += 1;
            if self.first_clipping.is_none() {
                let reason = self.catalog.describe_clipping(interval);
                self.first_clipping = reason.map(|reason| self.scanner.place().warning(reason));
            }
        }
        Ok(Some(clipped))
    }

    /// A title for each column of the first row, once that has been read: the file's own titles,
    /// or else those of its format.
    pub fn titles(&self) -> Vec<String> {
        self.preamble.titles(self.layout.as_ref(), self.column_count)
    }

    /// The warnings about the rows so far. Call it after the last, since one stands for many.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        let count = std::mem::take(&mut self.clipped_count);
        let clipping = self.first_clipping.take().map(|first| first.first_of(count, "windows"));
        let file = self.scanner.place().file;
        self.doubt.take().map(|doubt| doubt.in_file(file)).into_iter().chain(clipping).collect()
    }

    /// Reads all rows as fragments, each of which must be inside its record and not empty.
    pub fn into_fragments(mut self) -> Result<(Vec<Interval>, Vec<Warning>)> {
        let (mut fragments, mut columns) = (Vec::new(), String::new());
        while let Some(interval) = self.next_unclipped(&mut columns)? {
            columns.clear();
            let bytes = (fragments.len() + 1) * FRAGMENT_BYTES;
            let fragment =
                self.fragment_limit.check("the input", bytes).and(self.catalog.fragment(interval));
            fragments.push(fragment.map_err(|error| error.at(self.scanner.place()))?);
        }
        if fragments.is_empty() {
            self.doubt = Some(Warning::new("there are no fragments"));
        }
        Ok((fragments, self.take_warnings()))
    }

    fn next_unclipped(&mut self, columns: &mut String) -> Result<Option<Interval>> {
        let Some(layout) = &mut self.layout else { return self.first_row(columns) };
        while !self.has_ended
            && let Some(line) = self.scanner.next_line()?
            && !layout.ends_at(line.text)
        {
            let row = layout.parse(
                line.text.trim_end_matches(' '),
                &self.catalog,
                columns,
                &mut self.doubt,
            );
            if let Some(interval) = row.map_err(|error| error.at(line.place))? {
                return Ok(Some(interval));
            }
        }
        self.has_ended = true;
        Ok(None)
    }

    /// A line that is no row is forgiven as a heading only if titles follow it.
    fn first_row(&mut self, columns: &mut String) -> Result<Option<Interval>> {
        let (start, mut faults) = (columns.len(), Vec::<Error>::new());
        while !self.has_ended
            && faults.len() <= LONGEST_HEADING
            && let Some(line) = self.scanner.next_piece(nowhere)?
            && !line.text.starts_with("##FASTA")
        {
            let text = line.text.trim_end_matches(' ');
            if self.preamble.take_remark(text, &self.catalog) {
                line.check_unused()?;
                continue;
            }
            line.check()?;
            if self.preamble.take_titles(text) {
                faults.clear();
                continue;
            }
            let mut layout = self.preamble.layout(text, &self.catalog);
            match layout.parse(text, &self.catalog, columns, &mut self.doubt) {
                Ok(interval) if faults.is_empty() => {
                    if let Some(doubt) = self.preamble.doubt(&layout) {
                        self.doubt = Some(line.place.warning(doubt));
                    }
                    self.column_count = Some(columns[start..].split('\t').count());
                    self.layout = Some(layout);
                    return Ok(interval);
                }
                Ok(_) => break,
                Err(error) => faults.push(error.at(line.place)),
            }
            columns.truncate(start);
        }
        columns.truncate(start);
        if !std::mem::replace(&mut self.has_ended, true) {
            self.doubt = Some(Warning::new("there are no windows"));
        }
        faults.into_iter().next().map_or(Ok(None), Err)
    }
}

impl fmt::Debug for Regions {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Regions").field("at", &self.scanner.place()).finish_non_exhaustive()
    }
}
