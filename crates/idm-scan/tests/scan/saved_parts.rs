//! What the parts of an index file hold: filters, searched patterns, and a made-up record.

use std::sync::Arc;

use idm_core::{CountDistinct, Method, SavedIndex};
use idm_scan::filter::{Filter, PackedRecords, Role, Rule};
use idm_scan::{
    Alphabet, Budget, Error, Job, Patterns, Question, Saved, Scanner, Shelf, Tiling, Window,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::cases::{further_questions, questions, random_dna, records, specs, times, transcribe};
use crate::drive::{ask, keep, on_every_route, positive, reverse_complement};
use crate::oracle::{Kind, Spec};
use crate::routes::{job, windows_in};
use crate::shelves::on_strand;

fn pack(records: &[Vec<u8>], alphabet: Alphabet) -> Arc<PackedRecords> {
    let mut packed = PackedRecords::new(alphabet);
    for record in records {
        packed.begin_record();
        packed.push(record);
    }
    Arc::new(packed)
}

/// Keeps the patterns that occur once or twice in the reference, in the oracle and in the filter.
fn keep_rare(spec: &mut Spec, reference: &[Vec<u8>]) -> Filter {
    let rare = spec.counts_in(reference).into_iter().filter(|&(_, count)| count <= 2);
    spec.kept = Some(rare.map(|(class, _)| class).collect());
    let rule = Rule::new(&spec.patterns(), spec.alphabet()).unwrap().with_counts(1..=2).unwrap();
    rule.hold_references(&[(Role::In, pack(reference, spec.alphabet()))]).unwrap()
}

fn save(shelf: &Shelf) -> Vec<u8> {
    let mut file = Vec::new();
    shelf.save(&mut file, &[]).unwrap();
    file
}

fn shelf_of(saved: &Saved, question: Question) -> Shelf {
    Scanner::new(saved.job(question)).unwrap().shelf_of_saved(saved)
}

fn is_generated(spec: &Spec) -> bool {
    !matches!(spec.kind, Kind::Strings(_) | Kind::Groups { .. })
}

proptest! {
    #![proptest_config(testkit::config(50))]

    #[test]
    fn a_file_answers_every_question_without_its_reference(
        (mut spec, times) in (specs(), times()),
        (mut records, mut reference) in (records(30), records(30)),
        picks in vec(any::<[Index; 3]>(), 1..8),
        part in prop_oneof![1..60_usize, Just(1000)],
    ) {
        transcribe(&mut spec, &mut records);
        transcribe(&mut spec, &mut reference);
        let mut job = job(&spec, &Question::Distinct).with_piece_length(positive(part));
        if is_generated(&spec) {
            job = job.with_filter(keep_rare(&mut spec, &reference));
        }
        let first = save(&Scanner::new(job).unwrap().shelf_of_packed(pack(&records, spec.alphabet())));
        let first = Saved::from_bytes(&first).unwrap();
        let again = Saved::from_bytes(&save(&shelf_of(&first, Question::Distinct))).unwrap();
        prop_assert_eq!((again.job(Question::Distinct).has_filter(), again.verify().unwrap()), (is_generated(&spec), true));
        let windows = windows_in(&records, &picks);
        for question in [&questions(&spec)[..5], &further_questions(&spec, times)].concat() {
            let expected: Vec<_> = windows.iter().map(|one| spec.answer(&question, &records[one.record()], one.range())).collect();
            for job in on_every_route(&first.job(question.clone())) {
                prop_assert_eq!(&ask(&mut Scanner::new(job).unwrap().shelf_of_saved(&first), &records, &windows).unwrap(), &expected);
            }
            prop_assert_eq!(&ask(&mut shelf_of(&again, question), &records, &windows).unwrap(), &expected);
        }
    }
}

#[test]
fn a_filter_judges_the_minus_strand_only_if_it_holds_its_references() {
    let records = [random_dna(300)];
    let reference = [reverse_complement(&records[0][40..200], false)];
    let mut spec = Spec { lengths: 6..=6, ..Spec::new(Kind::Substrings) };
    let job = job(&spec, &Question::Distinct).with_filter(keep_rare(&mut spec, &reference));
    let windows = [false, true].map(|is_minus| Window::new(0, 20..150).on_minus_strand(is_minus));
    let oracle = |letters: &[u8], range| spec.answer(&Question::Distinct, letters, range);
    let mut shelf = Scanner::new(job.clone()).unwrap().shelf(keep(&records));
    let expected = windows.map(|window| on_strand(window, &records[0], false, oracle));
    assert_eq!(ask(&mut shelf, &records, &windows).unwrap(), expected);
    assert!(expected[1].counts[0] > 100 && expected[0].counts[0] < 50);

    let saved = Saved::from_bytes(&save(&shelf)).unwrap();
    let rule = Rule::new(&spec.patterns(), spec.alphabet()).unwrap();
    let own = rule.hold_input(pack(&records, spec.alphabet())).unwrap().finish().unwrap();
    let of_file = Scanner::new(saved.job(Question::Count)).unwrap();
    for (mut shelf, windows) in [
        (Scanner::new(job.with_filter(own)).unwrap().shelf(keep(&records)), &windows[..]),
        (of_file.shelf_of_saved(&saved), &windows[..]),
        (of_file.shelf(keep(&records)), &windows[..1]),
    ] {
        assert!(matches!(shelf.values(windows), Err(Error::Unsupported(_))));
    }
    assert!(of_file.stream(Tiling::WHOLE).unwrap_err().is_unsupported());
}

#[test]
fn damaged_marks_fail_only_the_questions_that_need_them() {
    let records = [random_dna(20_000)];
    let mut spec = Spec { lengths: 9..=9, ..Spec::new(Kind::Substrings) };
    let filter = keep_rare(&mut spec, &[records[0][..100].to_vec()]);
    let scanner = Scanner::new(job(&spec, &Question::Distinct).with_filter(filter)).unwrap();
    let mut file = save(&scanner.shelf(keep(&records)));
    let in_marks = file.len() - 2000;
    file[in_marks] ^= 1;
    let (saved, windows) = (Saved::from_bytes(&file).unwrap(), [Window::new(0, 0..50)]);
    assert_eq!(saved.format_version(), 3);
    let answers = ask(&mut shelf_of(&saved, Question::Distinct), &records, &windows).unwrap();
    assert_eq!(answers[0].counts, [42]);
    let error = shelf_of(&saved, Question::Cover).values(&windows).unwrap_err();
    assert!(error.to_string().contains("damaged") && saved.verify().is_err());
}

#[test]
fn given_strings_in_a_long_text_are_saved_without_sorting_it() {
    let records: Vec<_> = random_dna(90_000).chunks(50_000).map(Vec::from).collect();
    let spec = Spec::new(Kind::Strings(vec![b"GATC".into(), b"ACGTAC".into(), b"TTT".into()]));
    let scanner = Scanner::new(job(&spec, &Question::Distinct)).unwrap();
    let saved = Saved::from_bytes(&save(&scanner.shelf(keep(&records)))).unwrap();
    assert_eq!((scanner.work()[0].method(), saved.format_version()), ("hit counter", 3));
    let windows: Vec<_> = (0..8).map(|at| Window::new(at % 2, 900 * at..950 * at)).collect();
    for question in [Question::Distinct, Question::Count] {
        let answer = |one: &Window| {
            spec.answer(&question, &records[one.record()][one.range()], 0..one.range().len())
        };
        let expected: Vec<_> = windows.iter().map(answer).collect();
        assert_eq!(ask(&mut shelf_of(&saved, question), &records, &windows).unwrap(), expected);
    }
}

fn save_records(job: Job, records: &[Vec<u32>]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut saver = Scanner::new(job).unwrap().saver(&mut file).unwrap();
    for record in records {
        saver.begin_record().unwrap();
        saver.push(record).unwrap();
    }
    saver.finish(b"notes").unwrap();
    file
}

/// Compares the file of a search with the single index that a named method gives.
fn assert_opens_as_one_index(
    patterns: Patterns,
    alphabet: Alphabet,
    method: Method,
    records: &[Vec<u32>],
) {
    let job = Job::new(patterns, Question::Distinct).with_alphabet(alphabet);
    let [searched, sorted] = [job.clone(), job.with_method(method, None)]
        .map(|job| SavedIndex::from_bytes(save_records(job, records)).unwrap());
    assert_eq!((searched.format_version(), sorted.format_version()), (3, 1));
    assert_eq!(searched.metadata(), b"notes");
    let [found, expected] = [searched, sorted].map(|saved| {
        let length = saved.dictionary().text().len();
        let windows: Vec<_> = (0..200).map(|at| at * at..length.min(2 * at * at + 9)).collect();
        let counts = saved.index().unwrap().count_distinct_many(&windows);
        (length, saved.dictionary().patterns().unwrap(), counts)
    });
    assert!(found == expected && expected.2.iter().any(|&count| count > 0));
}

/// A long record with some `N`s, an empty one and a short one, with `thymine` for each `T`.
fn long_records(thymine: u32) -> Vec<Vec<u32>> {
    let mut letters = random_dna(67_000);
    letters[500..510].fill(b'N');
    let widen = |&letter: &u8| if letter == b'T' { thymine } else { letter.into() };
    [&letters[..60_000], &[], &letters[60_000..]].map(|it| it.iter().map(widen).collect()).into()
}

#[test]
fn a_searched_part_opens_as_one_index() {
    let (dna, rna) = (Alphabet::DNA, Alphabet::DNA.with_uracil(true));
    let strings = Patterns::strings(["GATC", "GGA", "ANN", "NNC", "TT", "CCCCCCCCCCCCCA"]).unwrap();
    for (patterns, alphabet, thymine) in [
        (strings.clone().with_lengths(3..), dna, b'T'.into()),
        (strings.clone().both_strands(), dna, b'T'.into()),
        (strings.both_strands(), rna, b'U'.into()),
        (Patterns::squares().with_lengths(4..=8), dna, b'T'.into()),
        (Patterns::palindromes(), Alphabet::ANY, 1000),
        (Patterns::dna_palindromes(), rna, b'U'.into()),
    ] {
        assert_opens_as_one_index(patterns, alphabet, Method::Occurrences, &long_records(thymine));
    }
    // There are too many occurrences to list, so the part is an index.
    let unary = [vec![b'A'.into(); 67_000]];
    assert_opens_as_one_index(Patterns::palindromes(), dna, Method::Links, &unary);
}

#[test]
fn a_searched_part_of_packed_strings_opens_as_one_index() {
    for (thymine, other_lengths) in [(b'T'.into(), 1), (b'!'.into(), 3), (1000, 1)] {
        let records = long_records(thymine);
        let string = |at: usize| &records[0][600 + at..660 + at + at % other_lengths];
        let patterns = Patterns::strings((0..18_000).map(string)).unwrap();
        assert_opens_as_one_index(patterns, Alphabet::ANY, Method::Occurrences, &records);
    }
}

#[test]
fn other_bundles_do_not_open_as_one_index() {
    let strings = || Patterns::strings(["GATC"]).unwrap();
    let job = |patterns| Job::new(patterns, Question::Distinct).with_alphabet(Alphabet::DNA);
    for job in [
        job(strings()).with_piece_length(positive(1000)),
        job(strings().with_mismatches(1).unwrap()),
        job(Patterns::groups([("site", "GATC")]).unwrap()),
    ] {
        let file = save_records(job, &long_records(b'T'.into()));
        assert!(SavedIndex::from_bytes(file).unwrap_err().to_string().contains("in parts"));
    }
}

#[test]
fn a_part_that_proves_too_large_is_halved() {
    let records: Vec<_> = random_dna(60_000).chunks(30).map(Vec::from).collect();
    let job = Job::new(Patterns::palindromes(), Question::Distinct).with_alphabet(Alphabet::DNA);
    let tight = job.clone().with_piece_length(positive(1 << 20)).with_memory_budget(1 << 20);
    let saved =
        Saved::from_bytes(&save(&Scanner::new(tight).unwrap().shelf(keep(&records)))).unwrap();
    assert!(saved.part_count() > 2);
    let windows: Vec<_> = (0..records.len()).map(|record| Window::new(record, 0..30)).collect();
    let expected = Scanner::new(job).unwrap().shelf(keep(&records)).values(&windows).unwrap();
    assert_eq!(shelf_of(&saved, Question::Distinct).values(&windows).unwrap(), expected);
}

/// An earlier release ended a part of RNA that held no `U` with a record of one. This file is never
/// written again.
#[test]
fn a_part_with_a_made_up_record_still_opens() {
    let file = include_bytes!("../fixtures/made-up-record.idm");
    let last = store::Bundle::from_bytes(file).unwrap().archive(1).unwrap();
    let last = SavedIndex::from_archive(last).unwrap();
    assert!(last.dictionary().text().alphabet().contains(&b'U'.into()));

    let saved = Saved::from_bytes(file).unwrap();
    let records = [b"ACGU".repeat(5), b"ACGGA".repeat(200), b"ACGGA".repeat(20)];
    assert!(saved.lengths().eq(records.iter().map(Vec::len)));
    let spec =
        Spec { lengths: 2..=2, both_strands: true, is_rna: true, ..Spec::new(Kind::Substrings) };
    let windows = [Window::new(0, 0..20), Window::new(1, 990..1000), Window::new(2, 96..100)];
    for question in [Question::Distinct, Question::Count, Question::Report] {
        let answer = |one: Window| spec.answer(&question, &records[one.record()], one.range());
        let expected = windows.map(answer);
        assert_eq!(ask(&mut shelf_of(&saved, question), &records, &windows).unwrap(), expected);
    }
}

#[test]
fn only_what_is_built_from_a_file_is_charged() {
    let text = idm_core::Text::new(&random_dna(5000)).unwrap();
    let (dictionary, mut file) = (idm_core::Dictionary::squares(&text).unwrap(), Vec::new());
    idm_core::Index::new(&dictionary).unwrap().write_to(&mut file, &[]).unwrap();
    let (saved, budget) = (Saved::from_bytes(&file).unwrap(), Budget::new(1 << 30));
    for (question, is_built) in [(Question::Distinct, false), (Question::Count, true)] {
        let scanner = Scanner::new(saved.job(question).with_budget(budget.clone())).unwrap();
        let mut shelf = scanner.shelf_of_saved(&saved);
        let before = budget.used();
        shelf.index_record(0).unwrap();
        assert_eq!(budget.used() - before >= scanner.work()[0].bytes(), is_built);
    }
    assert_eq!(budget.used(), 0);
}
