//! Estimates of peak memory, which builders compare with the budget before they allocate.

use std::ops::Add;

use crate::Text;

/// An estimate of peak memory, in bytes. Sums saturate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Footprint(u64);

impl Footprint {
    pub(crate) fn bytes(self) -> u64 {
        self.0
    }

    pub(crate) fn of(items: u64, bytes_each: u64) -> Self {
        Self(items.saturating_mul(bytes_each))
    }

    pub(crate) fn per_letter(text: &Text, bytes_each: u64) -> Self {
        Self::of(text.len() as u64, bytes_each)
    }

    pub(crate) fn suffix_index(text: &Text) -> Self {
        Self::per_letter(text, 14 + 2 * text.codes().width() as u64)
    }

    pub(crate) fn runs(text: &Text) -> Self {
        Self::per_letter(text, 24)
    }

    /// A fragment index beyond its suffix index, while it is built.
    pub(crate) fn fragment_index(text: &Text) -> Self {
        Self::per_letter(text, 22)
    }

    /// The forest of leftmost copies, while it is built.
    pub(crate) fn copies(text: &Text) -> Self {
        Self::per_letter(text, 20)
    }
}

impl Add for Footprint {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}
