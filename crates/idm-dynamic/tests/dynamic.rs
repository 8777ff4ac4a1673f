//! Random updates and queries against a plain set, and rebuilds that fail or take their time.

use std::{collections::BTreeSet, num::NonZeroUsize, ops::Range, sync::mpsc::channel};

use idm_core::{Approx, CountDistinct, Dictionary, Index, Method, Occurrences, Text};
use idm_dynamic::{Dynamic, Error, Options};
use proptest::{collection::vec, prelude::*};

/// What to do, and to which fragment.
type Step = (u8, Range<usize>);

fn every(k: usize) -> Options {
    NonZeroUsize::new(k).map_or(Options::new(), |k| Options::new().rebuild_every(k))
}

fn follow<M: CountDistinct + 'static>(
    mut dynamic: Dynamic<M>,
    letters: &[u8],
    first: &Dictionary,
    steps: &[Step],
    is_approx: bool,
) -> Dynamic<M> {
    let mut model: BTreeSet<&[u8]> =
        first.patterns().unwrap().into_iter().map(|p| &letters[p]).collect();
    for (choice, range) in steps {
        let word = &letters[range.clone()];
        match choice % 4 {
            0 => assert_eq!(dynamic.insert(range.clone()).unwrap(), model.insert(word)),
            1 => assert_eq!(dynamic.remove(range.clone()).unwrap(), model.remove(word)),
            2 if !model.is_empty() => {
                // A present pattern, named by its last occurrence.
                let pattern = *model.iter().nth(usize::from(choice / 4) % model.len()).unwrap();
                let start = testkit::starts_of(pattern, letters).pop().unwrap();
                assert!(
                    dynamic.remove(start..start + pattern.len()).unwrap() && model.remove(pattern)
                );
            }
            _ => {}
        }
        assert_eq!(dynamic.len(), model.len());
        let fresh = is_approx.then(|| {
            Approx::build(&Dictionary::from_strings(first.text(), &model).unwrap()).unwrap()
        });
        for window in [range.clone(), range.start / 4..letters.len(), 0..range.end] {
            let occurs = |pattern: &&&[u8]| {
                !testkit::starts_of(pattern, &letters[window.clone()]).is_empty()
            };
            let exact = idm_core::Estimate::exact(model.iter().filter(occurs).count() as u64);
            let expected = fresh.as_ref().map_or(exact, |fresh| fresh.estimate(window.clone()));
            assert_eq!(
                (dynamic.peek(window.clone()), dynamic.estimate(window)),
                (expected, expected)
            );
        }
    }
    dynamic
}

fn scripts() -> impl Strategy<Value = (Vec<u8>, Vec<Range<usize>>, Vec<Step>)> {
    testkit::texts_with_fragments(70, 120).prop_flat_map(|(letters, first)| {
        let steps = (vec(any::<u8>(), 80), testkit::fragments(letters.len(), 80));
        let steps = steps.prop_map(|(choices, ranges)| choices.into_iter().zip(ranges).collect());
        (Just(letters), Just(first), steps)
    })
}

proptest! {
    #![proptest_config(testkit::config(48))]

    #[test]
    fn every_method_follows_a_plain_set(
        (letters, first, steps) in scripts(),
        k in prop::sample::select(vec![0, 1, 2, 7, 1000]),
        background: bool,
    ) {
        let text = Text::new(&letters).unwrap();
        let options = every(k).background(background);
        let listed = Dictionary::from_fragments(&text, first).unwrap();
        for &method in Method::ALL {
            let first = if method == Method::Boundary { Dictionary::squares(&text).unwrap() } else { listed.clone() };
            let dynamic = Dynamic::with_builder(&first, options, move |d| Index::with_method(d, method));
            let mut dynamic = follow(dynamic.unwrap(), &letters, &first, &steps, method == Method::Approx);
            prop_assert!(method == Method::Boundary || dynamic.take_rebuild_error().is_none());
        }
        let mut refreshed = follow(Dynamic::approx(&listed, options).unwrap(), &letters, &listed, &steps, true);
        prop_assert!(refreshed.take_rebuild_error().is_none() && refreshed.rebuild().is_ok());
        prop_assert_eq!(refreshed.pending(), 0);
    }
}

fn empty_over_unary(budget: u64) -> Dictionary {
    let text = Text::new(&[b'a'; 1000]).unwrap().with_memory_budget(budget);
    Dictionary::from_fragments(&text, []).unwrap()
}

#[test]
fn opposite_updates_cancel_and_k_net_ones_rebuild() {
    let mut dynamic = Dynamic::<Index>::new(&empty_over_unary(1 << 30), every(3)).unwrap();
    for start in 0..10 {
        assert!(dynamic.insert(0..2).unwrap() && dynamic.remove(start..start + 2).unwrap());
    }
    assert_eq!((dynamic.pending(), dynamic.rebuilds()), (0, 0));
    (1..=7).for_each(|len| assert!(dynamic.insert(0..len).unwrap()));
    assert_eq!((dynamic.pending(), dynamic.rebuilds()), (1, 2));
}

#[test]
fn bad_input_changes_nothing() {
    let text = Text::from_records(["AC", "GT"]).unwrap();
    let dictionary = Dictionary::kmers(&text, 1).unwrap();
    let mut dynamic = Dynamic::<Index>::new(&dictionary, every(1)).unwrap();
    for fragment in [1..1, Range { start: 2, end: 1 }, 1..4, 4..6] {
        assert!(matches!(dynamic.insert(fragment.clone()), Err(Error::Core(_))));
        assert!(matches!(dynamic.remove(fragment), Err(Error::Core(_))));
    }
    assert_eq!((dynamic.len(), dynamic.pending(), dynamic.count_distinct(0..5)), (4, 0, 4));
    let colored = Dynamic::<Index>::new(&dictionary.both_strands().unwrap(), every(1));
    assert!(matches!(colored, Err(Error::Colors)));
}

#[test]
fn a_rebuild_past_the_budget_loses_nothing_and_a_later_one_succeeds() {
    for background in [false, true] {
        let options = every(10).background(background);
        let mut dynamic = Dynamic::<Occurrences>::new(&empty_over_unary(1 << 20), options).unwrap();
        for len in 1..=200 {
            dynamic.insert(0..len).unwrap();
            assert_eq!(dynamic.count_distinct(0..150), len.min(150) as u64);
        }
        assert!(matches!(
            dynamic.rebuild(),
            Err(Error::Rebuild(idm_core::Error::OverBudget { .. }))
        ));
        assert!(dynamic.take_rebuild_error().unwrap().to_string().contains("memory"));
        (6..=200).for_each(|len| assert!(dynamic.remove(1..len + 1).unwrap()));
        dynamic.rebuild().unwrap();
        assert_eq!((dynamic.pending(), dynamic.count_distinct(0..1000)), (0, 5));
    }
}

#[test]
fn updates_go_on_beside_a_rebuild_until_the_backlog_is_full() {
    let (permit, permits) = channel();
    permit.send(()).unwrap();
    let gated = move |dictionary: &Dictionary| {
        permits.recv().ok();
        Index::new(dictionary)
    };
    let options = every(5).background(true);
    let mut dynamic = Dynamic::with_builder(&empty_over_unary(1 << 30), options, gated).unwrap();
    (1..20).for_each(|len| assert!(dynamic.insert(0..len).unwrap()));
    // The running rebuild is absorbing this pattern.
    assert!(dynamic.remove(0..1).unwrap());
    assert_eq!((dynamic.rebuilds(), dynamic.pending(), dynamic.count_distinct(0..10)), (0, 18, 9));
    drop(permit);
    for len in 20..400 {
        dynamic.insert(0..len).unwrap();
        assert!(dynamic.pending() < 20);
    }
    assert_eq!(dynamic.count_distinct(0..1000), 398);
}

#[test]
fn a_builder_that_panics_in_the_background_is_reported() {
    let build = |dictionary: &Dictionary| {
        assert_eq!(dictionary.pattern_count()?, 0, "this builder fails on purpose");
        Index::new(dictionary)
    };
    let options = every(100).background(true);
    let mut dynamic = Dynamic::with_builder(&empty_over_unary(1 << 30), options, build).unwrap();
    dynamic.insert(0..3).unwrap();
    assert!(matches!(dynamic.rebuild(), Err(Error::WorkerStopped)));
    assert_eq!(dynamic.count_distinct(0..5), 1);
}

#[test]
fn the_current_dictionary_can_be_inspected() {
    let mut dynamic = Dynamic::<Index>::new(&empty_over_unary(1 << 30), every(100)).unwrap();
    [0..2, 5..8, 1..5].into_iter().for_each(|fragment| assert!(dynamic.insert(fragment).unwrap()));
    dynamic.remove(0..3).unwrap();
    assert_eq!([7..9, 7..10].map(|fragment| dynamic.contains(fragment).unwrap()), [true, false]);
    assert_eq!(dynamic.dictionary().unwrap().patterns().unwrap(), [0..2, 0..4]);
    assert_eq!(dynamic.try_count_distinct(0..3).unwrap(), 1);
    assert!(dynamic.contains(3..3).is_err() && dynamic.try_count_distinct(0..usize::MAX).is_err());
}
