use crate::{Array, PackedInts};

const BLOCK: usize = 64;

/// Integers that lie near their neighbours, such as prefix sums: a base for each 64 of them, and
/// offsets as narrow as the most spread block allows.
///
/// The two loads of a read do not depend on each other, so they cost one cache miss's time.
#[derive(Clone, Debug)]
pub struct NearbyInts {
    bases: Array<u64>,
    offsets: PackedInts,
}

crate::stored!(NearbyInts { bases, offsets });

impl NearbyInts {
    /// Packs `values`, in O(n) time.
    pub fn new<T: Copy + Ord + Into<u64>>(values: &[T]) -> Self {
        let mut spread = 0;
        let bases: Array<u64> = values
            .chunks(BLOCK)
            .map(|block| {
                let (least, most) =
                    block.iter().fold((block[0], block[0]), |(least, most), &value| {
                        (least.min(value), most.max(value))
                    });
                spread = spread.max(most.into() - least.into());
                least.into()
            })
            .collect();
        let offsets =
            values.iter().enumerate().map(|(at, &value)| value.into() - bases[at / BLOCK]);
        let offsets = PackedInts::new(spread, offsets);
        Self { bases, offsets }
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.offsets.len()
    }

    /// Whether there is no value.
    pub fn is_empty(&self) -> bool {
        self.offsets.is_empty()
    }

    /// The value at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u64 {
        self.offsets.get(index) + self.bases[index / BLOCK]
    }

    /// Starts loading the value at `index`.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        self.offsets.prefetch(index);
        crate::prefetch(&self.bases, index / BLOCK);
    }
}
