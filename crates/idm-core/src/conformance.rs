//! The test suite that every built-in method passes, for use on your own.
//!
//! ```
//! use idm_core::{CountDistinct, Occurrences, conformance};
//!
//! conformance::check(Occurrences::build)?;
//! # Ok::<(), conformance::Failure>(())
//! ```

use std::{collections::BTreeSet, ops::Range};

use crate::{CountDistinct, Dictionary, Error, Estimate, Text};

/// How a method failed the suite.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// It could not be built.
    #[error(transparent)]
    Build(#[from] Error),
    /// It gave a wrong answer; the string names the text, the patterns and the window.
    #[error("{0}")]
    Mismatch(String),
}

/// Runs [`check_dictionary`] on every binary string of up to seven letters, and on periodic,
/// Fibonacci, Thue-Morse, unary and random ones, each with sparse and dense dictionaries.
///
/// # Errors
///
/// At the first failure.
pub fn check<M: CountDistinct>(
    build: impl Fn(&Dictionary) -> Result<M, Error>,
) -> Result<(), Failure> {
    let mut state = 1u64;
    let mut random = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let binary = |code: u32| (0..code.ilog2()).map(|bit| b'a' + (code >> bit & 1) as u8).collect();
    let mut texts: Vec<Vec<u8>> = (1..256).map(binary).collect();
    let words: [&dyn Fn(usize) -> usize; 5] = [
        &|_| 0,
        &|at| usize::from(at % 3 == 1) + 2 * usize::from(at == 31),
        &|at| usize::from(at == 20),
        &|at| (at + 2) * 610 / 987 - (at + 1) * 610 / 987,
        &|at| at.count_ones() as usize % 2,
    ];
    texts.extend(words.map(|word| (0..60).map(|at| b'a' + word(at) as u8).collect()));
    texts.extend([2, 4].map(|letters| (0..60).map(|_| b'a' + random(letters) as u8).collect()));

    for letters in texts {
        let (text, len) = (Text::new(&letters)?, letters.len());
        for count in [len / 3, 3 * len] {
            let fragment = |_| {
                let size = 1 + (random(len) >> random(3));
                let start = random(len - size + 1);
                start..start + size
            };
            check_dictionary(
                &Dictionary::from_fragments(&text, (0..count).map(fragment))?,
                &build,
            )?;
        }
    }
    Ok(())
}

/// Compares single queries, batches and estimates with a naive count, on every window of a short
/// text. An approximate method must give exactly the counts of its
/// [`estimated_parts`](CountDistinct::estimated_parts). Colors are not supported.
///
/// # Errors
///
/// At the first failure.
pub fn check_dictionary<M: CountDistinct>(
    dictionary: &Dictionary,
    build: impl Fn(&Dictionary) -> Result<M, Error>,
) -> Result<(), Failure> {
    dictionary.refuse_colors("the conformance suite")?;
    let (text, patterns, method) = (dictionary.text(), dictionary.patterns()?, build(dictionary)?);
    let codes: Vec<u32> = (0..text.len()).map(|position| text.code(position)).collect();
    let occurrences_of = |pattern: &Range<usize>| -> Vec<Range<usize>> {
        let starts =
            (0..codes.len()).filter(|&start| codes[start..].starts_with(&codes[pattern.clone()]));
        starts.map(|start| start..start + pattern.len()).collect()
    };
    let occurrences: Vec<Vec<Range<usize>>> = patterns.iter().map(occurrences_of).collect();
    let inside = |window: &Range<usize>| -> BTreeSet<usize> {
        let holds = |occurrence: &Range<usize>| {
            window.start <= occurrence.start && occurrence.end <= window.end
        };
        (0..patterns.len()).filter(|&pattern| occurrences[pattern].iter().any(holds)).collect()
    };

    let len = text.len();
    let windows: Vec<Range<usize>> =
        (0..=len).flat_map(|start| (start..=len).map(move |end| start..end)).collect();
    for (window, batched) in windows.iter().zip(method.count_distinct_many(&windows)) {
        let all = inside(window);
        let expected = method.estimated_parts(window.clone()).map_or(
            Estimate::exact(all.len() as u64),
            |parts| {
                let [prefix, suffix] = parts.each_ref().map(inside);
                let neither = all.len() - prefix.union(&suffix).count();
                Estimate::from_parts(
                    [prefix.len(), suffix.len(), neither].map(|count| count as u64),
                )
            },
        );
        let found = (
            method.estimate(window.clone()),
            method.count_distinct(window.clone()),
            batched,
            method.text_len(),
        );
        if found != (expected, expected.value(), expected.value(), len) {
            return Err(Failure::Mismatch(format!(
                "text {codes:?}, patterns {patterns:?}, window {window:?}: expected {expected:?}, but the \
                 estimate, the count, the batched count and the text's length are {found:?}"
            )));
        }
    }
    Ok(())
}
