//! Lets the wanted letters of a stream through, and notes where they came from.

use std::ops::Range;
use std::sync::Arc;

use super::catalog::{COMPARED_NAMES, Catalog, Interval};
use super::wanted::Wanted;
use crate::error::{Error, Result};
use crate::input::Event;
use crate::letters::Letters;

/// The most memory for names that are kept only to be suggested.
const SUGGESTION_BYTES: usize = 4 << 20;

/// One step through the wanted letters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part<'a> {
    /// A stretch starts. It may stay empty.
    Stretch,
    /// More letters of the stretch that started last.
    Letters(Letters<'a>),
    /// Reading goes on, and has come to this share of the input, if that is known.
    Progress(Option<f64>),
}

/// Turns the events of a stream into the [`Part`]s of its wanted letters. Ranges that overlap or
/// touch become one stretch.
#[derive(Clone, Debug)]
pub struct Sieve {
    wanted: Wanted,
    /// What is still to come of the current record's wanted ranges: disjoint, and last first.
    pending: Vec<Range<u64>>,
    position: u64,
    is_listed: bool,
    catalog: Catalog,
    stretches: Vec<Interval>,
}

/// Where the letters that a [`Sieve`] let through came from.
#[derive(Clone, Debug, Default)]
pub struct Stretches {
    catalog: Arc<Catalog>,
    /// In the order of the stream.
    origins: Vec<Interval>,
}

impl Sieve {
    /// For the start of a stream.
    pub fn new(wanted: &Wanted) -> Self {
        Self {
            wanted: wanted.clone(),
            pending: Vec::new(),
            position: 0,
            is_listed: false,
            catalog: Catalog::new(),
            stretches: Vec::new(),
        }
    }

    /// Takes the next event of the stream.
    pub fn feed<E>(
        &mut self,
        event: Event<'_>,
        take: &mut impl FnMut(Part<'_>) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let letters = match event {
            Event::Record(name) => return self.end_record(take).map(|()| self.start_record(name)),
            Event::Bytes(letters) => Letters::Bytes(letters),
            Event::Wide(letters) => Letters::Wide(letters),
        };
        let (start, end) = (self.position, self.position + letters.len() as u64);
        self.position = end;
        while let Some(range) = self.pending.last().filter(|range| range.start < end).cloned() {
            if range.start >= start {
                self.start_stretch(range.start, take)?;
            }
            let offset = |position: u64| (position.clamp(start, end) - start) as usize;
            take(Part::Letters(letters.slice(offset(range.start)..offset(range.end))))?;
            self.stretches.last_mut().expect("a stretch has started").end = range.end.min(end);
            if range.end > end {
                break;
            }
            self.pending.pop();
        }
        Ok(())
    }

    /// Takes the end of the stream.
    pub fn finish<E>(
        mut self,
        take: &mut impl FnMut(Part<'_>) -> std::result::Result<(), E>,
    ) -> std::result::Result<Stretches, E> {
        self.end_record(take)?;
        Ok(Stretches { catalog: Arc::new(self.catalog), origins: self.stretches })
    }

    /// How many letters of the current record have gone by.
    pub(crate) fn position(&self) -> u64 {
        self.position
    }

    /// The next wanted letters of the current record. They may lie past its end.
    pub(crate) fn upcoming(&self) -> Range<u64> {
        let next = self.pending.last();
        next.map_or(u64::MAX..u64::MAX, |range| range.start.max(self.position)..range.end)
    }

    /// Lets letters go by unseen that lie before the [`upcoming`](Self::upcoming) ones.
    pub(crate) fn skip(&mut self, letters: u64) {
        self.position += letters;
    }

    fn start_record(&mut self, name: &str) {
        let catalog = &mut self.catalog;
        self.position = 0;
        self.pending.clear();
        self.pending.append(&mut self.wanted.of_first);
        self.is_listed = match self.wanted.by_name.get_mut(name) {
            // A second record of the name makes asking for it an error, and a third adds nothing.
            Some(ranges) => {
                self.pending.append(ranges);
                !catalog.has(name) || catalog.position(name).is_some()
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

    fn end_record<E>(
        &mut self,
        take: &mut impl FnMut(Part<'_>) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        if self.is_listed {
            self.catalog.lengthen(self.position);
        }
        // A window that starts past the end is clipped to the end, and needs a place there.
        if self.pending.last().is_some_and(|range| range.start >= self.position) {
            self.start_stretch(self.position, take)?;
        }
        Ok(())
    }

    fn start_stretch<E>(
        &mut self,
        start: u64,
        take: &mut impl FnMut(Part<'_>) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        self.stretches.push(Interval::new(self.catalog.len() - 1, start..start));
        take(Part::Stretch)
    }
}

impl Stretches {
    /// The records with their whole lengths: all whose names were wanted, and many of the others.
    pub fn catalog(&self) -> &Arc<Catalog> {
        &self.catalog
    }

    /// The number of stretches.
    pub fn len(&self) -> usize {
        self.origins.len()
    }

    /// Whether there are no stretches.
    pub fn is_empty(&self) -> bool {
        self.origins.is_empty()
    }

    /// Where a stretch lies in the [`catalog`](Self::catalog). Panics if there is no such stretch.
    pub fn origin(&self, stretch: usize) -> Interval {
        self.origins[stretch]
    }

    /// From an interval of the catalog, cut at its record's end, to the same letters as an interval
    /// of a stretch. It fails if they were not wanted.
    #[inline]
    pub fn locate(&self, interval: Interval) -> Result<Interval> {
        let Interval { record, start, end } = interval;
        let is_not_after = |origin: &Interval| (origin.record, origin.start) <= (record, start);
        let last = self.origins.partition_point(is_not_after).checked_sub(1);
        match last.map(|stretch| (stretch, self.origins[stretch])) {
            Some((stretch, origin)) if origin.record == record && end <= origin.end => {
                Ok(Interval::new(stretch, start - origin.start..end - origin.start))
            }
            _ => Err(Error::usage("a window lies outside the letters that were asked for")),
        }
    }

    /// The memory that it fills.
    pub fn heap_bytes(&self) -> usize {
        self.catalog.heap_bytes() + size_of_val(&self.origins[..])
    }
}
