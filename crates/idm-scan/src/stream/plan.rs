//! How large the pieces of a stream are, and how many are under way.

use crate::piece::{Shape, row_bytes};
use crate::planner::{ADVANCE, DIRECT_STRIDE, SMALL_STRIDE, least_stride};
use crate::worker::Worker;
use crate::{Route, Tiling};

/// An index is many times larger than its letters.
const INDEX_STRIDE: usize = 1 << 16;

/// With a longer stride or window than this, no piece waits for a thread.
const LONG_STRIDE: usize = 16 * DIRECT_STRIDE;

/// The table of a slide through a window of so many letters is far beyond any cache.
pub(super) const LONG_WINDOW: usize = 1 << 21;

/// The estimates leave out fresh pages, which make a pass over millions of windows so much slower.
const LEAN_SLOWDOWN: f64 = 3.0;

/// So many values stay in the cache until they are read.
const MOST_VALUES: usize = 1 << 16;

/// So many values take about as long to fill in as one letter takes to read.
const VALUES_PER_LETTER: usize = 8;

/// The rows of one piece take about this part of the budget at most.
const ROW_SHARE: u64 = 16;

/// A piece with more than this part of the budget in its letters is finished before more are read.
const LARGE_SHARE: u64 = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    /// The letters by which a piece advances.
    pub(super) stride: usize,
    pub(super) most_windows: usize,
    /// The letters that a piece shares with the next at least, so that no pattern goes unseen.
    pub(super) overlap: usize,
    /// The pieces under way on other threads; none if the caller's thread does them all.
    pub(super) tasks: usize,
    /// The estimated peak of all those.
    pub(super) bytes: u64,
    /// The bytes of letters above which a piece is finished before more are read.
    pub(super) large_bytes: u64,
    pub(super) indexes_records: bool,
    /// Whether a piece of [`LONG_WINDOW`] windows or more is indexed before any of them is listed.
    pub(super) indexes_long_pieces: bool,
    /// The windows that such an index, or that of a record, is asked at a time.
    pub(super) asked_windows: usize,
    pub(super) is_search: bool,
}

/// Windows of one length at regular steps, and the memory for them.
struct Tiles<'a> {
    worker: &'a Worker,
    length: usize,
    step: usize,
    /// The rows that a piece may have, however few its letters.
    rows: usize,
    room: u64,
}

impl Plan {
    pub(super) fn new(worker: &Worker, tiling: Option<Tiling>) -> Self {
        let overlap =
            worker.given().map_or(0, |given| given.labelled().longest().saturating_sub(1));
        let indexes_records =
            tiling.is_some() && worker.forced_route(strutil::MAX_LEN - 1) == Some(Route::Record);
        let tiles = Tiles::new(worker, if indexes_records { None } else { tiling });

        let mut stride = tiles.best_stride(overlap);
        let mut tasks = match rayon::current_num_threads() {
            1 => 0,
            threads if stride.max(tiles.length) > LONG_STRIDE => threads,
            threads if tiles.bytes(stride, 2 * threads) > tiles.room => threads,
            threads => 2 * threads,
        };
        while tiles.bytes(stride, tasks) > tiles.room && stride > least_stride(tiles.length) {
            stride /= 2;
        }
        while tiles.bytes(stride, tasks) > tiles.room && tasks > 0 {
            tasks = if tasks > 2 { tasks - 1 } else { 0 };
        }
        let stride = worker.job.piece_length.unwrap_or(stride);
        let most_windows = tiles.most_windows(stride);
        let indexes_long_pieces = tiles.has_lean_index(stride);
        Self {
            stride,
            most_windows,
            overlap,
            tasks,
            bytes: tiles.bytes(stride, tasks),
            large_bytes: tiles.room / LARGE_SHARE,
            indexes_records,
            indexes_long_pieces,
            asked_windows: if indexes_long_pieces { tiles.rows } else { most_windows },
            is_search: tiling.is_none(),
        }
    }
}

impl<'a> Tiles<'a> {
    /// Whole records are taken to be short.
    fn new(worker: &'a Worker, tiling: Option<Tiling>) -> Self {
        let (job, room) = (&worker.job, worker.job.budget().available());
        let (length, step) =
            tiling.and_then(Tiling::length_and_step).unwrap_or((SMALL_STRIDE, SMALL_STRIDE));
        let cached = (MOST_VALUES / job.columns().max(1)) as u64;
        Self {
            worker,
            length: length.min(strutil::MAX_LEN / 8),
            step: step.min(strutil::MAX_LEN),
            rows: cached.min(room / ROW_SHARE / row_bytes(job)).max(1) as usize,
            room,
        }
    }

    /// The stride if memory is no concern.
    fn best_stride(&self, overlap: usize) -> usize {
        let least = ADVANCE * overlap.max(self.length.saturating_sub(self.step));
        let is_indexed = self.is_indexed(self.shape(DIRECT_STRIDE.max(least)));
        let usual = if is_indexed { INDEX_STRIDE } else { DIRECT_STRIDE };
        usual.min(self.rows.saturating_mul(self.step)).max(least)
    }

    /// Wide rows outweigh the overlap of pieces before they span a stride.
    fn most_windows(&self, stride: usize) -> usize {
        let letters_per_row = self.step + self.worker.job.columns() / VALUES_PER_LETTER;
        stride.div_ceil(letters_per_row).max(self.rows.min(stride))
    }

    fn shape(&self, stride: usize) -> Shape {
        let windows = stride.div_ceil(self.step).min(self.most_windows(stride));
        let letters = stride.saturating_add(self.length.saturating_sub(self.step));
        let total = windows.saturating_mul(self.length);
        Shape { letters, covered: letters.min(total), total, windows, longest: self.length }
    }

    fn is_indexed(&self, shape: Shape) -> bool {
        if let Some(route) = self.worker.job.route() {
            return route != Route::Direct;
        }
        // Pieces shrink until their index fits, rather than go a slower way.
        let planner = self.worker.planner();
        planner.prefers_index(shape, self.room)
            || planner.can_shrink(self.length) && planner.prefers_index(shape, u64::MAX)
    }

    /// Any other route holds all the windows of a piece, and their values. Where those are millions,
    /// an index that is asked batch by batch takes less memory, and no longer.
    fn has_lean_index(&self, stride: usize) -> bool {
        let (job, planner, shape) = (&self.worker.job, self.worker.planner(), self.shape(stride));
        let direct = planner.direct(shape, self.room);
        let rows = (shape.windows as u64).saturating_mul(row_bytes(job));
        job.route().is_none()
            && self.length.min(shape.windows) >= LONG_WINDOW
            && planner.index(shape.letters, shape.windows).is_some_and(|index| {
                index.bytes < direct.bytes.saturating_add(rows)
                    && index.nanos < LEAN_SLOWDOWN * direct.nanos
            })
    }

    /// The peak of so many tasks.
    fn bytes(&self, stride: usize, tasks: usize) -> u64 {
        let (planner, shape) = (self.worker.planner(), self.shape(stride));
        let work = match planner.index(shape.letters, shape.windows) {
            Some(index) if self.is_indexed(shape) => index,
            _ => planner.direct(shape, self.room),
        };
        let rows = (shape.windows as u64).saturating_mul(row_bytes(&self.worker.job));
        let letters = (shape.letters as u64).saturating_mul(2);
        work.bytes.saturating_add(letters).saturating_add(rows).saturating_mul(tasks.max(1) as u64)
    }
}
