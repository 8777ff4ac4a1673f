//! Tables of where each k-mer was last seen. Entries grow stale by themselves, so neither table is
//! cleared between windows.
//!
//! Both keep a *stamp* for each occurrence: the number of windows that start at or before it.

use std::mem::replace;

use super::keys::{BLOCK, Keys, mix};
use crate::lengths::Lengths;

/// A table with fewer bytes than this is in the cache without being asked.
const CACHED_BYTES: usize = 1 << 20;

/// A ring of more bytes than this is fetched ahead too.
const CACHED_RING_BYTES: usize = 8 << 20;

/// How many keys ahead a larger table is fetched.
const LOOKAHEAD: usize = 16;

/// Single letters of so many bits have a slot each, however short the windows. The common words of
/// a vocabulary keep theirs in the cache.
const MOST_LETTER_BITS: u32 = 20;

pub(super) trait Table {
    fn is_large(&self) -> bool;

    fn prefetch(&self, key: u64);

    /// Records the occurrences of a span, and hands over the place in it of each, with the stamp of
    /// the one before. If that one starts before the span's floor, it may give any lower number, or
    /// none.
    fn record(&mut self, span: Span<'_>, keys: &mut impl Keys, earlier: impl FnMut(usize, u32));

    /// Fetches the slots that a block needs before [`Span::coming`] takes over.
    #[inline]
    fn warm_up(&self, block: &[u64]) {
        if self.is_large() {
            block.iter().take(LOOKAHEAD).for_each(|&key| self.prefetch(key));
        }
    }
}

/// Consecutive k-mers that lie in the same windows.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    /// Their keys, and then the rest of the block's.
    pub(super) keys: &'a [u64],
    pub(super) len: usize,
    pub(super) start: usize,
    pub(super) stamp: u32,
    /// The start of the earliest of those windows.
    pub(super) floor: usize,
}

impl Span<'_> {
    /// The keys to fetch, one as each of the span's own is used.
    #[inline]
    fn coming(&self, table: &impl Table) -> &[u64] {
        self.keys.get(LOOKAHEAD..).filter(|_| table.is_large()).unwrap_or_default()
    }
}

#[derive(Debug, Default)]
pub(super) struct Tables {
    slots: Vec<u32>,
    ring: Vec<Link>,
    /// Every slot is below this.
    fresh: u32,
}

/// The size of the tables that serve k-mers of all these `lengths` in turn, at `bits` bits a letter,
/// in windows of at most `longest`.
pub(crate) fn table_bytes(lengths: Lengths, bits: u32, longest: usize) -> u64 {
    let addressed = lengths.range().take_while(|&k| Tables::are_addresses(k, bits, longest)).last();
    let (mut slots, mut links) = (addressed.map_or(0, |k| 1 << (k * bits as usize)), 0);
    if addressed != Some(lengths.longest) {
        (slots, links) = (Tables::chain_slots(longest).max(slots), longest.next_power_of_two());
    }
    (size_of::<u32>() * slots + size_of::<Link>() * links) as u64
}

impl Tables {
    /// Whether a slot for every k-mer is faster than a hash table.
    pub(super) fn are_addresses(k: usize, bits: u32, longest: usize) -> bool {
        let most_bits = (4 * Self::chain_slots(longest)).ilog2().min(u32::BITS - 1);
        k.saturating_mul(bits as usize) <= most_bits as usize || k == 1 && bits <= MOST_LETTER_BITS
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.slots[..]) + size_of_val(&self.ring[..])
    }

    /// A slot for every key of `bits` bits, for stamps of at most `windows`.
    pub(super) fn stamps(&mut self, bits: u32, windows: usize) -> Stamps<'_> {
        let base = self.claim(1 << bits, windows);
        Stamps { slots: &mut self.slots[..1 << bits], base }
    }

    /// A hash table for starts below `letters`, of which the last `longest` matter.
    pub(super) fn chains(&mut self, longest: usize, letters: usize) -> Chains<'_> {
        let (links, slots) = (longest.next_power_of_two(), Self::chain_slots(longest));
        let base = self.claim(slots, letters);
        if self.ring.len() < links {
            self.ring = Vec::new();
            self.ring = store::filled_vec(links, Link::default());
        }
        let shift = u64::BITS - slots.ilog2();
        let (heads, ring) = (&mut self.slots[..slots], &mut self.ring[..links]);
        Chains { heads, ring, base, shift, suspects: [0; BLOCK] }
    }

    /// A sparse table saves walks, for as long as it stays in the cache.
    fn chain_slots(longest: usize) -> usize {
        let links = longest.next_power_of_two();
        (16 * links).min(1 << 16).max(4 * links).min(1 << 22).max(2 * links)
    }

    /// The first of `span + 1` values that no slot holds yet.
    fn claim(&mut self, slots: usize, span: usize) -> u32 {
        if self.slots.len() < slots || self.fresh as usize + span >= u32::MAX as usize {
            self.slots = Vec::new();
            (self.slots, self.fresh) = (store::zeroed_vec(slots), 1);
        }
        let base = self.fresh;
        self.fresh += span as u32 + 1;
        base
    }
}

/// The key is the address.
pub(super) struct Stamps<'a> {
    slots: &'a mut [u32],
    base: u32,
}

impl Table for Stamps<'_> {
    fn is_large(&self) -> bool {
        size_of_val(self.slots) > CACHED_BYTES
    }

    #[inline]
    fn prefetch(&self, key: u64) {
        store::prefetch(self.slots, key as usize);
    }

    #[inline]
    fn record(&mut self, span: Span<'_>, _: &mut impl Keys, mut earlier: impl FnMut(usize, u32)) {
        let coming = span.coming(self);
        for (at, &key) in span.keys[..span.len].iter().enumerate() {
            coming.get(at).inspect(|&&key| self.prefetch(key));
            let slot = replace(&mut self.slots[key as usize], self.base + span.stamp);
            earlier(at, slot.saturating_sub(self.base));
        }
    }
}

/// Hash chains: each occurrence points to an earlier one with its hash, and a walk stops at the
/// floor. The links are written in order, into a ring as long as a window.
pub(super) struct Chains<'a> {
    heads: &'a mut [u32],
    ring: &'a mut [Link],
    /// What is added to a start in `heads` and in the links.
    base: u32,
    shift: u32,
    /// The places in a span of the keys whose chains must be walked.
    suspects: [u16; BLOCK],
}

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    key: u64,
    earlier: u32,
    stamp: u32,
}

impl Table for Chains<'_> {
    fn is_large(&self) -> bool {
        size_of_val(self.heads) > CACHED_BYTES
    }

    #[inline]
    fn prefetch(&self, key: u64) {
        store::prefetch(self.heads, (mix(key) >> self.shift) as usize);
    }

    #[inline]
    fn record(
        &mut self,
        span: Span<'_>,
        keys: &mut impl Keys,
        mut earlier: impl FnMut(usize, u32),
    ) {
        self.link(span, keys, |at, previous| earlier(at, previous.stamp));
    }
}

/// The occurrence of a k-mer before another.
pub(super) struct Previous {
    pub(super) start: usize,
    stamp: u32,
}

impl Chains<'_> {
    /// Records a span, and hands over in order the place in it of each k-mer that has occurred since
    /// its floor. It links all keys before it walks a chain, so that no branch depends on a slot.
    #[inline]
    pub(super) fn link(
        &mut self,
        span: Span<'_>,
        keys: &mut impl Keys,
        mut take: impl FnMut(usize, Previous),
    ) {
        let (mask, floor) = (self.ring.len() - 1, self.base + span.floor as u32);
        let (coming, mut count) = (span.coming(self), 0);
        for (at, &key) in span.keys[..span.len].iter().enumerate() {
            coming.get(at).inspect(|&&key| self.prefetch(key));
            let (start, head) = (span.start + at, (mix(key) >> self.shift) as usize);
            let earlier = replace(&mut self.heads[head], self.base + start as u32);
            self.ring[start & mask] = Link { key, earlier, stamp: span.stamp };
            self.suspects[count % BLOCK] = at as u16;
            count += usize::from(earlier >= floor);
        }
        if size_of_val(self.ring) > CACHED_RING_BYTES {
            self.prefetch_links(span, floor);
        }
        for &at in &self.suspects[..count] {
            let start = span.start + usize::from(at);
            let Link { key, earlier: first, .. } = self.ring[start & mask];
            let mut next = first;
            while next >= floor {
                let other = (next - self.base) as usize;
                let link = self.ring[other & mask];
                if link.key == key && keys.confirm(other, start) {
                    // Dropping the old copy keeps a repeat from lengthening the chain.
                    self.ring[start & mask].earlier =
                        if next == first { link.earlier } else { first };
                    take(at.into(), Previous { start: other, stamp: link.stamp });
                    break;
                }
                next = link.earlier;
            }
        }
    }

    /// Fetches where the walks of a span will begin. A short span has too few to overlap their cache
    /// misses, so it does that for the keys that come soon, whose slots are at hand.
    #[cold]
    fn prefetch_links(&self, span: Span<'_>, floor: u32) {
        let prefetch = |earlier: u32| {
            let place = if earlier >= floor { earlier - self.base } else { 0 };
            store::prefetch(self.ring, place as usize & (self.ring.len() - 1));
        };
        if span.len < LOOKAHEAD / 2 {
            let coming = span.keys.iter().skip(LOOKAHEAD / 2).take(span.len);
            coming.for_each(|&key| prefetch(self.heads[(mix(key) >> self.shift) as usize]));
        } else {
            let own = |start: usize| self.ring[start & (self.ring.len() - 1)];
            (span.start..span.start + span.len).for_each(|start| prefetch(own(start).earlier));
        }
    }
}
