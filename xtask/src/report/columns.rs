//! Tables with a row for each record.

use crate::format::{self, count, number};
use crate::results::Record;

/// A column's title, and its cell for a record.
pub(super) type Column = (&'static str, Box<dyn Fn(&Record) -> Option<String>>);

pub(super) fn column(
    title: &'static str,
    cell: impl Fn(&Record) -> Option<String> + 'static,
) -> Column {
    (title, Box::new(cell))
}

pub(super) fn figure(title: &'static str, name: &'static str, format: fn(f64) -> String) -> Column {
    column(title, move |record| Some(record.figure(name)?.show(format)))
}

pub(super) fn ratio(title: &'static str, name: &'static str, unit: &'static str) -> Column {
    column(title, move |record| record.ratio(name, unit).map(number))
}

pub(super) fn workload() -> Column {
    column("Workload", |record| Some(format!("`{}`", record.case.workload)))
}

pub(super) fn method() -> Column {
    column("Method", |record| {
        let choice = record.note("chose").map(|choice| format!(" ({choice})")).unwrap_or_default();
        Some(format!("`{}`{choice}", record.case.method))
    })
}

pub(super) fn parameter(title: &'static str) -> Column {
    column(title, |record| record.case.parameter.map(|value| count(value as f64)))
}

/// One row for each record that was measured.
pub(super) fn table<'a>(
    records: impl IntoIterator<Item = &'a Record>,
    columns: &[Column],
) -> Option<String> {
    let measured = records.into_iter().filter(|record| record.figures().next().is_some());
    let row = |record| columns.iter().map(|(_, cell)| cell(record).unwrap_or_default()).collect();
    let titles: Vec<_> = columns.iter().map(|(title, _)| *title).collect();
    unless_empty(&titles, measured.map(row).collect())
}

pub(super) fn unless_empty(titles: &[&str], rows: Vec<Vec<String>>) -> Option<String> {
    (!rows.is_empty()).then(|| format::table(titles, &rows))
}
