mod builder;
mod weights;

use std::ops::RangeBounds;

pub use self::builder::WeightedSumsBuilder;
use crate::{
    Error, Quadrant,
    axis::Axis,
    error::check_lengths,
    range_counter::half_open,
    wavelet::{self, BATCH, Walk, Wavelet},
};

/// Sums the weights of the points in a quadrant or a rectangle.
///
/// Weights are split into bytes, and each byte has its own tree, of only the points in whose weight
/// it is not zero. So small weights cost one byte a level, however large a few others are. Where
/// most weights are tiny, their lowest bits are written in unary instead: as copies of the point in
/// a tree without weights, which takes less than half the space and is faster to walk.
///
/// Space O(n); build O(n log n); query O(log n).
#[derive(Clone, Debug)]
pub struct WeightedSums {
    quadrant: Quadrant,
    /// Where the axes are mirrored, if the quadrant is not the lower left one.
    largest_x: u32,
    largest_y: u32,
    layers: Vec<Layer>,
}

store::stored!(pub WeightedSums { quadrant, largest_x, largest_y, layers });

#[derive(Clone, Debug)]
struct Layer {
    shift: u32,
    /// If not, each point weighs 1.
    is_weighted: bool,
    xs: Axis,
    ys: Axis,
    tree: Wavelet,
}

store::stored!(Layer { shift, is_weighted, xs, ys, tree });

impl Layer {
    #[inline(always)]
    fn walk_one(&self, left: usize, below: usize) -> u64 {
        if self.is_weighted {
            wavelet::walk_one::<true>(&self.tree, left, below)
        } else {
            wavelet::walk_one::<false>(&self.tree, left, below)
        }
    }

    #[inline(always)]
    fn walk_all(&self, walks: &mut [Walk]) {
        if self.is_weighted {
            wavelet::walk_all::<true>(&self.tree, walks);
        } else {
            wavelet::walk_all::<false>(&self.tree, walks);
        }
    }
}

impl WeightedSums {
    /// Indexes `(x, y, weight)` points for queries on one kind of quadrant. Any kind serves
    /// for rectangles.
    ///
    /// # Errors
    ///
    /// If there are more than [`MAX_POINTS`](crate::MAX_POINTS).
    pub fn new(
        quadrant: Quadrant,
        points: impl IntoIterator<Item = (u32, u32, u32)>,
    ) -> Result<Self, Error> {
        let mut builder = WeightedSumsBuilder::new(quadrant);
        points.into_iter().for_each(|(x, y, weight)| builder.push((x, y), weight));
        builder.finish()
    }

    /// Indexes the points `(xs[i], ys[i], weights[i])`.
    ///
    /// # Errors
    ///
    /// If the lengths differ, or exceed [`MAX_POINTS`](crate::MAX_POINTS).
    pub fn from_coordinates(
        quadrant: Quadrant,
        xs: Vec<u32>,
        ys: Vec<u32>,
        weights: Vec<u32>,
    ) -> Result<Self, Error> {
        check_lengths(&[xs.len(), ys.len(), weights.len()])?;
        let points = xs.into_iter().zip(ys).zip(weights);
        Self::new(quadrant, points.map(|((x, y), weight)| (x, y, weight)))
    }

    /// The total weight in the quadrant at `corner`.
    #[inline]
    pub fn sum(&self, corner: (u32, u32)) -> u64 {
        let (x, y) = self.cut(corner);
        for layer in self.layers.iter().skip(1) {
            layer.xs.prefetch(x);
            layer.ys.prefetch(y);
        }
        let sum =
            |layer: &Layer| layer.walk_one(layer.xs.below(x), layer.ys.below(y)) << layer.shift;
        self.layers.iter().map(sum).sum()
    }

    /// [`sum`](Self::sum) for each corner, with their cache misses overlapped.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn sum_into(&self, corners: &[(u32, u32)], sums: &mut [u64]) {
        assert_eq!(corners.len(), sums.len(), "one answer for each query");
        sums.fill(0);
        let mut walks = [Walk::default(); BATCH];
        for (corners, sums) in corners.chunks(BATCH).zip(sums.chunks_mut(BATCH)) {
            let cuts = corners.iter().map(|&corner| self.cut(corner));
            for layer in &self.layers {
                for (x, y) in cuts.clone() {
                    layer.xs.prefetch(x);
                    layer.ys.prefetch(y);
                }
                for (walk, (x, y)) in walks.iter_mut().zip(cuts.clone()) {
                    *walk = Walk::new(layer.xs.below(x), layer.ys.below(y));
                }
                layer.walk_all(&mut walks[..corners.len()]);
                for (sum, walk) in sums.iter_mut().zip(&walks) {
                    *sum += walk.total << layer.shift;
                }
            }
        }
    }

    /// The total weight in a rectangle, from four quadrants whose cache misses overlap. An empty or
    /// reversed range holds none.
    pub fn sum_rectangle(&self, xs: impl RangeBounds<u32>, ys: impl RangeBounds<u32>) -> u64 {
        let ((left, right), (bottom, top)) = (half_open(&xs), half_open(&ys));
        let (one, other) = (self.as_stored((left, bottom)), self.as_stored((right, top)));
        let xs = [one.0.min(other.0), one.0.max(other.0)];
        let ys = [one.1.min(other.1), one.1.max(other.1)];
        let sum = |layer: &Layer| {
            let [left, right] = xs.map(|x| layer.xs.below(x));
            let [bottom, top] = ys.map(|y| layer.ys.below(y));
            let corners = [(right, top), (left, top), (right, bottom), (left, bottom)];
            let mut walks = corners.map(|(x, y)| Walk::new(x, y));
            layer.walk_all(&mut walks);
            let strip = |right: usize| walks[right].total - walks[right + 1].total;
            (strip(0) - strip(2)) << layer.shift
        };
        self.layers.iter().map(sum).sum()
    }

    /// The bounds below which the stored, mirrored coordinates lie in the quadrant.
    #[inline(always)]
    fn cut(&self, corner: (u32, u32)) -> (u64, u64) {
        self.as_stored(self.quadrant.cut(corner))
    }

    /// Where a cut of the plane lies among the stored coordinates.
    #[inline(always)]
    fn as_stored(&self, (x, y): (u64, u64)) -> (u64, u64) {
        let mirrored = |cut: u64, largest: u32| (u64::from(largest) + 1).saturating_sub(cut);
        (
            if self.quadrant.is_right() { mirrored(x, self.largest_x) } else { x },
            if self.quadrant.is_upper() { mirrored(y, self.largest_y) } else { y },
        )
    }
}
