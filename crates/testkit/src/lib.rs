//! What the workspace's own tests share: mostly the strings that they run on.
//! Only ever a development dependency.

use std::{env, ops::Range, process::Command};

use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
pub use strutil::hard_texts::{
    families, fibonacci, periodic, random, staircase, thue_morse, unary,
};

/// A seeded configuration, so that every run tries the same `cases`.
pub fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

/// Runs the `test` of this full `name` in a process of its own, where nothing else allocates, on three
/// threads.
pub fn alone(name: &str, test: impl FnOnce()) {
    const INSIDE: &str = "IDM_TEST_IS_ALONE";
    if env::var_os(INSIDE).is_some() {
        return test();
    }
    let mut command = Command::new(env::current_exe().expect("a test has a program"));
    command.args(["--exact", name]).env(INSIDE, "1").env("RAYON_NUM_THREADS", "3");
    let output = command.output().expect("a test can start itself");
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && printed.contains("1 passed"), "{printed}");
}

/// Every string over `alphabet` of at most `longest` letters.
pub fn all_strings(alphabet: &[u8], longest: u32) -> impl Iterator<Item = Vec<u8>> {
    let base = alphabet.len();
    (0..=longest).flat_map(move |len| {
        (0..base.pow(len)).map(move |code| {
            (0..len).map(|place| alphabet[code / base.pow(place) % base]).collect()
        })
    })
}

/// Every range inside `0..len`, the empty ones included.
pub fn all_ranges(len: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    (0..=len).flat_map(move |start| (start..=len).map(move |end| start..end))
}

/// Unary, Fibonacci, Thue-Morse, random and periodic strings of 1 to `longest` letters.
pub fn texts(longest: usize) -> impl Strategy<Value = Vec<u8>> {
    let letters = |last, len: Range<usize>| vec(b'a'..=last, len);
    // Stretches of one root at several phases, so that different runs share a Lyndon root.
    let periodic = (letters(b'b', 1..6), vec((0..6usize, 1..=longest, b'a'..=b'c'), 1..4));
    prop_oneof![
        1 => (1..=longest).prop_map(unary),
        1 => (1..=longest).prop_map(fibonacci),
        1 => (1..=longest).prop_map(thue_morse),
        1 => letters(b'b', 1..longest + 1),
        1 => letters(b'd', 1..longest + 1),
        4 => periodic.prop_map(move |(root, stretches)| {
            let stretch = |&(phase, len, gap): &(usize, usize, u8)| {
                root.iter().copied().cycle().skip(phase).take(len).chain([gap])
            };
            stretches.iter().flat_map(stretch).take(longest).collect()
        }),
    ]
}

/// Up to `most` non-empty ranges inside `0..len`, with lengths of every scale.
pub fn fragments(len: usize, most: usize) -> impl Strategy<Value = Vec<Range<usize>>> + use<> {
    let fragment = (0..len, 0..len, 0..=len.ilog2()).prop_map(move |(start, extra, shift)| {
        let size = 1 + (extra >> shift);
        let start = start % (len - size + 1);
        start..start + size
    });
    vec(fragment, 0..=most)
}

/// One of [`texts`] with up to `most` of its [`fragments`].
pub fn texts_with_fragments(
    longest: usize,
    most: usize,
) -> impl Strategy<Value = (Vec<u8>, Vec<Range<usize>>)> {
    texts(longest).prop_flat_map(move |text| {
        let fragments = fragments(text.len(), most);
        (Just(text), fragments)
    })
}

/// The shortest period of a non-empty string, by trying each.
pub fn shortest_period(text: &[u8]) -> usize {
    (1..text.len()).find(|&period| text.starts_with(&text[period..])).unwrap_or(text.len())
}

/// Where `pattern` starts in `text`, by comparing at each position.
pub fn starts_of(pattern: &[u8], text: &[u8]) -> Vec<usize> {
    (0..text.len()).filter(|&start| text[start..].starts_with(pattern)).collect()
}
