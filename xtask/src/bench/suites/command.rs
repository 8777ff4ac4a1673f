//! The command on a million long windows, beside a sweep that counts 12-mers from the same files.

use std::ops::Range;

use anyhow::Result;
use idm_core::{CountDistinct, Dictionary, Links, Text};
use rayon::prelude::*;

use super::substrings::distinct_substrings;
use super::{Entry, Suite, each_method};
use crate::bench::files;
use crate::bench::meter::Meter;
use crate::bench::process::Program;
use crate::bench::race::Race;
use crate::bench::reference::Reference;
use crate::bench::settings::Size;
use crate::bench::timing::Exam;
use crate::bench::windows::Mix;
use crate::bench::workloads::{Patterns, Question, Workload};
use crate::results::Case;

pub(super) const SUITE: Suite = Suite::of_command("command", entries, measure);

const GENOME: &str = "bacterium.fa.gz";
const REGIONS: &str = "uniform.bed";
const KMER_LENGTH: usize = 12;

/// The rows on all substrings whose suffixes are sorted, to check the index that checks the rest.
const SORTED_WINDOWS: usize = 8;

fn entries(_: Size) -> Vec<Entry> {
    let others = ["1-to-12-mers", "substrings"].map(|workload| (workload, "idm", None));
    let tight = each_method("substrings", &["idm-300-mb"]);
    [&each_method("kmers", &["idm", "idm-1-thread", "idm-saved"])[..], &others, &tight].concat()
}

fn measure(case: &Case, meter: &mut Meter) -> Result<()> {
    let (settings, letters) = (meter.settings, meter.inputs().genome()?);
    let windows = Mix::Uniform.windows(letters.len(), settings.size.windows());
    files::provide(settings, GENOME, |out| files::write_gzipped_genome(out, &letters))?;
    files::provide(settings, REGIONS, |out| files::write_regions(out, &windows))?;
    meter.put_one("letters", letters.len() as f64);
    meter.put_windows(windows.iter());
    meter.put_one("checked", windows.len() as f64);

    let kmers = format!("{GENOME} --kmers {KMER_LENGTH}");
    let job =
        |subject: &str| Race::new(settings, format!("distinct {subject} --regions {REGIONS}"));
    let sweep =
        |more| Program::rival(settings, &format!("sweep {kmers} --regions {REGIONS} {more}"));
    let race = match (case.workload.as_str(), case.method.as_str()) {
        ("1-to-12-mers", _) => job(&format!("{GENOME} --kmers 1-12")).beside("sweep", sweep("")?),
        ("substrings", "idm-300-mb") => {
            job(&format!("{GENOME} --substrings --max-memory 300000000"))
                .beside("sweep", sweep("")?)
        }
        ("substrings", _) => job(&format!("{GENOME} --substrings")).beside("sweep", sweep("")?),
        (_, "idm-saved") => {
            Program::idm(settings, &format!("index {kmers} --output saved.idm")).run(settings)?;
            meter.put_one("bytes", settings.scratch.join("saved.idm").metadata()?.len() as f64);
            job("saved.idm").against("sweep", sweep("")?)
        }
        (_, "idm-1-thread") => job(&kmers).on_threads(1).against("sweep", sweep("")?),
        _ => job(&kmers).against("sweep", sweep("")?).against("sweep-fenwick", sweep("--fenwick")?),
    };
    let printed = race.run(meter)?;

    let check = |printed: &str, truths: &[u64]| {
        Exam { queries: &windows, truths, factor: 1 }.check(&files::answers(printed, &windows)?)
    };
    let of_length =
        |k| files::cached(settings, &format!("command-{k}"), || kmer_truths(&letters, k, &windows));
    let truths = match case.workload.as_str() {
        "1-to-12-mers" => {
            let by_length: Vec<_> =
                (1..=12).into_par_iter().map(of_length).collect::<Result<_>>()?;
            (0..windows.len()).map(|row| by_length.iter().map(|truths| truths[row]).sum()).collect()
        }
        "substrings" => substring_truths(&letters, &windows)?,
        _ => return check(&printed.answers, &of_length(KMER_LENGTH)?),
    };
    check(&printed.answers, &truths)?;
    check(&printed.yardstick, &of_length(KMER_LENGTH)?)
}

fn kmer_truths(letters: &[u8], k: usize, windows: &[Range<usize>]) -> Result<Vec<u64>> {
    // The short windows are for the reference's own check.
    let with_short = [windows, &Mix::Length(30).windows(letters.len(), 20)].concat();
    let workload = Workload::new(letters.to_vec(), Patterns::Lengths(k..=k));
    Ok(Reference::new(&workload, Question::Distinct, &with_short)?.truths)
}

fn substring_truths(letters: &[u8], windows: &[Range<usize>]) -> Result<Vec<u64>> {
    let links = Links::build(&Dictionary::substrings(&Text::new(letters)?)?)?;
    let truths = links.count_distinct_many(windows);
    let few = &windows[..windows.len().min(SORTED_WINDOWS)];
    let sorted = few.par_iter().map(|window| distinct_substrings(&letters[window.clone()]));
    let sorted = sorted.collect::<Result<Vec<_>>>()?;
    Exam { queries: few, truths: &sorted, factor: 1 }.check(&truths[..few.len()])?;
    Ok(truths)
}
