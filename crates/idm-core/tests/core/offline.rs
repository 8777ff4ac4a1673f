//! Known windows against the naive oracle and against the indexes, on several numbers of threads.

use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use idm_core::{
    CountDistinct, Dictionary, Error, Index, Text, conformance,
    offline::{self, Cost},
};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{filters::opposite, strands::Make};

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

/// Answers batches by the offline call. The suite also asks for single windows, which an index takes.
struct Offline(Index, Dictionary);

impl CountDistinct for Offline {
    fn build(dictionary: &Dictionary) -> Result<Self, Error> {
        Ok(Self(Index::new(dictionary)?, dictionary.clone()))
    }

    fn text_len(&self) -> usize {
        self.0.text_len()
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }

    fn count_distinct(&self, window: Range<usize>) -> u64 {
        self.0.count_distinct(window)
    }

    fn count_distinct_many(&self, windows: &[Range<usize>]) -> Vec<u64> {
        offline::count_distinct(&self.1, windows).unwrap()
    }
}

#[test]
fn the_offline_call_conforms_on_any_number_of_threads() {
    for threads in [1, 2, 5] {
        pool(threads).install(|| conformance::check(Offline::build)).unwrap();
    }
}

fn scattered(len: usize, count: usize, step: usize) -> Vec<Range<usize>> {
    let fragment = |at: usize| {
        let size = 1 + ((at * step % len) >> (at % 14));
        let start = at * 7919 % (len - size + 1);
        start..start + size
    };
    (0..count).map(fragment).collect()
}

/// Irregular bases, with a microsatellite and an inverted copy.
fn genome(len: u64) -> Vec<u8> {
    let bases = Vec::from_iter((0..len).map(|at| b"ACGT"[(at.pow(3) % 100_003 % 4) as usize]));
    [&bases[..], &b"AT".repeat(100), b"N", &opposite(&bases[..300])].concat()
}

#[test]
fn every_route_agrees_with_the_index() {
    let text = crate::oracle::text_of(&genome(9_000));
    let windows = scattered(text.len(), 2_000, 104_729);
    let fragments = scattered(text.len(), 3_000, 15_485_863);
    let substrings = Dictionary::substrings(&text).unwrap();
    let mut dictionaries = vec![
        Dictionary::from_fragments(&text, fragments.clone()).unwrap(),
        Dictionary::from_groups(&text, fragments.chunks(3).map(<[_]>::to_vec)).unwrap(),
    ];
    dictionaries.extend(
        [1..=12, 21..=21, 30..=45, 70..=70]
            .map(|lengths| substrings.with_lengths(lengths).unwrap()),
    );
    dictionaries.push(substrings);
    let pools = [1, 3].map(pool);
    for one_strand in dictionaries {
        for dictionary in [one_strand.both_strands().unwrap(), one_strand] {
            let expected = Index::new(&dictionary).unwrap().count_distinct_many(&windows);
            for pool in &pools {
                let counts = pool.install(|| offline::count_distinct(&dictionary, &windows));
                assert!(counts.unwrap() == expected);
            }
        }
    }
}

#[test]
fn windows_too_many_for_the_budget_are_answered_in_batches() {
    let (letters, windows) = (genome(1_000), scattered(1_500, 20_000, 104_729));
    let makers: [Make; 3] =
        [Dictionary::substrings, Dictionary::squares, |text| Dictionary::kmers(text, 4)];
    for make in makers {
        let within =
            |budget| make(&Text::new(&letters).unwrap().with_memory_budget(budget)).unwrap();
        let expected = Index::new(&within(u64::MAX)).unwrap().count_distinct_many(&windows);
        // The answers take 160 kB, and the sorted windows would take 240 kB more.
        assert!(offline::count_distinct(within(350_000), &windows).unwrap() == expected);
        let refused = offline::count_distinct(within(170_000), &windows);
        assert!(matches!(refused, Err(Error::OverBudget { .. })));
    }
}

#[test]
fn a_tree_too_large_for_the_budget_is_swept_in_passes_unless_it_is_one_repeat() {
    let count = |letters: &[u8], bytes_per_letter: u64| {
        let (passes, len) = (Arc::new(AtomicUsize::new(0)), letters.len());
        let seen = Arc::clone(&passes);
        let text = Text::new(letters)?
            .with_memory_budget(bytes_per_letter * len as u64)
            .with_progress(move |stage| {
                seen.fetch_add(usize::from(stage == "sweeping the windows"), Relaxed);
            });
        let long = Dictionary::substrings(&text)?.with_lengths(14..)?;
        let counts = offline::count_distinct(long, &scattered(len, 300, 104_729))?;
        Ok::<_, Error>((counts, passes.load(Relaxed)))
    };
    let letters = genome(9_000);
    let (expected, passes) = count(&letters, 1_000).unwrap();
    assert_eq!((count(&letters, 36).unwrap(), passes), ((expected, 8), 1));
    assert!(matches!(count(&[b'A'; 9_000], 36), Err(Error::OverBudget { .. })));
    assert_eq!(count(&[b'A'; 9_000], 60).unwrap().1, 1);
}

#[test]
fn bad_windows_are_errors_before_any_work() {
    let stages = Arc::new(std::sync::Mutex::new(Vec::new()));
    let log = Arc::clone(&stages);
    let text =
        Text::new(b"abaab").unwrap().with_progress(move |stage| log.lock().unwrap().push(stage));
    let count = |windows: &[_]| offline::count_distinct(&Dictionary::substrings(&text)?, windows);
    assert!(matches!(count(&[0..1, Range { start: 2, end: 1 }]), Err(Error::Reversed(_))));
    assert!(matches!(count(&[0..1, 0..6]), Err(Error::OutOfRange(_))));
    assert!(count(&[]).unwrap().is_empty() && stages.lock().unwrap().is_empty());
}

#[test]
fn the_forecast_of_memory_is_a_budget_that_works() {
    let letters = genome(3_000);
    let windows = scattered(letters.len(), 500, 104_729);
    for lengths in [1..=6, 21..=24, 1..=usize::MAX] {
        let budget =
            Cost::of_substrings(letters.len(), 5, lengths.clone(), false).bytes(windows.len());
        let within = |budget| {
            let text = Text::new(&letters)?.with_memory_budget(budget + letters.len() as u64);
            offline::count_distinct(
                &Dictionary::substrings(&text)?.with_lengths(lengths.clone())?,
                &windows,
            )
        };
        assert!(within(budget).is_ok() && within(budget / 4).is_err(), "{lengths:?}");
    }
}
