//! The `idm` command on generated DNA as long as the largest human chromosome.

use anyhow::Result;
use rayon::slice::ParallelSliceMut;

use super::{Suite, command, each_method};
use crate::bench::meter::Meter;
use crate::bench::timing::Exam;
use crate::bench::windows::Mix;
use crate::bench::{files, machine};
use crate::results::Case;

pub(super) const SUITE: Suite = Suite {
    by_default: false,
    runs_idm: true,
    ..Suite::new("chromosome", |_| each_method("21-mers", &["idm"]), measure)
};

const KMER_LENGTH: usize = 21;

fn measure(_: &Case, meter: &mut Meter) -> Result<()> {
    let scratch = tempfile::tempdir_in(&meter.settings.scratch)?;
    let [genome, regions] = ["genome.fa", "windows.bed"].map(|name| scratch.path().join(name));
    let letters = meter.inputs().generated_dna(250_000_000);
    // Few windows, since each is checked by sorting its k-mers.
    let mut windows = Mix::Length(letters.len() / 1_000).windows(letters.len(), 100);
    windows.push(0..letters.len());
    files::write_genome(&genome, &letters)?;
    files::write_regions(&regions, &windows)?;

    let mut idm = command::idm(meter.settings, "distinct", &genome);
    idm.args(["--kmers", &KMER_LENGTH.to_string(), "--regions"]).arg(&regions);
    let (seconds, answers) = command::time_command(&mut idm, scratch.path(), &windows)?;
    meter.put_one("total", seconds);
    meter.put_one("peak", machine::children_peak()? as f64);
    meter.put_one("letters", letters.len() as f64);
    meter.put_one("windows", windows.len() as f64);

    let truths: Vec<u64> =
        windows.iter().map(|window| distinct_kmers(&letters[window.clone()])).collect();
    Exam { queries: &windows, truths: &truths, factor: 1 }.check(&answers)
}

fn distinct_kmers(dna: &[u8]) -> u64 {
    // Bits 1 and 2 tell A, C, G and T apart.
    let pack =
        |kmer: &[u8]| kmer.iter().fold(0, |code, letter| code << 2 | u64::from(letter >> 1 & 3));
    let mut codes: Vec<u64> = dna.windows(KMER_LENGTH).map(pack).collect();
    codes.par_sort_unstable();
    codes.dedup();
    codes.len() as u64
}
