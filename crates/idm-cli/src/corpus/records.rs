//! Record names, and the step between a record's coordinates and those of the whole text.

use std::ops::Range;

use anyhow::{Result, anyhow, ensure};

use super::vocabulary::Vocabulary;
use crate::error::quoted;

/// A part of a record as the user gave it: 0-based, half-open, and perhaps past the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub(crate) record: usize,
    pub(crate) start: u64,
    pub(crate) end: u64,
}

/// The name of each record, and where it lies in the text.
#[derive(Debug)]
pub(crate) struct Records {
    names: Vocabulary,
    spans: Vec<Range<usize>>,
}

impl Records {
    pub(super) fn new(names: Vocabulary, spans: Vec<Range<usize>>) -> Result<Self> {
        ensure!(names.len() == spans.len(), "{} names for {} records", names.len(), spans.len());
        Ok(Self { names, spans })
    }

    pub(super) fn names(&self) -> &Vocabulary {
        &self.names
    }

    pub(crate) fn spans(&self) -> &[Range<usize>] {
        &self.spans
    }

    pub(crate) fn name(&self, record: usize) -> &str {
        self.names.get(record).expect("each record has a name")
    }

    pub(crate) fn span(&self, record: usize) -> Range<usize> {
        self.spans[record].clone()
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.names.find(name)
    }

    /// Like [`find`](Self::find), with an error that suggests near names.
    pub(crate) fn require(&self, name: &str) -> Result<usize> {
        let missing = || anyhow!("no record is named {}; {}", quoted(name), self.suggest(name));
        self.find(name).ok_or_else(missing)
    }

    /// The record that is meant when none is named.
    pub(crate) fn sole(&self) -> Result<usize> {
        let count = self.spans.len();
        ensure!(count == 1, "a record name is needed, since the input has {count} records");
        Ok(0)
    }

    /// The interval in the text's coordinates, cut at the end of its record.
    pub(crate) fn clip(&self, interval: Interval) -> Range<usize> {
        let span = &self.spans[interval.record];
        let position = |offset: u64| span.start + offset.min(span.len() as u64) as usize;
        position(interval.start)..position(interval.end)
    }

    pub(crate) fn overruns(&self, interval: Interval) -> bool {
        interval.end > self.spans[interval.record].len() as u64
    }

    /// The warning for a window that [`overruns`](Self::overruns).
    pub(crate) fn describe_clipping(&self, interval: Interval) -> String {
        format!("the window {}, and is clipped", self.describe_overrun(interval))
    }

    fn describe_overrun(&self, interval: Interval) -> String {
        let (name, length) = (self.name(interval.record), self.span(interval.record).len());
        // An open region such as `name:90-` has no end of its own.
        let reach = if interval.start < interval.end {
            format!("reaches {},", interval.end)
        } else {
            "lies".to_owned()
        };
        format!("{reach} past the end of {} at {length}", quoted(name))
    }

    /// The interval in the text's coordinates, if it spells a pattern.
    pub(crate) fn fragment(&self, interval: Interval) -> Result<Range<usize>> {
        ensure!(!self.overruns(interval), "the fragment {}", self.describe_overrun(interval));
        ensure!(interval.start < interval.end, "the fragment is empty");
        Ok(self.clip(interval))
    }

    /// The inverse of [`clip`](Self::clip). A separator follows each record, so even an empty
    /// range belongs to just one.
    pub(crate) fn locate(&self, range: &Range<usize>) -> Interval {
        let record = self.spans.partition_point(|span| span.end < range.start);
        let offset = |position: usize| (position - self.spans[record].start) as u64;
        Interval { record, start: offset(range.start), end: offset(range.end) }
    }

    fn suggest(&self, name: &str) -> String {
        const SHOWN: usize = 3;
        const COMPARED: usize = 100_000;
        // Assemblies differ most often in case and in the prefix `chr`.
        let essence = |name: &str| {
            let name: String = name.chars().take(64).flat_map(char::to_lowercase).collect();
            name.strip_prefix("chr").unwrap_or(&name).to_owned()
        };
        let wanted = essence(name);
        let likeness = |known| strsim::jaro_winkler(&wanted, &essence(known));
        let candidates = self.names.iter().take(COMPARED).map(|known| (likeness(known), known));
        let mut near: Vec<_> = candidates.filter(|&(likeness, _)| likeness > 0.75).collect();
        near.sort_by(|left, right| right.0.total_cmp(&left.0));
        if !near.is_empty() {
            let near: Vec<_> = near.iter().take(SHOWN).map(|(_, known)| quoted(known)).collect();
            return format!("did you mean {}?", near.join(" or "));
        }
        let first = self.names.iter().take(SHOWN).map(quoted).collect::<Vec<_>>().join(", ");
        match self.names.len() {
            0 => "the input has none".to_owned(),
            1..=SHOWN => format!("the input has {first}"),
            count => format!("the input has {first} and {} more", count - SHOWN),
        }
    }
}

#[cfg(test)]
impl Records {
    /// Records with these names and lengths.
    pub(crate) fn of(records: &[(&str, usize)]) -> Self {
        let mut names = Vocabulary::default();
        let mut spans: Vec<Range<usize>> = Vec::new();
        for &(name, length) in records {
            names.intern(name);
            let start = spans.last().map_or(0, |span| span.end + 1);
            spans.push(start..start + length);
        }
        Self::new(names, spans).unwrap()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locate_undoes_clip_even_for_empty_records() {
        let records = Records::of(&[("a", 0), ("b", 3), ("c", 0), ("d", 2)]);
        for (record, span) in records.spans().iter().enumerate() {
            for end in 0..=span.len() as u64 {
                for interval in (0..=end).map(|start| Interval { record, start, end }) {
                    assert_eq!(records.locate(&records.clip(interval)), interval);
                }
            }
        }
    }

    #[test]
    fn unknown_names_get_suggestions() {
        let records = Records::of(&[("1", 0), ("2", 0), ("chrX", 0), ("NC_008253.1", 0)]);
        for (name, suggestion) in [
            ("chr2", "did you mean \"2\"?"),
            ("x", "did you mean \"chrX\"?"),
            ("NC_008253", "did you mean \"NC_008253.1\"?"),
            ("plasmid", "the input has \"1\", \"2\", \"chrX\" and 1 more"),
        ] {
            let message = records.require(name).unwrap_err().to_string();
            assert!(message.ends_with(suggestion), "{message}");
        }
    }
}
