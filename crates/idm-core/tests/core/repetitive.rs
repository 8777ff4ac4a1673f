//! `approx` and `boundary` on thousands of letters, with nested runs and long roots.

use std::{collections::BTreeSet, ops::Range};

use idm_core::{Approx, Boundary, CountDistinct, Dictionary, DynamicApprox, Text};
use proptest::{collection::vec, prelude::*};

const LEN: usize = 3000;

fn repeated(root: &[u8], phase: usize, len: usize) -> Vec<u8> {
    root.iter().copied().cycle().skip(phase).take(len).collect()
}

/// Each level repeats the one below, and adds a letter that ends its run.
fn nested(exponents: &[usize]) -> Vec<u8> {
    let levels = exponents.iter().zip(b'b'..);
    let root =
        levels.fold(vec![b'a'], |root, (&times, end)| [root.repeat(times), vec![end]].concat());
    repeated(&root, 0, LEN)
}

/// Three runs of one root, at different phases.
fn thrice(root: &[u8]) -> Vec<u8> {
    [(0, 1400), (7, 900), (root.len() / 2, 698)]
        .map(|(phase, len)| repeated(root, phase, len))
        .join(&b'z')
}

/// The starts of each pattern, by comparing at each position.
struct Occurring(Vec<(usize, Vec<usize>)>);

impl Occurring {
    fn of(letters: &[u8], words: BTreeSet<&[u8]>) -> Self {
        Self(
            words.into_iter().map(|word| (word.len(), testkit::starts_of(word, letters))).collect(),
        )
    }

    fn inside(&self, window: &Range<usize>) -> Vec<bool> {
        let occurs = |(len, starts): &(usize, Vec<usize>)| {
            let first = starts.get(starts.partition_point(|&start| start < window.start));
            first.is_some_and(|start| start + len <= window.end)
        };
        self.0.iter().map(occurs).collect()
    }

    fn count(&self, window: &Range<usize>) -> u64 {
        self.inside(window).into_iter().map(u64::from).sum()
    }
}

fn squares(letters: &[u8]) -> BTreeSet<&[u8]> {
    let mut squares = BTreeSet::new();
    for half in 1..=letters.len() / 2 {
        let mut matched = 0;
        for at in half..letters.len() {
            matched = if letters[at] == letters[at - half] { matched + 1 } else { 0 };
            // After `half` squares in a row, the next ones repeat them.
            if (half..2 * half).contains(&matched) {
                squares.insert(&letters[at + 1 - 2 * half..=at]);
            }
        }
    }
    squares
}

/// Ranges of every scale, spread over the text.
fn spread(count: usize, step: usize) -> Vec<Range<usize>> {
    let range = |at: usize| {
        let len = 1 + ((at * step % LEN) >> (at % 7));
        let start = at * 7919 % (LEN - len + 1);
        start..start + len
    };
    (0..count).map(range).collect()
}

fn check_boundary(letters: &[u8], windows: &[Range<usize>]) {
    let boundary =
        Boundary::build(&Dictionary::squares(&Text::new(letters).unwrap()).unwrap()).unwrap();
    let squares = Occurring::of(letters, squares(letters));
    for (window, batched) in windows.iter().zip(boundary.count_distinct_many(windows)) {
        let answers = [boundary.count_distinct(window.clone()), batched];
        assert_eq!(answers, [squares.count(window); 2], "{window:?}");
    }
}

/// Returns how many windows had a pattern in neither their basic prefix nor their basic suffix.
fn check_approx(letters: &[u8], patterns: &[Range<usize>], windows: &[Range<usize>]) -> usize {
    let dictionary =
        Dictionary::from_fragments(&Text::new(letters).unwrap(), patterns.to_vec()).unwrap();
    let (approx, dynamic) =
        (Approx::build(&dictionary).unwrap(), DynamicApprox::build(&dictionary).unwrap());
    let occurring =
        Occurring::of(letters, patterns.iter().map(|pattern| &letters[pattern.clone()]).collect());
    // Only a window that just holds a pattern can have it in neither part.
    let around = patterns
        .iter()
        .map(|pattern| pattern.start.saturating_sub(pattern.len() / 40)..LEN.min(pattern.end + 2));
    let mut with_middle = 0;
    for window in windows.iter().cloned().chain(around) {
        let lengths = (1..).map(|power| (10.0f64 / 9.0).powi(power) as usize);
        let basic = lengths.take_while(|&basic| basic <= window.len()).last().unwrap();
        let parts = [window.start..window.start + basic, window.end - basic..window.end];
        let [prefix, suffix] = parts.each_ref().map(|part| occurring.inside(part));
        let either = prefix.iter().zip(&suffix).filter(|&(&one, &other)| one || other).count();
        let middle = occurring.count(&window) - either as u64;
        let expected = if basic == window.len() {
            [0, 0, occurring.count(&window)]
        } else {
            [occurring.count(&parts[0]), occurring.count(&parts[1]), middle]
        };
        let found =
            [approx.estimate(window.clone()).parts(), dynamic.estimate(window.clone()).parts()];
        assert_eq!(found, [expected; 2], "{window:?}");
        with_middle += usize::from(middle > 0);
    }
    with_middle
}

fn families() -> [Vec<u8>; 7] {
    [
        nested(&[5, 4, 5, 4]),
        nested(&[40, 9]),
        thrice(&testkit::fibonacci(89)),
        thrice(&testkit::thue_morse(211)),
        testkit::fibonacci(LEN),
        testkit::thue_morse(LEN),
        vec![b'a'; LEN],
    ]
}

#[test]
fn boundary_on_long_repetitive_texts() {
    families().iter().for_each(|letters| check_boundary(letters, &spread(1500, 104_729)));
}

#[test]
fn approx_on_long_repetitive_texts() {
    for letters in families() {
        assert!(check_approx(&letters, &spread(600, 15_485_863), &spread(600, 104_729)) > 100);
    }
}

proptest! {
    #![proptest_config(testkit::config(8))]

    #[test]
    fn both_on_random_roots_and_nestings(
        letters in prop_oneof![
            vec(b'a'..=b'b', 6..170).prop_map(|root| thrice(&root)),
            vec(2..7usize, 2..5).prop_map(|exponents| nested(&exponents)),
        ],
        patterns in testkit::fragments(LEN, 400),
        windows in testkit::fragments(LEN, 400),
    ) {
        check_boundary(&letters, &windows);
        check_approx(&letters, &patterns, &windows);
    }
}
