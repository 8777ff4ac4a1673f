//! Whether a file counts from 0 or from 1, and how that is known.

use std::fmt::{self, Display};
use std::ops::Range;

use crate::error::{Result, ensure};
use crate::options::Coordinates;

/// How the positions in a file of regions are read. It displays as a phrase for people.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    /// What the file is taken for, such as `GFF` or `a BLAST table`.
    kind: &'static str,
    coordinates: Coordinates,
    basis: Basis,
}

/// Why a file is taken to count as it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    /// [`Options::coordinates`](crate::Options::coordinates) says so.
    Given,
    /// Its format counts so.
    Format,
    /// Its titles are those of a table that counts so.
    Titles,
    /// A column of widths shows it.
    Width,
    /// Nothing shows it.
    Assumed,
}

impl Reading {
    pub(super) const BED: Self = Self::new("BED", Coordinates::FromZero, Basis::Format);

    pub(super) const fn new(kind: &'static str, coordinates: Coordinates, basis: Basis) -> Self {
        Self { kind, coordinates, basis }
    }

    /// Where its positions start.
    pub fn coordinates(&self) -> Coordinates {
        self.coordinates
    }

    /// How that is known.
    pub(super) fn basis(&self) -> Basis {
        self.basis
    }

    pub(super) fn overruled_by(self, given: Option<Coordinates>) -> Self {
        given.map_or(self, |coordinates| Self::new(self.kind, coordinates, Basis::Given))
    }

    /// From two positions as they are written. From 1, an empty range ends just before its start.
    #[inline]
    pub(super) fn range(self, first: u64, last: u64) -> Result<Range<u64>> {
        let origin = u64::from(self.coordinates == Coordinates::FromOne);
        ensure!(first >= origin, "positions in this file count from 1, not 0");
        let start = first - origin;
        ensure!(start <= last, "the row is reversed: it starts at {first} and ends at {last}");
        Ok(start..last)
    }
}

impl Display for Reading {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counting = match self.coordinates {
            Coordinates::FromZero => "0-based and half-open",
            Coordinates::FromOne => "1-based and inclusive",
        };
        let basis = match self.basis {
            Basis::Given => "as was said",
            Basis::Format => "as the format is",
            Basis::Titles => "by its titles",
            Basis::Width => "by its widths",
            Basis::Assumed => "on no evidence",
        };
        write!(formatter, "{}, read as {counting}, {basis}", self.kind)
    }
}
