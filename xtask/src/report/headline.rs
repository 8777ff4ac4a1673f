//! The tables of the main page: each job beside its strongest rival, and the targets.

use std::collections::BTreeSet;

use super::columns::unless_empty;
use super::{Region, planners};
use crate::format::{bytes, count, literal, number, seconds};
use crate::results::{Figure, Record, Results};
use crate::{choices, targets};

pub(super) fn all(results: &Results) -> Vec<Region> {
    vec![
        ("jobs", jobs(results)),
        ("libraries", libraries(results)),
        ("command-targets", Some(targets::table(&targets::of_the_command(), results))),
        ("index-targets", Some(targets::table(&targets::of_the_index(), results))),
        ("planner", planners::routes(results)),
        ("setup", setup(results)),
        ("durations", durations(results)),
    ]
}

/// A kind of figure of which less is better.
#[derive(Clone, Copy)]
struct Quantity {
    show: fn(f64) -> String,
    less: &'static str,
    more: &'static str,
}

const TIME: Quantity = Quantity { show: seconds, less: "faster", more: "slower" };
const SPACE: Quantity = Quantity { show: bytes, less: "smaller", more: "larger" };

impl Quantity {
    /// The rival's cell, and the verdict. A loss is bold.
    fn against(self, ours: f64, (rival, theirs): (&str, f64)) -> [String; 2] {
        let verdict = if ours <= theirs {
            format!("{} × {}", number(theirs / ours), self.less)
        } else {
            format!("**{} × {}**", number(ours / theirs), self.more)
        };
        [format!("`{rival}`: {}", (self.show)(theirs)), verdict]
    }
}

/// Of some methods on a workload, the one with the lowest figure.
fn strongest<'a>(
    results: &Results,
    [suite, workload]: [&str; 2],
    methods: &[&'a str],
    figure: impl Fn(&Record) -> Option<f64>,
) -> Option<(&'a str, f64)> {
    let priced = |&method| Some((method, figure(results.find(suite, workload, method)?)?));
    choices::cheapest(methods.iter().filter_map(priced))
}

fn jobs(results: &Results) -> Option<String> {
    let row = |record: &Record| {
        let (name, rival) = if record.case.suite == "command" {
            let total = |record: &Record| record.median("total");
            let fenwick = strongest(results, ["command", "kmers"], &["sweep-fenwick"], total);
            let alongside = record.median("sweep").map(|time| ("sweep", time));
            let sweep = choices::cheapest(alongside.into_iter().chain(fenwick));
            ("distinct --kmers 12 --regions BED", sweep)
        } else {
            (record.note("command")?, record.note("rival").zip(record.median("slide")))
        };
        let cell =
            |name, show: fn(f64) -> String| record.median(name).map(show).unwrap_or_default();
        let time = record.median("total")?;
        let ours = [
            format!("`{name}`"),
            cell("letters", number),
            cell("length", number),
            count(record.median("threads")?),
            seconds(time),
            cell("peak", bytes),
        ];
        Some(
            [&ours[..], &rival.map(|rival| TIME.against(time, rival)).unwrap_or_default()].concat(),
        )
    };
    let records = results
        .suite("jobs")
        .filter(|record| !record.case.workload.ends_with("tenfold"))
        .chain(
            ["idm", "idm-1-thread"]
                .into_iter()
                .filter_map(|method| results.find("command", "kmers", method)),
        )
        .chain(results.suite("chromosome"));
    let titles = ["`idm`", "Letters", "Mean window", "Threads", "Time", "Peak", "Rival", "idm is"];
    unless_empty(&titles, records.filter_map(row).collect())
}

fn libraries(results: &Results) -> Option<String> {
    let mut rows = Vec::new();
    let mut add = |task: &str,
                   ours: Option<&Record>,
                   rivals: &[&str],
                   quantity: Quantity,
                   figure: &dyn Fn(&Record) -> Option<f64>| {
        let row = |record @ Record { case, .. }: &Record| {
            let ours = figure(record)?;
            let rival = strongest(results, [&case.suite, &case.workload], rivals, figure)?;
            let cell = format!("`{}`: {}", case.method, (quantity.show)(ours));
            Some([[task.to_owned(), cell], quantity.against(ours, rival)].concat())
        };
        rows.extend(ours.and_then(row));
    };

    let index = results.find("lengths", "motifs", "occurrences");
    for length in [3, 100, 1_000_000] {
        let task = format!("`motifs`: one window of {} letters, once built", count(length.into()));
        add(&task, index, &["scan"], TIME, &|record| record.median(&format!("single/{length}")));
    }
    for workload in ["fibonacci", "motifs", "dense"] {
        let task = format!("`{workload}`: the build and a million uniform windows");
        let index = choices::chosen_method(results, workload);
        add(&task, index, &["sweep"], TIME, &|record| choices::cost(record, "uniform"));
    }
    let index = choices::chosen_method(results, "dense");
    add("`dense`: the peak of the build", index, &["sweep"], SPACE, &|record| {
        record.median("peak")
    });
    for (task, quantity, name) in [
        ("Range counting: one query", TIME, "single"),
        ("Range counting: a query in a batch", TIME, "batched"),
        ("Range counting: size", SPACE, "bytes"),
    ] {
        let (geom, rivals) =
            (results.find("dominance", "points", "geom"), ["qwt", "vers-vecs", "wavelet-matrix"]);
        add(task, geom, &rivals, quantity, &|record| record.median(name));
    }
    unless_empty(&["Task", "idm", "Strongest rival", "idm is"], rows)
}

fn setup(results: &Results) -> Option<String> {
    let setup = &results.records.first()?.setup;
    let revisions: BTreeSet<_> =
        results.records.iter().map(|record| record.revision.as_str()).collect();
    let unit = |name| {
        let times: Vec<_> =
            results.records.iter().filter_map(|record| record.median(name)).collect();
        if times.is_empty() { String::new() } else { Figure::of(times).show(seconds) }
    };
    let rows = [
        ("Machine", literal(&setup.machine)),
        ("Compiler", literal(&setup.compiler)),
        ("Revision", literal(&Vec::from_iter(revisions).join(", "))),
        ("Size", literal(&setup.size)),
        ("Genome", literal(&setup.genome)),
        ("Book", literal(&setup.book)),
        ("One read, over all cases", unit("read")),
        ("One load, over all cases", unit("load")),
    ];
    let rows = rows.map(|(name, value)| vec![name.to_owned(), value]);
    unless_empty(&["Setting", "Value"], rows.into())
}

/// How long each suite took.
fn durations(results: &Results) -> Option<String> {
    let suites: BTreeSet<_> = results.records.iter().map(|record| &record.case.suite).collect();
    let duration = |suite: &String| {
        let total: f64 = results.suite(suite).map(|record| record.seconds).sum();
        (total > 0.0).then(|| format!("`{suite}` {}", seconds(total)))
    };
    let durations: Vec<_> = suites.into_iter().filter_map(duration).collect();
    (!durations.is_empty()).then(|| format!("The suites took: {}.\n", durations.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::tests::record;

    #[test]
    fn a_loss_to_the_strongest_rival_is_shown() {
        let times = [("geom", 4.0), ("wavelet-matrix", 40.0), ("qwt", 2.0)];
        let records =
            times.map(|(name, time)| record(["dominance", "points", name], &[("single", time)]));
        let table = libraries(&Results { records: records.into() }).unwrap();
        assert!(table.contains("`qwt`: 2.00 s") && table.contains("**2.00 × slower**"), "{table}");
    }
}
