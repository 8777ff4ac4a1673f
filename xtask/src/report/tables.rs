//! What each table shows.

use std::collections::BTreeSet;

use crate::format::{self, bytes, count, number, seconds};
use crate::results::{Figure, Outcome, Record, Results};
use crate::targets;

/// A column's title, and its cell for a record.
type Column = (&'static str, Box<dyn Fn(&Record) -> Option<String>>);

/// Each table with the name of its region. `None` stands for one with no figures.
pub(super) fn all(results: &Results) -> Vec<(&'static str, Option<String>)> {
    vec![
        ("setup", setup(results)),
        ("targets", Some(targets::table(results))),
        ("queries", queries(results)),
        ("refusals", refusals(results)),
        ("planner", planner(results)),
        ("command", command(results)),
        ("dominance", dominance(results)),
        ("growth", scaling(results, "growth", figure("Letters", "letters", count))),
        ("tradeoffs", scaling(results, "tradeoffs", parameter("m"))),
        ("error", error(results)),
        ("dynamic", dynamic(results)),
    ]
}

fn column(title: &'static str, cell: impl Fn(&Record) -> Option<String> + 'static) -> Column {
    (title, Box::new(cell))
}

fn figure(title: &'static str, name: &'static str, format: fn(f64) -> String) -> Column {
    column(title, move |record| Some(record.figure(name)?.show(format)))
}

fn ratio(title: &'static str, name: &'static str, unit: &'static str) -> Column {
    column(title, move |record| record.ratio(name, unit).map(number))
}

fn workload() -> Column {
    column("Workload", |record| Some(format!("`{}`", record.case.workload)))
}

fn method() -> Column {
    column("Method", |record| {
        let choice = record.note("chose").map(|choice| format!(" ({choice})")).unwrap_or_default();
        Some(format!("`{}`{choice}", record.case.method))
    })
}

fn parameter(title: &'static str) -> Column {
    column(title, |record| record.case.parameter.map(|value| count(value as f64)))
}

/// One row for each record that was measured.
fn table<'a>(records: impl IntoIterator<Item = &'a Record>, columns: &[Column]) -> Option<String> {
    let measured = records.into_iter().filter(|record| record.figures().next().is_some());
    let row = |record| columns.iter().map(|(_, cell)| cell(record).unwrap_or_default()).collect();
    let titles: Vec<_> = columns.iter().map(|(title, _)| *title).collect();
    unless_empty(&titles, measured.map(row).collect())
}

fn unless_empty(titles: &[&str], rows: Vec<Vec<String>>) -> Option<String> {
    (!rows.is_empty()).then(|| format::table(titles, &rows))
}

fn setup(results: &Results) -> Option<String> {
    let setup = &results.records.first()?.setup;
    let revisions: BTreeSet<_> =
        results.records.iter().map(|record| record.revision.as_str()).collect();
    let reads: Vec<_> = results.records.iter().filter_map(|record| record.median("read")).collect();
    let read = (!reads.is_empty()).then(|| Figure::of(reads).show(seconds));
    let rows = [
        ("Machine", setup.machine.clone()),
        ("Compiler", setup.compiler.clone()),
        ("Revision", Vec::from_iter(revisions).join(", ")),
        ("Size", setup.size.clone()),
        ("Genome", setup.genome.clone()),
        ("Book", setup.book.clone()),
        ("One read, over all cases", read.unwrap_or_default()),
    ];
    unless_empty(
        &["Setting", "Value"],
        rows.map(|(name, value)| vec![name.to_owned(), value]).into(),
    )
}

/// A section for each workload.
fn queries(results: &Results) -> Option<String> {
    let columns = [
        method(),
        figure("Build", "build", seconds),
        ratio("In SA", "build", "sa"),
        figure("Peak", "peak", bytes),
        ratio("Bytes a letter", "bytes", "letters"),
        both_mixes("Single", "single"),
        both_mixes("Chained", "chained"),
        both_mixes("Batched", "batched"),
        both_mixes("Two threads", "parallel"),
    ];
    let workloads: BTreeSet<_> =
        results.suite("queries").map(|record| &record.case.workload).collect();
    let section = |workload: &String| {
        let records =
            || results.suite("queries").filter(|record| record.case.workload == *workload);
        let example = records().find(|record| record.median("patterns").is_some())?;
        let [letters, patterns, occurrences] =
            ["letters", "patterns", "occurrences"].map(|name| example.median(name).map(count));
        let (sa, source) = (seconds(example.median("sa")?), example.note("checked against")?);
        Some(format!(
            "### `{workload}`\n\nn = {}; d = {}; occ = {}; SA = {sa}. Checked against {source}.\n\n{}",
            letters?,
            patterns?,
            occurrences?,
            table(records(), &columns)?
        ))
    };
    workloads.into_iter().filter_map(section).reduce(|sections, next| sections + "\n" + &next)
}

fn both_mixes(title: &'static str, mode: &'static str) -> Column {
    column(title, move |record| {
        let time = |mix| Some(record.figure(&format!("{mode}/{mix}"))?.show(seconds));
        Some(format!("{}<br>{}", time("uniform")?, time("log")?))
    })
}

/// The cases without figures, those of one method and one reason in one row.
fn refusals(results: &Results) -> Option<String> {
    let mut rows: Vec<Vec<String>> = Vec::new();
    for Record { case, outcome, .. } in &results.records {
        let reason = match outcome {
            Outcome::Measured { .. } => continue,
            Outcome::Refused(reason) => reason.clone(),
            Outcome::Failed(reason) => format!("**failed**: {reason}"),
        };
        let parameter = case.parameter.map(|value| format!(" ({}, {value})", case.suite));
        let place = format!("`{}`{}", case.workload, parameter.unwrap_or_default());
        let method = format!("`{}`", case.method);
        match rows.iter_mut().find(|row| row[0] == method && row[2] == reason) {
            Some(row) => row[1] += &format!(", {place}"),
            None => rows.push(vec![method, place, reason]),
        }
    }
    rows.sort();
    Some(unless_empty(&["Method", "Workloads", "Reason"], rows).unwrap_or_else(|| "None.\n".into()))
}

fn planner(results: &Results) -> Option<String> {
    let row = |auto: &Record, mix: &str| {
        let query_time = |record: &Record| record.median(&format!("batched/{mix}"));
        let (cheapest, cost_ratio) =
            targets::planner_ratio(results, auto, |record| targets::cost(record, mix))?;
        let (fastest, query_ratio) = targets::planner_ratio(results, auto, query_time)?;
        let [workload, choice, cheapest, fastest] =
            [&auto.case.workload, auto.note("chose")?, cheapest, fastest]
                .map(|name| format!("`{name}`"));
        let cost = seconds(targets::cost(auto, mix)?);
        Some(vec![
            workload,
            mix.into(),
            choice,
            cost,
            cheapest,
            number(cost_ratio),
            fastest,
            number(query_ratio),
        ])
    };
    let autos = results.suite("queries").filter(|record| record.case.method == "auto");
    let rows = autos.flat_map(|auto| ["uniform", "log"].map(|mix| row(auto, mix))).flatten();
    let titles = [
        "Workload",
        "Mix",
        "Choice",
        "Its cost",
        "Cheapest",
        "Cost over that",
        "Fastest queries",
        "Query time over that",
    ];
    unless_empty(&titles, rows.collect())
}

fn command(results: &Results) -> Option<String> {
    let columns = [
        workload(),
        method(),
        figure("Letters", "letters", count),
        figure("Windows", "windows", count),
        figure("Start to exit", "total", seconds),
        figure("Peak", "peak", bytes),
        figure("Saved file", "bytes", bytes),
    ];
    table(results.suite("command").chain(results.suite("chromosome")), &columns)
}

fn dominance(results: &Results) -> Option<String> {
    let mut columns = vec![
        method(),
        figure("Build", "build", seconds),
        ratio("Bytes a point", "bytes", "points"),
    ];
    let modes = [("Single", "single"), ("Chained", "chained"), ("Batched", "batched")];
    columns.extend(modes.map(|(title, mode)| figure(title, mode, seconds)));
    table(results.suite("dominance"), &columns)
}

fn scaling(results: &Results, suite: &str, varied: Column) -> Option<String> {
    let columns = [
        workload(),
        column("Method", |record| Some(format!("`{}`", record.case.method))),
        varied,
        figure("Build", "build", seconds),
        figure("Peak", "peak", bytes),
        figure("Size", "bytes", bytes),
        figure("One query", "single/uniform", seconds),
    ];
    table(results.curves(suite).concat(), &columns)
}

fn error(results: &Results) -> Option<String> {
    let percent = |share: f64| format!("{:.1}%", 100.0 * share);
    let precise = |ratio: f64| format!("{ratio:.3}");
    let columns = [
        workload(),
        method(),
        figure("Uniform: mean", "mean-ratio/uniform", precise),
        figure("worst", "worst-ratio/uniform", precise),
        figure("exact", "exact-share/uniform", percent),
        figure("Log: mean", "mean-ratio/log", precise),
        figure("worst", "worst-ratio/log", precise),
        figure("exact", "exact-share/log", percent),
    ];
    table(
        results.suite("queries").filter(|record| record.median("mean-ratio/log").is_some()),
        &columns,
    )
}

fn dynamic(results: &Results) -> Option<String> {
    let columns = [
        method(),
        figure("d", "patterns", count),
        parameter("k"),
        figure("Update", "update", seconds),
        figure("Query", "query", seconds),
        figure("Rebuild", "rebuild", seconds),
        figure("Slowest update", "slowest-update", seconds),
        figure("Mixed operation", "operation", seconds),
        figure("The same at k = 1", "operation-at-k-1", seconds),
    ];
    table(results.curves("dynamic").concat(), &columns)
}
