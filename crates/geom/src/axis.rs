//! Reduction to rank space, one coordinate at a time.

use rayon::slice::ParallelSliceMut;
use store::{Array, NearbyInts};

/// A table entry for every coordinate is kept up to this many entries a point.
const ENTRIES_PER_POINT: usize = 16;

/// Says how many points have a coordinate below a given one.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    len: usize,
    /// The points below each multiple of `1 << shift`. A permutation needs no table.
    table: Option<NearbyInts>,
    shift: u32,
    /// The coordinates in order, to search between table entries. Empty when `shift` is zero.
    sorted: Array<u32>,
}

store::stored!(Axis { len, table, shift, sorted });

impl Axis {
    /// Replaces each coordinate by its rank. Equal coordinates keep their order.
    pub(crate) fn rank(coordinates: &mut [u32]) -> Self {
        let len = coordinates.len();
        let largest = coordinates.iter().copied().max().unwrap_or(0) as usize;
        if largest > ENTRIES_PER_POINT * (len + 16) {
            return Self::rank_sparse(coordinates, largest);
        }
        let mut table = bucket_starts(coordinates, largest, 0);
        if largest + 1 == len && table.iter().zip(0..).all(|(&below, value)| below == value) {
            return Self { len, table: None, shift: 0, sorted: Array::default() };
        }
        let packed = NearbyInts::new(&table);
        for coordinate in coordinates {
            let next = &mut table[*coordinate as usize];
            *coordinate = *next;
            *next += 1;
        }
        Self { len, table: Some(packed), shift: 0, sorted: Array::default() }
    }

    fn rank_sparse(coordinates: &mut [u32], largest: usize) -> Self {
        let len = coordinates.len();
        let shift = (largest / (2 * len)).ilog2();
        let table = Some(NearbyInts::new(&bucket_starts(coordinates, largest, shift)));
        let mut order: Vec<(u32, u32)> = coordinates.iter().copied().zip(0..).collect();
        order.par_sort_unstable();
        for (&(_, point), rank) in order.iter().zip(0..) {
            coordinates[point as usize] = rank;
        }
        Self { len, table, shift, sorted: order.iter().map(|&(value, _)| value).collect() }
    }

    /// Whether the coordinates are their own ranks.
    pub(crate) fn is_permutation(&self) -> bool {
        self.table.is_none()
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn below(&self, bound: u64) -> usize {
        let Some(table) = &self.table else {
            return bound.min(self.len as u64) as usize;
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
        }
    }
}

/// How many coordinates lie before each bucket of width `1 << shift`, and then their total.
fn bucket_starts(coordinates: &[u32], largest: usize, shift: u32) -> Vec<u32> {
    let mut starts: Vec<u32> = store::zeroed_vec((largest >> shift) + 2);
    for &coordinate in coordinates {
        starts[(coordinate >> shift) as usize] += 1;
    }
    let mut total = 0;
    for start in &mut starts {
        total += std::mem::replace(start, total);
    }
    starts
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
