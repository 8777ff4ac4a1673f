//! The sweeps for known windows. They take plain sizes, so that a caller can plan before it builds.

use super::{Footprint, sizes::*};

/// The counts of so many `windows`.
pub(crate) fn answers(windows: usize) -> Footprint {
    Footprint::of(windows as u64, SUM)
}

/// A window of a batch: its ends and its place, and its total in each part and in all.
pub(crate) fn row(parts: usize) -> Footprint {
    Footprint::of(1, 3 * INDEX + SUM) + Footprint::of(parts as u64, SUM)
}

/// The dictionary with its suffix index; and for each part, the marks by position and by pattern.
pub(crate) fn swept_list(letters: usize, patterns: u64, parts: usize) -> Footprint {
    Footprint::of(letters as u64, SUFFIX + INDEX)
        + Footprint::of(patterns, PATTERN)
        + Footprint::of(letters as u64 + patterns, INDEX) * parts as u64
}

/// For each suffix its rank, its place, up to two cells, and its share of the paths. Beside them,
/// first the suffix index or the stacks of a long repeat, and then the slopes of each part,
/// with their sums.
pub(crate) fn swept_links(letters: usize, parts: usize) -> Footprint {
    Footprint::of(letters as u64, 2 * INDEX + 3 * FRAGMENT + SUFFIX.max((INDEX + 1) * parts as u64))
}

/// The same in passes, of which the `largest` has so many suffixes. The suffix index stays.
pub(crate) fn swept_shares(letters: usize, largest: usize, parts: usize) -> Footprint {
    Footprint::of(letters as u64, SUFFIX + (INDEX + 1) * parts as u64)
        + Footprint::of(largest as u64, INDEX + 3 * FRAGMENT + SUFFIX)
}

/// Tables of so many `places` in all, with the marks of each part. After them, so many lengths are
/// paired `together`, while the words of one of them are dealt.
pub(crate) fn swept_words(
    letters: usize,
    places: usize,
    together: usize,
    parts: usize,
) -> Footprint {
    let by_tables = Footprint::of(places as u64, INDEX) + byte_marks(letters) * parts as u64;
    let dealt = if together == 0 { 0 } else { SUM + INDEX };
    by_tables.max(Footprint::of(letters as u64, INDEX * together as u64 + dealt))
}

/// A byte for each place, and a count for every 64.
fn byte_marks(letters: usize) -> Footprint {
    Footprint::from_bytes(letters as u64) + Footprint::of(letters as u64 / 64 + 64, INDEX)
}
