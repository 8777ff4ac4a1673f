use std::ops::{Bound, RangeBounds};

use crate::{
    Error, Quadrant,
    axis::{Axis, arrange},
    error::check_lengths,
    wavelet::{self, BATCH, Walk, Wavelet},
};

/// Counts the points in a rectangle or a quadrant (Theorem 3.4 of the paper).
///
/// A quadrant takes one walk down a wavelet tree with up to 256 children a node, in the manner of
/// Chan and Pătraşcu; a rectangle takes four. If the points lie in a diagonal band, as intervals
/// `(start, end)` of bounded length do, a corner outside the band needs no walk at all.
///
/// Space O(n); build O(n log n); query O(log n).
#[derive(Clone, Debug)]
pub struct RangeCounter {
    pub(crate) xs: Axis,
    pub(crate) ys: Axis,
    pub(crate) tree: Wavelet,
    /// The least and the greatest `y - x` of any point.
    least_offset: i64,
    greatest_offset: i64,
}

store::stored!(pub RangeCounter { xs, ys, tree, least_offset, greatest_offset });

/// How many points lie left of a cut, below it, and both.
#[derive(Clone, Copy, Default)]
struct Split {
    left: usize,
    below: usize,
    both: u64,
    /// If so, `both` is yet to be found.
    needs_walk: bool,
}

impl RangeCounter {
    /// Indexes `(x, y)` points. Equal points each count.
    ///
    /// # Errors
    ///
    /// If there are more than [`MAX_POINTS`](crate::MAX_POINTS).
    pub fn new(points: impl IntoIterator<Item = (u32, u32)>) -> Result<Self, Error> {
        let (xs, ys) = points.into_iter().unzip();
        Self::from_coordinates(xs, ys)
    }

    /// Indexes the points `(xs[i], ys[i])`, reusing the vectors. Fastest when `xs` is sorted.
    ///
    /// # Errors
    ///
    /// If the lengths differ, or exceed [`MAX_POINTS`](crate::MAX_POINTS).
    pub fn from_coordinates(mut xs: Vec<u32>, mut ys: Vec<u32>) -> Result<Self, Error> {
        check_lengths(&[xs.len(), ys.len()])?;
        let (mut least_offset, mut greatest_offset) = (i64::MAX, i64::MIN);
        for (&x, &y) in xs.iter().zip(&ys) {
            least_offset = least_offset.min(i64::from(y) - i64::from(x));
            greatest_offset = greatest_offset.max(i64::from(y) - i64::from(x));
        }
        let (x_axis, y_axis) = rayon::join(|| Axis::rank(&mut xs), || Axis::rank(&mut ys));
        let permutation = arrange(ys, &xs);
        drop(xs);
        let tree = Wavelet::new(permutation, Vec::new());
        Ok(Self { xs: x_axis, ys: y_axis, tree, least_offset, greatest_offset })
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.xs.len()
    }

    /// Whether there is no point.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The points in a rectangle. An empty or reversed range holds none.
    pub fn count(&self, xs: impl RangeBounds<u32>, ys: impl RangeBounds<u32>) -> u64 {
        let mut count = [0];
        self.count_rectangles::<4>(&[(xs, ys)], &mut count);
        count[0]
    }

    /// [`count`](Self::count) for each rectangle, with their cache misses overlapped.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn count_into<X, Y>(&self, rectangles: &[(X, Y)], counts: &mut [u64])
    where
        X: RangeBounds<u32>,
        Y: RangeBounds<u32>,
    {
        assert_eq!(rectangles.len(), counts.len(), "one answer for each query");
        for (rectangles, counts) in rectangles.chunks(BATCH / 4).zip(counts.chunks_mut(BATCH / 4)) {
            self.count_rectangles::<BATCH>(rectangles, counts);
        }
    }

    /// The points in a quadrant.
    #[inline]
    pub fn count_quadrant(&self, quadrant: Quadrant, corner: (u32, u32)) -> u64 {
        let split = self.split(quadrant.cut(corner));
        self.in_quadrant(quadrant, &split, self.finish(&split))
    }

    /// One quadrant in each of two counters, with their cache misses overlapped.
    #[inline]
    pub(crate) fn count_quadrant_in_both(
        counters: [&Self; 2],
        quadrant: Quadrant,
        corner: (u32, u32),
    ) -> [u64; 2] {
        let splits =
            [counters[0].split(quadrant.cut(corner)), counters[1].split(quadrant.cut(corner))];
        let both = if splits.iter().all(|split| split.needs_walk) {
            let walks = splits.map(|split| Walk::new(split.left, split.below));
            wavelet::walk_pair(counters.map(|counter| &counter.tree), walks)
        } else {
            [counters[0].finish(&splits[0]), counters[1].finish(&splits[1])]
        };
        [0, 1].map(|which| counters[which].in_quadrant(quadrant, &splits[which], both[which]))
    }

    #[inline(always)]
    fn finish(&self, split: &Split) -> u64 {
        if split.needs_walk {
            wavelet::walk_one::<false>(&self.tree, split.left, split.below)
        } else {
            split.both
        }
    }

    /// [`count_quadrant`](Self::count_quadrant) for each corner, with their cache misses overlapped.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn count_quadrant_into(
        &self,
        quadrant: Quadrant,
        corners: &[(u32, u32)],
        counts: &mut [u64],
    ) {
        assert_eq!(corners.len(), counts.len(), "one answer for each query");
        for (corners, counts) in corners.chunks(BATCH).zip(counts.chunks_mut(BATCH)) {
            let cuts = corners.iter().map(|&corner| quadrant.cut(corner));
            self.split_all::<BATCH>(cuts, |index, split, both| {
                counts[index] = self.in_quadrant(quadrant, split, both);
            });
        }
    }

    /// Takes at most `CUTS / 4` rectangles.
    fn count_rectangles<const CUTS: usize>(
        &self,
        rectangles: &[(impl RangeBounds<u32>, impl RangeBounds<u32>)],
        counts: &mut [u64],
    ) {
        let mut cuts = [(0, 0); CUTS];
        for ((xs, ys), cuts) in rectangles.iter().zip(cuts.chunks_mut(4)) {
            let ((left, right), (bottom, top)) = (half_open(xs), half_open(ys));
            cuts.copy_from_slice(&[(right, top), (left, top), (left, bottom), (right, bottom)]);
        }
        counts.fill(0);
        self.split_all::<CUTS>(cuts[..4 * rectangles.len()].iter().copied(), |index, _, both| {
            let signed = if index % 2 == 0 { both } else { both.wrapping_neg() };
            counts[index / 4] = counts[index / 4].wrapping_add(signed);
        });
    }

    /// Reports each of at most `CUTS` cuts, with the points left of and below it.
    #[inline(always)]
    fn split_all<const CUTS: usize>(
        &self,
        cuts: impl Iterator<Item = (u64, u64)> + Clone,
        mut report: impl FnMut(usize, &Split, u64),
    ) {
        for (x, y) in cuts.clone() {
            self.xs.prefetch(x);
            self.ys.prefetch(y);
        }
        let mut walks = [Walk::default(); CUTS];
        let (mut splits, mut waiting) = ([Split::default(); CUTS], [0; CUTS]);
        let (mut len, mut walking) = (0, 0);
        // Every cut is written as a walk, and only one that needs it is kept.
        for cut in cuts {
            let split = self.split(cut);
            (splits[len], waiting[walking]) = (split, len);
            walks[walking] = Walk::new(split.left, split.below);
            (len, walking) = (len + 1, walking + usize::from(split.needs_walk));
        }
        wavelet::walk_all::<false>(&self.tree, &mut walks[..walking]);
        for (&index, walk) in waiting.iter().zip(&walks[..walking]) {
            splits[index].both = walk.total;
        }
        for (index, split) in splits[..len].iter().enumerate() {
            report(index, split, split.both);
        }
    }

    #[inline(always)]
    fn split(&self, (x, y): (u64, u64)) -> Split {
        let (left, below) = (self.xs.below(x), self.ys.below(y));
        let offset = y as i64 - x as i64;
        let needs_walk = (self.least_offset < offset) & (offset < self.greatest_offset);
        // Outside the band, the points on one side of the cut are among those on the other.
        Split { left, below, both: left.min(below) as u64, needs_walk }
    }

    #[inline(always)]
    fn in_quadrant(&self, quadrant: Quadrant, split: &Split, both: u64) -> u64 {
        let (left, below) = (split.left as u64, split.below as u64);
        match quadrant {
            Quadrant::LowerLeft => both,
            Quadrant::LowerRight => below - both,
            Quadrant::UpperLeft => left - both,
            Quadrant::UpperRight => self.len() as u64 + both - left - below,
        }
    }
}

/// The first coordinate in a range, and the first after it.
#[inline(always)]
pub(crate) fn half_open(range: &impl RangeBounds<u32>) -> (u64, u64) {
    let start = match range.start_bound() {
        Bound::Included(&start) => u64::from(start),
        Bound::Excluded(&start) => u64::from(start) + 1,
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&end) => u64::from(end) + 1,
        Bound::Excluded(&end) => u64::from(end),
        Bound::Unbounded => 1 << u32::BITS,
    };
    (start, end.max(start))
}
