//! The letters that are asked for, before the records are known.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::region::Parts;
use crate::options::Coordinates;

/// Ranges of records that are known only by name. It may hold more than is needed in the end,
/// since what a region means can depend on which names there are.
#[derive(Clone, Debug, Default)]
pub struct Wanted {
    pub(super) by_name: FxHashMap<String, Vec<Range<u64>>>,
    /// What is asked of the only record, whatever its name.
    pub(super) of_first: Vec<Range<u64>>,
}

impl Wanted {
    /// No letters.
    pub fn new() -> Self {
        Self::default()
    }

    /// The letters of regions as [`Catalog::regions`](crate::Catalog::regions) reads them.
    pub fn of_regions(regions: &[impl AsRef<str>]) -> Self {
        let mut wanted = Self::new();
        regions.iter().for_each(|region| wanted.add_region(Coordinates::FromOne, region.as_ref()));
        wanted
    }

    /// Adds a range of a record, which may reach past its end.
    pub fn add(&mut self, name: &str, range: Range<u64>) {
        self.add_range(Some(name), range);
    }

    /// Adds both readings of a region: as the name of a record, and as a range of one.
    pub(crate) fn add_region(&mut self, coordinates: Coordinates, region: &str) {
        self.add(region, 0..u64::MAX);
        if let Some(parts) = Parts::of(region) {
            // The record of a malformed range is listed too, so that the error is about the range.
            let (start, end) = parts.bounds(coordinates).unwrap_or((0, Some(0)));
            self.add_range(parts.name, start..end.unwrap_or(u64::MAX));
        }
    }

    pub(crate) fn add_range(&mut self, name: Option<&str>, range: Range<u64>) {
        // An empty window needs a place in a stretch too, and a letter gives it one.
        let range = range.start..range.end.max(range.start.saturating_add(1));
        let Some(name) = name else { return self.of_first.push(range) };
        match self.by_name.get_mut(name) {
            Some(ranges) => ranges.push(range),
            None => drop(self.by_name.insert(name.to_owned(), vec![range])),
        }
    }
}
