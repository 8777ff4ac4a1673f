//! Queries on fragments of the text alone. Nothing here may name a dictionary.
//!
//! Each structure is built once for a text, and kept in [its cache](crate::Text::cached).

mod absent_words;
mod all_in_one;
mod copies;
mod fragments;
mod lz77;
mod match_list;
mod matching;
mod nearest_matches;
mod periods;
mod progression;
mod repeats;

pub use self::all_in_one::FragmentQueries;
pub use self::fragments::{FragmentIndex, FragmentKey};
pub(crate) use self::{copies::LeftmostCopies, repeats::SuffixRepeats};
pub use self::{lz77::Phrase, matching::InternalMatcher, progression::Progression};
