//! The structures of `queries`, each with its dictionary.

use super::{Footprint, copies, run_index, runs, sizes::*, suffix_points};
use crate::{Dictionary, dictionary::Patterns};

/// Each occurrence is up to two points: an outer corner and an inner one.
pub(crate) fn chosen_occurrences(dictionary: &Dictionary, occurrences: u64) -> Footprint {
    super::dictionary(dictionary)
        + Footprint::per_letter(dictionary.text(), 2 * COORDINATE)
        + Footprint::of(occurrences, 2 * POINT)
}

/// For a list, the tree and the prefix sums of each direction. Substrings need only arithmetic.
pub(crate) fn occurrence_counter(dictionary: &Dictionary) -> Footprint {
    let Patterns::Listed(_) = dictionary.kind() else { return Footprint::default() };
    let text = dictionary.text();
    (super::dictionary(dictionary) + Footprint::per_letter(text, PACKED)) * 2
        + Footprint::per_letter(text, SUM)
        + copies(text)
}

pub(crate) fn extender(dictionary: &Dictionary) -> Footprint {
    (super::dictionary(dictionary) + suffix_points(dictionary.text())) * 2
}

pub(crate) fn periodic_counter(dictionary: &Dictionary) -> Footprint {
    super::dictionary(dictionary) + root_grids(dictionary)
}

pub(crate) fn three_fragments(dictionary: &Dictionary) -> Footprint {
    occurrence_counter(dictionary) + root_grids(dictionary)
}

/// The end of the shortest pattern at each start.
pub(crate) fn reporter(dictionary: &Dictionary) -> Footprint {
    let ends = Footprint::per_letter(dictionary.text(), MINIMUM);
    match dictionary.kind() {
        Patterns::Listed(_) => ends + super::dictionary(dictionary),
        Patterns::Implicit { .. } => ends,
    }
}

/// All runs, and an index of the highly periodic ones, taken to start one square a letter.
fn root_grids(dictionary: &Dictionary) -> Footprint {
    let text = dictionary.text();
    runs(text) + run_index(text, text.len() as u64)
}
