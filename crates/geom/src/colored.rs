use rayon::slice::ParallelSliceMut;

use crate::{
    Error, Quadrant, RangeCounter,
    axis::Axis,
    error::check_lengths,
    wavelet::{BATCH, LEAF},
};

/// Counts the distinct colors in a quadrant (Kaplan, Rubin, Sharir and Verbin, *Efficient Colored
/// Orthogonal Range Counting*; Theorem 3.5 of the paper).
///
/// Each color keeps only its staircase of undominated points. A quadrant that meets the color holds
/// a stretch of that staircase, and so exactly one more outer corner than inner corners.
///
/// Space O(n); build O(n log n); query O(log n).
#[derive(Clone, Debug)]
pub struct ColoredCounter {
    quadrant: Quadrant,
    outer_corners: RangeCounter,
    inner_corners: RangeCounter,
}

store::stored!(pub ColoredCounter { quadrant, outer_corners, inner_corners });

impl ColoredCounter {
    /// Indexes `(x, y, color)` points, in any order, for queries on one kind of quadrant.
    ///
    /// # Errors
    ///
    /// If there are more than [`MAX_POINTS`](crate::MAX_POINTS).
    pub fn new(
        quadrant: Quadrant,
        points: impl IntoIterator<Item = (u32, u32, u32)>,
    ) -> Result<Self, Error> {
        let mut points: Vec<(u32, u32, u32)> = points.into_iter().collect();
        check_lengths(&[points.len()])?;
        points.par_sort_unstable_by_key(|&(x, _, _)| if quadrant.is_right() { !x } else { x });
        let colors = Axis::rank(&mut points.iter().map(|point| point.2).collect::<Vec<u32>>());
        let mut sweep = ColoredSweep::new(quadrant, points.len());
        for (x, y, color) in points {
            sweep.push((x, y), colors.below(color.into()) as u32);
        }
        sweep.finish()
    }

    /// The distinct colors in the quadrant at `corner`.
    #[inline]
    pub fn count(&self, corner: (u32, u32)) -> u64 {
        let corners = [&self.outer_corners, &self.inner_corners];
        let [outer, inner] = RangeCounter::count_quadrant_in_both(corners, self.quadrant, corner);
        outer - inner
    }

    /// [`count`](Self::count) for each corner, with their cache misses overlapped.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn count_into(&self, corners: &[(u32, u32)], counts: &mut [u64]) {
        assert_eq!(corners.len(), counts.len(), "one answer for each query");
        let mut inner = [0; BATCH];
        for (corners, counts) in corners.chunks(BATCH).zip(counts.chunks_mut(BATCH)) {
            self.outer_corners.count_quadrant_into(self.quadrant, corners, counts);
            self.inner_corners.count_quadrant_into(
                self.quadrant,
                corners,
                &mut inner[..corners.len()],
            );
            counts.iter_mut().zip(inner).for_each(|(count, inner)| *count -= inner);
        }
    }
}

/// Builds a [`ColoredCounter`] from points that arrive in order, without storing or sorting them.
///
/// The order is by rising x for the left quadrants, and by falling x for the right ones. Colors
/// should be small numbers: the sweep takes 8 to 16 bytes for each up to the largest.
#[derive(Debug)]
pub struct ColoredSweep {
    quadrant: Quadrant,
    /// The y of each color's latest step.
    steps: Vec<Option<u32>>,
    outer_corners: Coordinates,
    inner_corners: Coordinates,
    latest_x: u32,
    is_in_order: bool,
}

type Coordinates = (Vec<u32>, Vec<u32>);

impl ColoredSweep {
    /// Starts a sweep, with room for `capacity` points.
    pub fn new(quadrant: Quadrant, capacity: usize) -> Self {
        // Without room for the padding, indexing would start by copying all the points.
        let capacity = capacity.saturating_add(LEAF);
        let corners = || (store::vec_with_capacity(capacity), store::vec_with_capacity(capacity));
        Self {
            quadrant,
            steps: Vec::new(),
            outer_corners: corners(),
            inner_corners: corners(),
            latest_x: if quadrant.is_right() { u32::MAX } else { 0 },
            is_in_order: true,
        }
    }

    /// Adds a point, in amortised constant time.
    #[inline]
    pub fn push(&mut self, (x, y): (u32, u32), color: u32) {
        self.is_in_order &= self.quadrant.contains((x, y), (self.latest_x, y));
        self.latest_x = x;
        if color as usize >= self.steps.len() {
            self.grow(color as usize + 1);
        }
        let step = &mut self.steps[color as usize];
        if let Some(step_y) = *step {
            if self.quadrant.contains((x, y), (x, step_y)) {
                return;
            }
            self.inner_corners.0.push(x);
            self.inner_corners.1.push(step_y);
        }
        self.outer_corners.0.push(x);
        self.outer_corners.1.push(y);
        *step = Some(y);
    }

    #[cold]
    fn grow(&mut self, colors: usize) {
        let mut steps = store::filled_vec(colors.next_power_of_two(), None);
        steps[..self.steps.len()].copy_from_slice(&self.steps);
        self.steps = steps;
    }

    /// Starts loading what the sweep knows of `color`, ahead of a [`push`](Self::push).
    #[inline]
    pub fn prefetch(&self, color: u32) {
        store::prefetch(&self.steps, color as usize);
    }

    /// Builds the counter.
    ///
    /// # Errors
    ///
    /// If a point came out of order, or more than [`MAX_POINTS`](crate::MAX_POINTS) are undominated.
    pub fn finish(self) -> Result<ColoredCounter, Error> {
        if !self.is_in_order {
            return Err(Error::OutOfOrder);
        }
        let Self { quadrant, outer_corners, inner_corners, steps, .. } = self;
        drop(steps);
        let index = |(mut xs, mut ys): Coordinates| {
            if quadrant.is_right() {
                xs.reverse();
                ys.reverse();
            }
            RangeCounter::from_coordinates(xs, ys)
        };
        let (outer, inner) = rayon::join(|| index(outer_corners), || index(inner_corners));
        Ok(ColoredCounter { quadrant, outer_corners: outer?, inner_corners: inner? })
    }
}
