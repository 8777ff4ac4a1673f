//! What a method from outside the crate gets.

use std::{collections::BTreeSet, fs, path::Path, ptr};

use idm_core::{Dictionary, Direction, Error, Extender, Text, bounded_squares, run_squares};
use proptest::prelude::*;
use rayon::prelude::*;
use testkit::{all_ranges, all_strings, shortest_period, starts_of};

use crate::oracle::{Oracle, text_of};

#[derive(Debug)]
struct Kept<const KEY: u8>(usize);

#[test]
fn the_cache_keeps_one_value_of_each_type() {
    let text = Text::new(b"abaab").unwrap();
    let failed = text.cached::<Kept<0>>(|| Err(Error::EmptyPattern));
    assert!(matches!(failed, Err(Error::EmptyPattern)));
    let outer = text.cached(|| Ok(Kept::<0>(text.cached(|| Ok(Kept::<1>(7)))?.0 + 1))).unwrap();
    assert_eq!(outer.0, 8);

    let dictionary = Dictionary::kmers(&text, 2).unwrap();
    assert!(ptr::eq(dictionary.text().cached(|| Ok(Kept::<0>(0))).unwrap(), outer));
    assert_eq!(text.cached(|| Ok(Kept::<1>(0))).unwrap().0, 7);
    assert_eq!(Text::new(b"abaab").unwrap().cached(|| Ok(Kept::<1>(0))).unwrap().0, 0);
}

#[test]
fn threads_that_race_get_one_value() {
    let text = Text::new(b"ab").unwrap();
    let barrier = std::sync::Barrier::new(4);
    let ask = |thread| {
        let build = || {
            barrier.wait();
            Ok(Kept::<0>(thread))
        };
        text.cached(build).unwrap().0
    };
    let values = std::thread::scope(|scope| {
        [0, 1, 2, 3].map(|thread| scope.spawn(move || ask(thread))).map(|one| one.join().unwrap())
    });
    assert_eq!(values, [values[0]; 4]);

    // A build that waits in `rayon` takes up other work, which asks for the same value.
    let nested = || Ok(Kept::<1>((0..1000usize).into_par_iter().sum()));
    assert!((0..64).into_par_iter().all(|_| text.cached(nested).unwrap().0 == 499_500));
}

#[test]
fn new_barriers_empty_the_cache_but_keep_the_suffixes() {
    let text = Text::new(b"abNab").unwrap();
    let segments = |text: &Text| text.cached(|| Ok(Kept::<0>(text.segments().len()))).unwrap().0;
    assert_eq!(segments(&text), 1);
    let barred = text.clone().with_barriers(|letter| letter == u32::from(b'N'));
    assert_eq!([segments(&barred), segments(&text)], [2, 1]);
    let [one, other] = [&text, &barred].map(|text| text.suffix_index(Direction::Forward).unwrap());
    assert!(ptr::eq(one, other));
}

#[test]
fn shared_parts_keep_to_the_budget() {
    let text = Text::new(&[b'a'; 1000]).unwrap().with_memory_budget(2000);
    assert!(matches!(text.suffix_index(Direction::Backward), Err(Error::OverBudget { .. })));
    assert!(matches!(text.all_runs(), Err(Error::OverBudget { .. })));
    let substrings = Dictionary::substrings(&text).unwrap();
    assert!(matches!(substrings.tree(Direction::Forward), Err(Error::OverBudget { .. })));
}

#[test]
fn the_parts_of_every_short_text() {
    for letters in all_strings(b"aN|", 6) {
        let (text, len) = (text_of(&letters), letters.len());
        let spell = |at| text.alphabet().get(text.code(at) as usize).map_or(b'|', |&one| one as u8);
        assert_eq!(Vec::from_iter((0..len).map(spell)), letters);

        let is_free = |at: usize| letters.get(at) == Some(&b'a');
        let segments = all_ranges(len).filter(|range| {
            let is_maximal = !is_free(range.start.wrapping_sub(1)) && !is_free(range.end);
            is_maximal && !range.is_empty() && range.clone().all(is_free)
        });
        assert_eq!(text.segments(), Vec::from_iter(segments));

        let period = |start: usize, end: usize| letters.get(start..end).map(shortest_period);
        let runs = all_ranges(len).filter(|range| !range.is_empty()).filter(|range| {
            let own = period(range.start, range.end);
            own <= Some(range.len() / 2)
                && own != period(range.start.wrapping_sub(1), range.end)
                && own != period(range.start, range.end + 1)
        });
        assert!(text.all_runs().unwrap().iter().map(|run| run.range()).eq(runs));

        let kmers = Dictionary::kmers(&text, 2).unwrap();
        let reversed = letters.iter().rev().copied().collect();
        for (direction, read) in [(Direction::Forward, &letters), (Direction::Backward, &reversed)]
        {
            let mut sorted = Vec::from_iter(0..len as u32);
            sorted.sort_by_key(|&start| &read[start as usize..]);
            assert_eq!(text.suffix_index(direction).unwrap().suffixes(), sorted);
            let tree = kmers.tree(direction).unwrap();
            let found = (2..=len).map(|end| end - 2).filter(|&at| tree.find(at..at + 2).is_some());
            assert_eq!(Vec::from_iter(found), starts_of(b"aa", read));
        }
    }
}

#[test]
fn run_squares_of_every_short_string() {
    for letters in all_strings(b"ab", 10).filter(|letters| !letters.is_empty()) {
        let (len, period) = (letters.len(), shortest_period(&letters));
        let induced = |prefix: usize, suffix: usize| {
            let squares = all_ranges(len)
                .filter(|square| !square.is_empty() && square.len() % (2 * period) == 0)
                .filter(|square| square.start < prefix || square.end + suffix > len);
            BTreeSet::from_iter(squares.map(|square| &letters[square])).len() as u64
        };
        assert_eq!(run_squares(len, period), induced(len, 0));
        for (prefix, suffix) in [(0, 0), (0, 1), (1, 2), (0, len), (len + 1, 1)] {
            assert_eq!(bounded_squares(len, period, prefix, suffix), induced(prefix, suffix));
        }
    }
    assert_eq!(
        [run_squares(0, 0), run_squares(9, usize::MAX), bounded_squares(9, 0, 1, 1)],
        [0; 3]
    );
    assert_eq!(bounded_squares(usize::MAX, 1, usize::MAX, 0), (usize::MAX / 2) as u64);
}

/// Privacy cannot say this of a public type, so the sources are read.
#[test]
fn the_text_knows_no_query_and_its_queries_no_dictionary() {
    fn check(path: &Path, forbidden: &[&str]) {
        if let Ok(entries) = fs::read_dir(path) {
            return entries.for_each(|entry| check(&entry.unwrap().path(), forbidden));
        }
        let source = fs::read_to_string(path).unwrap();
        for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
            assert!(!forbidden.iter().any(|name| line.contains(name)), "{path:?}: {line}");
        }
    }
    let names =
        ["Dictionary", "dictionary::", "queries::", "methods::", "internal::", "FragmentIndex"];
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (module, forbidden) in [("text", &names[..]), ("internal", &names[..4])] {
        check(&sources.join(module), forbidden);
        check(&sources.join(module).with_extension("rs"), forbidden);
    }
}

proptest! {
    #![proptest_config(testkit::config(40))]

    #[test]
    fn a_cursor_resumes_from_a_known_count((letters, fragments) in testkit::texts_with_fragments(40, 60)) {
        let oracle = Oracle::of_fragments(&letters, &fragments);
        let dictionary = Dictionary::from_fragments(&Text::new(&letters).unwrap(), fragments.clone()).unwrap();
        let extender = Extender::new(&dictionary).unwrap();
        for window in fragments {
            let known = oracle.words(&window).len() as u64;
            let (mut right, mut wrong) = (extender.resume(window.clone(), known), extender.resume(window, 0));
            while right.contract_left() && wrong.contract_left() {
                right.extend_right();
                wrong.extend_right();
                prop_assert_eq!(right.count_distinct(), oracle.words(&right.window()).len() as u64);
                prop_assert_eq!(wrong.count_distinct().wrapping_add(known), right.count_distinct());
            }
        }
    }

    #[test]
    fn the_nodes_of_the_tree_are_the_patterns((letters, fragments) in testkit::texts_with_fragments(40, 60)) {
        let text = Text::new(&letters).unwrap();
        for dictionary in [Dictionary::from_fragments(&text, fragments), Dictionary::substrings(&text)] {
            let dictionary = dictionary.unwrap();
            let tree = dictionary.tree(Direction::Forward).unwrap();
            let nodes = Vec::from_iter(tree.pattern_nodes().map(|node| tree.pattern(node)));
            prop_assert_eq!(nodes, dictionary.patterns().unwrap());
        }
    }
}
