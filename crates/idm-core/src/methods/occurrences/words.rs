//! The previous occurrence of each substring that fits in a machine word.
//!
//! These are compared as numbers, which needs no suffix array. A hash only spreads the work;
//! equality is always that of the whole word.

use std::mem;
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{
    Text,
    dictionary::Complement,
    memory::{self, Footprint},
    text::with_codes,
};

/// Starts are dealt into buckets in chunks of this many.
const CHUNK: usize = 1 << 19;
/// A bucket of about this many words has a table that stays in the cache.
const BUCKET: usize = 1 << 14;
/// A table with a place for every word serves if it has at most so many for each letter.
const PLACES_PER_LETTER: usize = 4;
/// One thread fills such a table sooner than many deal the words, if it has at most so many places.
const CACHED_PLACES: usize = 1 << 20;
/// So many of its places are being fetched at a time.
const IN_FLIGHT: usize = 32;

pub(crate) struct Words<'a> {
    text: &'a Text,
    both_strands: bool,
    symbols: Symbols,
}

impl<'a> Words<'a> {
    pub(crate) fn new(text: &'a Text, both_strands: bool) -> Self {
        let complement = both_strands.then(|| Complement::new(text));
        Self { text, both_strands, symbols: Symbols::new(text, complement.as_ref()) }
    }

    pub(crate) fn letter_bits(&self) -> u32 {
        self.symbols.bits
    }

    /// The most letters that a word holds.
    pub(crate) fn longest(&self) -> usize {
        (u64::BITS / self.symbols.bits) as usize
    }

    /// For each start, one more than the start of the previous occurrence, or 0 if there is none.
    pub(crate) fn previous(&self, len: usize) -> Vec<u32> {
        with_codes!(self.text, codes => match self.places(len) {
            Some(places) => self.previous_by_place(codes, len, places),
            None => self.previous_by_bucket(codes, len),
        })
    }

    /// The size of the table for words of `len` letters, if that is the faster way. A table beyond
    /// the cache takes about as long as dealing does on three threads.
    pub(crate) fn places(&self, len: usize) -> Option<usize> {
        Self::places_in(self.text.len(), self.symbols.bits, len)
    }

    /// The same for any text of so many `letters`.
    pub(crate) fn places_in(letters: usize, letter_bits: u32, len: usize) -> Option<usize> {
        let places = 1_usize.checked_shl(letter_bits * len as u32)?;
        let is_faster = places <= CACHED_PLACES || rayon::current_num_threads() < 3;
        (is_faster && places <= (PLACES_PER_LETTER * letters).min(Text::MAX_LEN)).then_some(places)
    }

    /// Visits the word of at most `len` letters at each of `ends`, with the end's place among them.
    #[inline]
    pub(crate) fn for_each_ending(
        &self,
        ends: Range<usize>,
        len: usize,
        mut visit: impl FnMut(usize, Ending),
    ) {
        let first = ends.start.saturating_sub(len);
        with_codes!(self.text, codes => self.roll(&codes[first..ends.end - 1], len, |end, ending| {
            if let Some(offset) = (first + end).checked_sub(ends.start) {
                visit(offset, ending);
            }
        }));
    }

    /// The hash tables that pair a length without places, in a text of so many `letters`.
    pub(crate) fn hash_tables(letters: usize) -> Footprint {
        let buckets = 1 << bucket_bits(letters);
        memory::hash_table(letters / buckets) * buckets.min(rayon::current_num_threads()) as u64
    }

    fn previous_by_place<C: Copy + Into<u32>>(
        &self,
        codes: &[C],
        len: usize,
        places: usize,
    ) -> Vec<u32> {
        let mut latest: Vec<u32> = store::zeroed_vec(places);
        let mut previous: Vec<u32> = store::zeroed_vec(codes.len());
        let mut swap = |latest: &mut [u32], waiting: Option<(usize, usize)>| {
            if let Some((start, word)) = waiting {
                previous[start] = mem::replace(&mut latest[word], start as u32 + 1);
            }
        };
        let (mut queue, mut next) = ([None; IN_FLIGHT], 0);
        self.for_each_word(codes, len, |start, word| {
            store::prefetch(&latest, word as usize);
            swap(&mut latest, queue[next % IN_FLIGHT].replace((start, word as usize)));
            next += 1;
        });
        (next..next + IN_FLIGHT).for_each(|slot| swap(&mut latest, queue[slot % IN_FLIGHT]));
        previous
    }

    fn previous_by_bucket<C: Copy + Into<u32> + Sync>(&self, codes: &[C], len: usize) -> Vec<u32> {
        let bucket_bits = bucket_bits(codes.len());
        let chunks: Vec<Dealt> = (0..codes.len().div_ceil(CHUNK))
            .into_par_iter()
            .map(|chunk| self.deal(codes, chunk * CHUNK, len, bucket_bits))
            .collect();
        let previous: Vec<AtomicU32> =
            store::zeroed_vec(codes.len()).into_iter().map(AtomicU32::new).collect();
        (0..1 << bucket_bits).into_par_iter().for_each_init(
            FxHashMap::default,
            |latest, bucket| {
                latest.clear();
                for chunk in &chunks {
                    for &[low, high, start] in
                        &chunk.words[chunk.starts[bucket]..chunk.starts[bucket + 1]]
                    {
                        if let Some(earlier) =
                            latest.insert(u64::from(high) << 32 | u64::from(low), start + 1)
                        {
                            previous[start as usize].store(earlier, Relaxed);
                        }
                    }
                }
            },
        );
        previous.into_iter().map(AtomicU32::into_inner).collect()
    }

    /// Sorts the words of one chunk by bucket, stably.
    fn deal<C: Copy + Into<u32>>(
        &self,
        codes: &[C],
        first: usize,
        len: usize,
        bucket_bits: u32,
    ) -> Dealt {
        let codes = &codes[first..codes.len().min(first + CHUNK + len - 1)];
        let bucket = |word: u64| {
            (word.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32 >> (32 - bucket_bits)) as usize
        };
        // Two places on, so that each entry moves to its own place as the words are dealt.
        let mut starts = vec![0; (1 << bucket_bits) + 2];
        self.for_each_word(codes, len, |_, word| starts[bucket(word) + 2] += 1);
        for bucket in 1..starts.len() {
            starts[bucket] += starts[bucket - 1];
        }
        let mut words = store::zeroed_vec(starts[starts.len() - 1]);
        self.for_each_word(codes, len, |start, word| {
            let next = &mut starts[bucket(word) + 1];
            words[*next] = [word as u32, (word >> 32) as u32, (first + start) as u32];
            *next += 1;
        });
        Dealt { words, starts }
    }

    /// Visits each substring without a barrier as a word; on both strands, the lesser of the two.
    #[inline]
    fn for_each_word<C: Copy + Into<u32>>(
        &self,
        codes: &[C],
        len: usize,
        mut visit: impl FnMut(usize, u64),
    ) {
        let one_strand = if self.both_strands { 0 } else { u64::MAX };
        self.roll(codes, len, |end, ending| {
            if ending.len >= len {
                visit(end - len, ending.word.min(ending.opposite | one_strand));
            }
        });
    }

    /// Visits each end in `codes` but the first, with its last `len` letters.
    #[inline]
    fn roll<C: Copy + Into<u32>>(
        &self,
        codes: &[C],
        len: usize,
        mut visit: impl FnMut(usize, Ending),
    ) {
        let bits = self.symbols.bits;
        let width = bits * len as u32;
        let mask = u64::MAX >> (u64::BITS - width);
        let mut ending = Ending { word: 0, opposite: 0, len: 0 };
        for (&code, end) in codes.iter().zip(1..) {
            ending = match self.symbols.by_code[code.into() as usize] {
                Some([symbol, complement]) => Ending {
                    word: (ending.word << bits | u64::from(symbol)) & mask,
                    opposite: ending.opposite >> bits | u64::from(complement) << (width - bits),
                    len: ending.len + 1,
                },
                None => Ending { len: 0, ..ending },
            };
            visit(end, ending);
        }
    }
}

/// The last letters before an end, as numbers.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    pub(crate) word: u64,
    /// The reverse complement.
    pub(crate) opposite: u64,
    /// The letters since the last barrier. Earlier ones in the word mean nothing.
    pub(crate) len: usize,
}

fn bucket_bits(letters: usize) -> u32 {
    (letters / BUCKET).clamp(1, 1 << 12).ilog2()
}

struct Dealt {
    /// The two halves of a word, and its start.
    words: Vec<[u32; 3]>,
    /// Where each bucket begins.
    starts: Vec<usize>,
}

/// Dense numbers for the letters that are no barriers, and for their complements.
struct Symbols {
    by_code: Vec<Option<[u32; 2]>>,
    bits: u32,
}

impl Symbols {
    fn new(text: &Text, complement: Option<&Complement>) -> Self {
        let mut numbers: FxHashMap<u32, u32> = FxHashMap::default();
        let mut number = |code: u32| {
            let next = numbers.len() as u32;
            *numbers.entry(code).or_insert(next)
        };
        let by_code = (0..=text.alphabet().len() as u32)
            .map(|code| {
                let opposite = complement.map_or(code, |complement| complement.of_code(code));
                (!text.is_barrier(code)).then(|| [number(code), number(opposite)])
            })
            .collect();
        Self { by_code, bits: numbers.len().max(2).next_power_of_two().ilog2() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_find_the_previous_occurrence() {
        for (family, letters) in testkit::families(CHUNK + 999) {
            let text = Text::new(&letters).unwrap();
            let words = Words::new(&text, false);
            for len in [1, 7] {
                let mut latest = FxHashMap::default();
                let found = letters.windows(len).zip(1..).map(|(word, at)| latest.insert(word, at));
                let mut expected: Vec<u32> = found.map(Option::unwrap_or_default).collect();
                expected.resize(letters.len(), 0);
                let places = words.places(len).unwrap();
                with_codes!(text, codes => {
                    assert!(words.previous_by_place(codes, len, places) == expected, "{family}");
                    assert!(words.previous_by_bucket(codes, len) == expected, "{family}");
                });
            }
        }
    }
}
