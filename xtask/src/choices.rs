//! How the two planners' choices compare with the best that they could have made.

use crate::results::{Record, Results};

/// Added to both times of a ratio of routes. Below it, they differ by chance.
const NEGLIGIBLE_SECONDS: f64 = 1e-3;

pub(crate) struct Choice<'a> {
    pub(crate) best: &'a str,
    /// The cost of the planner's choice over that of the best.
    pub(crate) ratio: f64,
}

/// The planner of `idm-scan`, at one step or number of windows in a case of the suite `planner`.
pub(crate) fn of_route(record: &Record, key: usize) -> Option<Choice<'_>> {
    let ending = format!("/{key}");
    let times = record
        .figures()
        .filter_map(|(name, time)| Some((name.strip_suffix(&ending)?, time.median)));
    let (best, lowest) = cheapest(times.filter(|(route, _)| *route != "planner"))?;
    let planned = record.median(&format!("planner/{key}"))?;
    Some(Choice { best, ratio: (planned + NEGLIGIBLE_SECONDS) / (lowest + NEGLIGIBLE_SECONDS) })
}

/// The steps or numbers of windows in a case of the suite `planner`.
pub(crate) fn route_keys(record: &Record) -> impl Iterator<Item = usize> + use<> {
    record.by_length("planner").into_iter().map(|(key, _)| key as usize)
}

/// The planner of `idm-core` on a workload. Its choice is priced by that method's own case, so that
/// the ratio is never one of two builds of the same structure.
pub(crate) fn of_method<'a>(results: &'a Results, workload: &str, mix: &str) -> Option<Choice<'a>> {
    let exact = results
        .suite("queries")
        .filter(|record| record.case.workload == workload && record.note("role") == Some("exact"));
    let costs = exact.filter_map(|record| Some((record.case.method.as_str(), cost(record, mix)?)));
    let (best, lowest) = cheapest(costs)?;
    Some(Choice { best, ratio: cost(chosen_method(results, workload)?, mix)? / lowest })
}

/// The case of the method that `auto` chose for a workload.
pub(crate) fn chosen_method<'a>(results: &'a Results, workload: &str) -> Option<&'a Record> {
    results.find("queries", workload, results.find("queries", workload, "auto")?.note("chose")?)
}

/// The seconds to build, and then answer all the windows of a mix on one thread.
pub(crate) fn cost(record: &Record, mix: &str) -> Option<f64> {
    let queries = record.median("windows")? * record.median(&format!("batched/{mix}"))?;
    Some(record.median("build")? + queries)
}

pub(crate) fn cheapest<'a>(costs: impl Iterator<Item = (&'a str, f64)>) -> Option<(&'a str, f64)> {
    costs.min_by(|one, other| one.1.total_cmp(&other.1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::tests::{noted, record};

    #[test]
    fn the_planner_is_not_its_own_best_route() {
        let figures =
            [("planner/1", 0.999), ("direct/1", 3.999), ("record/1", 1.999), ("direct/11", 0.0)];
        let record = record(["planner", "kmers", "stream"], &figures);
        let Choice { best, ratio } = of_route(&record, 1).unwrap();
        assert_eq!((best, ratio), ("record", 0.5));
    }

    #[test]
    fn a_chosen_method_is_priced_by_its_own_case() {
        let costing = |method, build| {
            let figures = [("build", build), ("windows", 10.0), ("batched/log", 0.1)];
            record(["queries", "kmers", method], &figures)
        };
        let records = vec![
            noted(costing("auto", 100.0), "chose", "links"),
            noted(costing("links", 8.0), "role", "exact"),
            noted(costing("occurrences", 2.0), "role", "exact"),
            costing("sweep", 0.0),
        ];
        let results = Results { records };
        let Choice { best, ratio } = of_method(&results, "kmers", "log").unwrap();
        assert_eq!((best, ratio), ("occurrences", 3.0));
    }
}
