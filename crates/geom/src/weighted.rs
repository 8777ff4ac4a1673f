use std::ops::RangeBounds;

use crate::{
    Error, Quadrant,
    axis::{Axis, arrange},
    error::check_lengths,
    range_counter::half_open,
    wavelet::{self, BATCH, Walk, Wavelet},
};

/// Sums the weights of the points in a quadrant or a rectangle.
///
/// Weights are split into bytes, and each byte has its own tree, of only the points in whose weight
/// it is not zero. So small weights cost one byte a level, however large a few others are.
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
    xs: Axis,
    ys: Axis,
    tree: Wavelet,
}

store::stored!(Layer { shift, xs, ys, tree });

impl Layer {
    fn new(shift: u32, mut xs: Vec<u32>, mut ys: Vec<u32>, weights: Vec<u8>) -> Self {
        let (x_axis, y_axis) = rayon::join(|| Axis::rank(&mut xs), || Axis::rank(&mut ys));
        let (permutation, weights) = rayon::join(|| arrange(ys, &xs), || arrange(weights, &xs));
        drop(xs);
        Self { shift, xs: x_axis, ys: y_axis, tree: Wavelet::new(permutation, weights) }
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
        let (xs, ys, weights) = points.into_iter().collect();
        Self::from_coordinates(quadrant, xs, ys, weights)
    }

    /// Indexes the points `(xs[i], ys[i], weights[i])`, reusing the vectors.
    ///
    /// # Errors
    ///
    /// If the lengths differ, or exceed [`MAX_POINTS`](crate::MAX_POINTS).
    pub fn from_coordinates(
        quadrant: Quadrant,
        mut xs: Vec<u32>,
        mut ys: Vec<u32>,
        weights: Vec<u32>,
    ) -> Result<Self, Error> {
        check_lengths(&[xs.len(), ys.len(), weights.len()])?;
        let largest_x = mirror(&mut xs, quadrant.is_right());
        let largest_y = mirror(&mut ys, quadrant.is_upper());
        let used_bits = weights.iter().fold(0, |bits, weight| bits | weight);
        let mut layers = Vec::new();
        for shift in [24, 16, 8].into_iter().filter(|shift| (used_bits >> shift) as u8 != 0) {
            let (xs, ys, bytes) = (0..weights.len())
                .map(|point| (xs[point], ys[point], (weights[point] >> shift) as u8))
                .filter(|&(_, _, byte)| byte != 0)
                .collect();
            layers.push(Layer::new(shift, xs, ys, bytes));
        }
        if used_bits as u8 != 0 {
            let bytes = weights.iter().map(|&weight| weight as u8).collect();
            drop(weights);
            layers.push(Layer::new(0, xs, ys, bytes));
        }
        layers.reverse();
        Ok(Self { quadrant, largest_x, largest_y, layers })
    }

    /// The total weight in the quadrant at `corner`.
    #[inline]
    pub fn sum(&self, corner: (u32, u32)) -> u64 {
        let (x, y) = self.cut(corner);
        let sum = |layer: &Layer| {
            let (left, below) = (layer.xs.below(x), layer.ys.below(y));
            wavelet::walk_one::<true>(&layer.tree, left, below) << layer.shift
        };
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
                wavelet::walk_all::<true>(&layer.tree, &mut walks[..corners.len()]);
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
            wavelet::walk_all::<true>(&layer.tree, &mut walks);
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

/// Returns the largest coordinate, and counts all of them back from it if asked.
fn mirror(coordinates: &mut [u32], is_mirrored: bool) -> u32 {
    let largest = coordinates.iter().copied().max().unwrap_or(0);
    if is_mirrored {
        coordinates.iter_mut().for_each(|coordinate| *coordinate = largest - *coordinate);
    }
    largest
}
