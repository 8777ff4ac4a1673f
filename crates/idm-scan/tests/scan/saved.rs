//! Index files answer as the letters do, in one part or in many.

use std::sync::Arc;

use idm_core::{CountDistinct, Dictionary, Index, Method, SavedIndex, Text};
use idm_scan::{Alphabet, Job, Patterns, Question, Route, Saved, Scanner, Values, Window};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::cases::{questions, random_dna, records, specs, transcribe};
use crate::drive::{ask, keep, on_every_route, positive};
use crate::routes::windows_in;

fn save(job: Job, records: &[Vec<u8>]) -> Vec<u8> {
    let mut file = Vec::new();
    Scanner::new(job).unwrap().shelf(keep(records)).save(&mut file, b"notes").unwrap();
    file
}

fn values(
    saved: &Saved,
    question: Question,
    windows: &[Window],
) -> Result<Values, idm_scan::Error> {
    Scanner::new(saved.job(question))?.shelf_of_saved(saved).values(windows)
}

proptest! {
    #![proptest_config(testkit::config(120))]

    #[test]
    fn a_file_agrees_with_the_oracle(
        mut spec in specs(),
        mut records in records(40),
        picks in vec(any::<[proptest::sample::Index; 3]>(), 1..10),
        part in prop_oneof![1..60_usize, Just(1000)],
    ) {
        transcribe(&mut spec, &mut records);
        let job = Job::new(spec.patterns(), Question::Distinct).with_alphabet(spec.alphabet());
        let saved = Saved::from_bytes(&save(job.with_piece_length(positive(part)), &records)).unwrap();
        prop_assert_eq!((saved.metadata(), saved.patterns(), saved.verify().unwrap()), (&b"notes"[..], &spec.patterns(), true));
        let windows = windows_in(&records, &picks);
        for question in questions(&spec) {
            let expected: Vec<_> = windows.iter().map(|one| spec.answer(&question, &records[one.record()], one.range())).collect();
            for job in on_every_route(&saved.job(question)) {
                prop_assert_eq!(&ask(&mut Scanner::new(job).unwrap().shelf_of_saved(&saved), &records, &windows).unwrap(), &expected);
            }
        }
    }
}

#[test]
fn a_damaged_part_fails_only_its_own_records() {
    let records = [random_dna(3000), random_dna(20), random_dna(30), random_dna(2000)];
    let mut file = save(
        Job::new(Patterns::kmers(1), Question::Distinct).with_piece_length(positive(100)),
        &records,
    );
    file[1000] ^= 1;
    let saved = Saved::from_bytes(&file).unwrap();
    assert_eq!((saved.format_version(), saved.part_count()), (2, 3));
    for question in [Question::Distinct, Question::Count] {
        assert!(
            values(&saved, question, &[Window::new(0, 0..9)])
                .unwrap_err()
                .to_string()
                .contains("damaged")
        );
    }
    assert_eq!(
        values(&saved, Question::Distinct, &[Window::new(3, 0..999)]).unwrap(),
        Values::Counts(vec![4])
    );
    assert!(saved.verify().is_err());
}

#[test]
fn a_few_windows_of_a_file_need_no_index() {
    let saved = Saved::from_bytes(&save(
        Job::new(Patterns::squares(), Question::Distinct),
        &[random_dna(9000)],
    ))
    .unwrap();
    let scanner = Scanner::new(saved.job(Question::Count)).unwrap();
    scanner.shelf_of_saved(&saved).values(&[Window::new(0, 100..300)]).unwrap();
    assert_eq!(
        scanner.work().iter().map(|work| (work.route(), work.letters())).collect::<Vec<_>>(),
        [(Route::Direct, 200)]
    );
}

#[test]
fn files_of_one_index_pass_between_the_crates() {
    let records = [b"abaab".to_vec(), b"bbab".to_vec()];
    let ours = save(Job::new(Patterns::kmers(2), Question::Distinct), &records);
    assert_eq!(SavedIndex::from_bytes(ours).unwrap().index().unwrap().count_distinct(0..5), 3);

    let mut theirs = Vec::new();
    let dictionary =
        Dictionary::from_fragments(&Text::from_records(&records).unwrap(), [0..2, 1..2]).unwrap();
    Index::with_method(&dictionary, Method::Links)
        .unwrap()
        .write_to(&mut theirs, b"notes")
        .unwrap();
    let (theirs, mut again) = (Saved::from_bytes(&theirs).unwrap(), Vec::new());
    Scanner::new(theirs.job(Question::Distinct))
        .unwrap()
        .shelf_of_saved(&theirs)
        .save(&mut again, b"notes")
        .unwrap();
    for saved in [theirs, Saved::from_bytes(&again).unwrap()] {
        assert_eq!((saved.metadata(), saved.method()), (&b"notes"[..], Method::Links));
        let windows = [Window::new(1, 0..4), Window::new(1, 0..3)];
        assert_eq!(
            values(&saved, Question::Distinct, &windows).unwrap(),
            Values::Counts(vec![2, 1])
        );
        assert_eq!(values(&saved, Question::Count, &windows).unwrap(), Values::Counts(vec![4, 2]));
    }
}

#[test]
fn the_parts_of_a_file_make_one_dictionary() {
    let job = Job::new(Patterns::kmers(2), Question::Distinct).with_alphabet(Alphabet::DNA);
    let records = [b"ACNGT".to_vec(), b"TTAC".to_vec()];
    let saved =
        Saved::from_bytes(&save(job.clone().with_piece_length(positive(2)), &records)).unwrap();
    let scanner = Scanner::new(job).unwrap();
    for shelf in [scanner.shelf_of_saved(&saved), scanner.shelf(Arc::clone(&keep(&records)))] {
        assert_eq!(shelf.dictionary().unwrap().patterns().unwrap(), [0..2, 3..5, 7..9, 6..8]);
    }
}
