//! Regions of a stream, whose names are not known until it has ended.
//!
//! A region can be read in two ways: as a record's name, or as a range of a record. The letters of
//! both readings are kept, and at the end a catalog of the records that matter decides.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::catalog::{COMPARED_NAMES, Catalog, Interval};
use super::region::Parts;
use crate::budget::Limit;
use crate::error::{Result, Warning};
use crate::input::Event;
use crate::letters::{LetterBuffer, Letters};
use crate::options::Options;

/// The most memory for names that are kept only to be suggested.
const SUGGESTION_BYTES: usize = 4 << 20;

/// Keeps the letters of some regions as a stream goes by, and no others.
#[derive(Debug)]
pub struct Selection {
    regions: Vec<String>,
    wanted: FxHashMap<String, Vec<Range<u64>>>,
    wanted_of_first: Vec<Range<u64>>,
    /// What is still to come of the current record's wanted ranges: disjoint, and last first.
    pending: Vec<Range<u64>>,
    is_listed: bool,
    limit: Limit,
    kept: Excerpts,
}

/// The letters of each region of a [`Selection`], in the order asked.
#[derive(Debug, Default)]
pub struct Excerpts {
    catalog: Catalog,
    intervals: Vec<Interval>,
    letters: LetterBuffer,
    /// In the order of the stream.
    stretches: Vec<Stretch>,
}

/// Consecutive letters that were kept.
#[derive(Debug)]
struct Stretch {
    record: usize,
    start: u64,
    offset: usize,
}

/// One region, cut at the end of its record.
#[derive(Clone, Copy, Debug)]
pub struct Excerpt<'a> {
    name: &'a str,
    start: u64,
    letters: Letters<'a>,
}

impl Selection {
    /// For regions as [`Catalog::regions`] reads them. Their letters may take half the budget.
    pub fn new(regions: &[impl AsRef<str>], options: &Options) -> Self {
        let regions: Vec<_> = regions.iter().map(|region| region.as_ref().to_owned()).collect();
        let (mut wanted, mut wanted_of_first) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for region in &regions {
            wanted.entry(region.clone()).or_default().push(0..u64::MAX);
            let Some(parts) = Parts::of(region) else { continue };
            let ranges = match parts.name {
                Some(name) => wanted.entry(name.to_owned()).or_default(),
                None => &mut wanted_of_first,
            };
            ranges.extend(parts.bounds().map(|(start, end)| start..end.unwrap_or(u64::MAX)));
        }
        let (limit, kept) = (options.budget().for_letters(), Excerpts::default());
        Self {
            regions,
            wanted,
            wanted_of_first,
            pending: Vec::new(),
            is_listed: false,
            limit,
            kept,
        }
    }

    /// Takes the next event of the stream.
    pub fn feed(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Record(name) => self.start_record(name),
            Event::Bytes(letters) => self.keep(Letters::Bytes(letters)),
            Event::Wide(letters) => self.keep(Letters::Wide(letters)),
        }
        self.limit.check("the text of the regions", self.kept.letters.size())
    }

    /// Resolves the regions, now that the stream has ended.
    pub fn finish(self) -> Result<(Excerpts, Vec<Warning>)> {
        let (intervals, warnings) = self.kept.catalog.regions(&self.regions)?;
        Ok((Excerpts { intervals, ..self.kept }, warnings))
    }

    fn start_record(&mut self, name: &str) {
        let catalog = &mut self.kept.catalog;
        self.pending.clear();
        self.pending.append(&mut self.wanted_of_first);
        self.is_listed = match self.wanted.get_mut(name) {
            // A second record of the name makes asking for it an error, and a third adds nothing.
            Some(ranges) => {
                self.pending.append(ranges);
                !catalog.has(name) || catalog.owner(name).is_some()
            }
            None => catalog.len() < COMPARED_NAMES && catalog.heap_bytes() < SUGGESTION_BYTES,
        };
        if self.is_listed {
            catalog.push(name, 0);
        } else {
            catalog.unlisted += 1;
        }
        self.pending.sort_unstable_by_key(|range| range.start);
        self.pending.dedup_by(|next, merged| {
            let touches = next.start <= merged.end;
            if touches {
                merged.end = merged.end.max(next.end);
            }
            touches
        });
        self.pending.reverse();
    }

    fn keep(&mut self, letters: Letters<'_>) {
        if !self.is_listed {
            return;
        }
        let Excerpts { catalog, letters: kept, stretches, .. } = &mut self.kept;
        let record = catalog.len() - 1;
        let start = catalog.length(record);
        let end = start + letters.len() as u64;
        catalog.lengthen(end - start);
        while let Some(range) = self.pending.last().filter(|range| range.start < end) {
            if range.start >= start {
                stretches.push(Stretch { record, start: range.start, offset: kept.len() });
            }
            let offset = |position: u64| (position.clamp(start, end) - start) as usize;
            kept.extend(letters.slice(offset(range.start)..offset(range.end)));
            if range.end > end {
                break;
            }
            self.pending.pop();
        }
    }
}

impl Excerpts {
    /// The number of regions.
    pub fn len(&self) -> usize {
        self.intervals.len()
    }

    /// Whether no region was asked for.
    pub fn is_empty(&self) -> bool {
        self.intervals.is_empty()
    }

    /// The region at `index`. Panics if there is none.
    pub fn get(&self, index: usize) -> Excerpt<'_> {
        let Interval { record, start, end } = self.intervals[index];
        let mut range = 0..0;
        if start < end {
            let is_not_after =
                |stretch: &Stretch| (stretch.record, stretch.start) <= (record, start);
            let stretch = &self.stretches[self.stretches.partition_point(is_not_after) - 1];
            let offset = |position: u64| stretch.offset + (position - stretch.start) as usize;
            range = offset(start)..offset(end);
        }
        let letters = self.letters.letters().slice(range);
        Excerpt { name: self.catalog.name(record), start, letters }
    }

    /// Each region in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Excerpt<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }
}

impl<'a> Excerpt<'a> {
    /// The name of its record.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// Its first position in the record, from 0.
    pub fn start(&self) -> u64 {
        self.start
    }

    /// The position after its last.
    pub fn end(&self) -> u64 {
        self.start + self.letters.len() as u64
    }

    /// Its letters.
    pub fn letters(&self) -> Letters<'a> {
        self.letters
    }
}
