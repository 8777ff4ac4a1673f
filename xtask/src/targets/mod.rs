//! Judges the recorded figures against the speed and size targets in [`list`].

mod list;

pub(crate) use self::list::{all, cost, planner_ratio};
use crate::format;
use crate::results::Results;

#[derive(Clone, Copy)]
enum Bound {
    AtMost(f64),
    AtLeast(f64),
}

use Bound::{AtLeast, AtMost};

/// A target's figure in one place, such as a workload and a mix.
#[derive(Debug, PartialEq)]
pub(crate) struct Reading {
    place: String,
    value: f64,
}

type Read = dyn Fn(&Results) -> Vec<Reading>;

pub(crate) struct Target {
    pub(crate) name: &'static str,
    bound: Bound,
    unit: &'static str,
    read: Box<Read>,
}

impl Target {
    /// From the best to the worst.
    pub(crate) fn readings(&self, results: &Results) -> Vec<Reading> {
        let mut readings = (self.read)(results);
        readings.sort_by(|left, right| match self.bound {
            AtMost(_) => left.value.total_cmp(&right.value),
            AtLeast(_) => right.value.total_cmp(&left.value),
        });
        readings
    }

    fn is_met(&self, reading: &Reading) -> bool {
        match self.bound {
            AtMost(most) => reading.value <= most,
            AtLeast(least) => reading.value >= least,
        }
    }

    fn goal(&self) -> String {
        let (sign, bound) = match self.bound {
            AtMost(most) => ('≤', most),
            AtLeast(least) => ('≥', least),
        };
        let bound = if bound < 1_000.0 { bound.to_string() } else { format::count(bound) };
        format!("{sign} {bound} {}", self.unit)
    }

    /// One line for the terminal.
    pub(crate) fn describe(&self, reading: &Reading) -> String {
        let verdict = if self.is_met(reading) { "met   " } else { "MISSED" };
        let Reading { place, value } = reading;
        format!(
            "{verdict} {} ({place}): {}, target {}",
            self.name,
            format::number(*value),
            self.goal()
        )
    }

    fn row(&self, results: &Results) -> Vec<String> {
        let readings = self.readings(results);
        let show = |reading: &Reading| format::number(reading.value);
        let measured = match readings.as_slice() {
            [] => return vec![self.name.into(), self.goal(), String::new(), "not measured".into()],
            [only] => show(only),
            [best, .., worst] => format!("{} to {} ({})", show(best), show(worst), worst.place),
        };
        let verdict = match readings.iter().filter(|reading| !self.is_met(reading)).count() {
            0 => "met".to_owned(),
            missed if missed == readings.len() => "**missed**".to_owned(),
            missed => format!("**missed** in {missed} of {}", readings.len()),
        };
        vec![self.name.into(), self.goal(), measured, verdict]
    }
}

/// Every target beside its figures.
pub(crate) fn table(results: &Results) -> String {
    let rows: Vec<_> = all().iter().map(|target| target.row(results)).collect();
    format::table(&["Measure", "Target", "Measured, best to worst", "Verdict"], &rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::tests::record;

    fn row_of(name: &str, results: &Results) -> Vec<String> {
        all().iter().find(|target| target.name == name).expect("a known target").row(results)
    }

    #[test]
    fn a_target_is_met_only_if_it_is_met_everywhere() {
        let name = "`links`, one query";
        let mut results = Results::default();
        assert_eq!(row_of(name, &results)[3], "not measured");
        results.put(record(["queries", "kmers", "links"], &[("read", 2.0), ("single/log", 40.0)]));
        assert_eq!(row_of(name, &results)[1..], ["≤ 20 reads", "20.0", "met"]);
        results.put(record(["queries", "dense", "links"], &[("read", 1.0), ("single/log", 21.0)]));
        assert_eq!(
            row_of(name, &results)[2..],
            ["20.0 to 21.0 (dense, log)", "**missed** in 1 of 2"]
        );
    }

    #[test]
    fn the_planner_is_compared_with_the_cheapest_exact_index() {
        let costing = |method, build| {
            let figures = [("build", build), ("windows", 10.0), ("batched/log", 0.1)];
            record(["queries", "kmers", method], &figures)
        };
        let methods =
            [("auto", 5.0), ("links", 8.0), ("occurrences", 2.0), ("approx", 0.0), ("sweep", 0.0)];
        let results =
            Results { records: methods.map(|(method, build)| costing(method, build)).into() };
        assert_eq!(
            row_of("The planner's cost over the best exact method's", &results)[2..],
            ["2.00", "**missed**"]
        );
    }
}
