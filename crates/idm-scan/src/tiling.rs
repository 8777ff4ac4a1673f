use std::num::NonZeroUsize;
use std::ops::Range;

/// Windows of one length at regular steps along each record, or each whole record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tiling {
    /// Both are `usize::MAX` for whole records.
    length: usize,
    step: usize,
    is_whole: bool,
    is_full_only: bool,
}

impl Tiling {
    /// One window for each record, an empty one too.
    pub const WHOLE: Self =
        Self { length: usize::MAX, step: usize::MAX, is_whole: true, is_full_only: false };

    /// Windows that start at 0, `step`, 2 `step` and so on inside a record, cut at its end.
    pub fn new(length: NonZeroUsize, step: NonZeroUsize) -> Self {
        Self { length: length.get(), step: step.get(), is_whole: false, is_full_only: false }
    }

    /// Leaves out the windows that an end cuts short.
    #[must_use]
    pub fn full_windows_only(self, is_full_only: bool) -> Self {
        Self { is_full_only: is_full_only && !self.is_whole, ..self }
    }

    /// The windows of `range`, from its start.
    pub fn windows(self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        (0..self.count(range.clone()))
            .map(move |number| self.window(range.start, number, range.end))
    }

    pub(crate) fn count(self, range: Range<usize>) -> usize {
        if self.is_whole {
            1
        } else if self.is_full_only {
            self.full_windows(range.start, range.end).0
        } else {
            range.len().div_ceil(self.step)
        }
    }

    /// How many windows from `start` on are whole before `end`, and where the next one starts.
    pub(crate) fn full_windows(self, start: usize, end: usize) -> (usize, usize) {
        let slack = end.saturating_sub(start).checked_sub(self.length);
        let count = slack.map_or(0, |slack| slack / self.step + 1);
        (count, start.saturating_add(count.saturating_mul(self.step)))
    }

    #[inline]
    pub(crate) fn window(self, first_start: usize, number: usize, end: usize) -> Range<usize> {
        let start = first_start + number * self.step;
        start..start.saturating_add(self.length).min(end)
    }

    /// `None` for whole records.
    pub(crate) fn length_and_step(self) -> Option<(usize, usize)> {
        (!self.is_whole).then_some((self.length, self.step))
    }
}
