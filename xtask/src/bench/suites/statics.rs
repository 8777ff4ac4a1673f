//! The suites that are each one [`Trial`] with something varied.

use super::{Entry, Suite, each_method, each_parameter};
use crate::bench::methods::Method;
use crate::bench::settings::Size;
use crate::bench::subject::Mode;
use crate::bench::trial::Trial;
use crate::bench::windows::Mix::{Length, Uniform};
use crate::bench::workloads::Recipe;

/// Every method on every workload.
pub(super) const QUERIES: Suite = Suite::new(
    "queries",
    |_| Recipe::names().into_iter().flat_map(|name| each_method(name, &Method::names())).collect(),
    |case, meter| Trial::WHOLE.run(&case.workload, &case.method, meter),
);

/// Query time against the window's length, where a scan has its best chance.
pub(super) const LENGTHS: Suite = Suite::new(
    "lengths",
    |_| each_method("motifs", &["occurrences", "links", "scan"]),
    |case, meter| {
        let longest = meter.settings.size.scaled(1_000_000);
        let lengths = [3, 10, 30, 100, 1_000, 10_000, 100_000, 1_000_000];
        let fitting = lengths.into_iter().filter(|&length| length <= longest);
        let mixes: Vec<_> = fitting.map(Length).chain([Uniform]).collect();
        Trial { mixes: &mixes, modes: &[Mode::Single], ..Trial::WHOLE }.run(
            &case.workload,
            &case.method,
            meter,
        )
    },
);

/// The text and the dictionary grow together. The parameter is their percentage of the whole.
pub(super) const GROWTH: Suite = Suite::new(
    "growth",
    |_| {
        let pairs = [("kmers", "occurrences"), ("motifs", "occurrences"), ("dense", "links")];
        pairs.map(|(workload, method)| each_parameter(workload, method, [3, 10, 30, 100])).concat()
    },
    |case, meter| {
        Trial { percent: case.parameter.unwrap_or(100), ..BRIEF }.run(
            &case.workload,
            &case.method,
            meter,
        )
    },
);

/// Size and query time against m, which is the parameter.
pub(super) const TRADEOFFS: Suite = Suite::new("tradeoffs", tradeoffs, |case, meter| {
    Trial { percent: TRADEOFF_PERCENT, tradeoff: case.parameter, ..BRIEF }.run(
        &case.workload,
        &case.method,
        meter,
    )
});

const BRIEF: Trial = Trial { mixes: &[Uniform], modes: &[Mode::Single], ..Trial::WHOLE };

/// A tenth of `fibonacci`, so that a quadratic table fits even at a small m.
const TRADEOFF_PERCENT: usize = 10;

/// `path-sets` takes out the chains of at least d / m patterns, and here the longest have a few
/// hundred. A smaller m than these would change nothing.
fn tradeoffs(size: Size) -> Vec<Entry> {
    let fragments = size.scaled(10_000 * TRADEOFF_PERCENT);
    let steps = [16, 32, 64, 256, 1_024].into_iter().filter(|&step| step <= fragments);
    let chains = [256, 64, 16, 4].into_iter().filter(|&chain| chain <= fragments);
    let canonical = each_parameter("fibonacci", "canonical", steps);
    [canonical, each_parameter("fibonacci", "path-sets", chains.map(|chain| fragments / chain))]
        .concat()
}
