//! Lists all substrings of a few lengths, with no suffix array.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::Listing;
use crate::bench::letters::Letters;

/// The bits of the longest code that may index a table.
const WIDEST_CODE: usize = 26;

/// K-mers over a small alphabet, each numbered by its letters packed into a rolling code.
pub(super) struct PackedKmers {
    ranks: Vec<u8>,
    letter_bits: usize,
    length: usize,
}

impl PackedKmers {
    /// `None` unless there is one length, and its codes are short enough.
    pub(super) fn new(letters: &Letters, lengths: &RangeInclusive<usize>) -> Option<Self> {
        let (ranks, alphabet) = letters.byte_ranks()?;
        let letter_bits = alphabet.next_power_of_two().ilog2() as usize;
        let length = *lengths.start();
        let fits = length == *lengths.end() && length * letter_bits <= WIDEST_CODE;
        fits.then_some(Self { ranks, letter_bits, length })
    }

    pub(super) fn listing(&self) -> impl Listing {
        RollingCode { kmers: self, code: 0 }
    }
}

struct RollingCode<'a> {
    kmers: &'a PackedKmers,
    code: usize,
}

impl Listing for RollingCode<'_> {
    fn slots(&self) -> usize {
        1 << (self.kmers.length * self.kmers.letter_bits)
    }

    #[inline]
    fn ending_at(&mut self, end: usize, mut visit: impl FnMut(usize, usize)) {
        let PackedKmers { ranks, letter_bits, length } = self.kmers;
        self.code = (self.code << letter_bits | usize::from(ranks[end - 1])) & (self.slots() - 1);
        if end >= *length {
            visit(self.code, end - length);
        }
    }
}

/// Short substrings over any alphabet, each numbered by its node in a trie kept in a hash table.
pub(super) struct HashedGrams {
    letters: Vec<u32>,
    lengths: RangeInclusive<usize>,
}

impl HashedGrams {
    pub(super) fn new(letters: &Letters, lengths: RangeInclusive<usize>) -> Self {
        Self { letters: letters.widened(), lengths }
    }

    pub(super) fn listing(&self) -> impl Listing {
        let children = FxHashMap::with_capacity_and_hasher(self.letters.len(), Default::default());
        TrieWalk { grams: self, children, suffixes: vec![0; self.lengths.end() + 1] }
    }
}

struct TrieWalk<'a> {
    grams: &'a HashedGrams,
    /// The node for a node and one more letter. The root is 0.
    children: FxHashMap<(u32, u32), u32>,
    /// The nodes of the suffixes of what has been read, by length.
    suffixes: Vec<u32>,
}

impl Listing for TrieWalk<'_> {
    fn slots(&self) -> usize {
        self.grams.letters.len() * self.grams.lengths.end() + 1
    }

    #[inline]
    fn ending_at(&mut self, end: usize, mut visit: impl FnMut(usize, usize)) {
        let HashedGrams { letters, lengths } = self.grams;
        for length in (1..=end.min(*lengths.end())).rev() {
            let fresh = self.children.len() as u32 + 1;
            let edge = (self.suffixes[length - 1], letters[end - 1]);
            self.suffixes[length] = *self.children.entry(edge).or_insert(fresh);
            if length >= *lengths.start() {
                visit(self.suffixes[length] as usize, end - length);
            }
        }
    }
}
