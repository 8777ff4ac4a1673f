//! The distinct substrings of one window, for all lengths at once.
//!
//! With the suffixes in order, `d_k` is `p_k` less the neighbours that share `k` letters. Each
//! suffix is sorted as one word that holds its first letters, and ties go on to the next word.
//! Where repeats make that costly, a suffix array takes over.

use std::ops::Range;

use strutil::SuffixIndex;

use crate::Error;
use crate::coded::{Code, Coded};
use crate::error::check_memory;
use crate::find::Eertree;
use crate::lengths::Lengths;
use crate::measures::{Ceiling, Gauge};

/// Ties may take this many more words a letter, which is about the cost of a suffix array.
const TIES_PER_LETTER: usize = 4;

/// The bits that say how many of a word's letters come before a barrier or the end.
const ROOM_BITS: u32 = 6;

/// What a suffix array with its LCP values and their sources takes for each letter.
const SUFFIX_ARRAY_BYTES: u64 = 28;

#[derive(Debug, Default)]
pub(super) struct Suffixes {
    by_start: Vec<u64>,
    sorted: Vec<u64>,
    spectrum: Spectrum,
}

/// `p_k` and `d_k` of one window.
#[derive(Debug, Default)]
pub(super) struct Spectrum {
    shortest: usize,
    longest: usize,
    /// The lengths of the window's segments, longest first.
    rooms: Vec<usize>,
    /// `p_k - d_k`, up to the last k at which it is not zero. While it is built, the number of
    /// neighbours that share exactly k letters.
    repeats: Vec<u64>,
}

impl Suffixes {
    pub(super) fn bytes(&self) -> usize {
        size_of::<u64>() * (self.by_start.capacity() + self.sorted.capacity())
    }

    pub(super) fn spectrum<C: Code>(
        &mut self,
        coded: &Coded<C>,
        window: &Range<usize>,
        lengths: Lengths,
        budget: u64,
    ) -> Result<&Spectrum, Error> {
        let spectrum = &mut self.spectrum;
        (spectrum.shortest, spectrum.longest) = (lengths.shortest, lengths.longest);
        spectrum.rooms.clear();
        spectrum.rooms.extend(coded.segments(window.clone()).map(|segment| segment.len()));
        spectrum.rooms.sort_unstable_by(|one, other| other.cmp(one));
        let letters = &coded.codes[window.clone()];
        if coded.both_strands {
            let forward = letters.iter().copied().chain([C::BARRIER]);
            let strands: Vec<C> = forward.chain(coded.opposite(window.clone())).collect();
            self.count_repeats(&strands, coded.bits, budget)?;
            self.spectrum.join_strands(coded, window);
        } else {
            self.count_repeats(letters, coded.bits, budget)?;
        }
        Ok(&self.spectrum)
    }

    fn count_repeats<C: Code>(&mut self, codes: &[C], bits: u32, budget: u64) -> Result<(), Error> {
        self.spectrum.repeats.clear();
        if !self.sort_words(codes, bits) {
            (self.by_start, self.sorted) = (Vec::new(), Vec::new());
            let needed = codes.len() as u64 * SUFFIX_ARRAY_BYTES;
            check_memory("the suffix array of a window", needed, budget)?;
            self.spectrum.repeats.clear();
            self.spectrum.read_suffix_array(codes)?;
        }
        self.spectrum.repeats.iter_mut().rfold(0, |longer, count| {
            *count += longer;
            *count
        });
        Ok(())
    }

    /// Returns false if it gives up.
    fn sort_words<C: Code>(&mut self, codes: &[C], bits: u32) -> bool {
        let start_bits = (codes.len() + 1).next_power_of_two().ilog2();
        let width = ((u64::BITS - ROOM_BITS).saturating_sub(start_bits) / bits) as usize;
        if width == 0 {
            return false;
        }
        let start_mask = (1 << start_bits) - 1;
        let room_of = |word: u64| (word >> start_bits) as usize & ((1 << ROOM_BITS) - 1);
        let letter_mask = !(u64::MAX >> (width as u32 * bits));
        let Self { by_start, sorted, spectrum } = self;

        by_start.clear();
        by_start.resize(codes.len() + 1, 0);
        sorted.clear();
        let (mut letters, mut room) = (0, 0);
        for (start, &code) in codes.iter().enumerate().rev() {
            if code == C::BARRIER {
                (letters, room) = (0, 0);
                continue;
            }
            letters = letters >> bits | u64::from(code.number()) << (u64::BITS - bits);
            room = width.min(room + 1);
            by_start[start] = letters & letter_mask | (room as u64) << start_bits;
            sorted.push(by_start[start] | start as u64);
        }

        let letters_in: [u8; 65] = std::array::from_fn(|equal| (equal as u32 / bits) as u8);
        let mut allowance = TIES_PER_LETTER * codes.len();
        let mut groups = vec![(0..sorted.len(), 0)];
        while let Some((group, depth)) = groups.pop() {
            let words = &mut sorted[group.clone()];
            if depth > 0 {
                let Some(left) = allowance.checked_sub(words.len()) else { return false };
                allowance = left;
                for word in &mut *words {
                    *word = by_start[(*word & start_mask) as usize + depth] | *word & start_mask;
                }
            }
            words.sort_unstable();
            spectrum.make_room(depth + width);
            let shared_counts = &mut spectrum.repeats[depth..=depth + width];
            let tied = if depth + width < spectrum.longest { width } else { usize::MAX };
            let mut first_tied = 0;
            for at in 1..=words.len() {
                if let Some(&word) = words.get(at) {
                    let previous = words[at - 1];
                    let equal = usize::from(letters_in[(word ^ previous).leading_zeros() as usize]);
                    let shared = equal.min(room_of(word)).min(room_of(previous));
                    if shared == tied {
                        continue;
                    }
                    shared_counts[shared] += 1;
                }
                if at - first_tied > 1 {
                    groups.push((group.start + first_tied..group.start + at, depth + width));
                }
                first_tied = at;
            }
        }
        true
    }
}

impl Spectrum {
    fn make_room(&mut self, shared: usize) {
        if self.repeats.len() <= shared {
            self.repeats.resize(shared + 1, 0);
        }
    }

    /// Suffixes run on through barriers here, but all that agree up to one are still neighbours.
    fn read_suffix_array<C: Code>(&mut self, codes: &[C]) -> Result<(), Error> {
        let index = SuffixIndex::new(codes).map_err(Error::too_large)?;
        let mut room = 0;
        for (&code, &rank) in codes.iter().zip(index.ranks()).rev() {
            room = if code == C::BARRIER { 0 } else { self.longest.min(room + 1) };
            let shared = room.min(index.lcp()[rank as usize] as usize);
            self.make_room(shared);
            self.repeats[shared] += 1;
        }
        Ok(())
    }

    /// Both strands together hold each pattern twice, unless it is its own reverse complement.
    fn join_strands<C: Code>(&mut self, coded: &Coded<C>, window: &Range<usize>) {
        let mut tree = Eertree::new(coded, true);
        (window.clone()).for_each(|position| _ = tree.push(position, window.start));
        for length in tree.lengths() {
            if let Some(repeats) = self.repeats.get_mut(length).filter(|_| length <= self.longest) {
                *repeats -= 1;
            }
        }
        self.repeats.iter_mut().for_each(|repeats| *repeats /= 2);
    }

    /// The occurrences of the lengths from `shortest` up.
    fn occurrences_from(&self, shortest: usize) -> u64 {
        let lengths = Lengths { shortest, longest: self.longest };
        let rooms = self.rooms.iter().take_while(|&&room| room >= shortest);
        rooms.map(|&room| lengths.occurrences_in(room)).sum()
    }

    pub(super) fn distinct(&self) -> u64 {
        let repeats = self.repeats.iter().take(self.longest.saturating_add(1)).skip(self.shortest);
        self.occurrences_from(self.shortest) - repeats.sum::<u64>()
    }

    pub(super) fn gauge(&self, ceiling: Ceiling) -> Gauge {
        let mut gauge = Gauge::EMPTY;
        for k in self.shortest..=self.longest.min(self.rooms.first().copied().unwrap_or(0)) {
            let rooms = self.rooms.iter().take_while(|&&room| room >= k);
            let occurrences = rooms.map(|&room| (room + 1 - k) as u64).sum::<u64>();
            let repeats = self.repeats.get(k).copied().unwrap_or(0);
            let most = occurrences.min(ceiling.of(k));
            gauge.add(k, occurrences - repeats, most);
            if repeats == 0 && most == occurrences {
                gauge.add_unique(self.occurrences_from(k + 1));
                break;
            }
        }
        gauge
    }
}
