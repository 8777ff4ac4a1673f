//! Many chunks as one, for a shelf that gains by more rows at once.

use idm_scan::{Charge, Values};

use super::chunks::Chunk;
use crate::Budget;

/// What a shelf leaves room for beside each row that it asks for.
const ROW_BYTES: u64 = 128;

/// Joined rows are handed out so many at a time, so that they are freed before more are read.
const ROWS_PER_PART: usize = 1 << 12;
const VALUES_PER_PART: usize = 1 << 14;

/// Rows that wait for their values. The chunks that they came from serve the reader again.
pub(super) struct JoinedRows {
    pub(super) rows: Chunk,
    most_rows: usize,
    /// None while they are a single chunk, which its reader has charged.
    memory: Option<Charge>,
}

/// Joined rows and their values, which are handed out in parts.
pub(super) struct Parts {
    joined: JoinedRows,
    values: Values,
    done: usize,
}

impl JoinedRows {
    pub(super) fn new(first: Chunk, most_rows: usize) -> Self {
        Self { rows: first, most_rows, memory: None }
    }

    /// Whether a chunk of so many `rows` may still be taken.
    pub(super) fn has_room_for(&self, rows: usize) -> bool {
        self.rows.windows.len() + rows <= self.most_rows
            && self.rows.bytes() <= ROW_BYTES * self.most_rows as u64
    }

    /// Returns false, and takes nothing, if the budget has no room for `more`.
    pub(super) fn append(&mut self, more: &Chunk, budget: &Budget) -> bool {
        // Vectors grow by doubling.
        let bytes = 2 * (self.rows.bytes() + more.bytes());
        let is_charged = match &mut self.memory {
            Some(memory) => memory.resize(bytes).is_ok(),
            None => budget.charge("the rows", bytes).is_ok_and(|memory| {
                (self.rows, self.memory) =
                    (self.rows.part(0..self.rows.windows.len()), Some(memory));
                true
            }),
        };
        if is_charged {
            self.rows.append(more);
        }
        is_charged
    }

    /// Gives back the room for more rows.
    pub(super) fn close(&mut self) -> Result<(), idm_scan::Error> {
        let Some(memory) = &mut self.memory else { return Ok(()) };
        self.rows.shrink_to_fit();
        memory.resize(self.rows.bytes())
    }

    pub(super) fn is_one_chunk(&self) -> bool {
        self.memory.is_none()
    }
}

impl Parts {
    pub(super) fn new(joined: JoinedRows, values: Values) -> Self {
        Self { joined, values, done: 0 }
    }
}

impl Iterator for Parts {
    type Item = (Chunk, Values);

    fn next(&mut self) -> Option<Self::Item> {
        let all = self.joined.rows.windows.len();
        let columns = self.values.len() / all;
        let size = (VALUES_PER_PART / columns.max(1)).clamp(1, ROWS_PER_PART);
        let rows = self.done..all.min(self.done + size);
        let cells = rows.start * columns..rows.end * columns;
        self.done = rows.end;
        let values = match &self.values {
            Values::Counts(all) => Values::Counts(all[cells].to_vec()),
            Values::Measures(all) => Values::Measures(all[cells].to_vec()),
        };
        (!rows.is_empty()).then(|| (self.joined.rows.part(rows), values))
    }
}
