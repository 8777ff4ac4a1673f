//! The command on a million long windows, beside a sweep that does the same job from the same files.

use anyhow::Result;

use super::{Suite, each_method};
use crate::bench::meter::Meter;
use crate::bench::reference::Reference;
use crate::bench::settings::THREADS;
use crate::bench::timing::Exam;
use crate::bench::windows::Mix;
use crate::bench::workloads::{Patterns, Question, Workload};
use crate::bench::{files, process};
use crate::results::{Case, Figure};

pub(super) const SUITE: Suite =
    Suite { runs_idm: true, ..Suite::new("command", |_| each_method("kmers", METHODS), measure) };

const METHODS: &[&str] = &["sweep", "sweep-fenwick", "idm", "idm-1-thread", "idm-saved"];
const KMER_LENGTH: usize = 12;

/// The runs of a program. Those of the sweep alternate with those of the command.
const ROUNDS: usize = 5;

fn measure(case: &Case, meter: &mut Meter) -> Result<()> {
    let settings = meter.settings;
    let scratch = tempfile::tempdir_in(&settings.scratch)?;
    let [genome, regions, saved, output] = ["genome.fa.gz", "windows.bed", "saved.idm", "rows.tsv"]
        .map(|name| scratch.path().join(name));
    let letters = meter.inputs().genome()?;
    let windows = Mix::Uniform.windows(letters.len(), settings.size.windows());
    files::write_genome(&genome, &letters)?;
    files::write_regions(&regions, &windows)?;

    let kmers = ["--kmers", &KMER_LENGTH.to_string()];
    let method = case.method.as_str();
    let threads = if matches!(method, "idm" | "idm-saved") { THREADS } else { 1 };
    let mut command = match method {
        "sweep" | "sweep-fenwick" => process::rival("sweep", &genome)?,
        "idm-saved" => {
            let mut index = process::idm(settings, "index", &genome, threads);
            process::run(index.args(kmers).arg("--output").arg(&saved), &output)?;
            meter.put_one("bytes", saved.metadata()?.len() as f64);
            process::idm(settings, "distinct", &saved, threads)
        }
        _ => process::idm(settings, "distinct", &genome, threads),
    };
    command.args((method == "sweep-fenwick").then_some("--fenwick"));
    command.args(if saved.exists() { &[][..] } else { &kmers }).arg("--regions").arg(&regions);

    meter.put_one("letters", letters.len() as f64);
    meter.put_windows(windows.iter());
    meter.put_one("threads", threads as f64);
    let reference = Reference::cached(&settings.scratch.join("command.json"), || {
        // The short windows are for the reference's own check, not for the commands.
        let with_short = [windows.clone(), Mix::Length(100).windows(letters.len(), 100)].concat();
        let workload = Workload::new(letters, Patterns::Lengths(KMER_LENGTH..=KMER_LENGTH));
        Reference::new(&workload, Question::Distinct, &with_short)
    })?;
    let exam = Exam { queries: &windows, truths: &reference.truths, factor: 1 };
    let run = |program| {
        let usage = process::run(program, &output)?;
        exam.check(&files::read_answers(&output, &windows)?).map(|()| usage)
    };
    let mut sweep = process::rival("sweep", &genome)?;
    sweep.args(kmers).arg("--regions").arg(&regions);
    let (mut runs, mut sweeps) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        if method.starts_with("idm") {
            sweeps.push(run(&sweep)?.seconds);
        }
        runs.push(run(&command)?);
    }
    meter.put_runs(&runs);
    if !sweeps.is_empty() {
        meter.put("sweep", Figure::of(sweeps));
    }
    Ok(())
}
