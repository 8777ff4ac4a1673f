//! `cargo xtask report`: fills the marked regions of `docs/benchmarks.md`, and draws its plots.

mod chart;
mod plots;
mod regions;
mod tables;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::results::Results;
use crate::{bench, targets, workspace};

const PAGE: &str = "benchmarks.md";

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The file that `bench` wrote [default: target/bench/full.jsonl]
    #[arg(long, value_name = "FILE")]
    results: Option<PathBuf>,
    /// Where to write benchmarks.md and plots/ [default: docs]
    #[arg(long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Fail if a target, a table or a plot has no figures
    #[arg(long)]
    complete: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let results = Results::load(&options.results.clone().map_or_else(bench::default_results, Ok)?)?;
    let docs = workspace::root().join("docs");
    let mut page =
        fs::read_to_string(docs.join(PAGE)).with_context(|| format!("cannot read docs/{PAGE}"))?;

    let mut regions = tables::all(&results);
    let mut drawings = Vec::new();
    for (name, chart) in plots::all(&results) {
        let drawing = chart.draw()?;
        let link = drawing.is_some().then(|| format!("![{}](plots/{name}.svg)\n", chart.title));
        regions.push((name, link));
        drawings.extend(drawing.map(|drawing| (name, drawing)));
    }
    if options.complete {
        let targets = targets::all();
        let unread = targets.iter().filter(|target| target.readings(&results).is_empty());
        let empty = regions.iter().filter(|(_, content)| content.is_none()).map(|(name, _)| *name);
        let missing: Vec<_> = unread.map(|target| target.name).chain(empty).collect();
        ensure!(missing.is_empty(), "no figures for: {}", missing.join("; "));
    }
    for (name, content) in regions {
        page = regions::fill(&page, name, content.as_deref().unwrap_or("Not measured.\n"))?;
    }

    let output = options.output.clone().unwrap_or(docs);
    let write = || {
        fs::create_dir_all(output.join("plots"))?;
        for (name, drawing) in &drawings {
            fs::write(output.join(format!("plots/{name}.svg")), drawing)?;
        }
        fs::write(output.join(PAGE), page)
    };
    write().with_context(|| format!("cannot write to {}", output.display()))?;
    println!("Wrote {PAGE} and {} plots in {}.", drawings.len(), output.display());
    Ok(())
}
