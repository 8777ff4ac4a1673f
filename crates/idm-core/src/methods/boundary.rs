mod run_squares;

use std::ops::Range;

use store::Stored;
use strutil::{Run, RunIndex};

pub use self::run_squares::{bounded_squares, run_squares};
use crate::{
    ChosenOccurrences, CountDistinct, Dictionary, Error, Method, batch::batches,
    dictionary::Patterns, memory, text::Direction,
};

/// The paper's structure for the dictionary of all [squares](Dictionary::squares) (Theorem 6.7).
///
/// It indexes only the *boundary occurrences*: the leftmost and the rightmost of each square in each
/// run, which number O(n log n) (Lemma 6.3). A square inside a window has one there too, unless the
/// window lies within that run (Lemma 6.4); the squares of that one run are counted by arithmetic
/// (Lemma 6.6).
///
/// Space O(n log n); build O(n log² n); query O(log n).
#[derive(Clone, Debug)]
pub struct Boundary {
    occurrences: ChosenOccurrences,
    runs: RunIndex,
}

store::stored!(Boundary { occurrences, runs });

impl Boundary {
    pub(crate) fn serves(dictionary: &Dictionary) -> bool {
        matches!(dictionary.kind(), Patterns::Listed(listed) if listed.is_all_squares)
    }

    /// The squares of the window's run that have no boundary occurrence in the window.
    #[inline]
    fn without_boundary_occurrence(&self, window: &Range<usize>) -> u64 {
        let Some(run) = self.runs.run_of(window.clone()) else { return 0 };
        let (len, period) = (window.len(), run.period());
        let in_first_period = (run.range().start + period).saturating_sub(window.start);
        let in_last_period = window.end.saturating_sub(run.range().end - period);
        run_squares(len, period) - bounded_squares(len, period, in_first_period, in_last_period)
    }
}

/// For each length of square in `run`: the length, and the starts in the run's first period
/// followed by those that end in its last period. Fact 6.2 bounds their number.
fn boundary_starts(run: &Run) -> impl Iterator<Item = (usize, [Range<usize>; 2])> + use<> {
    let (Range { start, end }, period) = (run.range(), run.period());
    (2 * period..=end - start).step_by(2 * period).map(move |len| {
        let past_last = end - len + 1;
        let leftmost = start..past_last.min(start + period);
        let rightmost = past_last.saturating_sub(period).max(leftmost.end)..past_last;
        (len, [leftmost, rightmost])
    })
}

impl CountDistinct for Boundary {
    fn build(dictionary: &Dictionary) -> Result<Self, Error> {
        let (text, what) = (dictionary.text(), Method::Boundary.title());
        if !Self::serves(dictionary) {
            let reason = "serves only the dictionary of all squares, unfiltered and on one strand";
            return Err(Error::Unsupported { what, reason });
        }
        let runs = text.runs()?;
        let starts = || runs.iter().flat_map(boundary_starts);
        let count = starts().map(|(_, [left, right])| (left.len() + right.len()) as u64).sum();
        let square_starts =
            runs.iter().map(|run| (run.range().len() + 1 - 2 * run.period()) as u64).sum();
        text.check_footprint(what, memory::boundary(dictionary, count, square_starts))?;

        let occurrences = starts().flat_map(|(len, starts)| {
            starts.into_iter().flatten().map(move |start| start..start + len)
        });
        let index = text.suffix_index(Direction::Forward)?;
        let (occurrences, run_index) = rayon::join(
            || ChosenOccurrences::new(dictionary, occurrences),
            || RunIndex::new(index, &runs),
        );
        Ok(Self { occurrences: occurrences?, runs: run_index.map_err(Error::too_large)? })
    }

    fn text_len(&self) -> usize {
        self.occurrences.text_len()
    }

    fn bytes(&self) -> usize {
        Stored::array_bytes(self)
    }

    fn count_distinct(&self, window: Range<usize>) -> u64 {
        self.runs.prefetch(window.start);
        self.occurrences.count_distinct(window.clone()) + self.without_boundary_occurrence(&window)
    }

    fn count_distinct_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
        for (windows, answers) in batches(windows, answers) {
            windows.iter().for_each(|window| self.runs.prefetch(window.start));
            self.occurrences.count_distinct_into(windows, answers);
            for (answer, window) in answers.iter_mut().zip(windows) {
                *answer += self.without_boundary_occurrence(window);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::boundary_starts;
    use crate::Text;

    /// Lemma 6.3. A unary text has n²/4 occurrences of squares.
    #[test]
    fn there_are_n_log_n_boundary_occurrences() {
        let counts = |len: usize| {
            testkit::families(len).map(|(family, letters)| {
                let runs = Text::new(&letters).unwrap().runs().unwrap();
                let starts = runs.iter().flat_map(boundary_starts).flat_map(|(_, starts)| starts);
                (family, starts.flatten().count() as f64 / (len as f64 * (len as f64).log2()))
            })
        };
        for ((family, short), (_, long)) in counts(1 << 12).into_iter().zip(counts(1 << 14)) {
            assert!(0.0 < long && long < 1.0 && long < 1.1 * short, "{family}: {short}, {long}");
        }
    }
}
