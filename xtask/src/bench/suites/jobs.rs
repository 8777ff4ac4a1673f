//! The jobs that people bring to the command, each from start to exit, in units of the
//! [slide](crate::bench::slide).

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use fastrand::Rng;
use tempfile::NamedTempFile;

use super::{Entry, Suite};
use crate::bench::definition::{Definition, reverse_complement};
use crate::bench::dna::{Dna, Place};
use crate::bench::meter::Meter;
use crate::bench::process;
use crate::bench::rows::{Agreed, Rows};
use crate::bench::settings::{Size, THREADS};
use crate::results::{Case, Figure};

pub(super) const SUITE: Suite = Suite { runs_idm: true, ..Suite::new("jobs", entries, measure) };

const LETTERS: usize = 30_000_000;
const READS: usize = 1_000_000;
const READ_LENGTH: usize = 150;
const MOTIFS: usize = 300;

/// The runs of the command. Those of the slide alternate with them.
const ROUNDS: usize = 3;

/// The slide's job where it cannot do the command's.
const YARDSTICK: &str = "--kmers 21 --window 10000";

#[derive(Clone, Copy, PartialEq)]
enum Input {
    Genome,
    TenfoldGenome,
    Reads,
}

#[derive(Clone, Copy)]
enum Windows {
    /// Of a length, at a step.
    Tiles(usize, usize),
    Records,
    /// Of this length, in the last chromosome.
    Region(usize),
}

struct Job {
    name: &'static str,
    input: Input,
    verb: &'static str,
    /// The motifs of [`Definition::Sites`] and the windows come after these.
    options: &'static str,
    windows: Windows,
    /// Whether the slide takes the same options, and so checks every row.
    has_rival: bool,
    definition: fn() -> Definition,
    /// The rows to check against the definition.
    sample: usize,
}

const PROFILE: Job = Job {
    name: "21-mers",
    input: Input::Genome,
    verb: "distinct",
    options: "--kmers 21",
    windows: Windows::Tiles(10_000, 10_000),
    has_rival: true,
    definition: || Definition::Substrings(21..=21),
    sample: 500,
};

const SMALL_TILES: Job =
    Job { windows: Windows::Tiles(1_000, 1_000), has_rival: false, sample: 1_000, ..PROFILE };

const SITES: Job = Job { verb: "count", has_rival: false, ..PROFILE };

const JOBS: &[Job] = &[
    PROFILE,
    Job { name: "21-mers-tenfold", input: Input::TenfoldGenome, ..PROFILE },
    Job {
        name: "12-mers-sliding",
        options: "--kmers 12",
        windows: Windows::Tiles(1_000, 100),
        definition: || Definition::Substrings(12..=12),
        ..PROFILE
    },
    Job {
        name: "reads",
        input: Input::Reads,
        options: "--kmers 4",
        windows: Windows::Records,
        definition: || Definition::Substrings(4..=4),
        ..PROFILE
    },
    Job {
        name: "telomere",
        options: "--both-strands",
        definition: || Definition::Sites(vec![b"TTAGGG".to_vec()]),
        sample: usize::MAX,
        ..SITES
    },
    Job { name: "region", windows: Windows::Region(1_000), has_rival: false, ..PROFILE },
    Job {
        name: "1-to-12-mers",
        options: "--kmers 1-12",
        definition: || Definition::Substrings(1..=12),
        ..SMALL_TILES
    },
    Job {
        name: "substrings",
        options: "--substrings",
        definition: || Definition::Substrings(1..=usize::MAX),
        ..SMALL_TILES
    },
    Job {
        name: "squares",
        options: "--squares",
        definition: || Definition::Squares,
        ..SMALL_TILES
    },
    Job {
        name: "complexity",
        verb: "complexity",
        options: "--measure linguistic,trifonov,delta",
        definition: || Definition::Complexity,
        ..SMALL_TILES
    },
    Job {
        name: "restriction-sites",
        options: "--iupac --both-strands",
        definition: || Definition::Sites(restriction_sites()),
        sample: 40,
        ..SITES
    },
];

fn entries(_: Size) -> Vec<Entry> {
    let mut entries: Vec<_> = JOBS.iter().map(|job| (job.name, "idm", None)).collect();
    entries.insert(1, (PROFILE.name, "idm-1-thread", None));
    entries
}

fn measure(case: &Case, meter: &mut Meter) -> Result<()> {
    let settings = meter.settings;
    let job = JOBS.iter().find(|job| job.name == case.workload).context("no such job")?;
    let threads = if case.method == "idm" { THREADS } else { 1 };
    let dna = match job.input {
        Input::Genome => Dna::genome(settings.size.scaled(LETTERS)),
        Input::TenfoldGenome => Dna::genome(settings.size.scaled(10 * LETTERS)),
        Input::Reads => Dna::reads(settings.size.scaled(READS), READ_LENGTH),
    };
    let (input, output) = (written(&dna, &settings.scratch)?, settings.scratch.join("rows.tsv"));
    let (definition, (windows, window_options)) = ((job.definition)(), job.windows.of(&dna));
    let options = format!("{} {window_options}", job.options);

    let mut idm = process::idm(settings, job.verb, &input, threads);
    idm.args(options.split_whitespace());
    if let Definition::Sites(motifs) = &definition {
        let file = settings.scratch.join("motifs.txt");
        fs::write(&file, motifs.join(&b'\n'))?;
        idm.arg("--patterns").arg(file);
    }
    let mut slide = process::rival("slide", &input)?;
    slide.args(if job.has_rival { &options } else { YARDSTICK }.split_whitespace());

    let (mut agreed, mut yardstick) = (Agreed::default(), Agreed::default());
    let (mut runs, mut slides) = (Vec::new(), Vec::new());
    for round in 0..ROUNDS {
        if round == 0 || job.input != Input::TenfoldGenome {
            slides.push(process::run(&slide, &output)?.seconds);
            if job.has_rival { &mut agreed } else { &mut yardstick }.add(&output)?;
        }
        runs.push(process::run(&idm, &output)?);
        agreed.add(&output)?;
    }
    let rows = Rows { dna: &dna, windows: &windows, definition: &definition };
    let sampled = rows.check(agreed.printed(), job.sample)?;
    if job.has_rival {
        meter.note("rival", "slide");
    } else {
        let (windows, definition) = (&PROFILE.windows.of(&dna).0, &(PROFILE.definition)());
        Rows { dna: &dna, windows, definition }.check(yardstick.printed(), PROFILE.sample / 10)?;
    }

    meter.put_runs(&runs);
    meter.put("slide", Figure::of(slides));
    meter.put_one("threads", threads as f64);
    meter.put_one("letters", dna.len() as f64);
    meter.put_windows(windows.iter().map(|(_, window)| window));
    meter.put_one("checked", if job.has_rival { windows.len() } else { sampled } as f64);
    let patterns = if matches!(definition, Definition::Sites(_)) { " --patterns FILE" } else { "" };
    meter.note("command", format!("{}{patterns} {}", job.verb, options.trim_end()));
    Ok(())
}

impl Windows {
    /// The windows, and the options that ask for them.
    fn of(self, dna: &Dna) -> (Vec<Place>, String) {
        match self {
            Self::Tiles(length, step) if step == length => {
                (dna.tiles(length, step), format!("--window {length}"))
            }
            Self::Tiles(length, step) => {
                (dna.tiles(length, step), format!("--window {length} --step {step}"))
            }
            Self::Records => (dna.records().collect(), String::new()),
            Self::Region(length) => {
                let last = Vec::from_iter(dna.middles(length).pop());
                let option = format!("--region {}", dna.region(&last[0]));
                (last, option)
            }
        }
    }
}

/// The file of these records, which the first case to need it writes.
fn written(dna: &Dna, folder: &Path) -> Result<PathBuf> {
    let path = folder.join(format!("{}-of-{}", dna.name(0), dna.len()));
    if !path.exists() {
        let mut file = NamedTempFile::new_in(folder)?;
        dna.write(&mut file)?;
        // Else the system would write it out while a program is being timed.
        file.persist(&path)?.sync_all()?;
    }
    Ok(path)
}

/// Motifs of 4 to 15 letters like the sites of restriction enzymes: two halves, mostly each other's
/// reverse complement, with a few ambiguous letters, and perhaps a spacer between them. No two are
/// the same on either strand.
fn restriction_sites() -> Vec<Vec<u8>> {
    let mut random = Rng::with_seed(0x517E);
    let mut motifs = BTreeSet::new();
    while motifs.len() < MOTIFS {
        let length = [2, 3, 3, 3, 3, 3, 3, 4, 4, 4][random.usize(..10)];
        let mut half = || -> Vec<u8> {
            let letter = |_| match random.u8(..8) {
                0 if length > 2 => b"RYWSMK"[random.usize(..6)],
                _ => b"ACGT"[random.usize(..4)],
            };
            (0..length).map(letter).collect()
        };
        let (left, other) = (half(), half());
        let right =
            if length > 2 && random.u8(..4) == 0 { other } else { reverse_complement(&left) };
        let spacer = match random.u8(..10) {
            0..5 => Vec::new(),
            5..7 => vec![b"NWS"[random.usize(..3)]],
            _ => vec![b'N'; random.usize(2..=7)],
        };
        let motif = [left, spacer, right].concat();
        motifs.insert(reverse_complement(&motif).min(motif));
    }
    motifs.into_iter().collect()
}
