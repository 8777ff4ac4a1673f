//! A piece of a stream, before its windows are spelled out.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use crate::letters::{LetterBuffer, Slice};
use crate::piece::{Origin, Piece};
use crate::{Budget, Charge, Tiling, Window};

/// What the portions of one cut share.
#[derive(Debug)]
pub(super) struct Buffer {
    pub(super) letters: LetterBuffer,
    pub(super) names: String,
    charge: Charge,
}

/// A part of one record.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub(super) record: usize,
    /// Its name and its letters, in the buffer.
    pub(super) name: Range<usize>,
    pub(super) letters: Range<usize>,
    /// The positions in the record of its first letter, and of its first window.
    pub(super) origin: usize,
    pub(super) first_start: usize,
    pub(super) windows: usize,
}

#[derive(Debug)]
pub(super) struct Portion {
    pub(super) buffer: Arc<Buffer>,
    pub(super) tiling: Tiling,
    /// One less than the longest given pattern.
    pub(super) overlap: usize,
    /// Neighbours in the buffer, and of consecutive records.
    pub(super) stretches: VecDeque<Stretch>,
}

impl Buffer {
    pub(super) fn new(letters: LetterBuffer, names: String, budget: &Budget) -> Self {
        Self { charge: budget.record(letters.allocated_bytes()), letters, names }
    }

    /// Brings its charge up to date, with that of so many stretches.
    pub(super) fn charge(&mut self, stretches: usize) {
        let others = self.names.capacity() + stretches * size_of::<Stretch>();
        self.charge.record(self.letters.allocated_bytes() + others as u64);
    }
}

impl Stretch {
    /// The position in the record after its last letter.
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.origin + self.letters.len()
    }

    pub(super) fn windows(&self, tiling: Tiling) -> impl Iterator<Item = Window> {
        let window = move |number| tiling.window(self.first_start, number, self.end());
        (0..self.windows).map(move |number| Window::new(self.record, window(number)))
    }

    /// From positions in the record to positions in the buffer.
    #[inline]
    pub(super) fn place(&self, range: Range<usize>) -> Range<usize> {
        range.start - self.origin + self.letters.start..range.end - self.origin + self.letters.start
    }

    /// Takes away so many windows, which are not all. The two parts share `overlap` letters, so
    /// that any pattern lies whole in one of them.
    fn take_front(&mut self, windows: usize, tiling: Tiling, overlap: usize) -> Self {
        let [last, next] =
            [windows - 1, windows].map(|at| tiling.window(self.first_start, at, self.end()));
        let end = last.end.max(next.start + overlap).min(self.end());
        let front = Self { letters: self.place(self.origin..end), windows, ..self.clone() };
        self.letters = self.place(next.start..self.end());
        (self.origin, self.first_start) = (next.start, next.start);
        self.windows -= windows;
        front
    }
}

impl Portion {
    pub(super) fn window_count(&self) -> usize {
        self.stretches.iter().map(|stretch| stretch.windows).sum()
    }

    pub(super) fn span(&self) -> Range<usize> {
        let start = self.stretches.front().map_or(0, |first| first.letters.start);
        start..self.stretches.back().map_or(0, |last| last.letters.end)
    }

    pub(super) fn letters(&self) -> Slice<'_> {
        self.buffer.letters.as_slice().get(self.span())
    }

    pub(super) fn with_piece<T>(&self, has_windows: bool, take: impl FnOnce(&Piece<'_>) -> T) -> T {
        let start = self.span().start;
        let ends: Vec<_> =
            self.stretches.iter().map(|stretch| stretch.letters.end - start).collect();
        let mut windows = Vec::new();
        if has_windows {
            windows = store::vec_with_capacity(self.window_count());
            for stretch in &self.stretches {
                let placed = stretch.windows(self.tiling).map(|one| stretch.place(one.range()));
                windows.extend(placed.map(|window| window.start - start..window.end - start));
            }
        }
        let origin = |stretch: &Stretch| Origin { record: stretch.record, start: stretch.origin };
        let origins: Vec<_> = self.stretches.iter().map(origin).collect();
        take(&Piece { letters: self.letters(), ends: &ends, origins: &origins, windows: &windows })
    }

    /// Takes away so many windows, in time that follows their number; `None` if it has no more.
    pub(super) fn take_front(&mut self, mut windows: usize) -> Option<Self> {
        let whole = self.stretches.iter().position(|stretch| {
            let is_cut = stretch.windows > windows;
            windows -= if is_cut { 0 } else { stretch.windows };
            is_cut
        })?;
        let mut front = self.take_stretches(whole);
        if windows > 0 {
            let cut = self.stretches[0].take_front(windows, self.tiling, self.overlap);
            front.stretches.push_back(cut);
        }
        Some(front)
    }

    /// Takes away the first half; `None` if it cannot be split.
    pub(super) fn take_half(&mut self, keeps_records: bool) -> Option<Self> {
        match (self.stretches.len(), self.window_count()) {
            (stretches @ 2.., _) => Some(self.take_stretches(stretches / 2)),
            (_, windows @ 2..) if !keeps_records => self.take_front(windows / 2),
            _ => None,
        }
    }

    fn take_stretches(&mut self, count: usize) -> Self {
        let mut stretches = VecDeque::with_capacity(count + 1);
        stretches.extend(self.stretches.drain(..count));
        Self { buffer: self.buffer.clone(), stretches, ..*self }
    }
}
