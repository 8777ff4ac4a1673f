use crate::{Array, Line};

const WORD_BYTES: usize = size_of::<u64>();
/// A row is one cache line: packed offsets, and then their base.
const ROW_BYTES: usize = 64;
const BASE: usize = ROW_BYTES - WORD_BYTES;
/// The widest offset that one load holds wherever in a byte it starts.
const WIDEST_UNALIGNED: u32 = 56;

/// Integers that lie near their neighbours, such as prefix sums. Each cache line holds a base and
/// as many offsets as fit, all as narrow as the most spread line allows.
///
/// A read touches exactly one cache line.
#[derive(Clone, Debug)]
pub struct NearbyInts {
    rows: Array<Line>,
    len: usize,
    width: usize,
    mask: u64,
    per_row: usize,
    /// 2⁶⁴ over `per_row`, rounded up, which turns the division into a multiplication.
    reciprocal: u64,
}

crate::stored!(pub NearbyInts { rows, len, width, mask, per_row, reciprocal });

impl NearbyInts {
    /// Packs `values`, in O(n) time.
    pub fn new<T: Copy + Ord + Into<u64>>(values: &[T]) -> Self {
        let width = narrow_width(values);
        let per_row = per_row(width);
        let len = values.len().div_ceil(per_row) * ROW_BYTES;
        let mut rows: Vec<Line> = crate::zeroed_vec(len.div_ceil(Line::BYTES));
        let empty = Line::flatten_mut(&mut rows).as_chunks_mut().0;
        empty.iter_mut().zip(values.chunks(per_row)).for_each(|(row, run)| pack(run, width, row));
        Self {
            rows: rows.into(),
            len: values.len(),
            width: width as usize,
            mask: u64::MAX >> (u64::BITS - width),
            per_row,
            reciprocal: u64::MAX / per_row as u64 + 1,
        }
    }

    /// The number of values.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no value.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The value at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u64 {
        assert!(index < self.len, "index out of range");
        let number = self.row_of(index);
        let row: &[u8; ROW_BYTES] = &Line::flatten(&self.rows).as_chunks().0[number];
        let word = |byte: usize| {
            u64::from_le_bytes(*row[byte..].first_chunk().expect("the base follows the offsets"))
        };
        let bit = (index - number * self.per_row) * self.width;
        word(BASE) + ((word((bit / 8).min(BASE)) >> (bit % 8)) & self.mask)
    }

    /// Starts loading the value at `index`.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        crate::prefetch(Line::flatten(&self.rows), self.row_of(index).wrapping_mul(ROW_BYTES));
    }

    #[inline(always)]
    fn row_of(&self, index: usize) -> usize {
        ((index as u128 * u128::from(self.reciprocal)) >> u64::BITS) as usize
    }
}

fn per_row(width: u32) -> usize {
    8 * BASE / width as usize
}

/// The least width that serves every row. Each width is tried from where the last one failed, so
/// all of them together take about two passes.
fn narrow_width<T: Copy + Ord + Into<u64>>(values: &[T]) -> u32 {
    let spread = |run: &[T]| {
        let widen = |(least, most): (T, T), &value: &T| (least.min(value), most.max(value));
        let (least, most) = run.iter().fold((run[0], run[0]), widen);
        most.into() - least.into()
    };
    let mut failed_at = 0;
    let serves = |&width: &u32| {
        let per_row = per_row(width);
        let (before, after) = values.split_at(failed_at / per_row * per_row);
        let rows = (before.len()..).step_by(per_row).zip(after.chunks(per_row));
        let earlier = (0..).step_by(per_row).zip(before.chunks(per_row));
        let failure = rows.chain(earlier).find(|(_, run)| spread(run) >> width != 0);
        failure.map(|(start, _)| failed_at = start).is_none()
    };
    (1..=WIDEST_UNALIGNED).find(serves).unwrap_or(u64::BITS)
}

fn pack<T: Copy + Ord + Into<u64>>(values: &[T], width: u32, row: &mut [u8; ROW_BYTES]) {
    let base = values.iter().copied().min().map_or(0, T::into);
    let words = row.as_chunks_mut::<WORD_BYTES>().0;
    let (mut next, mut word, mut filled) = (0, 0, 0);
    for &value in values {
        let offset = value.into() - base;
        word |= offset << filled;
        filled += width;
        if filled >= u64::BITS {
            words[next] = word.to_le_bytes();
            (next, filled) = (next + 1, filled - u64::BITS);
            word = offset.checked_shr(width - filled).unwrap_or(0);
        }
    }
    words[next] = word.to_le_bytes();
    words[BASE / WORD_BYTES] = base.to_le_bytes();
}
