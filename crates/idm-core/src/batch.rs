//! Many queries at once: interleaved on one thread, or shared among all.

use std::ops::Range;

use rayon::prelude::*;

/// How many windows pass together through the stages of a batched query.
pub(crate) const BATCH: usize = 64;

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
