use std::ops::{Range, RangeInclusive};

use geom::{DynamicRangeCounter, Quadrant, RangeCounter};

use crate::Error;

/// 2D range counting, static or dynamic, so that the 2-approximation is written once for both.
pub(crate) trait Grid: Clone + Send + Sync {
    fn from_points(points: impl Iterator<Item = (u32, u32)>) -> Result<Self, geom::Error>;
    fn in_rectangle(&self, xs: Range<u32>, ys: RangeInclusive<u32>) -> u64;
    fn in_quadrant(&self, quadrant: Quadrant, corner: (u32, u32)) -> u64;
}

impl Grid for RangeCounter {
    fn from_points(points: impl Iterator<Item = (u32, u32)>) -> Result<Self, geom::Error> {
        Self::new(points)
    }

    fn in_rectangle(&self, xs: Range<u32>, ys: RangeInclusive<u32>) -> u64 {
        self.count(xs, ys)
    }

    #[inline]
    fn in_quadrant(&self, quadrant: Quadrant, corner: (u32, u32)) -> u64 {
        self.count_quadrant(quadrant, corner)
    }
}

impl Grid for DynamicRangeCounter {
    fn from_points(points: impl Iterator<Item = (u32, u32)>) -> Result<Self, geom::Error> {
        let mut grid = Self::new();
        grid.extend(points)?;
        Ok(grid)
    }

    fn in_rectangle(&self, xs: Range<u32>, ys: RangeInclusive<u32>) -> u64 {
        self.count(xs, ys)
    }

    fn in_quadrant(&self, quadrant: Quadrant, corner: (u32, u32)) -> u64 {
        self.count_quadrant(quadrant, corner)
    }
}

/// A grid with one point for each pattern that has one, after patterns are inserted and deleted.
/// A point identifies its pattern, so this also checks that the change is possible.
pub(super) fn refreshed(
    grid: &DynamicRangeCounter,
    [inserted, deleted]: [&crate::Dictionary; 2],
    point: impl Fn(Range<usize>) -> Option<(u32, u32)>,
) -> Result<DynamicRangeCounter, Error> {
    let mut grid = grid.clone();
    for pattern in deleted.list().iter() {
        if point(pattern.clone()).is_some_and(|point| !grid.remove(point)) {
            return Err(Error::NotAPattern(pattern));
        }
    }
    for pattern in inserted.list().iter() {
        if point(pattern.clone()).is_some_and(|(x, y)| grid.count(x..=x, y..=y) > 0) {
            return Err(Error::AlreadyAPattern(pattern));
        }
    }
    grid.extend(inserted.list().iter().filter_map(point)).map_err(Error::too_large)?;
    Ok(grid)
}
