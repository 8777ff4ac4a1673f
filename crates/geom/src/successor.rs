use std::ops::{Range, RangeBounds};

use rayon::slice::ParallelSliceMut;
use store::Array;

use crate::{
    Error, RangeCounter,
    range_counter::half_open,
    wavelet::{self, BATCH, Descent},
};

/// The y coordinates nearest to a value, among the points in a range of x.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Neighbors {
    predecessor: Option<u32>,
    successor: Option<u32>,
}

impl Neighbors {
    /// The greatest y that is less than the value.
    pub fn predecessor(&self) -> Option<u32> {
        self.predecessor
    }

    /// The least y that is at least the value.
    pub fn successor(&self) -> Option<u32> {
        self.successor
    }
}

/// Range predecessor, successor and quantile queries.
///
/// For the next value in a range of an array, index the points `(position, value)`.
///
/// Space O(n); build O(n log n); query O(log n).
#[derive(Clone, Debug)]
pub struct RangeSuccessor {
    counter: RangeCounter,
    /// The y coordinates in order, unless they are their own ranks.
    sorted_ys: Option<Array<u32>>,
}

store::stored!(pub RangeSuccessor { counter, sorted_ys });

impl RangeSuccessor {
    /// Indexes `(x, y)` points.
    ///
    /// # Errors
    ///
    /// If there are more than [`MAX_POINTS`](crate::MAX_POINTS).
    pub fn new(points: impl IntoIterator<Item = (u32, u32)>) -> Result<Self, Error> {
        let (xs, mut ys): (Vec<u32>, Vec<u32>) = points.into_iter().unzip();
        let counter = RangeCounter::from_coordinates(xs, ys.clone())?;
        let sorted_ys = (!counter.ys.is_permutation()).then(|| {
            ys.par_sort_unstable();
            ys.into()
        });
        Ok(Self { counter, sorted_ys })
    }

    /// A counter over the same points, which takes no further space.
    pub fn counter(&self) -> &RangeCounter {
        &self.counter
    }

    /// The neighbors of `y` among the points whose x lies in `xs`.
    pub fn neighbors(&self, xs: impl RangeBounds<u32>, y: u32) -> Neighbors {
        let mut descents = [self.start(&xs, y)];
        wavelet::neighbors(&self.counter.tree, &mut descents);
        self.finish(&descents[0])
    }

    /// [`neighbors`](Self::neighbors) for each `(xs, y)`, with their cache misses overlapped.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn neighbors_into<X: RangeBounds<u32>>(
        &self,
        queries: &[(X, u32)],
        answers: &mut [Neighbors],
    ) {
        assert_eq!(queries.len(), answers.len(), "one answer for each query");
        let mut descents: [Descent; BATCH] = std::array::from_fn(|_| Descent::default());
        for (queries, answers) in queries.chunks(BATCH).zip(answers.chunks_mut(BATCH)) {
            for (descent, (xs, y)) in descents.iter_mut().zip(queries) {
                *descent = self.start(xs, *y);
            }
            wavelet::neighbors(&self.counter.tree, &mut descents[..queries.len()]);
            for (answer, descent) in answers.iter_mut().zip(&descents) {
                *answer = self.finish(descent);
            }
        }
    }

    /// The `k`-th smallest y, counted from 0, among the points whose x lies in `xs`; `None` if
    /// there are at most `k`. Equal values each count.
    ///
    /// O(log n) time, to base 2: each bit of the answer's rank takes two scans.
    pub fn kth_smallest(&self, xs: impl RangeBounds<u32>, k: usize) -> Option<u32> {
        let positions = self.positions(&xs);
        (k < positions.len())
            .then(|| self.y_at(wavelet::quantile(&self.counter.tree, positions, k)))
    }

    #[inline(always)]
    fn positions(&self, xs: &impl RangeBounds<u32>) -> Range<usize> {
        let (left, right) = half_open(xs);
        self.counter.xs.below(left)..self.counter.xs.below(right)
    }

    #[inline(always)]
    fn y_at(&self, rank: usize) -> u32 {
        self.sorted_ys.as_ref().map_or(rank as u32, |ys| ys[rank])
    }

    fn start(&self, xs: &impl RangeBounds<u32>, y: u32) -> Descent {
        Descent::new(self.positions(xs), self.counter.ys.below(y.into()))
    }

    fn finish(&self, descent: &Descent) -> Neighbors {
        let y_at = |rank| self.y_at(rank);
        Neighbors { predecessor: descent.below.map(y_at), successor: descent.at_or_above.map(y_at) }
    }
}
