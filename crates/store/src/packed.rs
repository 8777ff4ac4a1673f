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

crate::stored!(PackedInts { bits, width, mask, len });

impl PackedInts {
    /// Packs `values`, each into as many bits as `largest` takes.
    ///
    /// # Panics
    ///
    /// If a value takes more bits than `largest`.
    pub fn new(largest: u64, values: impl IntoIterator<Item = u64>) -> Self {
        let needed = u64::BITS - largest.leading_zeros();
        let width = if needed > WIDEST_UNALIGNED { u64::BITS } else { needed };
        let mask = u64::MAX.checked_shr(u64::BITS - width).unwrap_or(0);
        let values = values.into_iter();
        let expected = values.size_hint().0 * width as usize / 8 + 2 * WORD_BYTES;
        let mut bits: Vec<u8> = crate::vec_with_capacity(expected);
        let (mut word, mut filled, mut len, mut all_bits) = (0, 0, 0, 0);
        values.for_each(|value| {
            all_bits |= value;
            word |= value << filled;
            filled += width;
            if filled >= u64::BITS {
                bits.extend_from_slice(&word.to_le_bytes());
                filled -= u64::BITS;
                word = value.checked_shr(width - filled).unwrap_or(0);
            }
            len += 1;
        });
        assert!(all_bits <= mask, "a value is wider than the largest one announced");
        // The spare word lets the last value be loaded like any other.
        bits.extend_from_slice(&u128::from(word).to_le_bytes());
        Self { bits: bits.into(), width: width as usize, mask, len }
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
        crate::prefetch(&self.bits, index.wrapping_mul(self.width) / 8);
    }
}
