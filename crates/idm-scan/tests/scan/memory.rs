//! The budget against the peaks that the allocator sees, on every route.

use std::alloc::System;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use idm_scan::{
    Alphabet, Budget, Error, Job, Occurrence, Patterns, Question, Records, Route, Scanner, Shelf,
    Stream, Tiling, Times, Values, Window,
};
use peakmem_alloc::{INSTRUMENTED_SYSTEM, PeakMemAlloc, PeakMemAllocTrait};

use crate::cases::random_dna;
use crate::drive::{keep, on_every_route, tiles};

#[global_allocator]
static ALLOCATOR: &PeakMemAlloc<System> = &INSTRUMENTED_SYSTEM;

/// The allocator also counts the spare capacity of a growing vector, whose pages are never touched.
const TOLERANCE: f64 = 1.25;

/// All answers of a run in their order, in constant space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Digest(u64);

impl Digest {
    fn add(&mut self, number: u64) {
        self.0 = (self.0 ^ number).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) ^ 1;
    }

    fn add_values(&mut self, values: &Values) {
        let Values::Counts(counts) = values else { panic!("no measure is asked") };
        counts.iter().for_each(|&count| self.add(count));
    }

    fn add_occurrence(&mut self, occurrence: &Occurrence<'_>) -> Result<(), Error> {
        self.add(((occurrence.range().start as u64) << 32) | occurrence.range().end as u64);
        Ok(())
    }
}

fn streamed(job: Job, tiling: Tiling, records: &[Vec<u8>]) -> Result<Digest, Error> {
    let (mut stream, mut digest) = (Scanner::new(job)?.stream(tiling)?, Digest::default());
    let mut drain = |stream: &mut Stream| {
        while let Some(batch) = stream.next_batch()? {
            digest.add_values(batch.values());
            batch.list(|_, _, occurrence| digest.add_occurrence(&occurrence))?;
        }
        Ok::<_, Error>(())
    };
    for record in records {
        stream.begin_record("name");
        drain(&mut stream)?;
        for letters in record.chunks(1 << 14) {
            stream.push(letters)?;
            drain(&mut stream)?;
        }
    }
    stream.end();
    drain(&mut stream)?;
    Ok(digest)
}

fn shelved(shelf: &mut Shelf, windows: &[Window]) -> Result<Digest, Error> {
    let mut digest = Digest::default();
    for windows in windows.chunks(shelf.rows_at_once()) {
        shelf.announce(windows);
        digest.add_values(&shelf.values(windows)?);
        shelf.list(windows, |_, occurrence| digest.add_occurrence(&occurrence))?;
    }
    Ok(digest)
}

/// Checks that `run` stays within the budget and gives all of it back, and that a refusal speaks of
/// the whole. `None` if it is refused.
fn within<T>(what: &str, bytes: u64, run: impl FnOnce(&Budget) -> Result<T, Error>) -> Option<T> {
    let budget = Budget::new(bytes);
    ALLOCATOR.reset_peak_memory();
    let outcome = run(&budget);
    let peak = ALLOCATOR.get_peak_memory();
    assert!(peak as f64 <= TOLERANCE * bytes as f64, "{what} took {peak} bytes of {bytes}");
    match outcome {
        Ok(result) => {
            assert_eq!(budget.used(), 0, "{what}");
            Some(result)
        }
        Err(error) => {
            let shortfall = error.shortfall().unwrap_or_else(|| panic!("{what}: {error}"));
            assert!(shortfall.budget() == bytes && shortfall.needed() > bytes, "{what}: {error}");
            None
        }
    }
}

fn on_dna(patterns: Patterns, question: Question) -> Job {
    Job::new(patterns, question).with_alphabet(Alphabet::DNA)
}

fn jobs() -> Vec<Job> {
    let loose = || Patterns::strings([b"ANN", b"NCN"]).unwrap().with_wildcards().unwrap();
    vec![
        on_dna(Patterns::kmers(21).both_strands(), Question::Distinct),
        on_dna(Patterns::substrings().with_lengths(4..=9), Question::Distinct),
        on_dna(Patterns::palindromes(), Question::Distinct),
        on_dna(loose(), Question::Count),
        on_dna(loose(), Question::Cover),
        on_dna(Patterns::kmers(5), Question::DistinctTimes(Times::new(1..=1).unwrap())),
        on_dna(loose(), Question::ReportDistinct),
    ]
}

fn chromosomes(count: usize, length: usize) -> Vec<Vec<u8>> {
    random_dna(count * length).chunks(length).map(Vec::from).collect()
}

/// Each on another record than the one before.
fn alternating(records: &[Vec<u8>], count: usize, length: usize) -> Vec<Window> {
    let window = |at: usize| {
        let record = at % records.len();
        let start = at * 7919 % (records[record].len() - length);
        Window::new(record, start..start + length - at % 97)
    };
    (0..count).map(window).collect()
}

#[test]
fn streams_and_shelves_stay_within_the_budget() {
    testkit::alone("memory::streams_and_shelves_stay_within_the_budget", || {
        let records = chromosomes(4, 15_000);
        let (kept, windows) = (keep(&records), alternating(&records, 400, 1500));
        let tiling = tiles(2000, 500);
        let shelf = |job| shelved(&mut Scanner::new(job)?.shelf(kept.clone()), &windows);
        let mut refusals = 0;
        for plain in jobs() {
            let expected = [streamed(plain.clone(), tiling, &records), shelf(plain.clone())];
            for (route, job) in on_every_route(&plain).enumerate() {
                for bytes in [700_000, 3_000_000] {
                    let what = format!("{job:?} on route {route}");
                    let job = |budget: &Budget| job.clone().with_budget(budget.clone());
                    let digests = [
                        within(&what, bytes, |budget| streamed(job(budget), tiling, &records)),
                        within(&what, bytes, |budget| shelf(job(budget))),
                    ];
                    for (digest, expected) in digests.into_iter().zip(&expected) {
                        assert!(digest.is_some() || route > 0, "{what} is refused in {bytes}");
                        assert!(
                            digest.is_none_or(|one| one == *expected.as_ref().unwrap()),
                            "{what}"
                        );
                        refusals += usize::from(digest.is_none());
                    }
                }
            }
        }
        assert!(refusals > 0);
    });
}

#[test]
fn wide_rows_and_many_records_stay_within_the_budget() {
    testkit::alone("memory::wide_rows_and_many_records_stay_within_the_budget", || {
        let patterns = Patterns::strings(random_dna(2000 * 7).chunks(7)).unwrap();
        let wide = on_dna(patterns, Question::CountByPattern);
        let narrow = on_dna(Patterns::kmers(3), Question::Distinct);
        let cases = [
            (wide, chromosomes(1, 3000), tiles(500, 1), 6 << 20),
            (narrow, chromosomes(100_000, 5), Tiling::WHOLE, 3 << 20),
        ];
        for (job, records, tiling, bytes) in cases {
            let expected = streamed(job.clone(), tiling, &records).ok();
            let of_record = |(record, letters): (usize, &Vec<u8>)| {
                tiling.windows(0..letters.len()).map(move |range| Window::new(record, range))
            };
            let windows: Vec<_> = records.iter().enumerate().flat_map(of_record).collect();
            let (kept, job) = (keep(&records), |one: &Budget| job.clone().with_budget(one.clone()));
            let shelf = |job| shelved(&mut Scanner::new(job)?.shelf(kept.clone()), &windows);
            assert_eq!(
                within("a stream", bytes, |one| streamed(job(one), tiling, &records)),
                expected
            );
            assert_eq!(within("a shelf", bytes, |one| shelf(job(one))), expected);
        }
    });
}

#[test]
fn millions_of_long_windows_are_not_held_together() {
    testkit::alone("memory::millions_of_long_windows_are_not_held_together", || {
        let (records, tiling) = (chromosomes(1, 2_200_000), tiles(1 << 21, 1));
        let job = on_dna(Patterns::kmers(13), Question::Distinct);
        let runs = [job.clone().with_route(Route::Direct), job].map(|job| {
            ALLOCATOR.reset_peak_memory();
            (streamed(job, tiling, &records).unwrap(), ALLOCATOR.get_peak_memory())
        });
        let [(expected, direct), (digest, planned)] = runs;
        assert!(digest == expected && planned < direct, "{planned} bytes against {direct}");
    });
}

#[test]
fn a_budget_that_holds_no_sweep_is_warned_of_once() {
    let kept = keep(&chromosomes(1, 70_000));
    let nested = Vec::from_iter((0..3000).map(|at| Window::new(0, 30_000 - at..45_000 + at)));
    let [(expected, of_ample), (digest, of_small)] = [1 << 30, 1 << 20].map(|bytes| {
        let warnings = Arc::new(AtomicUsize::new(0));
        let counted = warnings.clone();
        let job = on_dna(Patterns::kmers(21), Question::Distinct)
            .with_memory_budget(bytes)
            .on_slow_route(move || _ = counted.fetch_add(1, Relaxed));
        let mut shelf = Scanner::new(job).unwrap().shelf(kept.clone());
        shelf.announce(&nested);
        let values = nested.chunks(1500).map(|windows| shelf.values(windows).unwrap());
        (Vec::from_iter(values), warnings.load(Relaxed))
    });
    assert!(digest == expected);
    assert_eq!((of_ample, of_small), (0, 1));
}

#[test]
fn shelves_of_one_budget_evict_each_other() {
    testkit::alone("memory::shelves_of_one_budget_evict_each_other", || {
        let records = chromosomes(12, 20_000);
        let (kept, windows) = (keep(&records), alternating(&records, 60, 900));
        let run = |budget: &Budget, kept: &Arc<Records>| {
            let scanners: Vec<_> = [7, 8, 9]
                .map(|k| on_dna(Patterns::kmers(k), Question::Distinct).with_route(Route::Record))
                .map(|job| Scanner::new(job.with_budget(budget.clone())).unwrap())
                .into();
            let mut shelves: Vec<_> = scanners.iter().map(|one| one.shelf(kept.clone())).collect();
            assert_eq!(budget.used(), kept.bytes());
            let mut digests = Vec::new();
            for turn in 0..6 {
                digests.push(shelved(&mut shelves[turn % 3], &windows)?);
            }
            Ok((digests, scanners[0].work()[0].pieces()))
        };
        let (expected, builds) = run(&Budget::default(), &kept).unwrap();
        let (digests, rebuilds) = within("three shelves", 2 << 20, |one| run(one, &kept)).unwrap();
        assert_eq!((digests, builds), (expected, 12));
        assert!((13..=24).contains(&rebuilds), "{rebuilds}");
    });
}

#[test]
fn saving_stays_within_the_budget() {
    testkit::alone("memory::saving_stays_within_the_budget", || {
        let sites = Patterns::strings([b"GATC"]).unwrap();
        let kinds = [sites, Patterns::palindromes(), Patterns::squares(), Patterns::kmers(9)];
        for (patterns, records) in kinds.iter().zip([20_000, 4000, 4000, 10_000]) {
            let records = chromosomes(records, 30);
            let save = |budget: &Budget| {
                let job = on_dna(patterns.clone(), Question::Distinct).with_budget(budget.clone());
                let mut saver = Scanner::new(job)?.saver(std::io::sink())?;
                for record in &records {
                    saver.begin_record()?;
                    saver.push(record)?;
                }
                saver.finish(&[])
            };
            for bytes in [2 << 20, 5 << 20] {
                let what = format!("{patterns:?} in {bytes}");
                assert!(within(&what, bytes, save).is_some(), "{what}");
            }
        }
    });
}
