//! Distinct strings, numbered in order of first appearance.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A string of up to this many bytes is its own key, so looking it up reads only the table.
const LONGEST_INLINE: usize = 11;

/// The words or lines of a text, or the names of its records. No entry holds a line end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vocabulary {
    /// The entries, end to end.
    text: String,
    ends: Vec<usize>,
    slots: HashTable<Slot>,
}

/// The bytes of a short string with its length in the last byte, or the hash of a long one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(4))]
struct Key {
    head: u64,
    tail: u32,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    key: Key,
    number: u32,
}

/// A string that is ready to be looked up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    key: Key,
    /// UTF-8.
    bytes: &'a [u8],
}

impl Key {
    /// Of the first `length` bytes.
    #[inline]
    fn inline(bytes: [u8; 16], length: usize) -> Self {
        let bytes = u128::from_le_bytes(bytes) & ((1 << (8 * length)) - 1);
        Self { head: bytes as u64, tail: (bytes >> 64) as u32 | (length as u32) << 24 }
    }

    #[inline]
    fn hash(self) -> u64 {
        let product = u128::from(self.head ^ 0x9e37_79b9_7f4a_7c15)
            * u128::from(u64::from(self.tail) ^ 0xd6e8_feb8_6659_fd93);
        product as u64 ^ (product >> 64) as u64
    }
}

impl<'a> Token<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self::of_bytes(text.as_bytes())
    }

    /// The first `length` bytes of ASCII text. It is fastest if the text goes on to 16 bytes.
    #[inline]
    pub(super) fn at_front(text: &'a [u8], length: usize) -> Self {
        match text.first_chunk() {
            Some(&first) if length <= LONGEST_INLINE => {
                Self { key: Key::inline(first, length), bytes: &text[..length] }
            }
            _ => Self::of_bytes(&text[..length]),
        }
    }

    fn of_bytes(bytes: &'a [u8]) -> Self {
        if bytes.len() > LONGEST_INLINE {
            return Self {
                key: Key { head: FxBuildHasher.hash_one(bytes), tail: u32::MAX },
                bytes,
            };
        }
        let mut padded = [0; 16];
        padded[..bytes.len()].copy_from_slice(bytes);
        Self { key: Key::inline(padded, bytes.len()), bytes }
    }
}

impl Vocabulary {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.ends[..]) + self.slots.allocation_size()
    }

    pub(crate) fn find(&self, entry: &str) -> Option<usize> {
        self.find_token(Token::new(entry)).map(|number| number as usize)
    }

    #[inline]
    pub(crate) fn get(&self, number: usize) -> Option<&str> {
        (number < self.len()).then(|| self.nth(number))
    }

    /// The entry's number, which is the next free one if it is new.
    pub(crate) fn intern(&mut self, entry: &str) -> usize {
        self.intern_token(Token::new(entry)) as usize
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|number| self.nth(number))
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.slots.clear();
    }

    #[inline]
    pub(super) fn find_token(&self, Token { key, bytes }: Token<'_>) -> Option<u32> {
        let is_entry = |slot: &Slot| {
            slot.key == key
                && (bytes.len() <= LONGEST_INLINE
                    || self.nth(slot.number as usize).as_bytes() == bytes)
        };
        self.slots.find(key.hash(), is_entry).map(|slot| slot.number)
    }

    #[inline]
    pub(super) fn intern_token(&mut self, token: Token<'_>) -> u32 {
        self.find_token(token).unwrap_or_else(|| self.push(token))
    }

    #[cold]
    fn push(&mut self, Token { key, bytes }: Token<'_>) -> u32 {
        let number = u32::try_from(self.len()).expect("2^32 entries pass every limit on memory");
        self.text.push_str(str::from_utf8(bytes).expect("a token is UTF-8"));
        self.ends.push(self.text.len());
        self.slots.insert_unique(key.hash(), Slot { key, number }, |slot| slot.key.hash());
        number
    }

    #[inline]
    fn nth(&self, number: usize) -> &str {
        let start = number.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[number]]
    }
}
