//! The workspace's own commands, run as `cargo xtask VERB`.
//!
//! `bench` measures and writes a file of [`results`]; `report` reads that file and nothing else.

#![allow(unexpected_cfgs, reason = "`inventory::submit!` names systems newer than the compiler")]

mod bench;
mod choices;
mod format;
mod layers;
mod python;
mod report;
mod results;
mod sdist;
mod targets;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

/// Checks, benchmarks and reports for the idm workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Verb {
    /// Check that each crate depends only on the crates below it
    Layers,
    /// Build the Python package, and run its linters and tests
    Python(python::Options),
    /// Make the Python package's source distribution
    Sdist,
    /// Run the benchmarks, check every answer and record the figures
    Bench(bench::Options),
    /// Turn recorded figures into the tables and plots in docs/
    Report(report::Options),
    /// Measure one case; `bench` starts one such process for each
    #[command(hide = true)]
    Measure { order: String },
    #[command(flatten)]
    Rival(bench::Rival),
    /// Ask a saved index one window at a time
    #[command(hide = true)]
    Ask(bench::Ask),
    /// Run a program, and print its time and its peak memory
    #[command(hide = true)]
    Watch(bench::Watch),
}

fn main() -> ExitCode {
    let outcome = match Verb::parse() {
        Verb::Layers => layers::run(),
        Verb::Python(options) => python::run(&options),
        Verb::Sdist => sdist::run(),
        Verb::Bench(options) => bench::run(&options),
        Verb::Report(options) => report::run(&options),
        Verb::Measure { order } => bench::serve(&order),
        Verb::Rival(rival) => rival.run(),
        Verb::Ask(ask) => ask.run(),
        Verb::Watch(watch) => watch.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
