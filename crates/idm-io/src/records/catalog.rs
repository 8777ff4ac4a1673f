//! The names and lengths of records.

use std::ops::Range;

use crate::error::{Error, Result, Warning, ensure, quoted};
use crate::letters::Vocabulary;

/// How many names are searched for one like an unknown name.
pub(super) const COMPARED_NAMES: usize = 100_000;

/// A part of a record: 0-based and half-open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub(crate) record: usize,
    pub(crate) start: u64,
    pub(crate) end: u64,
}

impl Interval {
    /// The positions `range` of the record at this place in a [`Catalog`].
    pub fn new(record: usize, range: Range<u64>) -> Self {
        Self { record, start: range.start, end: range.end }
    }

    /// The record's place in the [`Catalog`].
    pub fn record(&self) -> usize {
        self.record
    }

    /// The positions in that record.
    pub fn range(&self) -> Range<u64> {
        self.start..self.end
    }
}

/// The name and the length of each record, in order.
///
/// Records may share a name, but asking for such a name is an error. A method that takes a
/// record's number panics if there is no such record.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    names: Vocabulary,
    /// For each name, its record, unless it has several.
    owners: Vec<Option<usize>>,
    records: Vec<Record>,
    /// The records of a stream that were counted, but not worth listing.
    pub(super) unlisted: u64,
}

#[derive(Clone, Copy, Debug)]
struct Record {
    name: usize,
    length: u64,
}

impl Catalog {
    /// A catalog of no records.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a record, and returns its number.
    pub fn push(&mut self, name: &str, length: u64) -> usize {
        let (name, record) = (self.names.intern(name), self.records.len());
        match self.owners.get_mut(name) {
            Some(owner) => *owner = None,
            None => self.owners.push(Some(record)),
        }
        self.records.push(Record { name, length });
        record
    }

    /// Adds letters to the last record.
    pub fn lengthen(&mut self, letters: u64) {
        self.records.last_mut().expect("a record has been pushed").length += letters;
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Whether there are no records.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// The memory that it fills.
    pub fn heap_bytes(&self) -> usize {
        self.names.heap_bytes() + size_of_val(&self.owners[..]) + size_of_val(&self.records[..])
    }

    /// A record's name.
    #[inline]
    pub fn name(&self, record: usize) -> &str {
        self.names.get(self.records[record].name).expect("each record has a name")
    }

    /// A record's number of letters.
    pub fn length(&self, record: usize) -> u64 {
        self.records[record].length
    }

    /// The one record of this name. The error for an unknown name suggests near ones.
    pub fn find(&self, name: &str) -> Result<usize> {
        let cause = match self.names.find(name).map(|name| self.owners[name]) {
            Some(Some(record)) => return Ok(record),
            Some(None) => format!(
                "several records are named {}; `seqkit rename` makes names unique",
                quoted(name)
            ),
            None => format!("no record is named {}; {}", quoted(name), self.suggest(name)),
        };
        Err(Error::content(cause))
    }

    /// The same as [`find`](Self::find), at no cost if there is no such record, or several.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.owners[self.names.find(name)?]
    }

    /// The interval, cut at the end of its record.
    pub fn clip(&self, interval: Interval) -> Interval {
        let length = self.length(interval.record);
        Interval { start: interval.start.min(length), end: interval.end.min(length), ..interval }
    }

    /// The warning for a window that [`clip`](Self::clip) would cut.
    pub fn clipping(&self, interval: Interval) -> Option<Warning> {
        self.describe_clipping(interval).map(Warning::new)
    }

    /// The interval, if it spells a pattern: it must be inside its record, and not empty.
    pub fn fragment(&self, interval: Interval) -> Result<Interval> {
        if let Some(overrun) = self.describe_overrun(interval) {
            return Err(Error::content(format!("the fragment {overrun}")));
        }
        ensure!(interval.start < interval.end, "the fragment is empty");
        Ok(interval)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.names.find(name).is_some()
    }

    /// The record that is meant when none is named.
    pub(crate) fn sole(&self) -> Result<usize> {
        let count = self.len() as u64 + self.unlisted;
        ensure!(count == 1, "a record name is needed, since the input has {count} records");
        Ok(0)
    }

    pub(crate) fn describe_clipping(&self, interval: Interval) -> Option<String> {
        Some(format!("the window {}, and is clipped", self.describe_overrun(interval)?))
    }

    fn describe_overrun(&self, Interval { record, start, end }: Interval) -> Option<String> {
        let length = self.length(record);
        (end > length).then(|| {
            // An open region such as `name:90-` has no end of its own.
            let reach = if start < end { format!("reaches {end},") } else { "lies".to_owned() };
            format!("{reach} past the end of {} at {length}", quoted(self.name(record)))
        })
    }

    fn suggest(&self, name: &str) -> String {
        const SHOWN: usize = 3;
        // Assemblies differ most often in case and in the prefix `chr`.
        let essence = |name: &str| {
            let name: String = name.chars().take(64).flat_map(char::to_lowercase).collect();
            name.strip_prefix("chr").unwrap_or(&name).to_owned()
        };
        let wanted = essence(name);
        let scored = |known| (strsim::jaro_winkler(&wanted, &essence(known)), known);
        let candidates = self.names.iter().take(COMPARED_NAMES).map(scored);
        let mut near: Vec<_> = candidates.filter(|&(likeness, _)| likeness > 0.75).collect();
        near.sort_by(|left, right| right.0.total_cmp(&left.0));
        if !near.is_empty() {
            let near: Vec<_> = near.iter().take(SHOWN).map(|(_, known)| quoted(known)).collect();
            return format!("did you mean {}?", near.join(" or "));
        }
        let first: Vec<_> = self.names.iter().take(SHOWN).map(quoted).collect();
        match (self.names.len() - first.len()) as u64 + self.unlisted {
            _ if first.is_empty() => "the input has none".to_owned(),
            0 => format!("the input has {}", first.join(", ")),
            more => format!("the input has {} and {more} more", first.join(", ")),
        }
    }
}
