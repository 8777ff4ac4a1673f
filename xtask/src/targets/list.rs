//! The targets.

use super::readers::{
    ANY, Read, between, each, each_mix, gain_by_length, ratio, reads, routes, steps, tenfold,
};
use super::{AtLeast, AtMost, Bound, Target};
use crate::choices;
use crate::results::Record;

pub(crate) fn all() -> Vec<Target> {
    [of_the_command(), of_the_index()].into_iter().flatten().collect()
}

fn target(name: &'static str, bound: Bound, unit: &'static str, read: Box<Read>) -> Target {
    // These units are themselves timed.
    let noise = if matches!(unit, "slides" | "reads" | "SA") { 0.1 } else { 0.0 };
    Target { name, bound, unit, noise, read }
}

/// A target with a margin of its own, chosen from the reruns that `docs/benchmarks.md` lists.
fn noisy(noise: f64, target: Target) -> Target {
    Target { noise, ..target }
}

#[rustfmt::skip]
pub(crate) fn of_the_command() -> Vec<Target> {
    let job = |name| ["jobs", name, "idm"];
    let slides = |name| ratio(job(name), "total", "slide");
    let peak = |selection, unit: f64| each(selection, move |record| Some(record.median("peak")? / unit));
    let sweeps = |method| ratio(["command", "kmers", method], "total", "sweep");
    let genome = |method| ["chromosome", "21-mers", method];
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
        target("Peak memory of each of those jobs", AtMost(100.0), "MB", peak(job(ANY), 1e6)),
        target("21-mers of ten times the input: time", AtMost(12.0), "×", between(job("21-mers-tenfold"), job("21-mers"), "total")),
        target("21-mers of ten times the input: peak memory", AtMost(1.5), "×", between(job("21-mers-tenfold"), job("21-mers"), "peak")),
        target("A million long windows on one thread, over the sweep", AtMost(0.8), "×", sweeps("idm-1-thread")),
        target("The same from a saved index, on two threads", AtMost(0.5), "×", sweeps("idm-saved")),
        target("The planner's time over the best route's", AtMost(2.0), "×", Box::new(routes)),
        target("A whole genome: peak memory of a profile", AtMost(200.0), "MB", peak(genome("idm"), 1e6)),
        target("A whole genome: peak memory of `idm index`", AtMost(6.0), "GB", peak(genome("idm-index"), 1e9)),
        target("A whole genome: one region from that index", AtMost(0.01), "builds", ratio(genome("idm-index"), "region", "total")),
    ]
}

#[rustfmt::skip]
pub(crate) fn of_the_index() -> Vec<Target> {
    let queries = |workload, method| ["queries", workload, method];
    let occurrences = |workload| queries(workload, "occurrences");
    let (substrings, approx) = (["substrings", "genome", "links"], queries("motifs-1m", "approx"));
    let points = |method| ["dominance", "points", method];
    let python = ["python", "kmers", "auto"];
    let dynamic = |method| ["dynamic", "motifs-1m", method];
    vec![
        noisy(0.5, target("`occurrences` on `kmers`, one query", AtMost(2.0), "reads", reads(occurrences("kmers"), "single"))),
        target("`occurrences` on `motifs`, one query", AtMost(3.0), "reads", reads(occurrences("motifs"), "single")),
        target("`occurrences` on `dense`, one query", AtMost(4.0), "reads", reads(occurrences("dense"), "single")),
        noisy(0.5, target("`occurrences` on `kmers`, batched", AtMost(0.4), "reads", reads(occurrences("kmers"), "batched"))),
        target("`occurrences` on `motifs`, batched", AtMost(1.05), "reads", reads(occurrences("motifs"), "batched")),
        target("`occurrences` on `dense`, batched", AtMost(1.55), "reads", reads(occurrences("dense"), "batched")),
        target("`links`, one query", AtMost(12.0), "reads", reads(queries(ANY, "links"), "single")),
        target("`links`, batched", AtMost(4.1), "reads", reads(queries(ANY, "links"), "batched")),
        target("`boundary`, one query", AtMost(5.0), "reads", reads(queries(ANY, "boundary"), "single")),
        target("`approx` on `motifs-1m`, one query", AtMost(15.0), "reads", reads(approx, "single")),
        target("Count, one query", AtMost(3.0), "reads", reads(queries(ANY, "count"), "single")),
        target("Gain over the scan, from 30 letters up", AtLeast(1.0), "×", Box::new(gain_by_length)),
        target("`geom`'s gain over `qwt`, one query", AtLeast(1.0), "×", between(points("qwt"), points("geom"), "single")),
        target("`geom`'s gain over `qwt`, batched", AtLeast(1.0), "×", between(points("qwt"), points("geom"), "batched")),
        target("Size of `links` on all substrings", AtMost(90.0), "bytes a letter", ratio(substrings, "bytes", "letters")),
        target("Size of `links` on `dense`", AtMost(90.0), "bytes a letter", ratio(queries("dense", "links"), "bytes", "letters")),
        target("Size of `links` on `fibonacci`", AtMost(160.0), "bytes a letter", ratio(queries("fibonacci", "links"), "bytes", "letters")),
        target("Size of `approx` on `motifs-1m`", AtMost(200.0), "bytes a letter", ratio(approx, "bytes", "letters")),
        target("Size of `occurrences` over 12 occ + 16 n bytes", AtMost(1.0), "×", each(occurrences(ANY), size_over_allowance)),
        target("Size of `boundary` over `links`, on `squares-periodic`", AtMost(1.0), "×", between(queries("squares-periodic", "boundary"), queries("squares-periodic", "links"), "bytes")),
        noisy(0.05, target("Peak while building `links` on all substrings", AtMost(150.0), "bytes a letter", ratio(substrings, "peak", "letters"))),
        target("Peak while building `occurrences` on `kmers`", AtMost(48.0), "bytes a letter", ratio(occurrences("kmers"), "peak", "letters")),
        target("Build of `occurrences` on `kmers`", AtMost(10.0), "SA", ratio(occurrences("kmers"), "build", "sa")),
        target("Build of `links` on `dense`", AtMost(20.0), "SA", ratio(queries("dense", "links"), "build", "sa")),
        noisy(0.25, target("Build of `approx`", AtMost(300.0), "SA", ratio(queries(ANY, "approx"), "build", "sa"))),
        target("Runs of the genome", AtMost(1.5), "SA", ratio(["runs", "genome", "runs"], "build", "sa")),
        target("Ten times the text: build for each item of input", AtMost(2.0), "×", tenfold("build")),
        target("Ten times the text: peak for each item of input", AtMost(1.3), "×", tenfold("peak")),
        target("The chosen method's cost over the cheapest's", AtMost(1.5), "×", each_mix(queries(ANY, "auto"), |results, auto, mix| Some(choices::of_method(results, &auto.case.workload, mix)?.ratio))),
        target("Trade-offs, size at each step up in m", AtMost(1.0), "×", steps("bytes")),
        target("Trade-offs, query time at each step up in m", AtLeast(1.0), "×", steps("single/uniform")),
        target("Dynamic mix, gain over rebuilding on each update", AtLeast(100.0), "×", ratio(dynamic("mix"), "operation-at-k-1", "operation")),
        target("Slowest update of `occurrences`, back to back", AtMost(0.05), "rebuilds", ratio(dynamic("background-occurrences"), "slowest-update", "rebuild")),
        target("Slowest update of `links`, back to back", AtMost(0.05), "rebuilds", ratio(dynamic("background-links"), "slowest-update", "rebuild")),
        target("Refresh of `approx` at ten times d", AtMost(2.0), "×", between(dynamic("approx-10d"), dynamic("approx"), "rebuild")),
        target("Python: a million windows from NumPy, over Rust's batch", AtMost(1.2), "×", ratio(python, "python-batched", "rust-batched")),
        target("Python: one call, beyond the query", AtMost(1.0), "µs", each(python, |record| Some(1e6 * (record.median("python-single")? - record.median("rust-single")?)))),
    ]
}

fn size_over_allowance(record: &Record) -> Option<f64> {
    let allowance = 12.0 * record.median("occurrences")? + 16.0 * record.median("letters")?;
    Some(record.median("bytes")? / allowance)
}
