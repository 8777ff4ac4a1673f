//! The true answers, against which every timed answer is checked.

use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use idm_core::{CountDistinct, Links, OccurrenceCounter};
use serde::{Deserialize, Serialize};

use super::naive;
use super::sweep::{Question, Sweep, WideTree};
use super::timing::Exam;
use super::workloads::{Patterns, Workload};

/// How many of its answers a reference must share with the naive count, and up to what length.
const SPOT_CHECKS: usize = 48;
const LONGEST_SPOT_CHECK: usize = 128;

#[derive(Serialize, Deserialize)]
pub(super) struct Reference {
    /// What gave the answers.
    pub(super) source: String,
    pub(super) patterns: u64,
    pub(super) occurrences: u64,
    pub(super) truths: Vec<u64>,
}

impl Reference {
    /// Uses the sweep if it can list the occurrences, and else a formula or an exact index.
    pub(super) fn new(
        workload: &Workload,
        question: Question,
        windows: &[Range<usize>],
    ) -> Result<Self> {
        let sweep = Sweep::new(workload)?;
        let (source, truths) = if sweep.is_feasible() {
            ("the sweep", sweep.answers::<WideTree>(question, windows))
        } else if let Some(truths) = unary_answers(workload, question, windows) {
            ("a formula", truths)
        } else {
            let dictionary = workload.dictionary(u64::MAX)?;
            let truths = match question {
                Question::Distinct => Links::build(&dictionary)?.count_distinct_many(windows),
                Question::Occurrences => OccurrenceCounter::new(&dictionary)?.count_many(windows),
            };
            ("the library's own exact index", truths)
        };
        spot_check(workload, question, windows, &truths)
            .with_context(|| format!("{source} disagrees with the naive count"))?;
        let (patterns, occurrences) = (sweep.pattern_count(), sweep.occurrence_count());
        Ok(Self { source: source.to_owned(), patterns, occurrences, truths })
    }

    /// Shares a reference between the processes of a run through the file `path`.
    pub(super) fn cached(path: &Path, compute: impl FnOnce() -> Result<Self>) -> Result<Self> {
        if path.exists() {
            return Ok(serde_json::from_slice(&fs::read(path)?)?);
        }
        let reference = compute()?;
        fs::write(path, serde_json::to_vec(&reference)?)?;
        Ok(reference)
    }
}

fn spot_check(
    workload: &Workload,
    question: Question,
    windows: &[Range<usize>],
    answers: &[u64],
) -> Result<()> {
    let all = windows.iter().cloned().zip(answers);
    let short = all.filter(|(window, _)| window.len() <= LONGEST_SPOT_CHECK);
    let stride = short.clone().count().div_ceil(SPOT_CHECKS).max(1);
    let (queries, answers): (Vec<_>, Vec<u64>) = short.step_by(stride).unzip();
    let truths = naive::answers(workload, question, &queries);
    Exam { queries: &queries, truths: &truths, factor: 1 }.check(&answers)
}

/// In a text of one letter, a pattern of length p occurs w - p + 1 times in a window of length w.
fn unary_answers(
    workload: &Workload,
    question: Question,
    windows: &[Range<usize>],
) -> Option<Vec<u64>> {
    let letters = workload.letters.widened();
    let Patterns::Fragments(fragments) = &workload.patterns else { return None };
    if letters.iter().any(|&letter| letter != letters[0]) {
        return None;
    }
    let mut by_length = vec![0; letters.len() + 1];
    fragments.iter().for_each(|fragment| by_length[fragment.len()] = 1);
    // Summing once counts the patterns that fit; summing again counts their places.
    let sums = if question == Question::Distinct { 1 } else { 2 };
    for _ in 0..sums {
        (1..by_length.len()).for_each(|length| by_length[length] += by_length[length - 1]);
    }
    Some(windows.iter().map(|window| by_length[window.len()]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::windows::Mix;

    fn unary() -> Workload {
        Workload::new(vec![b'a'; 40], Patterns::Fragments(vec![0..3, 5..8, 1..2, 9..30]))
    }

    #[test]
    fn the_unary_formula_agrees_with_the_definition() {
        let windows = Mix::Uniform.windows(40, 200);
        for question in [Question::Distinct, Question::Occurrences] {
            let truths = naive::answers(&unary(), question, &windows);
            assert_eq!(unary_answers(&unary(), question, &windows), Some(truths));
        }
    }

    #[test]
    fn a_wrong_reference_is_caught() {
        assert!(spot_check(&unary(), Question::Distinct, &[0..2, 0..5], &[1, 2]).is_ok());
        assert!(spot_check(&unary(), Question::Distinct, &[0..2, 0..5], &[1, 3]).is_err());
    }
}
