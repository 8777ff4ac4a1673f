use crate::Array;

const WORD_BYTES: usize = 8;
/// The widest value that one load holds wherever in a byte it starts.
const WIDEST_UNALIGNED: u32 = 57;

/// Integers of one bit width, packed end to end. Reading one takes a single load.
#[derive(Clone, Debug)]
pub struct PackedInts {
    bits: Array<u8>,
    width: usize,
    mask: u64,
    len: usize,
}

crate::stored!(pub PackedInts { bits, width, mask, len });

impl PackedInts {
    /// Packs `values`, each into as many bits as `largest` takes.
    ///
    /// # Panics
    ///
    /// If a value takes more bits than `largest`.
    pub fn new(largest: u64, values: impl IntoIterator<Item = u64>) -> Self {
        let values = values.into_iter();
        let mut packer = Packer::new(largest, values.size_hint().0);
        values.for_each(|value| packer.push(value));
        packer.finish()
    }

    /// The number of values.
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
        let bit = index * self.width;
        let mut word = [0; WORD_BYTES];
        word.copy_from_slice(&self.bits[bit / 8..bit / 8 + WORD_BYTES]);
        (u64::from_le_bytes(word) >> (bit % 8)) & self.mask
    }

    /// Starts loading the value at `index`.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        // One load in nine straddles two cache lines, and would wait for the second.
        let byte = index.wrapping_mul(self.width) / 8;
        crate::prefetch(&self.bits, byte);
        crate::prefetch(&self.bits, byte + WORD_BYTES - 1);
    }
}

/// Builds [`PackedInts`] one value at a time.
#[derive(Debug)]
pub struct Packer {
    bits: Vec<u8>,
    width: u32,
    /// The bits that do not yet fill a word, and how many they are.
    word: u64,
    filled: u32,
    len: usize,
    all_bits: u64,
}

impl Packer {
    /// Starts with room for `capacity` values of as many bits as `largest` takes.
    pub fn new(largest: u64, capacity: usize) -> Self {
        let needed = u64::BITS - largest.leading_zeros();
        let width = if needed > WIDEST_UNALIGNED { u64::BITS } else { needed };
        let bits = crate::vec_with_capacity(capacity * width as usize / 8 + 4 * WORD_BYTES);
        Self { bits, width, word: 0, filled: 0, len: 0, all_bits: 0 }
    }

    /// Appends a value.
    #[inline]
    pub fn push(&mut self, value: u64) {
        self.all_bits |= value;
        self.word |= value << self.filled;
        self.filled += self.width;
        if self.filled >= u64::BITS {
            self.bits.extend_from_slice(&self.word.to_le_bytes());
            self.filled -= u64::BITS;
            self.word = value.checked_shr(self.width - self.filled).unwrap_or(0);
        }
        self.len += 1;
    }

    /// The values pushed.
    ///
    /// # Panics
    ///
    /// If one of them takes more bits than the largest value announced.
    pub fn finish(mut self) -> PackedInts {
        let mask = u64::MAX.checked_shr(u64::BITS - self.width).unwrap_or(0);
        assert!(self.all_bits <= mask, "a value is wider than the largest one announced");
        // The spare word lets the last value be loaded like any other.
        self.bits.extend_from_slice(&u128::from(self.word).to_le_bytes());
        PackedInts { bits: self.bits.into(), width: self.width as usize, mask, len: self.len }
    }
}
