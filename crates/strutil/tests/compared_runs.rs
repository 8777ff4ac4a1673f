//! Runs by direct comparison, against their definition and against those from a suffix array.

use proptest::prelude::*;
use strutil::{SuffixIndex, runs, runs_by_comparison};
use testkit::{all_ranges, all_strings, shortest_period};

/// The same letters in keys of every width, with and without the letter 0 that also pads a key.
fn respelled(text: &[u8]) -> impl Iterator<Item = Vec<u32>> {
    let respell = |(scale, least): (u32, u32)| {
        text.iter().map(|&letter| u32::from(letter - b'a') * scale + least).collect()
    };
    [(1, 0), (1, 5), (60, 0), (300, 1), (1 << 30, 0)].into_iter().map(respell)
}

#[test]
fn short_strings_have_the_runs_of_the_definition() {
    for text in all_strings(b"ab", 11).chain(all_strings(b"abc", 7)) {
        let run = |range: std::ops::Range<usize>| {
            let period = shortest_period(&text[range.clone()]);
            let is_run = !range.is_empty()
                && 2 * period <= range.len()
                && (range.start == 0 || text[range.start - 1] != text[range.start - 1 + period])
                && text.get(range.end) != Some(&text[range.end - period]);
            is_run.then_some((range, period))
        };
        let expected: Vec<_> = all_ranges(text.len()).filter_map(run).collect();
        for letters in respelled(&text) {
            let found = runs_by_comparison(&letters).unwrap();
            let found: Vec<_> = found.iter().map(|run| (run.range(), run.period())).collect();
            assert_eq!(found, expected, "{letters:?}");
        }
    }
}

#[test]
fn long_runs_and_repetitive_families_are_within_the_effort() {
    let mut texts = Vec::from(testkit::families(30_000).map(|(_, text)| text));
    let satellite = texts[3][..171].repeat(200);
    texts.push([&texts[3][..], &[b'n'; 50_000], &satellite, b"a"].concat());
    for text in texts {
        assert_eq!(runs_by_comparison(&text), Some(runs(&text, &SuffixIndex::new(&text).unwrap())));
    }
}

#[test]
fn a_text_of_costly_comparisons_is_given_up() {
    assert_eq!(runs_by_comparison(&testkit::staircase(400)), None);
    assert_eq!(runs_by_comparison(&[&[b'a'; 2000][..], b"b", &[b'a'; 1500]].concat()), None);
}

proptest! {
    #![proptest_config(testkit::config(200))]

    #[test]
    fn longer_strings_have_the_runs_of_the_suffix_array(text in testkit::texts(400)) {
        let expected = runs(&text, &SuffixIndex::new(&text).unwrap());
        for letters in respelled(&text) {
            match runs_by_comparison(&letters) {
                Some(found) => prop_assert_eq!(&found, &expected),
                None => prop_assert!(expected.iter().any(|run| run.range().len() > 64)),
            }
        }
    }
}
