//! The previous occurrence of each short substring, from a table with a place for every word.

use std::{mem, ops::Range};

use crate::methods::Words;

/// So many ends are paired at a time, so that their cache misses overlap.
pub(super) const CHUNK: usize = 512;

/// A table of more places is not in the cache unless it is asked for.
const CACHED_PLACES: usize = 1 << 16;

/// The latest start of each word of one length.
pub(super) struct Table {
    pub(super) len: usize,
    latest: Vec<u32>,
}

/// The longest word at each of some consecutive ends. The shorter ones are cut from it.
pub(super) struct Endings {
    longest: usize,
    letter_bits: u32,
    ends: Range<usize>,
    words: [u32; CHUNK],
    /// Their reverse complements.
    opposites: [u32; CHUNK],
    /// How many of their letters come after the last barrier.
    lengths: [u32; CHUNK],
}

impl Endings {
    /// For words of at most `longest` letters, which have a table.
    pub(super) fn new(words: &Words<'_>, longest: usize) -> Self {
        let (letter_bits, none) = (words.letter_bits(), [0; CHUNK]);
        Self { longest, letter_bits, ends: 0..0, words: none, opposites: none, lengths: none }
    }

    /// Moves to at most [`CHUNK`] `ends`, none of which is zero.
    pub(super) fn read(&mut self, words: &Words<'_>, ends: Range<usize>) {
        words.for_each_ending(ends.clone(), self.longest, |offset, ending| {
            self.words[offset] = ending.word as u32;
            self.opposites[offset] = ending.opposite as u32;
            self.lengths[offset] = ending.len as u32;
        });
        self.ends = ends;
    }
}

impl Table {
    pub(super) fn new(len: usize, places: usize) -> Self {
        Self { len, latest: store::zeroed_vec(places) }
    }

    /// Whether a previous occurrence usually lies far back.
    pub(super) fn is_large(&self) -> bool {
        self.latest.len() > CACHED_PLACES
    }

    /// Writes the place of the word at each end, or one beyond the table if there is no word.
    #[inline]
    pub(super) fn locate(&self, endings: &Endings, both_strands: bool, places: &mut [u32; CHUNK]) {
        let mask = self.latest.len() as u32 - 1;
        let cut = (endings.longest - self.len) as u32 * endings.letter_bits;
        let one_strand = if both_strands { 0 } else { u32::MAX };
        for (at, place) in places.iter_mut().enumerate() {
            let word = (endings.words[at] & mask).min(endings.opposites[at] >> cut | one_strand);
            *place = word | 0_u32.wrapping_sub((endings.lengths[at] < self.len as u32).into());
        }
        if self.is_large() {
            places.iter().for_each(|&place| store::prefetch(&self.latest, place as usize));
        }
    }

    /// Turns each of the `places` into one more than the start of the previous occurrence, or into 0.
    #[inline]
    pub(super) fn pair(&mut self, endings: &Endings, places: &mut [u32; CHUNK]) {
        for (place, end) in places.iter_mut().zip(endings.ends.clone()) {
            let latest = self.latest.get_mut(*place as usize);
            *place = latest.map_or(0, |latest| mem::replace(latest, (end + 1 - self.len) as u32));
        }
    }
}
