//! Some letters, and the records that start among them.

use crate::letters::LetterBuffer;

/// Small enough to stay in the cache between a parser and its consumer.
const FULL_BYTES: usize = 64 << 10;

/// What a parser fills. The letters before its first record go on from the batch before.
#[derive(Clone, Debug, Default)]
pub(crate) struct Batch {
    pub(crate) letters: LetterBuffer,
    /// The bytes of all inputs that had been read when it was complete.
    pub(super) position_on_disk: u64,
    names: String,
    marks: Vec<Mark>,
}

#[derive(Clone, Debug)]
struct Mark {
    name_end: usize,
    first_letter: usize,
    line: u64,
}

/// The start of a record.
pub(crate) struct Header<'a> {
    /// Empty if it has none.
    pub(crate) name: &'a str,
    pub(crate) first_letter: usize,
    pub(crate) line: u64,
}

impl Batch {
    pub(super) fn start_record(&mut self, name: &str, line: u64) {
        self.names.push_str(name);
        self.marks.push(Mark {
            name_end: self.names.len(),
            first_letter: self.letters.len(),
            line,
        });
    }

    pub(crate) fn header(&self, number: usize) -> Option<Header<'_>> {
        let &Mark { name_end, first_letter, line } = self.marks.get(number)?;
        let name_start = number.checked_sub(1).map_or(0, |previous| self.marks[previous].name_end);
        Some(Header { name: &self.names[name_start..name_end], first_letter, line })
    }

    /// Where the letters before a header end.
    pub(crate) fn end_before(&self, header: usize) -> usize {
        self.marks.get(header).map_or(self.letters.len(), |mark| mark.first_letter)
    }

    pub(super) fn record_count(&self) -> usize {
        self.marks.len()
    }

    pub(crate) fn size(&self) -> usize {
        self.letters.size() + self.names.len() + size_of_val(&self.marks[..])
    }

    pub(super) fn is_full(&self) -> bool {
        self.size() >= FULL_BYTES
    }

    pub(super) fn clear(&mut self) {
        self.letters.clear();
        self.names.clear();
        self.marks.clear();
    }
}
