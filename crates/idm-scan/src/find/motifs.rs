//! Motifs with wildcards, or a few strings of DNA, matched at all positions of a block at once.
//!
//! Each set of bases has a *plane*: one bit for each letter of the block, set if the letter is in
//! the set. A motif ends where the planes of its letters, each shifted by its distance from the
//! end, are all set. Planes are kept at eight shifts, so that any shift is an offset in bytes.
//!
//! O(n m / w + occ) time for motifs of m letters in all and vectors of w bits.

use std::ops::{ControlFlow, Range};

use multiversion::multiversion;

use super::collector::{Collector, Hit};
use crate::letters::{Slice, widen, with_letters};
use crate::patterns::bases_of;

/// The letters of a block. The planes of all IUPAC codes then fit the first-level cache.
pub(super) const BLOCK: usize = 2048;

/// After so many letters of a motif, the search checks whether any position is left.
const LETTERS_PER_CHECK: usize = 12;

const WORDS: usize = BLOCK / 64;

type Bits = [u8; BLOCK / 8];

#[derive(Debug)]
pub(super) struct Motifs {
    /// The base of each byte, as one bit; none for a letter that matches nothing.
    bases: [u8; 256],
    sets: Vec<u8>,
    /// The letters before a block that a motif may reach, rounded up to words.
    history: usize,
    /// Sorted by label.
    families: Vec<Family>,
}

/// The motifs of one label and length, which make one occurrence where several match.
#[derive(Debug)]
struct Family {
    label: u32,
    length: usize,
    /// For each letter of each motif, the offset of its bits among the planes.
    offsets: Vec<usize>,
}

impl Motifs {
    /// Takes motifs whose letters are sets of bases.
    pub(super) fn new(motifs: &[(Vec<u32>, u32)]) -> Self {
        let is_base = |bases: &u8| bases.is_power_of_two();
        let bases = std::array::from_fn(|byte| bases_of(byte as u32).filter(is_base).unwrap_or(0));
        Self::with_bases(motifs, bases)
    }

    /// Takes strings without wildcards, if they hold at most eight different bytes.
    pub(super) fn of_literals(strings: &[(Vec<u32>, u32)]) -> Option<Self> {
        let (mut bases, mut unused) = ([0; 256], (0..u8::BITS).map(|bit| 1 << bit));
        let mut spell = |&letter: &u32| {
            let base = bases.get_mut(letter as usize)?;
            if *base == 0 {
                *base = unused.next()?;
            }
            Some(u32::from(*base))
        };
        let motif = |(string, label): &(Vec<u32>, u32)| {
            Some((string.iter().map(&mut spell).collect::<Option<_>>()?, *label))
        };
        let motifs: Vec<_> = strings.iter().map(motif).collect::<Option<_>>()?;
        Some(Self::with_bases(&motifs, bases))
    }

    fn with_bases(motifs: &[(Vec<u32>, u32)], bases: [u8; 256]) -> Self {
        let mut sets: Vec<u8> =
            motifs.iter().flat_map(|(motif, _)| motif).map(|&set| set as u8).collect();
        sets.sort_unstable();
        sets.dedup();
        let longest = motifs.iter().map(|(motif, _)| motif.len()).max().unwrap_or(1);
        let history = (longest - 1).next_multiple_of(64);
        let offset = |(distance, &set): (usize, &u32)| {
            let (plane, bit) =
                (sets.partition_point(|&other| other < set as u8), history - distance);
            (8 * plane + bit % 8) * (history + BLOCK) / 8 + bit / 8
        };
        let mut motifs: Vec<_> =
            motifs.iter().map(|(motif, label)| ((*label, motif.len()), motif)).collect();
        motifs.sort_unstable();
        let families = motifs.chunk_by(|one, next| one.0 == next.0).map(|family| {
            let (label, length) = family[0].0;
            let letters = family.iter().flat_map(|(_, motif)| motif.iter().rev().enumerate());
            Family { label, length, offsets: letters.map(offset).collect() }
        });
        let families = families.collect();
        Self { bases, sets, history, families }
    }

    pub(super) fn find(
        &self,
        letters: Slice<'_>,
        range: Range<usize>,
        collector: &mut Collector<'_>,
    ) -> ControlFlow<()> {
        let span = self.history + BLOCK;
        let (mut bases, mut planes) = (vec![0; span], vec![0; span * self.sets.len()]);
        for first in range.clone().step_by(BLOCK) {
            bases.copy_within(BLOCK.., 0);
            let block = &mut bases[self.history..];
            block.fill(0);
            with_letters!(letters.get(first..range.end), letters => {
                for (base, &letter) in block.iter_mut().zip(letters) {
                    *base = self.bases.get(widen(letter) as usize).copied().unwrap_or(0);
                }
            });
            spread(&bases, &self.sets, &mut planes);
            match_block(&self.families, &planes, first, collector)?;
        }
        ControlFlow::Continue(())
    }
}

/// Makes the eight planes of each set.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn spread(bases: &[u8], sets: &[u8], planes: &mut [u8]) {
    const LOW_BITS: u64 = 0x0101_0101_0101_0101;
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let (eights, words) = (bases.as_chunks::<8>().0, bases.len() / 64);
    let used = sets.iter().fold(0, |all, set| all | set);
    let mut unions = vec![0_u64; (words + 1) * sets.len()];
    for base in (0..8).filter(|base| used >> base & 1 == 1) {
        let gather = |&eight| {
            ((u64::from_le_bytes(eight) >> base & LOW_BITS).wrapping_mul(GATHER) >> 56) as u8
        };
        let plane: Vec<u8> = eights.iter().map(gather).collect();
        for (union, _) in
            unions.chunks_mut(words + 1).zip(sets).filter(|(_, set)| *set >> base & 1 == 1)
        {
            for (word, &bytes) in union.iter_mut().zip(plane.as_chunks().0) {
                *word |= u64::from_le_bytes(bytes);
            }
        }
    }
    for (union, shifts) in unions.chunks(words + 1).zip(planes.chunks_mut(bases.len())) {
        for (shift, plane) in shifts.as_chunks_mut::<8>().0.chunks_mut(words).enumerate() {
            for ((bytes, word), next) in plane.iter_mut().zip(union).zip(&union[1..]) {
                *bytes = (word >> shift | next << 1 << (63 - shift)).to_le_bytes();
            }
        }
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn match_block(
    families: &[Family],
    planes: &[u8],
    first: usize,
    collector: &mut Collector<'_>,
) -> ControlFlow<()> {
    let mut found: Vec<(usize, Bits)> = Vec::new();
    for group in families.chunk_by(|one, next| one.label == next.label) {
        found.clear();
        for family in group {
            let ends = family.ends(planes);
            if has_any(&ends) {
                found.push((family.length, ends));
            }
        }
        let word_of = |ends: &Bits, word: usize| u64::from_le_bytes(ends.as_chunks().0[word]);
        let used_in =
            |ends| (0..WORDS).fold(0, |used, at| used | u64::from(word_of(ends, at) != 0) << at);
        for word in ones(found.iter().fold(0, |used, (_, ends)| used | used_in(ends))) {
            for bit in ones(found.iter().fold(0, |any, (_, ends)| any | word_of(ends, word))) {
                let end = first + 64 * word + bit + 1;
                for (length, _) in
                    found.iter().filter(|(_, ends)| word_of(ends, word) >> bit & 1 == 1)
                {
                    collector.push(Hit { start: end - length, end, label: group[0].label })?;
                }
            }
        }
    }
    ControlFlow::Continue(())
}

impl Family {
    /// The last letters of its occurrences.
    #[inline(always)]
    fn ends(&self, planes: &[u8]) -> Bits {
        let mut any = [0; BLOCK / 8];
        for motif in self.offsets.chunks(self.length) {
            let mut all = [u8::MAX; BLOCK / 8];
            for (at, &offset) in motif.iter().enumerate() {
                let plane = &planes[offset..offset + BLOCK / 8];
                all.iter_mut().zip(plane).for_each(|(all, bits)| *all &= bits);
                if at % LETTERS_PER_CHECK == LETTERS_PER_CHECK - 1 && !has_any(&all) {
                    break;
                }
            }
            any.iter_mut().zip(all).for_each(|(any, bits)| *any |= bits);
        }
        any
    }
}

/// The places of the set bits, lowest first.
#[inline(always)]
fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(place)
    })
}

#[inline(always)]
fn has_any(bits: &Bits) -> bool {
    bits.iter().fold(0, |any, bits| any | bits) != 0
}
