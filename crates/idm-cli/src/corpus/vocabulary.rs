//! Distinct strings, numbered in order of first appearance.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// The words or lines of a text, or the names of its records. No entry holds a line end.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Vocabulary(IndexSet<Box<str>, FxBuildHasher>);

impl Vocabulary {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn find(&self, entry: &str) -> Option<usize> {
        self.0.get_index_of(entry)
    }

    pub(crate) fn get(&self, number: usize) -> Option<&str> {
        self.0.get_index(number).map(AsRef::as_ref)
    }

    /// The entry's number, which is the next free one if it is new.
    pub(crate) fn intern(&mut self, entry: &str) -> usize {
        self.find(entry).unwrap_or_else(|| self.0.insert_full(entry.into()).0)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(AsRef::as_ref)
    }
}
