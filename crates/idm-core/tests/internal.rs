//! Internal Pattern Matching, periods and LZ77 on fragments, each against its definition.

use std::ops::Range;

use idm_core::{Error, InternalMatcher, Progression, Text};
use proptest::prelude::*;
use testkit::{all_ranges, all_strings, starts_of};

fn matcher_of(letters: &[u8]) -> InternalMatcher {
    InternalMatcher::new(&Text::new(letters).unwrap()).unwrap()
}

fn terms(progression: Progression) -> Vec<usize> {
    let terms: Vec<usize> = progression.terms().collect();
    let step = terms.get(1).map_or(0, |second| second - terms[0]);
    assert_eq!((progression.first(), Some(&progression.last())), (terms[0], terms.last()));
    assert_eq!((progression.step(), progression.count()), (step, terms.len()));
    terms
}

fn check_occurrences(
    letters: &[u8],
    matcher: &InternalMatcher,
    pattern: Range<usize>,
    window: Range<usize>,
) {
    let starts = starts_of(&letters[pattern.clone()], &letters[window.clone()]);
    assert_eq!(matcher.count(pattern.clone(), window.clone()), starts.len() as u64);
    let mut expected: Vec<Vec<usize>> = Vec::new();
    for start in starts.into_iter().map(|start| window.start + start) {
        let continues = |group: &&mut Vec<usize>| match group[..] {
            [.., before, last] => start - last == last - before,
            _ => start - group[0] <= pattern.len(),
        };
        match expected.last_mut().filter(continues) {
            Some(group) => group.push(start),
            None => expected.push(vec![start]),
        }
    }
    let found: Vec<_> = matcher.occurrences(pattern.clone(), window.clone()).map(terms).collect();
    assert_eq!(found, expected);
    assert!(found.len() <= 1 || window.len() > 2 * pattern.len());
    assert!(found.len() <= 2 * window.len() / pattern.len());
}

fn check_periods(letters: &[u8], matcher: &InternalMatcher, fragment: Range<usize>) {
    let word = &letters[fragment.clone()];
    let expected = (1..=word.len()).filter(|&period| word.starts_with(&word[period..]));
    let found: Vec<_> = matcher.periods(fragment).map(terms).collect();
    assert_eq!(found.concat(), expected.collect::<Vec<_>>());
    assert!(found.len() <= word.len().ilog2() as usize + 2);
}

fn check_lz77(letters: &[u8], matcher: &InternalMatcher, fragment: Range<usize>) {
    let (mut start, mut expected) = (fragment.start, Vec::new());
    while start < fragment.end {
        let rest = &letters[start..fragment.end];
        let shared =
            |&at: &usize| letters[at..].iter().zip(rest).take_while(|(a, b)| a == b).count();
        let source = (fragment.start..start).rev().max_by_key(shared).filter(|at| shared(at) > 0);
        let end = start + source.as_ref().map_or(1, shared);
        expected.push((start..end, source));
        start = end;
    }
    let found = matcher.lz77(fragment).map(|phrase| (phrase.range(), phrase.source()));
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

fn fragments(len: usize) -> impl Iterator<Item = Range<usize>> {
    all_ranges(len).filter(|fragment| !fragment.is_empty())
}

#[test]
fn every_pattern_in_every_window_of_every_short_string() {
    for letters in all_strings(b"ab", 8).chain(all_strings(b"abc", 5)) {
        let matcher = matcher_of(&letters);
        for pattern in fragments(letters.len()) {
            for window in all_ranges(letters.len()) {
                check_occurrences(&letters, &matcher, pattern.clone(), window);
            }
        }
    }
}

#[test]
fn every_fragment_of_every_short_string() {
    for letters in all_strings(b"ab", 11).chain(all_strings(b"abc", 6)) {
        let matcher = matcher_of(&letters);
        for fragment in fragments(letters.len()) {
            check_periods(&letters, &matcher, fragment.clone());
            check_lz77(&letters, &matcher, fragment);
        }
    }
}

/// Stepping through the occurrences would take some 10¹⁰ steps here.
#[test]
fn a_unary_text_has_short_answers() {
    let len = 1 << 20;
    let matcher = matcher_of(&vec![b'a'; len]);
    for size in (1..len).step_by(101) {
        let found = matcher.occurrences(0..size, 1..len);
        assert!(found.map(|starts| (starts.first(), starts.count())).eq([(1, len - size)]));
        assert_eq!(matcher.count(0..size, 1..len), (len - size) as u64);
        assert_eq!(matcher.periods(0..size).map(|periods| periods.count()).sum::<usize>(), size);
        assert_eq!(matcher.lz77(0..size).count(), size.min(2));
    }
}

#[test]
fn a_window_may_span_records_and_a_pattern_may_hold_barriers() {
    let text = Text::from_records(["ANAN", "", "ANANA"]).unwrap();
    let matcher = InternalMatcher::new(&text.with_barriers(|letter| letter == 'N'.into())).unwrap();
    let letters = b"ANAN$$ANANA";
    for pattern in fragments(letters.len()).filter(|at| !letters[at.clone()].contains(&b'$')) {
        check_occurrences(letters, &matcher, pattern.clone(), 0..letters.len());
        check_periods(letters, &matcher, pattern.clone());
        check_lz77(letters, &matcher, pattern);
    }
}

#[test]
fn bad_input_is_a_typed_error() {
    let text = Text::from_records(["ab", "ab"]).unwrap();
    let matcher = InternalMatcher::new(&text).unwrap();
    let as_window = |at: Range<usize>| {
        [matcher.try_occurrences(0..1, at.clone()).err(), matcher.try_count(0..1, at).err()]
    };
    let as_fragment = |at: Range<usize>| {
        [
            matcher.try_occurrences(at.clone(), 0..5).err(),
            matcher.try_count(at.clone(), 0..5).err(),
            matcher.try_periods(at.clone()).err(),
            matcher.try_lz77(at).err(),
        ]
    };
    let as_either = |at: Range<usize>| as_window(at.clone()).into_iter().chain(as_fragment(at));
    assert!(as_fragment(1..1).iter().all(|error| matches!(error, Some(Error::EmptyFragment(_)))));
    assert!(as_fragment(1..4).iter().all(|error| matches!(error, Some(Error::AcrossRecords(_)))));
    assert!(as_either(3..usize::MAX).all(|error| matches!(error, Some(Error::OutOfRange(_)))));
    let reversed = Range { start: 2, end: 1 };
    assert!(as_either(reversed).all(|error| matches!(error, Some(Error::Reversed(_)))));
    let refused = InternalMatcher::new(&text.with_memory_budget(10));
    assert!(matches!(refused, Err(Error::OverBudget { .. })));
}

proptest! {
    #![proptest_config(testkit::config(100))]

    #[test]
    fn long_structured_strings((letters, fragments) in testkit::texts_with_fragments(1500, 16)) {
        let matcher = matcher_of(&letters);
        for fragment in &fragments {
            check_periods(&letters, &matcher, fragment.clone());
            check_lz77(&letters, &matcher, fragment.clone());
            for window in fragments.iter().cloned().chain(Some(0..letters.len())) {
                check_occurrences(&letters, &matcher, fragment.clone(), window);
            }
        }
    }

    #[test]
    fn the_periods_of_every_fragment(letters in testkit::texts(90)) {
        let matcher = matcher_of(&letters);
        fragments(letters.len()).for_each(|fragment| check_periods(&letters, &matcher, fragment));
    }
}
