//! Bad input is a typed error, and empty input is fine.

use std::{
    ops::Range,
    sync::{Arc, Mutex},
};

use idm_core::{
    ChosenOccurrences, CountDistinct, Dictionary, DynamicApprox, Error, Index, Links, Method, Text,
};

const REVERSED: Range<usize> = Range { start: 2, end: 1 };

#[test]
fn empty_texts_and_dictionaries_answer_zero() {
    for records in [&[][..], &[""], &["", ""], &["abc"]] {
        let text = Text::from_records(records).unwrap();
        for &method in Method::ALL {
            let index = Index::with_method(&Dictionary::squares(&text).unwrap(), method).unwrap();
            assert_eq!(index.count_distinct_many(&[0..0, 0..text.len()]), [0, 0]);
        }
        let index = Index::new(&Dictionary::kmers(&text, usize::MAX).unwrap()).unwrap();
        assert_eq!(index.count_distinct(0..text.len()), 0);
    }
}

#[test]
fn bad_fragments_and_windows() {
    let text = Text::from_records(["ab", "cd"]).unwrap();
    let refusal = |fragment| Dictionary::from_fragments(&text, [0..1, fragment]).unwrap_err();
    assert!(matches!(refusal(1..1), Error::EmptyFragment(_)));
    assert!(matches!(refusal(REVERSED), Error::Reversed(_)));
    assert!(matches!(refusal(4..6), Error::OutOfRange(_)));
    for fragment in [1..4, 1..3, 2..3, 2..4] {
        assert!(matches!(refusal(fragment), Error::AcrossRecords(_)));
    }
    assert!(matches!(Dictionary::kmers(&text, 0), Err(Error::EmptyPattern)));
    assert!(matches!(Dictionary::from_strings(&text, [""]), Err(Error::EmptyPattern)));

    let letters = Dictionary::kmers(&text, 1).unwrap();
    assert!(matches!(ChosenOccurrences::new(&letters, [0..1, 0..2]), Err(Error::NotAPattern(_))));
    for &method in Method::ALL {
        let index = Index::with_method(&Dictionary::squares(&text).unwrap(), method).unwrap();
        assert!(matches!(index.try_count_distinct(REVERSED), Err(Error::Reversed(_))));
        assert!(matches!(index.try_count_distinct(0..6), Err(Error::OutOfRange(_))));
        let query = std::panic::AssertUnwindSafe(|| index.count_distinct_many(&[0..1, 0..6]));
        assert!(std::panic::catch_unwind(query).is_err(), "{method}");
    }
}

#[test]
fn a_text_past_the_limit_is_refused_before_it_is_read() {
    let record = vec![0u8; 1 << 20];
    assert!(matches!(Text::from_records(std::iter::repeat(&record)), Err(Error::TextTooLong)));
}

#[test]
fn methods_say_what_they_cannot_serve() {
    let kmers = Dictionary::kmers(&Text::new(b"ACGT").unwrap(), 2).unwrap();
    for method in [Method::Canonical, Method::PathSets] {
        assert!(matches!(Index::with_tradeoff(&kmers, method, 0), Err(Error::ZeroTradeoff)));
    }
    assert!(matches!(
        Index::with_tradeoff(&kmers, Method::Links, 2),
        Err(Error::Unsupported { .. })
    ));
    assert!(matches!(Index::with_method(&kmers, Method::Boundary), Err(Error::Unsupported { .. })));
    for &method in &Method::ALL[2..] {
        let refused = Index::with_method(&kmers.both_strands().unwrap(), method);
        assert!(matches!(refused, Err(Error::Unsupported { .. })), "{method}");
    }
    assert!(matches!("fast".parse::<Method>(), Err(Error::UnknownMethod(_))));
}

#[test]
fn a_build_past_the_budget_names_a_method_that_fits() {
    let text = Text::new(&[b'a'; 20_000]).unwrap().with_memory_budget(8 << 20);
    let dictionary = Dictionary::from_fragments(&text, (1..2000).map(|len| 0..len)).unwrap();
    for refused in [
        Index::with_method(&dictionary, Method::Occurrences),
        Index::with_tradeoff(&dictionary, Method::Canonical, 1),
    ] {
        let error = refused.unwrap_err();
        assert!(matches!(error, Error::OverBudget { alternative: Some(Method::Links), .. }));
        assert!(
            error.to_string().ends_with("past the budget of 8.0 MiB; the method links would fit")
        );
    }
    assert_eq!(Index::new(&dictionary).unwrap().count_distinct(0..20_000), 1999);

    let text = text.with_memory_budget(100_000).with_progress(|stage| panic!("{stage} began"));
    assert!(matches!(Dictionary::squares(&text), Err(Error::OverBudget { .. })));
    let refused = Index::new(&Dictionary::substrings(&text).unwrap());
    assert!(matches!(refused, Err(Error::OverBudget { alternative: None, .. })));
}

#[test]
fn structures_of_the_text_are_built_once() {
    let stages = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&stages);
    let text =
        Text::new(b"abaababa").unwrap().with_progress(move |stage| log.lock().unwrap().push(stage));
    for end in 1..4 {
        Links::build(&Dictionary::from_fragments(&text, [0..end, 1..5]).unwrap()).unwrap();
    }
    let times = |name| stages.lock().unwrap().iter().filter(|&&stage| stage == name).count();
    assert_eq!(
        ["sorting suffixes", "finding nearest repeats", "indexing links"].map(times),
        [2, 1, 3]
    );
}

#[test]
fn an_impossible_refresh_is_refused() {
    let text = Text::new(b"aaaaab").unwrap();
    let of = |strings: &[&str]| Dictionary::from_strings(&text, strings).unwrap();
    let approx = DynamicApprox::build(&of(&["ab", "aaaa"])).unwrap();
    for present in ["ab", "aaaa"] {
        assert!(matches!(
            approx.refreshed(&of(&[present]), &of(&[])),
            Err(Error::AlreadyAPattern(_))
        ));
    }
    for absent in ["b", "aaaaa"] {
        assert!(matches!(approx.refreshed(&of(&[]), &of(&[absent])), Err(Error::NotAPattern(_))));
    }
    let foreign = Dictionary::kmers(&Text::new(b"aaaaaa").unwrap(), 1).unwrap();
    assert!(matches!(approx.refreshed(&foreign, &of(&[])), Err(Error::ForeignDictionary)));
}

#[test]
fn endless_patterns_are_refused_in_bounded_memory() {
    let text = Text::new(b"ab").unwrap().with_memory_budget(1 << 20);
    // The filter hides how many there are.
    let fragments = || std::iter::repeat(0..1).filter(|_| true);
    for refused in [
        Dictionary::from_fragments(&text, fragments()),
        Dictionary::from_groups(&text, [fragments()]),
        Dictionary::from_strings(&text, fragments().map(|_| "a")),
        Dictionary::from_strings(&text, ["a".repeat(1 << 20)]),
    ] {
        assert!(matches!(refused, Err(Error::OverBudget { .. })));
    }
}

#[test]
fn substrings_are_charged_for_their_repeats_alone() {
    let index = |letters: &[u8]| {
        let text = Text::new(letters).unwrap().with_memory_budget(4 << 20);
        Index::new(&Dictionary::substrings(&text).unwrap().both_strands().unwrap())
    };
    let varied: Vec<u8> =
        (0..5_000u64).map(|at| b"AC"[(at.pow(3) % 100_003 % 2) as usize]).collect();
    let distinct = Dictionary::substrings(&Text::new(&varied).unwrap()).unwrap().pattern_count();
    assert_eq!(index(&varied).unwrap().count_distinct(0..5_000), distinct.unwrap());
    assert!(matches!(index(&[b'A'; 5_000]), Err(Error::OverBudget { .. })));
}
