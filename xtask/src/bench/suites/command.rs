//! The `idm` command from start to exit, beside a sweep that does the same job from the same files.

use std::env;
use std::fs::File;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail};

use super::{Suite, each_method};
use crate::bench::meter::Meter;
use crate::bench::reference::Reference;
use crate::bench::settings::{Settings, THREADS};
use crate::bench::sweep::Question;
use crate::bench::timing::{self, Exam};
use crate::bench::windows::Mix;
use crate::bench::workloads::{Patterns, Workload};
use crate::bench::{files, machine};
use crate::results::Case;
use crate::workspace;

pub(super) const SUITE: Suite = Suite {
    runs_idm: true,
    ..Suite::new(
        "command",
        |_| each_method("kmers", &["sweep", "sweep-fenwick", "idm", "idm-saved"]),
        measure,
    )
};

const KMER_LENGTH: usize = 12;

pub(super) fn idm(settings: &Settings, verb: &str, input: &Path) -> Command {
    let mut command = Command::new(&settings.idm);
    command.arg(verb).arg(input).args(["--quiet", "--threads", &THREADS.to_string()]);
    command
}

/// Runs a command with its output in a file. Returns the seconds and its answers to `windows`.
pub(super) fn time_command(
    command: &mut Command,
    folder: &Path,
    windows: &[Range<usize>],
) -> Result<(f64, Vec<u64>)> {
    let output = folder.join("answers.tsv");
    command.stdout(File::create(&output)?);
    let (outcome, seconds) = timing::timed(|| workspace::output_of(command));
    outcome?;
    Ok((seconds, files::read_answers(&output, windows)?))
}

fn measure(case: &Case, meter: &mut Meter) -> Result<()> {
    let size = meter.settings.size;
    let scratch = tempfile::tempdir_in(&meter.settings.scratch)?;
    let [genome, regions, saved] =
        ["genome.fa.gz", "windows.bed", "saved.idm"].map(|name| scratch.path().join(name));
    let letters = meter.inputs().genome()?;
    // The short windows at the end are for the reference's spot check, not for the commands.
    let windows = Mix::Uniform.windows(letters.len(), size.windows());
    let with_short = [windows.clone(), Mix::Length(100).windows(letters.len(), 100)].concat();
    files::write_genome(&genome, &letters)?;
    files::write_regions(&regions, &windows)?;

    let kmers = ["--kmers", &KMER_LENGTH.to_string()];
    let mut command = match case.method.as_str() {
        "sweep" | "sweep-fenwick" => {
            let mut command = Command::new(env::current_exe()?);
            command.arg("sweep").arg(&genome).args((case.method != "sweep").then_some("--fenwick"));
            command
        }
        "idm" => idm(meter.settings, "distinct", &genome),
        "idm-saved" => {
            workspace::output_of(
                idm(meter.settings, "index", &genome).args(kmers).arg("--output").arg(&saved),
            )?;
            meter.put_one("bytes", saved.metadata()?.len() as f64);
            idm(meter.settings, "distinct", &saved)
        }
        other => bail!("no method `{other}`"),
    };
    let is_saved = saved.exists();
    command.arg("--regions").arg(&regions).args(if is_saved { &[][..] } else { &kmers });

    // A child's peak starts from its parent's, so the reference waits until after a first run.
    let (_, first_answers) = time_command(&mut command, scratch.path(), &windows)?;
    if !is_saved {
        meter.put_one("peak", machine::children_peak()? as f64);
    }
    let workload = Workload::new(letters, Patterns::Lengths(KMER_LENGTH..=KMER_LENGTH));
    let reference = Reference::new(&workload, Question::Distinct, &with_short)?;
    let exam = Exam { queries: &windows, truths: &reference.truths, factor: 1 };
    exam.check(&first_answers)?;

    let total = timing::repeat(size.repeat_time() * 2, 3, || {
        let (seconds, answers) = time_command(&mut command, scratch.path(), &windows)?;
        exam.check(&answers).map(|()| seconds)
    })?;
    meter.put("total", total);
    meter.put_one("windows", windows.len() as f64);
    meter.measure_text(&workload.letters)
}
