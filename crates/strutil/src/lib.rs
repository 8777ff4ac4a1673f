#![doc = include_str!("../README.md")]

mod backward;
mod candidates;
mod compared_runs;
mod error;
mod extreme_suffixes;
pub mod hard_texts;
mod lcp;
mod lyndon;
mod palindromes;
mod previous_factors;
mod range_min;
mod rotation;
mod run_index;
mod runs;
mod search;
mod squares;
mod suffix_index;
mod suffix_sort;

pub use backward::BackwardIndex;
pub use compared_runs::runs_by_comparison;
pub use error::Error;
pub use extreme_suffixes::ExtremeSuffixes;
pub use lyndon::{lyndon_array, lyndon_factors};
pub use palindromes::{LongestPalindromes, longest_palindromic_suffixes};
pub use previous_factors::{PreviousFactor, previous_factors};
pub use range_min::RangeMin;
pub use rotation::{MinimalRotations, minimal_rotation};
pub use run_index::{PeriodicForm, RunIndex};
pub use runs::{Run, runs};
pub use squares::distinct_squares;
pub use suffix_index::SuffixIndex;

/// The most letters that a text may have.
pub const MAX_LEN: usize = i32::MAX as usize;
