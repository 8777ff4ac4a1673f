//! The command on as many letters as a human genome has, which are piped to it.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::{Suite, each_method};
use crate::bench::definition::Definition;
use crate::bench::dna::Dna;
use crate::bench::meter::Meter;
use crate::bench::process;
use crate::bench::rows::{Agreed, Rows};
use crate::bench::settings::THREADS;
use crate::results::{Case, Figure};

pub(super) const SUITE: Suite = Suite {
    by_default: false,
    runs_idm: true,
    ..Suite::new("chromosome", |_| each_method("21-mers", &["idm", "idm-index"]), measure)
};

const LETTERS: usize = 3_100_000_000;
const KMERS: [&str; 2] = ["--kmers", "21"];
const DEFINITION: &Definition = &Definition::Substrings(21..=21);

fn measure(case: &Case, meter: &mut Meter) -> Result<()> {
    let dna = Dna::genome(meter.settings.size.scaled(LETTERS));
    let scratch = tempfile::tempdir_in(&meter.settings.scratch)?;
    meter.put_one("letters", dna.len() as f64);
    meter.put_one("threads", THREADS as f64);
    if case.method == "idm" {
        profile(&dna, scratch.path(), meter)
    } else {
        index(&dna, scratch.path(), meter)
    }
}

fn profile(dna: &Dna, folder: &Path, meter: &mut Meter) -> Result<()> {
    const WINDOW: usize = 10_000;
    let (piped, output) = (Path::new("-"), folder.join("rows.tsv"));
    let options = format!("{} --window {WINDOW}", KMERS.join(" "));
    let mut agreed = Agreed::default();
    let mut run = |mut command: Command| {
        let usage =
            process::run_fed(command.args(options.split(' ')), &output, |to| dna.write(to))?;
        agreed.add(&output).map(|()| usage)
    };
    let usage = run(process::idm(meter.settings, "distinct", piped, THREADS))?;
    let slide = run(process::rival("slide", piped)?)?;
    let windows = dna.tiles(WINDOW, WINDOW);
    Rows { dna, windows: &windows, definition: DEFINITION }.check(agreed.printed(), 200)?;

    meter.put_runs(&[usage]);
    meter.put_one("slide", slide.seconds);
    meter.put_windows(windows.iter().map(|(_, window)| window));
    meter.put_one("checked", windows.len() as f64);
    meter.note("command", format!("distinct - {options}"));
    meter.note("rival", "slide");
    Ok(())
}

fn index(dna: &Dna, folder: &Path, meter: &mut Meter) -> Result<()> {
    let (settings, saved, output) =
        (meter.settings, folder.join("saved.idm"), folder.join("rows.tsv"));
    let mut index = process::idm(settings, "index", Path::new("-"), THREADS);
    index.args(KMERS).arg("--output").arg(&saved);
    meter.put_runs(&[process::run_fed(&index, &output, |to| dna.write(to))?]);
    meter.put_one("bytes", saved.metadata()?.len() as f64);
    meter.note("command", format!("index - {}", KMERS.join(" ")));

    let ask = |windows: &[_]| -> Result<f64> {
        let mut distinct = process::idm(settings, "distinct", &saved, THREADS);
        distinct.args(windows.iter().flat_map(|place| ["--region".to_owned(), dna.region(place)]));
        let usage = process::run(&distinct, &output)?;
        let rows = Rows { dna, windows, definition: DEFINITION };
        rows.check(&fs::read_to_string(&output)?, windows.len()).map(|_| usage.seconds)
    };
    // The timed region is in the longest chromosome. Then every chromosome is asked about.
    let in_longest = &dna.middles(1_000)[..1];
    meter.put("region", Figure::of((0..3).map(|_| ask(in_longest)).collect::<Result<_>>()?));
    ask(&dna.middles(settings.size.scaled(500_000))).map(drop)
}
