//! Tables of where each k-mer was last seen. Entries grow stale by themselves, so neither table is
//! cleared between windows.
//!
//! Both keep a *stamp* for each occurrence: the number of windows that start at or before it.

use super::keys::{Keys, mix};

/// A table with fewer bytes than this is in the cache without being asked.
const CACHED_BYTES: usize = 1 << 20;

/// How many keys ahead a larger table is fetched.
pub(super) const LOOKAHEAD: usize = 16;

pub(super) trait Table {
    fn is_large(&self) -> bool;

    fn prefetch(&self, key: u64);

    /// Records an occurrence, and returns the stamp of the one before it. If that one starts
    /// before `floor`, the result may be any lower number.
    fn replace(&mut self, seen: Seen, floor: usize, keys: &mut impl Keys) -> u32;
}

#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub(super) key: u64,
    pub(super) start: usize,
    pub(super) stamp: u32,
}

#[derive(Debug, Default)]
pub(super) struct Tables {
    slots: Vec<u32>,
    ring: Vec<Link>,
    /// Every slot is below this.
    fresh: u32,
}

/// The size of the table for k-mers of `bits` bits a letter, in windows of at most `longest`.
pub(crate) fn table_bytes(k: usize, bits: u32, longest: usize) -> u64 {
    let key_bits = k.saturating_mul(bits as usize);
    if Tables::are_addresses(key_bits, longest) {
        return (size_of::<u32>() as u64) << key_bits;
    }
    (size_of::<u32>() * Tables::chain_slots(longest)
        + size_of::<Link>() * longest.next_power_of_two()) as u64
}

impl Tables {
    /// Whether a slot for every key is no larger than a hash table would be.
    pub(super) fn are_addresses(key_bits: usize, longest: usize) -> bool {
        key_bits <= (2 * Self::chain_slots(longest)).ilog2() as usize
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
        Chains { heads: &mut self.slots[..slots], ring: &mut self.ring[..links], base, shift }
    }

    /// A sparse table saves mispredicted branches, for as long as it stays in the cache.
    fn chain_slots(longest: usize) -> usize {
        let links = longest.next_power_of_two();
        (32 * links).min(1 << 17).max(8 * links).min(1 << 22).max(2 * links)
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
    fn replace(&mut self, seen: Seen, _: usize, _: &mut impl Keys) -> u32 {
        let slot = &mut self.slots[seen.key as usize];
        std::mem::replace(slot, self.base + seen.stamp).saturating_sub(self.base)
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
    fn replace(&mut self, seen: Seen, floor: usize, keys: &mut impl Keys) -> u32 {
        let Seen { key, start, stamp } = seen;
        let (mask, floor) = (self.ring.len() - 1, self.base + floor as u32);
        let head = &mut self.heads[(mix(key) >> self.shift) as usize];
        let mut first = std::mem::replace(head, self.base + start as u32);
        let (mut next, mut found) = (first, 0);
        while next >= floor {
            let earlier = (next - self.base) as usize;
            let link = self.ring[earlier & mask];
            if link.key == key && keys.confirm(earlier, start) {
                // Dropping the old copy keeps a repeat from lengthening the chain.
                first = if next == first { link.earlier } else { first };
                found = link.stamp;
                break;
            }
            next = link.earlier;
        }
        self.ring[start & mask] = Link { key, earlier: first, stamp };
        found
    }
}
