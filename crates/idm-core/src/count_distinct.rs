use std::ops::Range;

use crate::{
    Dictionary, Error, Estimate,
    batch::{batches, in_parallel},
    text::check_window,
};

/// A structure that counts the distinct patterns in any window of its text.
///
/// Implement the four required methods, and your own structure works with
/// [`conformance`](crate::conformance) and with the wrapper in `idm-dynamic`.
pub trait CountDistinct: Send + Sync {
    /// Builds the structure, with default parameters if it has any.
    ///
    /// # Errors
    ///
    /// If it [cannot serve](Error::unsupported) this dictionary, or would pass the text's
    /// [memory budget](crate::Text::check_memory).
    fn build(dictionary: &Dictionary) -> Result<Self, Error>
    where
        Self: Sized;

    /// The length of the text.
    fn text_len(&self) -> usize;

    /// The bytes that queries rely on.
    fn bytes(&self) -> usize;

    /// The number of distinct patterns that occur inside `window`; for an approximate method, the
    /// [value](Estimate::value) of its estimate.
    ///
    /// # Panics
    ///
    /// If the window is reversed or ends past the text.
    fn count_distinct(&self, window: Range<usize>) -> u64;

    /// [`count_distinct`](Self::count_distinct) for a window that may be bad.
    ///
    /// # Errors
    ///
    /// If the window is reversed or ends past the text.
    fn try_count_distinct(&self, window: Range<usize>) -> Result<u64, Error> {
        check_window(&window, self.text_len())?;
        Ok(self.count_distinct(window))
    }

    /// Answers many windows on this thread. The fast methods overlap their cache misses.
    ///
    /// # Panics
    ///
    /// If the slices differ in length, or a window is reversed or ends past the text.
    fn count_distinct_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
        for (windows, answers) in batches(windows, answers) {
            for (window, answer) in windows.iter().zip(answers) {
                *answer = self.count_distinct(window.clone());
            }
        }
    }

    /// Answers many windows on all threads of the current `rayon` pool.
    ///
    /// # Panics
    ///
    /// If a window is reversed or ends past the text.
    fn count_distinct_many(&self, windows: &[Range<usize>]) -> Vec<u64> {
        in_parallel(windows, |windows, answers| self.count_distinct_into(windows, answers))
    }

    /// The answer with its bounds, which coincide for an exact method. An approximation overrides it.
    ///
    /// # Panics
    ///
    /// If the window is reversed or ends past the text.
    fn estimate(&self, window: Range<usize>) -> Estimate {
        Estimate::exact(self.count_distinct(window))
    }

    /// The prefix and the suffix of `window` whose patterns [`estimate`](Self::estimate) counts
    /// separately; `None` where it does not. A method whose estimates are
    /// [made from parts](Estimate::from_parts) overrides both.
    ///
    /// # Panics
    ///
    /// It may, if the window is reversed or ends past the text.
    fn estimated_parts(&self, window: Range<usize>) -> Option<[Range<usize>; 2]> {
        let _ = window;
        None
    }
}
