//! Whole jobs, from their files on, against the peaks that the allocator sees.

use std::alloc::System;
use std::fmt::Write;
use std::io::sink;
use std::path::PathBuf;

use idm::{Context, Error, Fraction, Input, Method, Query, Question, RebuildOptions, Windows};
use peakmem_alloc::{INSTRUMENTED_SYSTEM, PeakMemAlloc, PeakMemAllocTrait};
use tempfile::TempDir;

use crate::support::{dna, fasta, write};

#[global_allocator]
static ALLOCATOR: &PeakMemAlloc<System> = &INSTRUMENTED_SYSTEM;

/// The allocator also counts the spare capacity of a growing vector, whose pages are never touched.
const TOLERANCE: f64 = 1.25;

const RECORDS: usize = 3;
const LETTERS: usize = 70_000;

type Job<'a> = &'a dyn Fn(&Context) -> Result<u64, Error>;

/// A job must stay inside each budget, and give the same result in each that it accepts. It must
/// accept the largest.
fn check(what: &str, job: Job<'_>) {
    let expected = job(&Context::new()).unwrap();
    for (bytes, may_refuse) in [(3 << 20, true), (7 << 20, true), (24 << 20, false)] {
        ALLOCATOR.reset_peak_memory();
        let outcome = job(&Context::new().memory_budget(bytes));
        let peak = ALLOCATOR.get_peak_memory();
        assert!(peak as f64 <= TOLERANCE * bytes as f64, "{what} took {peak} bytes of {bytes}");
        match outcome {
            Ok(result) => assert_eq!(result, expected, "{what} in {bytes}"),
            Err(error) => assert!(may_refuse && error.shortfall().is_some(), "{what}: {error}"),
        }
    }
}

/// A digest of all rows or hits, in their order.
fn digest(input: &Input, query: impl Into<Query>, windows: &Windows) -> Result<u64, Error> {
    let (profile, mut digest) = (input.profile(query, windows.clone())?, 0_u64);
    let mut add = |number: u64| digest = digest.wrapping_mul(0x9E37_79B9).wrapping_add(number);
    if profile.columns() == 0 {
        profile.list(|hit| {
            add(hit.range().start as u64);
            Ok::<_, Error>(())
        })?;
        return Ok(digest);
    }
    for row in profile {
        let row = row?;
        add(row.label().map_or(0, |label| label.len() as u64));
        row.counts().iter().for_each(|&count| add(count));
        row.measures().iter().for_each(|measure| add(measure.to_bits()));
    }
    Ok(digest)
}

struct Files {
    folder: TempDir,
    genome: PathBuf,
}

impl Files {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let records = Vec::from_iter((0..RECORDS as u64).map(|seed| dna(LETTERS, seed)));
        Self { genome: write(&folder, "genome.fa", fasta(&records)), folder }
    }

    fn input(&self, context: &Context) -> Input {
        Input::files([&self.genome]).with_context(context.clone())
    }

    /// So many `rows` that alternate between the records, each with a name of so many bytes.
    fn regions(&self, rows: usize, length: usize, name_bytes: usize) -> Windows {
        let (mut bed, name) = (String::new(), "n".repeat(name_bytes));
        for row in 0..rows {
            let start = row * 7919 % (LETTERS - length);
            writeln!(bed, "r{}\t{start}\t{}\t{name}", row % RECORDS, start + length).unwrap();
        }
        idm::regions(write(&self.folder, &format!("{rows}.bed"), bed))
    }
}

#[test]
fn rows_that_wait_stay_within_the_budget() {
    testkit::alone("memory::rows_that_wait_stay_within_the_budget", || {
        let files = Files::new();
        let (long, wordy) = (files.regions(40_000, 30_000, 1), files.regions(12_000, 300, 1_000));
        let sites = idm::patterns(["GATC"]);
        check("long rows", &|it| digest(&files.input(it), idm::kmer_range(4..=6), &long));
        check("wordy rows", &|it| digest(&files.input(it), idm::kmer_range(1..=12), &wordy));
        check("a list", &|it| digest(&files.input(it), sites.ask(Question::Report), &wordy));
    });
}

#[test]
fn filters_stay_within_the_budget() {
    testkit::alone("memory::filters_stay_within_the_budget", || {
        let (files, tiles) = (Files::new(), idm::tiles(5_000));
        let reference = write(&files.folder, "other.fa", fasta(&[dna(LETTERS, 1), dna(9_000, 7)]));
        let other = || Input::files([&reference]);
        let dictionaries = [
            idm::kmers(31).both_strands().max_count(1),
            idm::kmers(9).found_in(other()).min_count(2),
            idm::kmer_range(8..=11).not_in(other()),
            idm::palindromes().found_in(other()),
        ];
        for dictionary in &dictionaries {
            let (what, share) = (dictionary.description(), Question::Fraction(Fraction::Count));
            check(&what, &|it| digest(&files.input(it), dictionary.ask(share.clone()), &tiles));
            check(&what, &|it| files.input(it).save(dictionary, sink()).map(|()| 0));
        }
    });
}

#[test]
fn rebuilt_parts_and_changing_dictionaries_stay_within_the_budget() {
    testkit::alone(
        "memory::rebuilt_parts_and_changing_dictionaries_stay_within_the_budget",
        || {
            let (files, mut saved) = (Files::new(), Vec::new());
            let small = Context::new().memory_budget(4 << 20);
            files.input(&small).save(idm::kmers(6), &mut saved).unwrap();
            let (index, rows) =
                (write(&files.folder, "parts.idm", saved), files.regions(900, 9_000, 1));
            check("rebuilt parts", &|context| {
                let input = Input::files([&index]).with_context(context.clone());
                digest(&input, Query::from(idm::saved()).method(Method::Links), &rows)
            });
            check("a changing dictionary", &|context| {
                let sites = idm::patterns(["GATC", "TTAGG"]);
                let mut changing =
                    files.input(context).dynamic(sites, RebuildOptions::default())?;
                changing.add("r1:101-109")?;
                changing.distinct("r1")
            });
        },
    );
}
