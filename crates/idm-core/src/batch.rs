//! Many queries at once: interleaved on one thread, or shared among all.

use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;

/// How many windows pass together through the stages of a batched query.
pub(crate) const BATCH: usize = 64;

/// At most one item for each query of a batch, on the stack.
pub(crate) type Batch<T> = SmallVec<[T; BATCH]>;

/// Matching pieces of at most [`BATCH`] queries and their answers.
pub(crate) fn batches<'a, Query, Answer>(
    queries: &'a [Query],
    answers: &'a mut [Answer],
) -> impl Iterator<Item = (&'a [Query], &'a mut [Answer])> {
    assert_eq!(queries.len(), answers.len(), "one answer for each query");
    queries.chunks(BATCH).zip(answers.chunks_mut(BATCH))
}

pub(crate) fn in_parallel(
    windows: &[Range<usize>],
    answer: impl Fn(&[Range<usize>], &mut [u64]) + Sync,
) -> Vec<u64> {
    let share = (windows.len() / (16 * rayon::current_num_threads())).clamp(BATCH, 64 * BATCH);
    let mut answers = store::zeroed_vec(windows.len());
    let shares = windows.par_chunks(share).zip(answers.par_chunks_mut(share));
    shares.for_each(|(windows, answers)| answer(windows, answers));
    answers
}

/// The queries of a batch that need a stage which the others skip.
pub(crate) struct Selection {
    slots: [usize; BATCH],
    len: usize,
}

impl Selection {
    /// Takes at most [`BATCH`] queries. No branch depends on `is_selected`.
    #[inline]
    pub(crate) fn new<Query>(queries: &[Query], is_selected: impl Fn(&Query) -> bool) -> Self {
        let (mut slots, mut len) = ([0; BATCH], 0);
        for (slot, query) in queries.iter().enumerate() {
            slots[len] = slot;
            len += usize::from(is_selected(query));
        }
        Self { slots, len }
    }

    /// Their places in the batch.
    #[inline]
    pub(crate) fn slots(&self) -> impl Iterator<Item = usize> {
        self.slots[..self.len].iter().copied()
    }
}
