//! What the planner chooses, and what is refused.

use std::collections::HashSet;

use idm_core::Method;
use idm_scan::{
    Alphabet, Complexity, Error, Job, Measure, Patterns, Question, Route, Scanner, Tiling, Window,
};

use crate::cases::random_dna;
use crate::drive::{ask, keep, stream, tiles};

fn kmers(k: usize) -> Job {
    Job::new(Patterns::kmers(k), Question::Distinct).with_alphabet(Alphabet::DNA)
}

fn methods(scanner: &Scanner) -> Vec<(Route, &'static str)> {
    scanner.work().iter().map(|work| (work.route(), work.method())).collect()
}

#[test]
fn only_a_record_with_many_long_windows_is_indexed() {
    let records = [random_dna(40_000), random_dna(30_000), random_dna(20_000)];
    let mut windows: Vec<_> = (0..3000).map(|at| Window::new(0, at..40_000 - at)).collect();
    windows.push(Window::new(1, 5..900));
    let scanner = Scanner::new(kmers(8)).unwrap();
    let answers = ask(&mut scanner.shelf(keep(&records)), &records, &windows).unwrap();
    for row in [0, 2999, 3000] {
        let letters = &records[windows[row].record()][windows[row].range()];
        assert_eq!(answers[row].counts, [letters.windows(8).collect::<HashSet<_>>().len() as u64]);
    }
    let work = scanner.work();
    assert_eq!(methods(&scanner), [(Route::Record, "occurrences"), (Route::Direct, "slide")]);
    assert_eq!((work[0].letters(), work[1].letters()), (40_000, 895));
}

#[test]
fn announced_windows_bring_the_index_forward() {
    let records = [random_dna(40_000)];
    let windows: Vec<_> = (0..3000).map(|at| Window::new(0, at..40_000 - at)).collect();
    for (announces, route) in [(false, Route::Direct), (true, Route::Record)] {
        let scanner = Scanner::new(kmers(8)).unwrap();
        let mut shelf = scanner.shelf(keep(&records));
        shelf.announce(if announces { &windows } else { &[] });
        shelf.values(&windows[..1]).unwrap();
        assert_eq!(methods(&scanner)[0].0, route);
    }
}

#[test]
fn a_small_budget_means_more_passes_and_smaller_pieces() {
    let records = [random_dna(300_000).repeat(2)];
    let expected = records[0].windows(21).collect::<HashSet<_>>().len() as u64;
    let scanner = Scanner::new(kmers(21).with_memory_budget(3 << 20)).unwrap();
    assert_eq!(stream(&scanner, Tiling::WHOLE, &records, 9999).unwrap()[0].1.counts, [expected]);
    assert_eq!(methods(&scanner), [(Route::Direct, "partition")]);

    let job = Job::new(Patterns::substrings(), Question::Distinct).with_route(Route::Pieces);
    let records = [random_dna(20_000)];
    let run = |job| stream(&Scanner::new(job).unwrap(), tiles(200, 50), &records, 999).unwrap();
    let expected = run(job.clone().with_route(Route::Direct));
    assert_eq!(run(job.clone().with_memory_budget(400_000)), expected);
    let (windows, answers): (Vec<_>, Vec<_>) = expected.into_iter().unzip();
    let mut shelf = Scanner::new(job.with_memory_budget(400_000)).unwrap().shelf(keep(&records));
    assert_eq!(ask(&mut shelf, &records, &windows).unwrap(), answers);
}

#[test]
fn pieces_shrink_until_their_index_fits() {
    let (job, records) =
        (Job::new(Patterns::substrings(), Question::Distinct), [random_dna(60_000)]);
    let run = |job| {
        let scanner = Scanner::new(job).unwrap();
        (stream(&scanner, tiles(10_000, 50), &records, 9999).unwrap(), methods(&scanner))
    };
    let (answers, methods) = run(job.clone().with_memory_budget(6 << 20));
    assert!(methods.iter().any(|&(route, _)| route == Route::Pieces), "{methods:?}");
    assert_eq!(answers, run(job).0);
}

#[test]
fn a_piece_whose_index_outgrows_the_estimate_is_split() {
    let job = Job::new(Patterns::substrings(), Question::Distinct);
    let records = [testkit::fibonacci(40_000)];
    let run = |job| {
        let scanner = Scanner::new(job).unwrap();
        (stream(&scanner, tiles(10_000, 5), &records, 9999).unwrap(), methods(&scanner))
    };
    let (answers, methods) = run(job.clone().with_memory_budget(6 << 20));
    assert_eq!(methods, [(Route::Pieces, "links")]);
    assert_eq!(answers, run(job).0);
}

#[test]
fn one_thread_answers_as_many_do() {
    let records = [random_dna(900_000)];
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            stream(&Scanner::new(kmers(9)).unwrap(), tiles(5000, 3000), &records, 70_000).unwrap()
        })
    };
    assert_eq!(run(1), run(3));
}

#[test]
fn what_cannot_fit_is_refused() {
    let records = [random_dna(200_000)];
    let loose = Patterns::strings([b"NNN"]).unwrap().with_wildcards().unwrap();
    let jobs = [
        (kmers(21), 100_000),
        (Job::new(loose, Question::Report), 2 << 20),
        (kmers(21).with_method(Method::Links, None), 2 << 20),
    ];
    for (job, budget) in jobs {
        let scanner = Scanner::new(job.with_memory_budget(budget)).unwrap();
        assert!(stream(&scanner, Tiling::WHOLE, &records, 9999).unwrap_err().is_limit());
        let error =
            ask(&mut scanner.shelf(keep(&records)), &records, &[Window::new(0, 0..200_000)])
                .unwrap_err();
        assert!(error.is_limit() && error.to_string().contains("memory"), "{error}");
    }
}

#[test]
fn bad_jobs_and_windows_are_errors() {
    assert!(matches!(Patterns::strings([b""]), Err(Error::EmptyPattern)));
    assert!(matches!(
        Patterns::strings([b"GAXTC"]).unwrap().with_wildcards(),
        Err(Error::NotACode(0x58))
    ));
    assert!("entropy".parse::<Measure>().unwrap_err().to_string().contains("linguistic"));
    let measure = Question::Complexity(Complexity::new([Measure::Delta]));
    let groups = Patterns::groups([("one", b"AC")]).unwrap();
    for job in [
        kmers(3).with_question(Question::CountByPattern),
        Job::new(Patterns::squares(), measure),
        Job::new(groups, Question::Distinct).with_method(Method::Links, None),
    ] {
        assert!(Scanner::new(job).unwrap_err().is_unsupported());
    }
    let mut shelf = Scanner::new(kmers(2)).unwrap().shelf(keep(&[b"ACGT".to_vec()]));
    let reversed = std::ops::Range { start: 3, end: 2 };
    for window in [Window::new(0, 0..5), Window::new(1, 0..0), Window::new(0, reversed)] {
        shelf.announce(&[window]);
        assert!(matches!(shelf.values(&[window]), Err(Error::BadWindow(bad)) if bad == window));
    }
}
