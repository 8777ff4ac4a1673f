//! Answers by definition, on byte strings in which `|` stands for a record separator.

use std::{collections::BTreeSet, ops::Range};

use idm_core::{CountDistinct, Dictionary, DistinctReporter, OccurrenceCounter, Reporter, Text};
use testkit::all_ranges;

pub(crate) type Words<'a> = BTreeSet<&'a [u8]>;

pub(crate) fn text_of(letters: &[u8]) -> Text {
    let text = Text::from_records(letters.split(|&letter| letter == b'|')).unwrap();
    text.with_barriers(|letter| letter == u32::from(b'N'))
}

pub(crate) struct Oracle<'a> {
    letters: &'a [u8],
    /// By start, then end.
    occurrences: Vec<Range<usize>>,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(letters: &'a [u8], is_pattern: impl Fn(&[u8]) -> bool) -> Self {
        let ranges = all_ranges(letters.len()).filter(|range| !range.is_empty());
        Self {
            letters,
            occurrences: ranges.filter(|range| is_pattern(&letters[range.clone()])).collect(),
        }
    }

    pub(crate) fn of_fragments(letters: &'a [u8], fragments: &[Range<usize>]) -> Self {
        let words: Words = fragments.iter().map(|fragment| &letters[fragment.clone()]).collect();
        Self::new(letters, |word| words.contains(word))
    }

    pub(crate) fn report(&self, window: &Range<usize>) -> Vec<Range<usize>> {
        let inside = |range: &&Range<usize>| window.start <= range.start && range.end <= window.end;
        self.occurrences.iter().filter(inside).cloned().collect()
    }

    pub(crate) fn words(&self, window: &Range<usize>) -> Words<'a> {
        self.report(window).into_iter().map(|range| &self.letters[range]).collect()
    }

    /// Checks every kind of query on every window. `color` names the color of a pattern.
    pub(crate) fn check(
        &self,
        dictionary: &Dictionary,
        indexes: &[&dyn CountDistinct],
        color: impl Fn(&[u8]) -> Vec<u8>,
    ) {
        let whole = self.words(&(0..self.letters.len()));
        let patterns = dictionary.patterns().unwrap();
        assert!(
            patterns.into_iter().map(|pattern| &self.letters[pattern]).eq(whole.iter().copied())
        );
        assert_eq!(dictionary.pattern_count().unwrap(), whole.len() as u64);
        assert_eq!(dictionary.occurrence_count().unwrap(), self.occurrences.len() as u64);

        let counter = OccurrenceCounter::new(dictionary).unwrap();
        let reporter = Reporter::new(dictionary).unwrap();
        let distinct = DistinctReporter::new(dictionary).unwrap();
        let windows: Vec<_> = all_ranges(self.letters.len()).collect();
        let counts = counter.count_many(&windows);
        let batches: Vec<_> =
            indexes.iter().map(|index| index.count_distinct_many(&windows)).collect();
        for (at, window) in windows.iter().enumerate() {
            let inside = self.report(window);
            let context = (String::from_utf8_lossy(self.letters), window);
            assert_eq!(
                [counter.count(window.clone()), counts[at]],
                [inside.len() as u64; 2],
                "{context:?}"
            );
            assert_eq!(reporter.exists(window.clone()), !inside.is_empty(), "{context:?}");
            assert_eq!(reporter.report(window.clone()).collect::<Vec<_>>(), inside, "{context:?}");

            let colors = BTreeSet::from_iter(self.words(window).into_iter().map(&color));
            for (index, batch) in indexes.iter().zip(&batches) {
                let answers = [index.count_distinct(window.clone()), batch[at]];
                assert_eq!(answers, [colors.len() as u64; 2], "{context:?}");
            }
            let reported: Vec<_> = distinct.report(window.clone()).collect();
            let mut candidates = inside.iter();
            assert!(reported.iter().all(|one| candidates.any(|other| one == other)), "{context:?}");
            let mut reported: Vec<_> =
                reported.into_iter().map(|range| color(&self.letters[range])).collect();
            reported.sort();
            assert_eq!(reported, Vec::from_iter(colors), "{context:?}");
        }
    }
}
