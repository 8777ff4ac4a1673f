//! Distinct strings, numbered in order of first appearance.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// The words or lines of a text, or the names of its records. No entry holds a line end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vocabulary {
    /// The entries, end to end.
    text: String,
    ends: Vec<usize>,
    numbers: HashTable<usize>,
}

impl Vocabulary {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.ends[..]) + self.numbers.allocation_size()
    }

    pub(crate) fn find(&self, entry: &str) -> Option<usize> {
        let is_entry = |&number: &usize| nth(&self.text, &self.ends, number) == entry;
        self.numbers.find(FxBuildHasher.hash_one(entry), is_entry).copied()
    }

    pub(crate) fn get(&self, number: usize) -> Option<&str> {
        (number < self.len()).then(|| nth(&self.text, &self.ends, number))
    }

    /// The entry's number, which is the next free one if it is new.
    pub(crate) fn intern(&mut self, entry: &str) -> usize {
        self.find(entry).unwrap_or_else(|| {
            let number = self.len();
            self.text.push_str(entry);
            self.ends.push(self.text.len());
            let hash =
                |&number: &usize| FxBuildHasher.hash_one(nth(&self.text, &self.ends, number));
            self.numbers.insert_unique(hash(&number), number, hash);
            number
        })
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|number| nth(&self.text, &self.ends, number))
    }
}

fn nth<'a>(text: &'a str, ends: &[usize], number: usize) -> &'a str {
    &text[number.checked_sub(1).map_or(0, |previous| ends[previous])..ends[number]]
}
