//! CountDistinct for windows that are all known beforehand.
//!
//! An index stores a point for each pair or link, so that any window can be asked later. Known
//! windows need none: they are sorted, a sweep adds what it meets to sums over positions, and each
//! window reads its answer as the sweep passes it. That takes less time, and a fraction of the memory.
//!
//! ```
//! use idm_core::{Dictionary, Text, offline};
//!
//! let substrings = Dictionary::substrings(&Text::new(b"abaab")?)?;
//! assert_eq!(offline::count_distinct(&substrings, &[0..5, 2..4, 1..1])?, [11, 2, 0]);
//! # Ok::<(), idm_core::Error>(())
//! ```
//!
//! | Dictionary | The sweep meets | Threads share |
//! |---|---|---|
//! | A list | Each occurrence | The text |
//! | Short substrings, or a few lengths that fit a word | Each pair of occurrences | The lengths |
//! | The longer ones | Each link | The subtrees of the suffix tree |
//!
//! Two kinds get an [`Index`] after all: a list with hundreds of occurrences a letter, and long
//! substrings on both strands.

mod cost;
mod links;
mod occurrences;
mod rows;
mod sums;
mod tables;
mod words;

use std::{borrow::Borrow, ops::Range};

pub use self::cost::Cost;
use self::cost::{Route, Substrings};
use crate::{
    CountDistinct, Dictionary, Error, Index,
    dictionary::{Exceptions, Patterns},
    memory::{self, Footprint},
    methods::Words,
    text::check_window,
};

/// The number of distinct patterns, or colors, inside each of `windows`, which may come in any order.
///
/// It uses all threads of the current `rayon` pool, or fewer if the text's memory budget asks for
/// that. Windows too many for the budget are answered in batches, with a sweep each, and a suffix
/// tree too large for it is swept in several passes.
///
/// Each occurrence, pair or link takes O(1) time. The m windows are sorted, and each then takes a
/// vectorised scan of some hundreds of sums. Space is O(n + d + m) for each thread.
///
/// Pass the dictionary by value if it is not needed again. What only its build used, such as the
/// text's suffix array, is then freed before the sweep.
///
/// # Errors
///
/// If a window is reversed or ends past the text, or not even a small batch fits the budget.
pub fn count_distinct(
    dictionary: impl Borrow<Dictionary>,
    windows: &[Range<usize>],
) -> Result<Vec<u64>, Error> {
    let own = dictionary.borrow().clone();
    drop(dictionary);
    windows.iter().try_for_each(|window| check_window(window, own.text().len()))?;
    if windows.is_empty() {
        return Ok(Vec::new());
    }
    count(own, windows)
}

fn count(dictionary: Dictionary, windows: &[Range<usize>]) -> Result<Vec<u64>, Error> {
    let dictionary = beside(dictionary, memory::answers(windows.len()).bytes());
    if let Some(Exceptions { marked, added, dropped }) = dictionary.exceptions()? {
        let counts = combined(count(marked, windows)?, &count(added, windows)?, u64::wrapping_add);
        return Ok(combined(counts, &count(dropped, windows)?, u64::wrapping_sub));
    }
    let by_index = |dictionary| Ok(Index::new(dictionary)?.count_distinct_many(windows));
    let text = dictionary.text();
    let Some(substrings) = dictionary.implicit() else {
        let has_groups = dictionary.has_colors() && !dictionary.has_strands();
        let is_swept = has_groups || cost::is_swept(text.len(), dictionary.occurrence_count()?);
        return if is_swept {
            occurrences::count_distinct(dictionary, windows)
        } else {
            by_index(&dictionary)
        };
    };
    let words = Words::new(text, substrings.both_strands);
    let all = Substrings {
        letters: text.len(),
        letter_bits: words.letter_bits(),
        lengths: substrings.lengths,
        both_strands: substrings.both_strands,
    };
    match all.route() {
        Route::Words => words::count_distinct(text, &substrings, &words, windows),
        Route::Links => links::count_distinct(text, &substrings, windows),
        Route::Index => by_index(&dictionary),
        Route::Split { short, long } => match count_apart(&dictionary, short, long, windows) {
            // The links alone are slower, but keep only one count for each window.
            Err(Error::OverBudget { .. }) if !all.both_strands => {
                links::count_distinct(text, &substrings, windows)
            }
            counts => counts,
        },
    }
}

/// Adds up the counts of the `short` substrings and of the `long` ones.
fn count_apart(
    dictionary: &Dictionary,
    short: Substrings,
    long: Substrings,
    windows: &[Range<usize>],
) -> Result<Vec<u64>, Error> {
    let [short_bytes, long_bytes] = [short, long].map(|it| it.cost().bytes(windows.len()));
    // One thread sorts the suffixes for the long ones, so the others can take the short ones.
    let are_side_by_side =
        matches!(dictionary.kind(), Patterns::Implicit { both_strands: false, .. })
            && dictionary.text().fits(Footprint::from_bytes(short_bytes + long_bytes));
    let short = dictionary.with_lengths(..=short.lengths.longest)?;
    let long = dictionary.with_lengths(long.lengths.shortest..)?;
    let (long, short) = if are_side_by_side {
        rayon::join(
            || count(beside(long, short_bytes), windows),
            || {
                let counts = count(beside(short, long_bytes), windows);
                dictionary.text().return_freed_memory();
                counts
            },
        )
    } else {
        (Ok(count(long, windows)?), count(short, windows))
    };
    Ok(combined(long?, &short?, u64::wrapping_add))
}

/// The same dictionary, with so many `bytes` charged to its budget.
fn beside(dictionary: Dictionary, bytes: u64) -> Dictionary {
    dictionary.map_text(|text| text.holding(bytes as usize))
}

fn combined(mut counts: Vec<u64>, others: &[u64], combine: impl Fn(u64, u64) -> u64) -> Vec<u64> {
    counts.iter_mut().zip(others).for_each(|(count, &other)| *count = combine(*count, other));
    counts
}
