//! The bytes of each structure at n and at 4n letters, against its bound on space.

use idm_core::{
    Approx, Boundary, Canonical, CountDistinct, Dictionary, Links, OccurrenceCounter, Occurrences,
    PathSets, Reporter, Text,
};
use store::Stored;

const LEN: usize = 1 << 12;

/// Layouts grow in steps: packed entries widen, a wavelet tree gains a level, a tree its jumps.
const STEPS: f64 = 4.0 / 3.0;
/// The growth that a bound allows from 2^12 to 2^14 letters. A size of n^1.5 would grow by 8.
const LINEAR: f64 = 4.0 * STEPS;
const N_LOG_N: f64 = LINEAR * 14.0 / 12.0;

/// Half as many patterns as letters, with lengths of every scale. On a unary text they have a
/// quadratic number of occurrences.
fn list(text: &Text) -> Dictionary {
    let fragment = |at: usize| {
        let half = text.len() / 2;
        let start = at * 7919 % half;
        start..start + 1 + ((at * 104_729 % half) >> (at % 8))
    };
    Dictionary::from_fragments(text, (0..text.len() / 2).map(fragment)).unwrap()
}

#[track_caller]
fn assert_growth(most: f64, bytes: impl Fn(&Text) -> usize) {
    for ((family, short), (_, long)) in
        testkit::families(LEN).into_iter().zip(testkit::families(4 * LEN))
    {
        let [short, long] = [short, long].map(|letters| bytes(&Text::new(&letters).unwrap()));
        assert!(short > 0 && long as f64 <= most * short as f64, "{family}: {short}, {long}");
    }
}

fn bytes<M: CountDistinct>(dictionary: Dictionary) -> usize {
    M::build(&dictionary).unwrap().bytes()
}

#[test]
fn linear_structures() {
    assert_growth(LINEAR, |text| OccurrenceCounter::new(&list(text)).unwrap().array_bytes());
    assert_growth(LINEAR, |text| Reporter::new(&list(text)).unwrap().bytes());
    assert_growth(LINEAR, |text| bytes::<Occurrences>(Dictionary::kmers(text, 4).unwrap()));
}

#[test]
fn links() {
    assert_growth(N_LOG_N, |text| bytes::<Links>(list(text)));
    assert_growth(N_LOG_N, |text| bytes::<Links>(Dictionary::substrings(text).unwrap()));
}

#[test]
fn boundary() {
    assert_growth(N_LOG_N, |text| bytes::<Boundary>(Dictionary::squares(text).unwrap()));
}

#[test]
fn approx() {
    assert_growth(N_LOG_N, |text| bytes::<Approx>(list(text)));
}

/// n²/m² is linear for m near the root of n, and nd/m for m in proportion to d.
#[test]
fn the_tradeoffs() {
    assert_growth(LINEAR, |text| {
        Canonical::with_tradeoff(&list(text), text.len().isqrt() / 2).unwrap().bytes()
    });
    assert_growth(LINEAR, |text| {
        PathSets::with_tradeoff(&list(text), text.len() / 8).unwrap().bytes()
    });
}
