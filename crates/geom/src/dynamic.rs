use std::ops::RangeBounds;

use store::Array;

use crate::{Error, Quadrant, RangeCounter, error::check_lengths, range_counter::half_open};

/// So few points are scanned rather than indexed.
const LOOSE_POINTS: usize = 64;

/// Range counting under insertions and removals: the logarithmic method over [`RangeCounter`].
/// It stands in for the dynamic grids of Theorem 7.1 of the paper.
///
/// Inserted and removed points are kept apart, each in static blocks that at least halve in size.
/// They cancel once half of the points are removed. A clone shares the blocks, so it is a
/// snapshot in O(log n) time.
///
/// Space O(n); update O(log² n) amortised; query O(log² n).
#[derive(Clone, Debug, Default)]
pub struct DynamicRangeCounter {
    inserted: Blocks,
    removed: Blocks,
}

impl DynamicRangeCounter {
    /// A counter without points.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.inserted.len - self.removed.len
    }

    /// Whether there is no point.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes that the points and their indexes take.
    pub fn bytes(&self) -> usize {
        self.inserted.bytes() + self.removed.bytes()
    }

    /// Inserts a point. Equal points each count.
    ///
    /// # Errors
    ///
    /// As [`extend`](Self::extend).
    pub fn insert(&mut self, point: (u32, u32)) -> Result<(), Error> {
        self.extend([point])
    }

    /// Inserts many points, building at most one block.
    ///
    /// # Errors
    ///
    /// If that makes more than [`MAX_POINTS`](crate::MAX_POINTS), removed ones that have not yet
    /// cancelled included. Nothing is inserted then.
    pub fn extend(&mut self, points: impl IntoIterator<Item = (u32, u32)>) -> Result<(), Error> {
        let points: Vec<[u32; 2]> = points.into_iter().map(<[u32; 2]>::from).collect();
        check_lengths(&[self.inserted.len + points.len()])?;
        self.inserted.extend(points);
        Ok(())
    }

    /// Removes one copy of a point, and says whether there was one.
    pub fn remove(&mut self, (x, y): (u32, u32)) -> bool {
        if self.count(x..=x, y..=y) == 0 {
            return false;
        }
        self.removed.extend(vec![[x, y]]);
        if 2 * self.removed.len > self.inserted.len {
            let mut removed = self.removed.sorted().into_iter().peekable();
            let mut points = self.inserted.sorted();
            points.retain(|point| removed.next_if_eq(point).is_none());
            *self = Self::new();
            self.inserted.extend(points);
        }
        true
    }

    /// The points in a rectangle. An empty or reversed range holds none.
    pub fn count(&self, xs: impl RangeBounds<u32>, ys: impl RangeBounds<u32>) -> u64 {
        let ((left, right), (bottom, top)) = (half_open(&xs), half_open(&ys));
        let (xs, ys) = ((xs.start_bound(), xs.end_bound()), (ys.start_bound(), ys.end_bound()));
        self.net(
            |block| block.count(xs, ys),
            |(x, y)| (left..right).contains(&x.into()) && (bottom..top).contains(&y.into()),
        )
    }

    /// The points in a quadrant.
    pub fn count_quadrant(&self, quadrant: Quadrant, corner: (u32, u32)) -> u64 {
        self.net(
            |block| block.count_quadrant(quadrant, corner),
            |point| quadrant.contains(corner, point),
        )
    }

    fn net(&self, count: impl Fn(&RangeCounter) -> u64, holds: impl Fn((u32, u32)) -> bool) -> u64 {
        let total = |blocks: &Blocks| {
            blocks.indexed.iter().map(|(_, counter)| count(counter)).sum::<u64>()
                + blocks.loose.iter().filter(|&&point| holds(point.into())).count() as u64
        };
        total(&self.inserted) - total(&self.removed)
    }
}

#[derive(Clone, Debug, Default)]
struct Blocks {
    /// Largest first.
    indexed: Vec<(Array<[u32; 2]>, RangeCounter)>,
    loose: Vec<[u32; 2]>,
    len: usize,
}

impl Blocks {
    fn extend(&mut self, points: Vec<[u32; 2]>) {
        self.len += points.len();
        self.loose.extend(points);
        if self.loose.len() < LOOSE_POINTS {
            return;
        }
        let mut points = std::mem::take(&mut self.loose);
        while let Some((block, _)) =
            self.indexed.pop_if(|(block, _)| block.len() < 2 * points.len())
        {
            points.extend_from_slice(&block);
        }
        let counter = RangeCounter::new(points.iter().map(|&point| point.into()))
            .expect("the number of points was checked when they were inserted");
        self.indexed.push((points.into(), counter));
    }

    fn sorted(&self) -> Vec<[u32; 2]> {
        let indexed = self.indexed.iter().flat_map(|(points, _)| points.iter());
        let mut points: Vec<[u32; 2]> = indexed.chain(&self.loose).copied().collect();
        points.sort_unstable();
        points
    }

    fn bytes(&self) -> usize {
        let indexes: usize = self.indexed.iter().map(|(_, counter)| counter.bytes()).sum();
        indexes + self.len * size_of::<[u32; 2]>()
    }
}
