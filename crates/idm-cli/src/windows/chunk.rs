//! A batch of windows with the columns that name them in the output.

use std::ops::Range;

/// Enough for every thread of a batched query to have work, and few enough to stay in cache.
const MOST_WINDOWS: usize = 1 << 14;
const MOST_LABEL_BYTES: usize = 1 << 20;

/// Consecutive windows.
#[derive(Default)]
pub(crate) struct Chunk {
    windows: Vec<Range<usize>>,
    labels: String,
    label_ends: Vec<usize>,
}

impl Chunk {
    /// In the text's coordinates, each inside one record.
    pub(crate) fn windows(&self) -> &[Range<usize>] {
        &self.windows
    }

    /// The leading columns of each window's row.
    pub(crate) fn labels(&self) -> impl Iterator<Item = &str> {
        let starts = [0].into_iter().chain(self.label_ends.iter().copied());
        starts.zip(&self.label_ends).map(|(start, &end)| &self.labels[start..end])
    }

    pub(super) fn clear(&mut self) {
        self.windows.clear();
        self.labels.clear();
        self.label_ends.clear();
    }

    pub(super) fn is_full(&self) -> bool {
        self.windows.len() >= MOST_WINDOWS || self.labels.len() >= MOST_LABEL_BYTES
    }

    /// Where to append the next window's label, before [`push`](Self::push).
    pub(super) fn next_label(&mut self) -> &mut String {
        &mut self.labels
    }

    pub(super) fn push(&mut self, window: Range<usize>) {
        self.windows.push(window);
        self.label_ends.push(self.labels.len());
    }
}
