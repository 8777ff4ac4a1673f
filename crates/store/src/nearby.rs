use crate::{PackedInts, Packer};

const BLOCK: usize = u64::BITS as usize;

/// Integers that lie near their neighbours, such as prefix sums: a base for each 64 of them, and
/// offsets as narrow as the most spread block allows.
///
/// A base is stored just before its offsets, so a read costs about one cache miss.
#[derive(Clone, Debug)]
pub struct NearbyInts {
    blocks: PackedInts,
}

crate::stored!(pub NearbyInts { blocks });

impl NearbyInts {
    /// Packs `values`, in O(n) time.
    pub fn new<T: Copy + Ord + Into<u64>>(values: &[T]) -> Self {
        let bounds = |block: &[T]| -> (u64, u64) {
            let widen = |(least, most): (T, T), &value: &T| (least.min(value), most.max(value));
            let (least, most) = block.iter().fold((block[0], block[0]), widen);
            (least.into(), most.into())
        };
        let bounds: Vec<(u64, u64)> = values.chunks(BLOCK).map(bounds).collect();
        let spread = bounds.iter().map(|(least, most)| most - least).max().unwrap_or(0);
        let mut packer = Packer::new(spread, values.len());
        for (block, (base, _)) in values.chunks(BLOCK).zip(bounds) {
            packer.push_word(base);
            block.iter().for_each(|&value| packer.push(value.into() - base));
        }
        Self { blocks: packer.finish() }
    }

    /// The number of values.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    /// Whether there is no value.
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// The value at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u64 {
        assert!(index < self.len(), "index out of range");
        let (base, offset) = self.bits_of(index);
        self.blocks.word_at(base / 8) + self.blocks.value_at(offset)
    }

    /// Starts loading the value at `index`.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        let (base, offset) = self.bits_of(index.min(self.len()));
        self.blocks.prefetch_byte(base / 8);
        self.blocks.prefetch_value(offset);
    }

    /// Where the base and the offset of a value begin.
    #[inline(always)]
    fn bits_of(&self, index: usize) -> (usize, usize) {
        let width = self.blocks.width();
        let base = index / BLOCK * BLOCK * (width + 1);
        (base, base + BLOCK + index % BLOCK * width)
    }
}
