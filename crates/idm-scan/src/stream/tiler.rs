//! Gathers letters until they make a piece, and keeps what the next one needs of them.

use std::mem::{replace, take};
use std::sync::Arc;

use super::draft::{Buffer, Draft, Stretch};
use super::pace::Pace;
use crate::Tiling;
use crate::letters::Letters;

/// Towards the size of a piece, a record counts as so many letters beside its own and its name.
const RECORD_LETTERS: usize = 16;

#[derive(Debug)]
pub(super) struct Tiler {
    /// `None` if there are no windows.
    tiling: Option<Tiling>,
    pace: Pace,
    buffer: Buffer,
    closed: Vec<Stretch>,
    open: Option<Stretch>,
    records: usize,
}

impl Tiler {
    pub(super) fn new(tiling: Option<Tiling>, pace: Pace) -> Self {
        Self { tiling, pace, buffer: Buffer::default(), closed: Vec::new(), open: None, records: 0 }
    }

    pub(super) fn bytes(&self) -> u64 {
        self.buffer.letters.as_slice().bytes()
    }

    pub(super) fn begin_record(&mut self, name: &str) -> Option<Draft> {
        self.close();
        let size = self.buffer.letters.len()
            + self.buffer.names.len()
            + RECORD_LETTERS * self.closed.len();
        let full = (size >= self.pace.stride).then(|| self.draft(Buffer::default()));
        let Buffer { letters, names } = &mut self.buffer;
        let name_start = names.len();
        names.push_str(name);
        let (name, letters) = (name_start..names.len(), letters.len()..letters.len());
        self.open = Some(Stretch {
            record: self.records,
            name,
            letters,
            origin: 0,
            first_start: 0,
            windows: 0,
        });
        self.records += 1;
        full
    }

    pub(super) fn push<L: Copy + Into<u32>>(&mut self, letters: &[L]) -> Option<Draft> {
        if self.open.is_none() {
            self.begin_record("");
        }
        let open = self.open.as_mut()?;
        self.buffer.letters.extend(letters);
        open.letters.end += letters.len();
        if open.letters.len() < self.pace.stride || self.pace.indexes_records {
            return None;
        }
        let (windows, first_start) = self
            .tiling
            .map_or((0, usize::MAX), |tiling| tiling.full_windows(open.first_start, open.end()));
        let origin = first_start.min(open.end().saturating_sub(self.pace.overlap));
        let passed =
            origin.checked_sub(open.origin).filter(|&passed| passed >= self.pace.stride)?;

        let rest =
            self.buffer.letters.as_slice().get(open.letters.start + passed..open.letters.end);
        let next = Buffer {
            letters: Letters::of(rest),
            names: self.buffer.names[open.name.clone()].to_owned(),
        };
        let (name, letters) = (0..next.names.len(), 0..rest.len());
        let done = replace(open, Stretch { name, letters, origin, first_start, ..*open });
        self.closed.push(Stretch { windows, ..done });
        Some(self.draft(next))
    }

    pub(super) fn end(&mut self) -> Draft {
        self.close();
        self.draft(Buffer::default())
    }

    fn close(&mut self) {
        if let Some(open) = self.open.take() {
            let windows =
                self.tiling.map_or(0, |tiling| tiling.count(open.first_start..open.end()));
            self.closed.push(Stretch { windows, ..open });
        }
    }

    fn draft(&mut self, next: Buffer) -> Draft {
        Draft {
            buffer: Arc::new(replace(&mut self.buffer, next)),
            tiling: self.tiling.unwrap_or(Tiling::WHOLE),
            overlap: self.pace.overlap,
            stretches: take(&mut self.closed),
            earlier: 0,
            earliest: 0,
        }
    }
}
