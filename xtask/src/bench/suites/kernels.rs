//! Some structures again, with each of `geom`'s kernels forced. The method is the kernel.

use anyhow::{Context, Result, ensure};

use super::{Suite, dominance, each_method};
use crate::bench::limits::Refusal;
use crate::bench::meter::Meter;
use crate::bench::subject::Mode;
use crate::bench::trial::Trial;
use crate::results::Case;

pub(super) const SUITE: Suite = Suite {
    forces_kernel: true,
    ..Suite::new(
        "kernels",
        |_| STRUCTURES.map(|(workload, _)| each_method(workload, KERNELS)).concat(),
        measure,
    )
};

const KERNELS: &[&str] = &["portable", "avx2", "avx512"];

/// Each workload, with the structure that it is given to.
const STRUCTURES: [(&str, &str); 4] =
    [("points", "geom"), ("kmers", "occurrences"), ("motifs", "occurrences"), ("dense", "links")];

fn measure(case: &Case, meter: &mut Meter) -> Result<()> {
    let kernel = geom::kernel().map_err(|_| Refusal("this processor or build lacks it".into()))?;
    ensure!(kernel == case.method, "the kernel is {kernel}");
    let found = STRUCTURES.into_iter().find(|(workload, _)| *workload == case.workload);
    let (workload, structure) = found.context("no such workload")?;
    meter.note("structure", structure);
    if workload == "points" {
        return dominance::measure(structure, meter);
    }
    Trial { modes: &[Mode::Single, Mode::Batched], ..Trial::WHOLE }.run(workload, structure, meter)
}
