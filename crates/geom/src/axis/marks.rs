//! Distinct coordinates as a bit vector with ranks, in two bits for each up to the largest.

use store::Array;

const WORD: u64 = u32::BITS as u64;

#[derive(Clone, Debug)]
pub(super) struct Marks {
    /// The marks of 32 coordinates, and how many come before those. The last word has none.
    words: Array<[u32; 2]>,
}

store::stored!(Marks { words });

impl Marks {
    /// Returns `None` if two coordinates are equal.
    pub(super) fn new(coordinates: &[u32], largest: usize) -> Option<Self> {
        if coordinates.len().saturating_sub(1) > largest {
            return None;
        }
        let mut words: Vec<[u32; 2]> = store::zeroed_vec(largest / WORD as usize + 2);
        for &coordinate in coordinates {
            let [marks, _] = &mut words[(coordinate / u32::BITS) as usize];
            let mark = 1 << (coordinate % u32::BITS);
            if *marks & mark != 0 {
                return None;
            }
            *marks |= mark;
        }
        let mut total = 0;
        for [marks, before] in &mut words {
            *before = total;
            total += marks.count_ones();
        }
        Some(Self { words: words.into() })
    }

    #[inline(always)]
    pub(super) fn below(&self, bound: u64) -> usize {
        let [marks, before] = self.words[(bound / WORD).min(self.words.len() as u64 - 1) as usize];
        (before + (marks & !(u32::MAX << (bound % WORD))).count_ones()) as usize
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, bound: u64) {
        store::prefetch(&self.words, (bound / WORD) as usize);
    }
}
