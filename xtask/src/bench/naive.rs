//! Counts straight from the definition. It shares nothing with the library or the sweep.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::workloads::{Patterns, Question, Workload, widen};

/// Tests every fragment of every window, so the windows must be short.
pub(super) fn answers(
    workload: &Workload,
    question: Question,
    windows: &[Range<usize>],
) -> Vec<u64> {
    let letters = workload.letters.widened();
    let fragments_of = |window: &Range<usize>| {
        let window = &letters[window.clone()];
        (1..=window.len()).flat_map(|length| window.windows(length))
    };
    let mut patterns: FxHashSet<&[u32]> = windows.iter().flat_map(fragments_of).collect();
    match &workload.patterns {
        Patterns::Lengths(lengths) => patterns.retain(|string| lengths.contains(&string.len())),
        Patterns::Squares => patterns.retain(|string| {
            let (first, second) = string.split_at(string.len() / 2);
            first == second
        }),
        Patterns::Fragments(fragments) => {
            let longest = windows.iter().map(Range::len).max().unwrap_or(0);
            let short = fragments.iter().filter(|fragment| fragment.len() <= longest);
            let strings = short.map(|fragment| &letters[widen(fragment)]);
            patterns = strings.filter(|string| patterns.contains(string)).collect();
        }
    }
    let answer = |window| {
        let occurrences = fragments_of(window).filter(|string| patterns.contains(string));
        match question {
            Question::Distinct => occurrences.collect::<FxHashSet<_>>().len() as u64,
            Question::Occurrences => occurrences.count() as u64,
        }
    };
    windows.iter().map(answer).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_the_example_of_the_paper() {
        let patterns = Patterns::Fragments(vec![2..4, 2..6, 8..12, 13..14]);
        let workload = Workload::new(b"adaaaabaabbaac".to_vec(), patterns);
        assert_eq!(answers(&workload, Question::Distinct, &[4..12, 0..14, 3..3]), [2, 4, 0]);
        assert_eq!(answers(&workload, Question::Occurrences, &[4..12, 1..6]), [3, 4]);
    }
}
