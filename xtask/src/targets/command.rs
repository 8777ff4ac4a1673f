//! The targets of the command.

use super::readers::{ANY, Read, Selection, between, each, ratio, routes};
use super::{AtMost, Target, target};
use crate::results::Record;

const MB: f64 = 1e6;
const GB: f64 = 1e9;

pub(crate) fn of_the_command() -> Vec<Target> {
    [of_windows(), of_references(), of_sites(), of_cliffs()].into_iter().flatten().collect()
}

fn peak(selection: Selection, unit: f64) -> Box<Read> {
    each(selection, move |record| Some(record.median("peak")? / unit))
}

/// The time over that of the fastest rival.
fn over_rival(record: &Record) -> Option<f64> {
    record.ratio("total", record.note("rival")?)
}

#[rustfmt::skip]
fn of_windows() -> Vec<Target> {
    let job = |name| ["jobs", name, "idm"];
    let slides = |name| ratio(job(name), "total", "slide");
    let sweeps = |method| ratio(["command", "kmers", method], "total", "sweep");
    let genome = |method| ["chromosome", "21-mers", method];
    let ten_rows = |method| ["chromosome", "ten-rows", method];
    let known = |workload| ["command", workload, "idm"];
    let over_plain = |name| ratio(job(name), "total", "plain");
    vec![
        target("21-mers in tiles of 10,000", AtMost(0.5), "slides", slides("21-mers")),
        target("The same on one thread", AtMost(0.8), "slides", ratio(["jobs", "21-mers", "idm-1-thread"], "total", "slide")),
        target("12-mers in windows of 1,000, at steps of 100", AtMost(0.5), "slides", slides("12-mers-sliding")),
        target("4-mers of each read", AtMost(0.5), "slides", slides("reads")),
        target("`TTAGGG` on both strands, in tiles of 10,000", AtMost(0.35), "slides", slides("telomere")),
        target("21-mers of one region of 1,000", AtMost(0.25), "slides", slides("region")),
        target("1- to 12-mers in tiles of 1,000", AtMost(2.0), "slides", slides("1-to-12-mers")),
        target("All substrings in tiles of 1,000", AtMost(3.0), "slides", slides("substrings")),
        target("Squares in tiles of 1,000", AtMost(8.0), "slides", slides("squares")),
        target("Three measures of complexity in tiles of 1,000", AtMost(4.0), "slides", slides("complexity")),
        target("300 motifs on both strands, in tiles of 10,000", AtMost(2.0), "slides", slides("restriction-sites")),
        target("`--times 1` on 21-mers in tiles, over `distinct`", AtMost(2.0), "×", over_plain("times")),
        target("`--times 1` on sliding 12-mers, over `distinct`", AtMost(2.0), "×", over_plain("times-sliding")),
        target("Entropy of 21-mers in tiles, over `distinct`", AtMost(2.0), "×", over_plain("entropy")),
        target("Entropy of sliding 12-mers, over `distinct`", AtMost(2.0), "×", over_plain("entropy-sliding")),
        target("Peak memory of each of those jobs", AtMost(100.0), "MB", peak(job(ANY), MB)),
        target("21-mers of ten times the input: time", AtMost(12.0), "×", between(job("21-mers-tenfold"), job("21-mers"), "total")),
        target("21-mers of ten times the input: peak memory", AtMost(1.5), "×", between(job("21-mers-tenfold"), job("21-mers"), "peak")),
        target("A million long windows on one thread, over the sweep", AtMost(0.8), "×", sweeps("idm-1-thread")),
        target("The same from a saved index, on two threads", AtMost(0.5), "×", sweeps("idm-saved")),
        target("All substrings in a million long windows", AtMost(3.0), "sweeps", ratio(known("substrings"), "total", "sweep")),
        target("All substrings in those windows: peak memory", AtMost(60.0), "bytes a letter", ratio(known("substrings"), "peak", "letters")),
        target("The same in a budget of 300 MB: peak memory", AtMost(300.0), "MB", peak(["command", "substrings", "idm-300-mb"], MB)),
        target("1- to 12-mers in a million long windows", AtMost(2.0), "sweeps", ratio(known("1-to-12-mers"), "total", "sweep")),
        target("1- to 12-mers in those windows: peak memory", AtMost(60.0), "bytes a letter", ratio(known("1-to-12-mers"), "peak", "letters")),
        target("The planner's time over the best route's", AtMost(2.0), "×", Box::new(routes)),
        target("A whole genome: peak memory of a profile", AtMost(200.0), "MB", peak(genome("idm"), MB)),
        target("A whole genome: peak memory of `idm index`", AtMost(6.0), "GB", peak(genome("idm-index"), GB)),
        target("A whole genome: one region from that index", AtMost(0.01), "builds", ratio(genome("idm-index"), "region", "total")),
        target("A whole genome: ten BED rows, with a `.fai`", AtMost(0.01), "slides", ratio(ten_rows("idm-fai"), "total", "slide")),
        target("Ten BED rows with a `.fai`: peak memory", AtMost(60.0), "MB", peak(ten_rows("idm-fai"), MB)),
        target("Ten BED rows without a `.fai`: peak memory", AtMost(60.0), "MB", peak(ten_rows("idm"), MB)),
    ]
}

#[rustfmt::skip]
fn of_references() -> Vec<Target> {
    let job = |name| ["references", name, "idm"];
    let lookups = |name| ratio(job(name), "total", "lookup");
    let (unique, tenfold) = (job("unique"), job("unique-tenfold"));
    let (shallow, deep) = (job("reads-3-fold"), job("reads-30-fold"));
    let genome = |method| ["chromosome", "unique", method];
    vec![
        target("31-mers that are in a related strain", AtMost(0.4), "lookups", lookups("strain")),
        target("Those 31-mers: peak memory", AtMost(60.0), "MB", peak(job("strain"), MB)),
        target("Unique 31-mers of 21.8 million letters", AtMost(0.12), "lookups", lookups("unique")),
        target("Those unique 31-mers: peak memory", AtMost(100.0), "MB", peak(unique, MB)),
        target("Unique 31-mers of 218 million letters", AtMost(2.5), "slides", ratio(tenfold, "total", "slide")),
        target("Those 218 million letters: peak memory", AtMost(2.5), "bytes a letter", ratio(tenfold, "peak", "letters")),
        target("Unique 31-mers of ten times the input: time", AtMost(12.0), "×", between(tenfold, unique, "total")),
        target("Unique 101-mers, over 31-mers", AtMost(2.0), "×", between(job("unique-101-mers"), tenfold, "total")),
        target("Unique 31-mers of a whole genome", AtMost(4.0), "slides", ratio(genome("idm"), "total", "slide")),
        target("That whole genome: peak memory", AtMost(7.0), "GB", peak(genome("idm"), GB)),
        target("That whole genome in a budget of 3 GB: peak memory", AtMost(3.0), "GB", peak(genome("idm-3-gb"), GB)),
        target("31-mers that 30-fold reads hold three times", AtMost(0.4), "lookups", lookups("reads-30-fold")),
        target("Ten times the reads: time", AtMost(12.0), "×", between(deep, shallow, "total")),
        target("Ten times the reads: peak memory", AtMost(1.5), "×", between(deep, shallow, "peak")),
        target("4.5 million given 31-mers", AtMost(0.7), "lookups", lookups("given")),
        target("Those given 31-mers: peak memory", AtMost(40.0), "bytes a pattern", ratio(job("given"), "peak", "patterns")),
        target("A million given phrases, over the better automaton", AtMost(1.0), "×", each(job("phrases"), over_rival)),
    ]
}

#[rustfmt::skip]
fn of_sites() -> Vec<Target> {
    let slides = |name| ratio(["sites", name, "idm"], "total", "slide");
    vec![
        target("20 guides with 3 mismatches, on both strands", AtMost(1.0), "slides", slides("20-guides")),
        target("1,000 such guides", AtMost(10.0), "slides", slides("1000-guides")),
        target("Runs of 12 letters or more, with periods up to 6", AtMost(0.5), "slides", slides("microsatellites")),
    ]
}

#[rustfmt::skip]
fn of_cliffs() -> Vec<Target> {
    let over_plain = |name| ratio(["cliffs", name, "idm"], "total", "plain");
    let repeats = each(["cliffs", ANY, "idm"], |record| {
        record.case.workload.strip_prefix("repeat-").and(record.ratio("total", "plain"))
    });
    vec![
        target("Both strands of a perfect repeat, over one", AtMost(4.0), "×", repeats),
        target("Rows that alternate between records, over grouped ones", AtMost(3.0), "×", over_plain("alternating-rows")),
        target("`exists --squares` on long records, over four given strings", AtMost(2.0), "×", over_plain("first-square")),
        target("`index -p GATC`, over the same with `--iupac`", AtMost(2.0), "×", over_plain("literal-index")),
    ]
}
