//! Batches of windows against a plain set, and updates that wait their share of a rebuild.

use std::{collections::BTreeSet, num::NonZeroUsize, ops::Range};

use idm_core::{Approx, CountDistinct, Dictionary, Links, Occurrences, Text};
use idm_dynamic::{Dynamic, Error, Options};
use proptest::prelude::*;
use testkit::{all_ranges, all_strings, starts_of};

fn every(k: usize) -> Options {
    Options::new().rebuild_every(NonZeroUsize::new(k).unwrap())
}

/// Starts from the first third of the fragments, inserts the second and removes every other one.
fn check(letters: &[u8], fragments: &[Range<usize>], options: Options) {
    let text = Text::new(letters).unwrap();
    let (first, rest) = fragments.split_at(fragments.len() / 3);
    let first = Dictionary::from_fragments(&text, first.iter().cloned()).unwrap();
    let mut exact = Dynamic::<Links>::new(&first, options).unwrap();
    let mut approx = Dynamic::approx(&first, options).unwrap();
    let mut model = BTreeSet::from_iter(fragments.iter().map(|at| &letters[at.clone()]));
    for at in rest {
        assert_eq!(exact.insert(at.clone()).unwrap(), approx.insert(at.clone()).unwrap());
    }
    for at in fragments.iter().step_by(3) {
        let removed = [exact.remove(at.clone()).unwrap(), approx.remove(at.clone()).unwrap()];
        assert_eq!(removed, [model.remove(&letters[at.clone()]); 2]);
    }

    let windows: Vec<_> = all_ranges(letters.len()).collect();
    let count = |window: &Range<usize>| {
        model.iter().filter(|word| !starts_of(word, &letters[window.clone()]).is_empty()).count()
    };
    let expected: Vec<u64> = windows.iter().map(|window| count(window) as u64).collect();
    assert_eq!(exact.count_distinct_many(&windows), expected);
    let fresh = Approx::build(&Dictionary::from_strings(&text, &model).unwrap()).unwrap();
    assert_eq!(approx.count_distinct_many(&windows), fresh.count_distinct_many(&windows));
}

#[test]
fn every_short_string() {
    for letters in all_strings(b"ab", 6) {
        let fragments: Vec<_> = all_ranges(letters.len()).filter(|at| !at.is_empty()).collect();
        check(&letters, &fragments, every(1000));
    }
}

proptest! {
    #![proptest_config(testkit::config(32))]

    #[test]
    fn structured_strings(
        (letters, fragments) in testkit::texts_with_fragments(60, 90),
        options in prop::sample::select(vec![Options::new(), every(1), every(7), every(1000)]),
        background: bool,
    ) {
        check(&letters, &fragments, options.background(background));
    }
}

fn empty_over_unary(len: usize) -> Dictionary {
    Dictionary::from_fragments(&Text::new(&vec![b'a'; len]).unwrap(), []).unwrap()
}

#[test]
fn a_batch_of_many_rounds_keeps_its_order() {
    let windows: Vec<_> = (0..3000).map(|query| query % 7..7 + query % 991).collect();
    let expected: Vec<u64> = windows.iter().map(|window| window.len().min(600) as u64).collect();
    for options in [every(1000), Options::new(), Options::new().background(true)] {
        let mut dynamic = Dynamic::<Links>::new(&empty_over_unary(1000), options).unwrap();
        (1..=600).for_each(|len| assert!(dynamic.insert(0..len).unwrap()));
        assert_eq!(dynamic.count_distinct_many(&windows), expected);
        assert!(dynamic.count_distinct_many(&[]).is_empty());
    }
}

#[test]
fn a_bad_window_in_a_batch_is_a_typed_error() {
    let mut dynamic = Dynamic::<Links>::new(&empty_over_unary(5), every(9)).unwrap();
    let refused = dynamic.try_count_distinct_many(&[0..5, 2..6]);
    assert!(matches!(refused, Err(Error::Core(idm_core::Error::OutOfRange(at))) if at == (2..6)));
}

#[test]
fn updates_back_to_back_are_all_absorbed() {
    let options = every(16).background(true);
    let mut dynamic = Dynamic::<Occurrences>::new(&empty_over_unary(400), options).unwrap();
    for len in 1..=400 {
        assert!(dynamic.insert(0..len).unwrap() && dynamic.pending() < 4 * 16);
        assert_eq!(dynamic.peek(0..300).value(), len.min(300) as u64);
    }
    assert!(dynamic.rebuilds() >= 400 / (4 * 16) && dynamic.take_rebuild_error().is_none());
}
