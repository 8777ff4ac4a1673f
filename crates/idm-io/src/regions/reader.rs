//! Streams the rows of a file of regions.

use std::fmt;
use std::sync::Arc;

use super::layout::Layout;
use super::preamble::Preamble;
use super::reading::{Basis, Reading};
use super::strand::Strands;
use crate::bytes::{BLOCK_BYTES, Source};
use crate::error::{Error, Result, Warning};
use crate::options::Options;
use crate::records::{Catalog, Interval};
use crate::text::{Scanner, encoding, nowhere, refuse_binary};

/// How many lines may stand above a table's titles without being comments.
pub(super) const LONGEST_HEADING: usize = 20;

/// A fragment counts as this much text, since an index needs about as much for either.
const FRAGMENT_BYTES: usize = 4;

/// Streams the rows of BED, GFF, GTF or VCF, of an interval list, of a list of samtools regions,
/// or of a table with titles. A line that is neither a row nor a remark is an error.
pub struct Regions {
    scanner: Scanner,
    catalog: Arc<Catalog>,
    preamble: Preamble,
    options: Options,
    /// `None` before the first row.
    rows: Option<Rows>,
    has_ended: bool,
    is_minus: bool,
    warnings: Vec<Warning>,
    /// While every row could be `record position`: the start that they share, and the warning.
    positions: Option<(u64, Warning)>,
    doubt: Option<Warning>,
    first_clipping: Option<Warning>,
    clipped_count: u64,
}

/// What the first row has decided.
struct Rows {
    layout: Layout,
    reading: Reading,
    column_count: usize,
    /// `None` if they are not asked for.
    strands: Option<Strands>,
}

impl Regions {
    /// For regions in the records of `catalog`.
    pub fn new(source: Source, catalog: Arc<Catalog>, options: &Options) -> Result<Self> {
        Ok(Self {
            scanner: scanner_of(source, options)?,
            catalog,
            preamble: Preamble::default(),
            options: options.clone(),
            rows: None,
            has_ended: false,
            is_minus: false,
            warnings: Vec::new(),
            positions: None,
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
        let rows = self.rows.as_ref();
        self.preamble.titles(rows.map(|rows| &rows.layout), rows.map(|rows| rows.column_count))
    }

    /// How the positions are read, once the first row has been.
    pub fn reading(&self) -> Option<Reading> {
        self.rows.as_ref().map(|rows| rows.reading)
    }

    /// Whether the last row is on the minus strand. None is without [`Options::stranded`].
    pub fn is_minus(&self) -> bool {
        self.is_minus
    }

    /// The warnings about the rows so far. Call it after the last, since one stands for many.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        let count = std::mem::take(&mut self.clipped_count);
        let clipping = self.first_clipping.take().map(|first| first.first_of(count, "windows"));
        let file = self.scanner.place().file;
        let doubt = self.doubt.take().map(|doubt| doubt.in_file(file));
        let positions = self.positions.take().map(|(_, warning)| warning);
        self.warnings.drain(..).chain(positions).chain(doubt).chain(clipping).collect()
    }

    /// Reads all rows as fragments, each of which must be inside its record and not empty.
    pub fn into_fragments(mut self) -> Result<(Vec<Interval>, Vec<Warning>)> {
        let (mut fragments, mut columns) = (Vec::new(), String::new());
        let limit = self.options.budget().for_raw_text();
        // A fragment spells the letters that stand in its record, whatever its strand.
        self.options.is_stranded = false;
        while let Some(interval) = self.next_unclipped(&mut columns)? {
            columns.clear();
            let bytes = (fragments.len() + 1) * FRAGMENT_BYTES;
            let fragment = limit.check("the input", bytes).and(self.catalog.fragment(interval));
            fragments.push(fragment.map_err(|error| error.at(self.scanner.place()))?);
        }
        if fragments.is_empty() {
            self.doubt = Some(Warning::new("there are no fragments"));
        }
        Ok((fragments, self.take_warnings()))
    }

    /// All the steps for a row of plain BED are inlined, since copying the row between them costs as
    /// much as parsing it.
    #[inline(always)]
    fn next_unclipped(&mut self, columns: &mut String) -> Result<Option<Interval>> {
        let Some(Rows { layout, reading, strands, .. }) = &mut self.rows else {
            return self.first_row(columns);
        };
        let start = columns.len();
        while !self.has_ended
            && let Some(line) = self.scanner.next_line()?
            && !layout.ends_at(line.text)
        {
            let (text, at_line) =
                (line.text.trim_end_matches(' '), |error: Error| error.at(line.place));
            let row = layout.parse(text, *reading, &self.catalog, columns, &mut self.doubt);
            let Some(interval) = row.map_err(at_line)? else { continue };
            if let Some(strands) = strands {
                self.is_minus = strands.is_minus(&columns[start..]).map_err(at_line)?;
            }
            self.positions.take_if(|(shared, _)| *shared != interval.start);
            return Ok(Some(interval));
        }
        self.has_ended = true;
        Ok(None)
    }

    /// A line that is no row is forgiven as a heading only if titles follow it.
    #[cold]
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
            let row = self.preamble.layout(text, &self.catalog).and_then(|mut layout| {
                let reading = layout.reading().overruled_by(self.options.coordinates);
                let interval =
                    layout.parse(text, reading, &self.catalog, columns, &mut self.doubt)?;
                Ok(interval.map(|interval| (layout, reading, interval)))
            });
            match row {
                Ok(Some((layout, reading, interval))) if faults.is_empty() => {
                    let outcome = self.settle(layout, reading, interval, &columns[start..]);
                    outcome.map_err(|error| error.at(self.scanner.place()))?;
                    return Ok(Some(interval));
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

    /// Takes what the first row, whose columns are `row`, has shown.
    fn settle(
        &mut self,
        layout: Layout,
        reading: Reading,
        first: Interval,
        row: &str,
    ) -> Result<()> {
        let (place, column_count) = (self.scanner.place(), row.split('\t').count());
        let mut strands = None;
        if self.options.is_stranded {
            let titles = self.preamble.titles(Some(&layout), Some(column_count));
            self.is_minus = strands.insert(Strands::of(&layout, &titles)?).is_minus(row)?;
        }
        let doubts = self.preamble.doubts(&layout, reading);
        self.warnings.extend(doubts.into_iter().map(|doubt| place.warning(doubt)));
        if matches!(&layout, Layout::Bed(bed) if !bed.has_names && bed.reading.basis() == Basis::Format)
            && row.split('\t').next().is_some_and(|start| self.catalog.has(start))
        {
            let reason = "each row starts with the record's name, but is read as `start end`; \
                          for single positions, write `record start end`";
            self.positions = Some((first.start, place.warning(reason)));
        }
        self.rows = Some(Rows { layout, reading, column_count, strands });
        Ok(())
    }
}

pub(super) fn scanner_of(mut source: Source, options: &Options) -> Result<Scanner> {
    let file = source.name().to_owned();
    // More may be at hand if the file has been looked at before, and that must change nothing.
    let head = source.peek(BLOCK_BYTES)?;
    let head = &head[..head.len().min(BLOCK_BYTES)];
    let encoding = encoding::of_companion(head, head.len() < BLOCK_BYTES, options.encoding);
    refuse_binary(&file, head, encoding)?;
    Ok(Scanner::of_short_lines(source, encoding))
}

impl fmt::Debug for Regions {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Regions").field("at", &self.scanner.place()).finish_non_exhaustive()
    }
}
