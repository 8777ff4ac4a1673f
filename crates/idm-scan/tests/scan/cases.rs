//! Records, patterns and questions to try.

use idm_scan::{Complexity, Fraction, Measure, Question, Times};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::oracle::{Kind, MEASURES, Spec};

/// DNA of every family, with runs of `N`, reverse complements and empty records.
pub(crate) fn records(longest: usize) -> impl Strategy<Value = Vec<Vec<u8>>> {
    let gaps = vec((any::<Index>(), 1..6_usize), 0..3);
    let letters = select(vec![*b"ATCG", *b"ACGT", *b"GCTA"]);
    let record =
        (testkit::texts(longest), letters, gaps, 0..8).prop_map(|(text, letters, gaps, form)| {
            let mut record: Vec<u8> =
                text.iter().map(|&letter| letters[usize::from(letter + 3) % 4]).collect();
            if form == 0 {
                let complement = |&letter: &u8| {
                    b"TGCA"[b"ACGT".iter().position(|&other| other == letter).unwrap()]
                };
                record.truncate(record.len().div_ceil(2));
                record.extend(record.iter().rev().map(complement).collect::<Vec<_>>());
            }
            for (at, length) in gaps {
                let start = at.index(record.len());
                record[start..].iter_mut().take(length).for_each(|letter| *letter = b'N');
            }
            if form == 1 { vec![] } else { record }
        });
    vec(record, 1..4)
}

pub(crate) fn specs() -> impl Strategy<Value = Spec> {
    let string = |letters: &[u8]| vec(select(letters.to_vec()), 1..5);
    let groups = |letters: &'static [u8], are_motifs| {
        vec((any::<bool>(), string(letters)), 1..7).prop_map(move |rows| {
            let mut group = 0;
            let number = |(at, (is_new, string)): (usize, (bool, _))| {
                group += usize::from(is_new && at > 0);
                (group, string)
            };
            Kind::Groups { rows: rows.into_iter().enumerate().map(number).collect(), are_motifs }
        })
    };
    let kind = prop_oneof![
        3 => Just(Kind::Substrings),
        1 => Just(Kind::Squares),
        1 => Just(Kind::Palindromes),
        1 => Just(Kind::DnaPalindromes),
        2 => vec(string(b"AAACGTTN"), 1..8).prop_map(Kind::Strings),
        1 => groups(b"AAACGTTN", false),
        1 => groups(b"AACGTTRYSWKMBDHVNN", true),
    ];
    let lengths = prop_oneof![
        Just(1..=usize::MAX),
        (1..5_usize, 0..6_usize).prop_map(|(shortest, more)| shortest..=shortest + more),
        (1..40_usize).prop_map(|k| k..=k),
        (1..6_usize).prop_map(|shortest| shortest..=usize::MAX),
    ];
    (kind, lengths, any::<bool>(), 0..4, 0..6).prop_map(
        |(kind, lengths, both_strands, dna, rna)| Spec {
            kind,
            lengths,
            both_strands,
            is_dna: dna > 0,
            is_rna: rna == 0,
            kept: None,
        },
    )
}

/// With U for T if the case is of RNA.
pub(crate) fn transcribe(spec: &mut Spec, records: &mut [Vec<u8>]) {
    let strings: Vec<&mut Vec<u8>> = match &mut spec.kind {
        Kind::Strings(strings) => strings.iter_mut().collect(),
        Kind::Groups { rows, .. } => rows.iter_mut().map(|row| &mut row.1).collect(),
        _ => vec![],
    };
    let letters = strings.into_iter().chain(records).flatten();
    letters.filter(|letter| spec.is_rna && **letter == b'T').for_each(|letter| *letter = b'U');
}

pub(crate) fn questions(spec: &Spec) -> Vec<Question> {
    let mut all = vec![
        Question::Distinct,
        Question::Count,
        Question::Exists,
        Question::Report,
        Question::ReportDistinct,
    ];
    match spec.kind {
        Kind::Substrings => {
            let measures = [&Measure::ALL[..1], Measure::ALL];
            all.extend(
                measures.map(|some| Question::Complexity(Complexity::new(some.iter().copied()))),
            );
        }
        Kind::Strings(_) | Kind::Groups { .. } => all.push(Question::CountByPattern),
        _ => {}
    }
    all
}

/// The questions about cover and frequencies.
pub(crate) fn further_questions(spec: &Spec, times: Times) -> Vec<Question> {
    let mut all = vec![
        Question::Cover,
        Question::ReportMerged,
        Question::DistinctTimes(times),
        Question::ReportCounts,
    ];
    match spec.kind {
        Kind::Substrings if spec.lengths.start() == spec.lengths.end() && spec.kept.is_none() => {
            all.push(Question::Complexity(Complexity::new(MEASURES)));
        }
        Kind::Strings(_) | Kind::Groups { .. } => all.push(Question::DistinctByPattern(times)),
        _ => {}
    }
    all.extend(
        [Fraction::Cover, Fraction::Count, Fraction::Distinct(times)].map(Question::Fraction),
    );
    all
}

pub(crate) fn times() -> impl Strategy<Value = Times> {
    let ranges = [1..=u64::MAX, 1..=1, 1..=1, 2..=u64::MAX, 2..=2, 1..=3, 3..=5, 7..=u64::MAX];
    select(ranges.map(|range| Times::new(range).unwrap()).to_vec())
}

/// Seeded bases.
pub(crate) fn random_dna(length: usize) -> Vec<u8> {
    let mut state = 0x2545_f491_4f6c_dd1d_u64;
    let mut next = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        b"ACGT"[(state >> 62) as usize]
    };
    (0..length).map(|_| next()).collect()
}
