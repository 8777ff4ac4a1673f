use std::ops::Range;
use std::sync::Arc;

use super::draft::{Draft, Stretch};
use crate::indexed::Indexed;
use crate::worker::{Outcome, Worker};
use crate::{Occurrence, Values, Window};

/// Some consecutive windows of a [`Stream`](crate::Stream), with their answers.
#[derive(Debug)]
pub struct Batch {
    worker: Arc<Worker>,
    draft: Draft,
    values: Values,
    /// For a question that asks for lists.
    index: Option<Arc<Indexed>>,
}

impl Batch {
    pub(super) fn of_piece(worker: &Arc<Worker>, draft: Draft, outcome: Outcome) -> Self {
        let draft = Draft { earlier: 0, earliest: draft.span().start, ..draft };
        let (values, index) = match outcome {
            Outcome::Values(values) => (values, None),
            Outcome::Index(index) => (worker.job.zeros(0), Some(index)),
        };
        Self { worker: worker.clone(), draft, values, index }
    }

    pub(super) fn of_records(worker: &Arc<Worker>, draft: Draft, index: Arc<Indexed>) -> Self {
        let mut windows = Vec::new();
        for (at, stretch) in draft.stretches.iter().enumerate().filter(|_| worker.job.columns() > 0)
        {
            let place = |window| in_index(&draft, &index, at, stretch, window);
            windows.extend(stretch.windows(draft.tiling).map(place));
        }
        let values = index.values(&worker.job, &windows);
        let index = (worker.job.columns() == 0).then_some(index);
        Self { worker: worker.clone(), draft, values, index }
    }

    /// Each window, with the name of its record.
    pub fn windows(&self) -> impl Iterator<Item = (&str, Window)> {
        self.draft.stretches.iter().flat_map(|stretch| {
            let name = self.name(stretch);
            stretch.windows(self.draft.tiling).map(move |window| (name, window))
        })
    }

    /// A row for each window; none if the question asks for lists.
    pub fn values(&self) -> &Values {
        &self.values
    }

    /// Hands over what the question lists, window by window, with the name of the record.
    ///
    /// # Errors
    ///
    /// The first error of `take`.
    pub fn list<E>(
        &self,
        mut take: impl FnMut(&str, Window, Occurrence<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (Some(index), draft) = (&self.index, &self.draft) else { return Ok(()) };
        for (at, stretch) in draft.stretches.iter().enumerate() {
            for window in stretch.windows(draft.tiling) {
                let placed = in_index(draft, index, at, stretch, window);
                index.try_list(&self.worker.job, placed, window, |found| {
                    let in_buffer =
                        stretch.place(Window::new(window.record(), found.range.clone()));
                    let letters = draft.buffer.letters.as_slice().get(in_buffer);
                    take(self.name(stretch), window, Occurrence { found, letters })
                })?;
            }
        }
        Ok(())
    }

    fn name(&self, stretch: &Stretch) -> &str {
        &self.draft.buffer.names[stretch.name.clone()]
    }
}

fn in_index(
    draft: &Draft,
    index: &Indexed,
    at: usize,
    stretch: &Stretch,
    window: Window,
) -> Range<usize> {
    let (placed, shift) = (stretch.place(window), index.shift(draft.earlier + at));
    placed.start - draft.earliest + shift..placed.end - draft.earliest + shift
}
