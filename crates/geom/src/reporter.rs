use std::{iter, ops::RangeBounds};

use rayon::slice::ParallelSliceMut;
use store::Array;

use crate::{Error, RangeSuccessor, range_counter::half_open};

/// So many points are looked at directly before the tree is asked for the next.
const DIRECT: usize = 32;

/// Lists the points in a rectangle.
///
/// The points are kept in order of y, and a range successor query skips to the next one whose x is
/// in range.
///
/// Space as [`RangeCounter`](crate::RangeCounter), plus 12 bytes a point; build O(n log n); query
/// O(log n), and as much for each point that is taken.
#[derive(Clone, Debug)]
pub struct RangeReporter {
    /// Each point's y, x and label, sorted.
    points: Array<[u32; 3]>,
    /// Each point's x and its position in that order.
    positions: RangeSuccessor,
}

store::stored!(pub RangeReporter { points, positions });

impl RangeReporter {
    /// Indexes `(x, y, label)` points. A label is any number, such as the point's place in a list.
    ///
    /// # Errors
    ///
    /// If there are more than [`MAX_POINTS`](crate::MAX_POINTS).
    pub fn new(points: impl IntoIterator<Item = (u32, u32, u32)>) -> Result<Self, Error> {
        let mut points: Vec<_> = points.into_iter().map(|(x, y, label)| [y, x, label]).collect();
        points.par_sort_unstable();
        let numbered = points.iter().enumerate().map(|(at, &[_, x, _])| (x, at as u32));
        Ok(Self { positions: RangeSuccessor::new(numbered)?, points: points.into() })
    }

    /// The `(x, y, label)` points in a rectangle, in order of y, then x, then label. Equal points
    /// each appear. An empty or reversed range holds none.
    pub fn report(
        &self,
        xs: impl RangeBounds<u32>,
        ys: impl RangeBounds<u32>,
    ) -> impl Iterator<Item = (u32, u32, u32)> {
        let below = |bound| self.points.partition_point(|&[y, ..]| u64::from(y) < bound);
        let (bottom, top) = half_open(&ys);
        let (mut next, end) = (below(bottom), below(top));
        let xs = (xs.start_bound().cloned(), xs.end_bound().cloned());
        iter::from_fn(move || {
            let mut near = next..end.min(next + DIRECT);
            let found = near.find(|&at| xs.contains(&self.points[at][1])).or_else(|| {
                let far = Some(near.end).filter(|&far| far < end)?;
                let found = self.positions.neighbors(xs, far as u32).successor()?;
                Some(found as usize).filter(|&found| found < end)
            })?;
            next = found + 1;
            let [y, x, label] = self.points[found];
            Some((x, y, label))
        })
    }
}
