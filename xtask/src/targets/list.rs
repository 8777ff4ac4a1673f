//! The targets, and how each is read from the results.

use super::{AtLeast, AtMost, Bound, Read, Reading, Target};
use crate::bench::is_exact_index;
use crate::results::{Record, Results};

const MIXES: [&str; 2] = ["uniform", "log"];

/// Stands for every workload.
const ANY: &str = "";

/// A suite, a workload or [`ANY`], and a method.
type Selection = [&'static str; 3];

#[rustfmt::skip]
pub(crate) fn all() -> Vec<Target> {
    let target = |name, bound: Bound, unit, read| Target { name, bound, unit, read };
    let queries = |workload, method| ["queries", workload, method];
    let command = |method| ["command", "kmers", method];
    let (geom, scanned) = (["dominance", "points", "geom"], ["lengths", "motifs", "scan"]);
    let matrix = ["dominance", "points", "wavelet-matrix"];
    let dynamic = |method| ["dynamic", "motifs-1m", method];
    let approx = queries("motifs-1m", "approx");
    vec![
        target("`occurrences`, one query", AtMost(3.0), "reads", reads(queries(ANY, "occurrences"), "single")),
        target("`occurrences`, batched", AtMost(0.6), "reads", reads(queries(ANY, "occurrences"), "batched")),
        target("`links`, one query", AtMost(20.0), "reads", reads(queries(ANY, "links"), "single")),
        target("`links`, batched", AtMost(6.0), "reads", reads(queries(ANY, "links"), "batched")),
        target("Count, one query", AtMost(3.0), "reads", reads(queries(ANY, "count"), "single")),
        target("`occurrences`, gain from two threads", AtLeast(1.7), "×", thread_gain("occurrences")),
        target("`links`, gain from two threads", AtLeast(1.7), "×", thread_gain("links")),
        target("Gain over the scan, from 30 letters up", AtLeast(1.0), "×", Box::new(gain_by_length)),
        target("Gain over the scan, uniform ends", AtLeast(1e5), "×", between(scanned, ["lengths", "motifs", "occurrences"], "single/uniform")),
        target("`geom` over `wavelet-matrix`, one query", AtLeast(4.0), "×", between(matrix, geom, "single")),
        target("`geom` over `wavelet-matrix`, batched", AtLeast(15.0), "×", between(matrix, geom, "batched")),
        target("Build of `kmers`", AtMost(10.0), "SA", ratio(queries("kmers", "auto"), "build", "sa")),
        target("Peak memory of that build", AtMost(48.0), "bytes a letter", ratio(queries("kmers", "auto"), "peak", "letters")),
        target("Build of `links` on `dense`", AtMost(60.0), "SA", ratio(queries("dense", "links"), "build", "sa")),
        target("Size of `occurrences` over 12 occ + 16 n bytes", AtMost(1.0), "×", each(queries(ANY, "occurrences"), size_over_allowance)),
        target("Size of `links` on `dense`", AtMost(140.0), "bytes a letter", ratio(queries("dense", "links"), "bytes", "letters")),
        target("Size of `links` on `fibonacci`", AtMost(240.0), "bytes a letter", ratio(queries("fibonacci", "links"), "bytes", "letters")),
        target("The command's time over the Fenwick sweep's", AtMost(1.5), "×", between(command("idm"), command("sweep-fenwick"), "total")),
        target("The same from a saved index", AtMost(0.5), "×", between(command("idm-saved"), command("sweep-fenwick"), "total")),
        target("The command's time over the tuned sweep's", AtMost(1.5), "×", between(command("idm"), command("sweep"), "total")),
        target("The same from a saved index, tuned sweep", AtMost(0.5), "×", between(command("idm-saved"), command("sweep"), "total")),
        target("Runs of the genome", AtMost(7.0), "SA", ratio(["runs", "genome", "runs"], "build", "sa")),
        target("`approx` on `motifs-1m`, build", AtMost(300.0), "SA", ratio(approx, "build", "sa")),
        target("`approx` on `motifs-1m`, size", AtMost(200.0), "bytes a letter", ratio(approx, "bytes", "letters")),
        target("`approx` on `motifs-1m`, one query", AtMost(15.0), "reads", reads(approx, "single")),
        target("`boundary`, one query", AtMost(5.0), "reads", reads(queries(ANY, "boundary"), "single")),
        target("Ten times the input, build", AtMost(15.0), "×", tenfold("build")),
        target("Ten times the input, peak memory", AtMost(13.0), "×", tenfold("peak")),
        target("The planner's cost over the best exact method's", AtMost(1.5), "×", planner()),
        target("Trade-offs, size at each step up in m", AtMost(1.0), "×", steps("bytes")),
        target("Trade-offs, query time at each step up in m", AtLeast(1.0), "×", steps("single/uniform")),
        target("Dynamic mix, gain over rebuilding on each update", AtLeast(100.0), "×", ratio(dynamic("mix"), "operation-at-k-1", "operation")),
        target("Slowest update of `occurrences`, back to back", AtMost(0.05), "rebuilds", ratio(dynamic("background-occurrences"), "slowest-update", "rebuild")),
        target("Slowest update of `links`, back to back", AtMost(0.05), "rebuilds", ratio(dynamic("background-links"), "slowest-update", "rebuild")),
        target("Refresh of `approx` at ten times d", AtMost(2.0), "×", between(dynamic("approx-10d"), dynamic("approx"), "rebuild")),
        target("Peak memory on a chromosome", AtMost(12.0), "GB", each(["chromosome", ANY, "idm"], |record| Some(record.median("peak")? / 1e9))),
    ]
}

fn selected(
    results: &Results,
    [suite, workload, method]: Selection,
) -> impl Iterator<Item = &Record> {
    results.suite(suite).filter(move |Record { case, .. }| {
        case.method == method && (workload == ANY || case.workload == workload)
    })
}

/// One reading for each selected record.
fn each(selection: Selection, value: impl Fn(&Record) -> Option<f64> + 'static) -> Box<Read> {
    Box::new(move |results| {
        let reading = |record: &Record| {
            Some(Reading { place: record.case.workload.clone(), value: value(record)? })
        };
        selected(results, selection).filter_map(reading).collect()
    })
}

/// One reading for each selected record and each mix.
fn each_mix(
    selection: Selection,
    value: impl Fn(&Results, &Record, &str) -> Option<f64> + 'static,
) -> Box<Read> {
    Box::new(move |results| {
        let reading = |record: &Record, mix| {
            let place = format!("{}, {mix}", record.case.workload);
            Some(Reading { place, value: value(results, record, mix)? })
        };
        selected(results, selection)
            .flat_map(|record| MIXES.map(|mix| reading(record, mix)))
            .flatten()
            .collect()
    })
}

fn ratio(selection: Selection, name: &'static str, unit: &'static str) -> Box<Read> {
    each(selection, move |record| record.ratio(name, unit))
}

fn reads(selection: Selection, mode: &'static str) -> Box<Read> {
    each_mix(selection, move |_, record, mix| record.ratio(&format!("{mode}/{mix}"), "read"))
}

fn thread_gain(method: &'static str) -> Box<Read> {
    each_mix(["queries", ANY, method], |_, record, mix| {
        record.ratio(&format!("batched/{mix}"), &format!("parallel/{mix}"))
    })
}

/// A figure of one case over the same figure of another with the same parameter.
fn between(above: Selection, below: Selection, name: &'static str) -> Box<Read> {
    Box::new(move |results| {
        let reading = |top: &Record| {
            let bottom = selected(results, below)
                .find(|other| other.case.parameter == top.case.parameter)?;
            Some(Reading {
                place: top.case.workload.clone(),
                value: top.median(name)? / bottom.median(name)?,
            })
        };
        selected(results, above).filter_map(reading).collect()
    })
}

fn size_over_allowance(record: &Record) -> Option<f64> {
    let allowance = 12.0 * record.median("occurrences")? + 16.0 * record.median("letters")?;
    Some(record.median("bytes")? / allowance)
}

fn gain_by_length(results: &Results) -> Vec<Reading> {
    let times = |method| {
        results
            .find("lengths", "motifs", method)
            .map(|record| record.by_length("single"))
            .unwrap_or_default()
    };
    let pairs = times("scan").into_iter().zip(times("occurrences"));
    let reading = |((length, scan), (_, index)): ((f64, f64), (f64, f64))| {
        (length >= 30.0)
            .then(|| Reading { place: format!("{length} letters"), value: scan / index })
    };
    pairs.filter_map(reading).collect()
}

fn tenfold(name: &'static str) -> Box<Read> {
    Box::new(move |results| {
        let reading = |curve: Vec<&Record>| {
            let at = |percent| {
                curve.iter().find(|record| record.case.parameter == Some(percent))?.median(name)
            };
            let place = format!("{} on {}", curve[0].case.method, curve[0].case.workload);
            Some(Reading { place, value: at(100)? / at(10)? })
        };
        results.curves("growth").into_iter().filter_map(reading).collect()
    })
}

fn steps(name: &'static str) -> Box<Read> {
    Box::new(move |results| {
        let reading = |pair: &[&Record]| {
            let place = format!("{}, m = {}", pair[1].case.method, pair[1].case.parameter?);
            Some(Reading { place, value: pair[1].median(name)? / pair[0].median(name)? })
        };
        results
            .curves("tradeoffs")
            .iter()
            .flat_map(|curve| curve.windows(2))
            .filter_map(reading)
            .collect()
    })
}

fn planner() -> Box<Read> {
    each_mix(["queries", ANY, "auto"], |results, auto, mix| {
        planner_ratio(results, auto, |record| cost(record, mix)).map(|(_, ratio)| ratio)
    })
}

/// The seconds to build, and then answer all the windows of a mix on one thread.
pub(crate) fn cost(record: &Record, mix: &str) -> Option<f64> {
    Some(
        record.median("build")?
            + record.median("windows")? * record.median(&format!("batched/{mix}"))?,
    )
}

/// The exact method with the lowest `price` on the workload of `auto`, and `auto`'s price over its.
pub(crate) fn planner_ratio<'a>(
    results: &'a Results,
    auto: &Record,
    price: impl Fn(&Record) -> Option<f64>,
) -> Option<(&'a str, f64)> {
    let rivals = results.suite("queries").filter(|Record { case, .. }| {
        case.workload == auto.case.workload && is_exact_index(&case.method)
    });
    let priced = rivals.filter_map(|record| Some((record.case.method.as_str(), price(record)?)));
    let (best, lowest) = priced.min_by(|left, right| left.1.total_cmp(&right.1))?;
    Some((best, price(auto)? / lowest))
}
