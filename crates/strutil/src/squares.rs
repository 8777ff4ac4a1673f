use std::ops::Range;

use crate::{Run, SuffixIndex, previous_factors};

/// The leftmost occurrence of each distinct square `UU` that `runs` induce. There are fewer than
/// 2n, and they take O(n log n) time (Fact 6.1 of the paper).
///
/// Given all runs of the text, these are all its squares. A square is leftmost in its run if it
/// starts in the first period, and leftmost in the text if no earlier match reaches as far.
///
/// # Panics
///
/// If a run lies outside the text.
pub fn distinct_squares(index: &SuffixIndex, runs: &[Run]) -> Vec<Range<usize>> {
    let factors = previous_factors(index);
    let mut squares = Vec::new();
    for run in runs {
        let (Range { start, end }, step) = (run.range(), 2 * run.period());
        let starts = start..(start + run.period()).min(end + 1 - step);
        for (start, factor) in starts.clone().zip(&factors[starts]) {
            let shortest = (factor.reach() + 1).next_multiple_of(step);
            squares.extend((start + shortest..=end).step_by(step).map(|end| start..end));
        }
    }
    squares
}
