//! Reduction to rank space, one coordinate at a time.

mod marks;

use rayon::slice::ParallelSliceMut;
use store::{Array, NearbyInts};

use self::marks::Marks;

/// A table entry for every coordinate is kept up to this many entries a point.
const ENTRIES_PER_POINT: usize = 16;

/// The counter of a coordinate is fetched this many points before its turn.
const AHEAD: usize = 128;

/// Says how many points have a coordinate below a given one.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    len: usize,
    /// The coordinates, if no two are equal. A permutation needs neither these nor a table.
    marks: Option<Marks>,
    /// Otherwise, the points below each multiple of `1 << shift`.
    table: Option<NearbyInts>,
    shift: u32,
    /// The coordinates in order, to search between table entries. Empty when `shift` is zero.
    sorted: Array<u32>,
}

store::stored!(Axis { len, marks, table, shift, sorted });

/// Consecutive points that share their x.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub(crate) x: u32,
    pub(crate) points: u32,
}

impl Axis {
    /// Replaces each coordinate by its rank. Equal coordinates keep their order.
    pub(crate) fn rank(coordinates: &mut [u32]) -> Self {
        let len = coordinates.len();
        let largest = coordinates.iter().copied().max().unwrap_or(0) as usize;
        if is_sparse(largest, len) {
            return Self::rank_sparse(coordinates, largest);
        }
        if let Some(marks) = Marks::new(coordinates, largest) {
            if largest + 1 == len {
                return Self::permutation(len);
            }
            coordinates.iter_mut().for_each(|value| *value = marks.below((*value).into()) as u32);
            return Self { marks: Some(marks), ..Self::permutation(len) };
        }
        let mut table = bucket_starts(coordinates, largest, 0);
        let packed = NearbyInts::new(&table);
        for at in 0..len {
            coordinates
                .get(at + AHEAD)
                .inspect(|&&coming| store::prefetch(&table, coming as usize));
            let next = &mut table[coordinates[at] as usize];
            coordinates[at] = *next;
            *next += 1;
        }
        Self { table: Some(packed), ..Self::permutation(len) }
    }

    fn permutation(len: usize) -> Self {
        Self { len, marks: None, table: None, shift: 0, sorted: Array::default() }
    }

    /// The axis of the points in `columns`, and their ranks unless they are in order already.
    pub(crate) fn rank_columns(columns: Vec<Column>) -> (Self, Option<Vec<u32>>) {
        let len = columns.iter().map(|column| column.points as usize).sum();
        let largest = columns.last().map_or(0, |column| column.x as usize);
        if is_sparse(largest, len) || !columns.is_sorted_by_key(|column| column.x) {
            let mut xs = store::vec_with_capacity(len);
            for column in columns {
                xs.resize(xs.len() + column.points as usize, column.x);
            }
            return (Self::rank(&mut xs), Some(xs));
        }
        let mut table: Vec<u32> = store::zeroed_vec(largest + 2);
        columns.into_iter().for_each(|column| table[column.x as usize] += column.points);
        sum_before_each(&mut table);
        (Self { table: Some(NearbyInts::new(&table)), ..Self::permutation(len) }, None)
    }

    fn rank_sparse(coordinates: &mut [u32], largest: usize) -> Self {
        let len = coordinates.len();
        let shift = (largest / (2 * len)).ilog2();
        let mut order: Vec<u64> = store::vec_with_capacity(len);
        order.extend(coordinates.iter().zip(0..).map(|(&value, at)| u64::from(value) << 32 | at));
        order.par_sort_unstable();
        for (&key, rank) in order.iter().zip(0..) {
            coordinates[key as u32 as usize] = rank;
        }
        let sorted: Array<u32> = order.into_iter().map(|key| (key >> 32) as u32).collect();
        let table = Some(NearbyInts::new(&bucket_starts(&sorted, largest, shift)));
        Self { len, marks: None, table, shift, sorted }
    }

    /// Whether the coordinates are their own ranks.
    pub(crate) fn is_permutation(&self) -> bool {
        self.table.is_none() && self.marks.is_none()
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn below(&self, bound: u64) -> usize {
        let Some(table) = &self.table else {
            let unmarked = bound.min(self.len as u64) as usize;
            return self.marks.as_ref().map_or(unmarked, |marks| marks.below(bound));
        };
        let last = table.len() - 1;
        let bucket = (bound >> self.shift).min(last as u64) as usize;
        let before = table.get(bucket) as usize;
        if self.shift == 0 || bucket == last {
            return before;
        }
        let inside = &self.sorted[before..table.get(bucket + 1) as usize];
        before + inside.partition_point(|&value| u64::from(value) < bound)
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, bound: u64) {
        if let Some(table) = &self.table {
            table.prefetch((bound >> self.shift) as usize);
        } else if let Some(marks) = &self.marks {
            marks.prefetch(bound);
        }
    }

    /// The stage after [`prefetch`](Self::prefetch), for an axis that is searched.
    #[inline(always)]
    pub(crate) fn prefetch_bucket(&self, bound: u64) {
        if let Some(table) = self.table.as_ref().filter(|_| self.shift > 0) {
            let bucket = (bound >> self.shift).min(table.len() as u64 - 1);
            store::prefetch(&self.sorted, table.get(bucket as usize) as usize);
        }
    }
}

fn is_sparse(largest: usize, points: usize) -> bool {
    largest > ENTRIES_PER_POINT * (points + 16)
}

/// How many coordinates lie before each bucket of width `1 << shift`, and then their total.
fn bucket_starts(coordinates: &[u32], largest: usize, shift: u32) -> Vec<u32> {
    let mut starts: Vec<u32> = store::zeroed_vec((largest >> shift) + 2);
    let bucket = |&coordinate: &u32| (coordinate >> shift) as usize;
    for (at, coordinate) in coordinates.iter().enumerate() {
        coordinates.get(at + AHEAD).inspect(|coming| store::prefetch(&starts, bucket(coming)));
        starts[bucket(coordinate)] += 1;
    }
    sum_before_each(&mut starts);
    starts
}

fn sum_before_each(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, total);
    }
}

/// Reorders `values` so that the one at `i` moves to `ranks[i]`.
pub(crate) fn arrange<T: store::Element>(values: Vec<T>, ranks: &[u32]) -> Vec<T> {
    if ranks.is_sorted() {
        return values;
    }
    let mut arranged = store::zeroed_vec(values.len());
    for (value, &rank) in values.into_iter().zip(ranks) {
        arranged[rank as usize] = value;
    }
    arranged
}
