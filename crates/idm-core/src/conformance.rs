//! A test suite for any method: exact or approximate, for all dictionaries or for one kind.
//!
//! ```
//! use idm_core::{Boundary, CountDistinct, Dictionary, Occurrences, conformance};
//!
//! conformance::check(Occurrences::build)?;
//! conformance::Suite::new().with_dictionary(Dictionary::squares).check(Boundary::build)?;
//! # Ok::<(), conformance::Failure>(())
//! ```

mod cases;
mod oracle;

use std::{
    fmt,
    ops::{Range, RangeInclusive},
};

use self::oracle::Oracle;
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

/// [`Suite::check`], for a method that serves any dictionary without colors, and is exact but for
/// its [`estimated_parts`](CountDistinct::estimated_parts).
///
/// # Errors
///
/// At the first failure.
pub fn check<M: CountDistinct>(
    build: impl Fn(&Dictionary) -> Result<M, Error>,
) -> Result<(), Failure> {
    Suite::new().check(build)
}

/// [`Suite::check_dictionary`], for a method that is exact but for its
/// [`estimated_parts`](CountDistinct::estimated_parts).
///
/// # Errors
///
/// At the first failure.
pub fn check_dictionary<M: CountDistinct>(
    dictionary: &Dictionary,
    build: impl Fn(&Dictionary) -> Result<M, Error>,
) -> Result<(), Failure> {
    Suite::new().check_dictionary(dictionary, build)
}

type MakeDictionary = dyn Fn(&Text) -> Result<Dictionary, Error>;
type Bounds = dyn Fn(u64, Range<usize>) -> RangeInclusive<u64>;

/// Compares a method's single queries, batches and estimates with a naive count.
///
/// Where a method names [`estimated_parts`](CountDistinct::estimated_parts), it must give exactly
/// their counts. Elsewhere it must be exact, unless it has [bounds](Self::with_bounds). Colors are
/// not supported.
#[derive(Default)]
pub struct Suite {
    dictionary: Option<Box<MakeDictionary>>,
    bounds: Option<Box<Bounds>>,
}

impl Suite {
    /// The suite for exact answers on any dictionary.
    pub fn new() -> Self {
        Self::default()
    }

    /// For a method that serves one kind of dictionary: tries only what `make` gives for each text.
    #[must_use]
    pub fn with_dictionary(
        self,
        make: impl Fn(&Text) -> Result<Dictionary, Error> + 'static,
    ) -> Self {
        Self { dictionary: Some(Box::new(make)), ..self }
    }

    /// For an approximation: `bounds` gives the answers allowed for a true count and its window, as
    /// `|count, _| count..=3 * count` does. The true count must also lie within the bounds of the
    /// method's own [`estimate`](CountDistinct::estimate).
    #[must_use]
    pub fn with_bounds(
        self,
        bounds: impl Fn(u64, Range<usize>) -> RangeInclusive<u64> + 'static,
    ) -> Self {
        Self { bounds: Some(Box::new(bounds)), ..self }
    }

    /// Tries sparse and dense lists of fragments, k-mers and all substrings, on these texts:
    ///
    /// - every binary string of up to seven letters;
    /// - the shorter ones repeated to 16 letters, since every length below 11 is basic;
    /// - every string of up to four letters, barriers and separators;
    /// - periodic, Fibonacci, Thue-Morse, unary and random strings of 60 letters, whole and cut by
    ///   barriers and separators;
    /// - some of those at 200 letters, on a sample of their windows.
    ///
    /// A later release may add cases.
    ///
    /// # Errors
    ///
    /// At the first failure.
    pub fn check<M: CountDistinct>(
        &self,
        build: impl Fn(&Dictionary) -> Result<M, Error>,
    ) -> Result<(), Failure> {
        for text in cases::texts()? {
            let dictionaries = match &self.dictionary {
                Some(make) => vec![make(&text)?],
                None => cases::dictionaries(&text)?,
            };
            let windows = cases::windows(text.len());
            for dictionary in dictionaries {
                self.compare(&Oracle::new(&dictionary)?, &build(&dictionary)?, &windows)?;
            }
        }
        Ok(())
    }

    /// Tries every window of one dictionary, whose text should be short: O(n²d) time.
    ///
    /// # Errors
    ///
    /// At the first failure.
    pub fn check_dictionary<M: CountDistinct>(
        &self,
        dictionary: &Dictionary,
        build: impl Fn(&Dictionary) -> Result<M, Error>,
    ) -> Result<(), Failure> {
        let windows: Vec<_> = cases::all_windows(dictionary.text().len()).collect();
        self.compare(&Oracle::new(dictionary)?, &build(dictionary)?, &windows)
    }

    fn compare(
        &self,
        oracle: &Oracle,
        method: &dyn CountDistinct,
        windows: &[Range<usize>],
    ) -> Result<(), Failure> {
        let mismatch = |fault: String| Err(Failure::Mismatch(format!("{oracle}, {fault}")));
        let (len, batch) = (method.text_len(), method.count_distinct_many(windows));
        if len != oracle.text_len() {
            return mismatch(format!("but the text's length is given as {len}"));
        }
        if batch.len() != windows.len() {
            return mismatch(format!("{} answers to {} windows", batch.len(), windows.len()));
        }
        for (window, batched) in windows.iter().zip(batch) {
            if let Some(fault) = self.fault(oracle, method, window, batched) {
                return mismatch(format!("window {window:?}: {fault}"));
            }
        }
        Ok(())
    }

    /// What is wrong with the answers for one window, if anything.
    fn fault(
        &self,
        oracle: &Oracle,
        method: &dyn CountDistinct,
        window: &Range<usize>,
        batched: u64,
    ) -> Option<String> {
        let (truth, estimate) = (oracle.count(window), method.estimate(window.clone()));
        let (value, single) = (estimate.value(), method.count_distinct(window.clone()));
        let expected = match method.estimated_parts(window.clone()) {
            Some(parts) => Some(Estimate::from_parts(oracle.count_parts(window, &parts))),
            None => self.bounds.is_none().then(|| Estimate::exact(truth)),
        };
        let allowed = self.bounds.as_ref().map(|bounds| bounds(truth, window.clone()));
        if let Some(expected) = expected.filter(|&expected| expected != estimate) {
            Some(format!("expected {expected:?}, but found {estimate:?}"))
        } else if let Some(allowed) = allowed.filter(|allowed| !allowed.contains(&value)) {
            Some(format!("the count is {truth}, which allows {allowed:?}, but not {value}"))
        } else if !(estimate.lower()..=estimate.upper()).contains(&truth) {
            Some(format!("the count is {truth}, outside the bounds of {estimate:?}"))
        } else if [single, batched] != [value; 2] {
            Some(format!("the estimate is {value}, the count {single}, and in a batch {batched}"))
        } else {
            None
        }
    }
}

impl fmt::Debug for Suite {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Suite").finish_non_exhaustive()
    }
}
