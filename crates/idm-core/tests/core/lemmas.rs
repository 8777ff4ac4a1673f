//! Each lemma against its own definition.

use std::ops::Range;

use idm_core::{
    ChosenOccurrences, CountDistinct, Dictionary, Extender, FragmentIndex, PeriodicCounter, Text,
    ThreeFragments,
};
use proptest::{collection::vec, prelude::*};
use testkit::{all_ranges, all_strings, shortest_period, starts_of};

use crate::oracle::{Oracle, Words};

fn dictionary(letters: &[u8], fragments: &[Range<usize>]) -> Dictionary {
    Dictionary::from_fragments(&Text::new(letters).unwrap(), fragments.iter().cloned()).unwrap()
}

fn check_fragments(letters: &[u8], patterns: &[Range<usize>], windows: &[Range<usize>]) {
    let index = FragmentIndex::new(&Text::new(letters).unwrap()).unwrap();
    let keys: Vec<_> = patterns.iter().map(|pattern| index.key(pattern.clone())).collect();
    for window in windows {
        let mut batch = vec![false; keys.len()];
        index.occurs_into(&keys, window.clone(), &mut batch);
        for ((pattern, &key), batched) in patterns.iter().zip(&keys).zip(batch) {
            let (word, within) = (&letters[pattern.clone()], &letters[window.clone()]);
            let longest = (1..=word.len())
                .take_while(|&len| !starts_of(&word[..len], within).is_empty())
                .count();
            assert_eq!(index.bounded_lcp(pattern.clone(), window.clone()), longest);
            assert_eq!(
                [index.occurs(pattern.clone(), window.clone()), batched],
                [longest == word.len(); 2]
            );
            assert_eq!(key.cmp(&index.key(window.clone())), word.cmp(within));
            assert_eq!(&letters[index.fragment(key)], word);
        }
    }
}

/// Returns how many highly periodic patterns were counted.
fn check_three_fragments(letters: &[u8], fragments: &[Range<usize>]) -> usize {
    let oracle = Oracle::of_fragments(letters, fragments);
    let counter = ThreeFragments::new(&dictionary(letters, fragments)).unwrap();
    let mut highly_periodic = 0;
    for window in all_ranges(letters.len()).step_by(3) {
        for side in 0..=window.len() / 10 {
            let elsewhere = &oracle.words(&(window.start..window.end - side))
                | &oracle.words(&(window.start + side..window.end));
            let expected = &oracle.words(&window) - &elsewhere;
            assert_eq!(counter.count(window.clone(), side), expected.len() as u64);
            highly_periodic +=
                expected.iter().filter(|word| 4 * shortest_period(word) <= word.len()).count();
        }
    }
    highly_periodic
}

#[test]
fn fragment_queries_on_every_short_string() {
    for letters in all_strings(b"ab", 7) {
        let ranges: Vec<_> = all_ranges(letters.len()).collect();
        check_fragments(&letters, &ranges, &ranges);
    }
}

#[test]
fn three_fragments_in_two_runs_of_one_root() {
    let letters = [&b"aab".repeat(16)[..], b"c", &b"aba".repeat(14)].concat();
    let fragments: Vec<_> =
        all_ranges(letters.len()).filter(|range| !range.is_empty()).step_by(5).collect();
    assert!(check_three_fragments(&letters, &fragments) > 100);
}

proptest! {
    #![proptest_config(testkit::config(60))]

    #[test]
    fn fragment_queries((letters, ranges) in testkit::texts_with_fragments(400, 40)) {
        check_fragments(&letters, &ranges, &ranges);
    }

    #[test]
    fn count_exists_and_report((letters, fragments) in testkit::texts_with_fragments(50, 80)) {
        let indexes: [&dyn CountDistinct; 0] = [];
        Oracle::of_fragments(&letters, &fragments).check(&dictionary(&letters, &fragments), &indexes, <[u8]>::to_vec);
    }

    #[test]
    fn the_cursor_moves_both_ends((letters, fragments) in testkit::texts_with_fragments(50, 80), moves in vec(0..6u8, 300)) {
        let oracle = Oracle::of_fragments(&letters, &fragments);
        let extender = Extender::new(&dictionary(&letters, &fragments)).unwrap();
        let mut cursor = extender.cursor(letters.len() / 2);
        for choice in moves {
            let Range { start, end } = cursor.window();
            let (moved, expected) = match choice {
                0 | 1 => (cursor.extend_left(), start.saturating_sub(1)..end),
                2 | 3 => (cursor.extend_right(), start..letters.len().min(end + 1)),
                4 => (cursor.contract_left(), end.min(start + 1)..end),
                _ => (cursor.contract_right(), start..start.max(end.saturating_sub(1))),
            };
            prop_assert_eq!((moved, cursor.window()), (expected != (start..end), expected.clone()));
            prop_assert_eq!(cursor.count_distinct(), oracle.words(&expected).len() as u64);
        }
    }

    #[test]
    fn only_chosen_occurrences_count((letters, chosen) in testkit::texts_with_fragments(50, 80)) {
        let counter = ChosenOccurrences::new(&dictionary(&letters, &chosen), chosen.clone()).unwrap();
        for window in all_ranges(letters.len()) {
            let inside = chosen.iter().filter(|range| window.start <= range.start && range.end <= window.end);
            let words: Words = inside.map(|range| &letters[range.clone()]).collect();
            prop_assert_eq!(counter.count_distinct(window), words.len() as u64);
        }
    }

    #[test]
    fn periodic_patterns_and_their_unions((letters, fragments) in testkit::texts_with_fragments(70, 120)) {
        let oracle = Oracle::of_fragments(&letters, &fragments);
        let counter = PeriodicCounter::new(&dictionary(&letters, &fragments)).unwrap();
        let periodic = |fragment: &Range<usize>| -> Words {
            let period = shortest_period(&letters[fragment.clone()]);
            let words = oracle.words(fragment).into_iter();
            words.filter(|word| 4 * period <= word.len() && shortest_period(word) == period).collect()
        };
        let sets: Vec<_> = all_ranges(letters.len()).step_by(11).map(|fragment| (periodic(&fragment), fragment)).collect();
        for (words, one) in &sets {
            prop_assert_eq!(counter.count(one.clone()), words.len() as u64);
            for (others, other) in sets.iter().step_by(3) {
                prop_assert_eq!(counter.count_union(one.clone(), other.clone()), words.union(others).count() as u64);
            }
        }
    }

    #[test]
    fn three_fragments((letters, fragments) in testkit::texts_with_fragments(60, 100)) {
        check_three_fragments(&letters, &fragments);
    }
}
