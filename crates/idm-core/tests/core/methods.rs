//! One suite over every method.

use std::ops::Range;

use idm_core::{
    Approx, Boundary, CountDistinct, Dictionary, DynamicApprox, Error, Extender, Index, Method,
    Occurrences, Text, conformance,
};
use proptest::prelude::*;
use testkit::{all_ranges, all_strings};

use crate::oracle::Oracle;

type Builder = Box<dyn Fn(&Dictionary) -> Result<Index, Error>>;

fn builders() -> Vec<Builder> {
    let mut builders: Vec<Builder> = Vec::new();
    for &method in Method::ALL.iter().filter(|&&method| method != Method::Boundary) {
        builders.push(Box::new(move |dictionary| Index::with_method(dictionary, method)));
    }
    for (method, m) in [Method::Canonical, Method::PathSets]
        .into_iter()
        .flat_map(|method| [1, 5, usize::MAX].map(|m| (method, m)))
    {
        builders.push(Box::new(move |dictionary| Index::with_tradeoff(dictionary, method, m)));
    }
    builders
}

#[test]
fn example_1_of_the_paper() {
    let text = Text::new(b"adaaaabaabbaac").unwrap();
    let listed = Dictionary::from_fragments(&text, [2..4, 2..6, 8..12, 13..14]).unwrap();
    let squares = Dictionary::squares(&text).unwrap();
    let windows = [4..12, 1..6, 1..12];
    for build in builders() {
        assert_eq!(build(&listed).unwrap().count_distinct_many(&windows), [2, 2, 3]);
        assert_eq!(build(&squares).unwrap().count_distinct_many(&windows), [3, 2, 4]);
    }
    assert_eq!(Boundary::build(&squares).unwrap().count_distinct_many(&windows), [3, 2, 4]);
}

#[test]
fn every_method_conforms() {
    builders().into_iter().for_each(|build| conformance::check(build).unwrap());
    conformance::check(DynamicApprox::build).unwrap();
}

#[test]
fn the_suite_catches_a_wrong_method() {
    let wrong = |dictionary: &Dictionary| Occurrences::build(&dictionary.with_lengths(..20)?);
    assert!(matches!(conformance::check(wrong), Err(conformance::Failure::Mismatch(_))));
}

#[test]
fn boundary_on_every_short_string() {
    for letters in all_strings(b"ab", 11) {
        let squares = Dictionary::squares(&Text::new(&letters).unwrap()).unwrap();
        conformance::check_dictionary(&squares, Boundary::build).unwrap();
    }
}

#[test]
fn the_planner_lists_occurrences_only_where_they_are_few() {
    let text = Text::new(&[b'a'; 500]).unwrap();
    let choice =
        |dictionary: Result<Dictionary, Error>| Index::new(&dictionary.unwrap()).unwrap().method();
    assert_eq!(choice(Dictionary::kmers(&text, 3)), Method::Occurrences);
    assert_eq!(choice(Dictionary::substrings(&text)), Method::Links);
    assert_eq!(choice(Dictionary::squares(&text)), Method::Boundary);
}

/// Long enough for several levels of every structure, and for weights of several bytes.
#[test]
fn the_exact_methods_agree_on_long_texts() {
    let len = 70_000;
    let scattered = |step: usize| {
        (1..3000).map(move |at| {
            let size = 1 + ((at * step % len) >> (at % 16));
            let start = at * 7919 % (len - size + 1);
            start..start + size
        })
    };
    let windows: Vec<Range<usize>> = scattered(104_729).collect();
    for letters in [testkit::fibonacci(len), testkit::thue_morse(len)] {
        let text = Text::new(&letters).unwrap();
        let listed = Dictionary::from_fragments(&text, scattered(15_485_863)).unwrap();
        for dictionary in [listed, Dictionary::squares(&text).unwrap()] {
            let answers = |method| {
                Index::with_method(&dictionary, method).unwrap().count_distinct_many(&windows)
            };
            let expected = answers(Method::Occurrences);
            for method in [Method::Links, Method::Canonical, Method::PathSets] {
                assert!(answers(method) == expected, "{method}");
            }
        }
    }
}

#[test]
fn counts_pass_32_bits() {
    let len = 200_000;
    let letters = [vec![b'a'; len], vec![b'b'; len]].concat();
    let substrings = Dictionary::substrings(&Text::new(&letters).unwrap()).unwrap();
    let index = Index::new(&substrings).unwrap();
    // a^i b^j for all i and j, less the empty string.
    assert_eq!(index.count_distinct(0..2 * len), (len as u64 + 1).pow(2) - 1);
    assert_eq!(index.count_distinct(7..len + 90_000), (len as u64 - 6) * 90_001 - 1);
}

proptest! {
    #![proptest_config(testkit::config(40))]

    #[test]
    fn every_method_on_structured_strings((letters, fragments) in testkit::texts_with_fragments(64, 150)) {
        let text = Text::new(&letters).unwrap();
        let dictionary = Dictionary::from_fragments(&text, fragments).unwrap();
        for build in builders() {
            conformance::check_dictionary(&dictionary, build).unwrap();
        }
        conformance::check_dictionary(&Dictionary::squares(&text).unwrap(), Boundary::build).unwrap();
    }

    #[test]
    fn approx_gives_the_estimate_of_the_paper((letters, fragments) in testkit::texts_with_fragments(90, 150)) {
        let oracle = Oracle::of_fragments(&letters, &fragments);
        let approx = Approx::build(&Dictionary::from_fragments(&Text::new(&letters).unwrap(), fragments).unwrap()).unwrap();
        let basic_lengths: Vec<usize> = (1..50).map(|p| (10.0f64 / 9.0).powi(p) as usize).collect();
        for window in all_ranges(letters.len()).filter(|window| !window.is_empty()).step_by(3) {
            let basic = *basic_lengths.iter().rfind(|&&basic| basic <= window.len()).unwrap();
            let [all, prefix, suffix] = [window.clone(), window.start..window.start + basic, window.end - basic..window.end]
                .map(|part| oracle.words(&part));
            let twice = if basic == window.len() { 0 } else { prefix.intersection(&suffix).count() };
            let (estimate, count) = (approx.estimate(window), all.len() as u64);
            prop_assert_eq!(estimate.value(), count + twice as u64);
            prop_assert!(estimate.lower() <= count && count <= estimate.upper() && estimate.upper() <= 2 * count);
        }
    }

    #[test]
    fn the_basic_tables_hold_what_the_cursor_slides_to((letters, fragments) in testkit::texts_with_fragments(120, 30)) {
        let text = Text::new(&letters).unwrap();
        // Few occurrences fill the tables by one route, and all substrings by the other.
        for dictionary in [Dictionary::from_fragments(&text, fragments), Dictionary::substrings(&text)] {
            let dictionary = dictionary.unwrap();
            let (approx, extender) = (Approx::build(&dictionary).unwrap(), Extender::new(&dictionary).unwrap());
            for len in (1..=letters.len()).filter(|&len| approx.estimated_parts(0..len).is_none()) {
                let mut cursor = extender.cursor(0);
                while cursor.extend_right() {
                    if cursor.window().len() == len {
                        prop_assert_eq!(approx.count_distinct(cursor.window()), cursor.count_distinct());
                        cursor.contract_left();
                    }
                }
            }
        }
    }
}
