//! Pattern search, backward extension and Lyndon words, each against its definition.

use proptest::prelude::*;
use strutil::{BackwardIndex, Error, SuffixIndex};
use testkit::{all_ranges, all_strings};

fn check_search(text: &[u8], patterns: impl Iterator<Item = Vec<u8>>) {
    let index = SuffixIndex::new(text).unwrap();
    for pattern in patterns {
        let suffixes = || (0..text.len()).map(|start| &text[start..]);
        let less = suffixes().filter(|&suffix| suffix < &pattern[..]).count();
        let matching = suffixes().filter(|suffix| suffix.starts_with(&pattern)).count();
        assert_eq!(index.search(text, &pattern), less..less + matching);
    }
}

fn check_backward(text: &[u8]) {
    let index = BackwardIndex::new(text).unwrap();
    for ends in all_ranges(text.len()) {
        let (one, other) = (&text[..ends.start], &text[..ends.end]);
        let expected = (0..=one.len()).rfind(|len| other.ends_with(&one[one.len() - len..]));
        assert_eq!(Some(index.common_extension(ends.start, ends.end)), expected);
        assert_eq!(Some(index.common_extension(ends.end, ends.start)), expected);
    }
}

fn check_lyndon(text: &[u8]) {
    let is_lyndon = |word: &[u8]| !word.is_empty() && (1..word.len()).all(|at| word < &word[at..]);
    let longest = |at: usize| (1..=text.len() - at).rfind(|len| is_lyndon(&text[at..at + len]));
    let expected: Vec<u32> = (0..text.len()).map(|at| longest(at).unwrap() as u32).collect();
    assert_eq!(strutil::lyndon_array(&SuffixIndex::new(text).unwrap()), expected);

    let factors: Vec<_> = strutil::lyndon_factors(text).collect();
    assert!(factors.iter().cloned().flatten().eq(0..text.len()));
    let words = || factors.iter().map(|factor| &text[factor.clone()]);
    assert!(words().all(is_lyndon) && words().rev().is_sorted());
}

#[test]
fn every_short_string() {
    for text in all_strings(b"bd", 9).chain(all_strings(b"bcd", 5)) {
        check_search(&text, all_strings(b"abcde", 2).chain(all_strings(b"bd", 6)));
        check_backward(&text);
        check_lyndon(&text);
    }
}

#[test]
fn wide_letters_are_searched_by_their_codes() {
    let text: Vec<char> = "να 𝄞να 𝄞".chars().collect();
    let index = SuffixIndex::new(&text).unwrap();
    assert_eq!(index.suffixes()[index.search(&text, &[' ', '𝄞'])], [6, 2]);
}

#[test]
fn bad_input_is_a_typed_error() {
    assert_eq!(SuffixIndex::new(b"ab").unwrap().try_search(b"abc", b"a"), Err(Error::ForeignText));
    let backward = BackwardIndex::new(b"ab").unwrap();
    assert_eq!(backward.try_common_extension(1, 3), Err(Error::OutOfRange(3)));
}

proptest! {
    #![proptest_config(testkit::config(60))]

    #[test]
    fn fragments_and_near_misses_are_searched((text, fragments) in testkit::texts_with_fragments(600, 20)) {
        let tails = ["", "A", "a", "b", "z"].map(str::as_bytes);
        let patterns = fragments.into_iter().flat_map(|at| tails.map(|tail| [&text[at.clone()], tail].concat()));
        check_search(&text, patterns);
    }

    #[test]
    fn structured_strings(text in testkit::texts(100)) {
        check_backward(&text);
        check_lyndon(&text);
    }
}
