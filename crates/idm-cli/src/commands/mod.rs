//! One file a verb.

mod completions;
mod complexity;
mod count;
mod distinct;
mod dynamic;
mod exists;
mod index;
mod info;
mod report;
mod runs;

use anyhow::{Context as _, Result};

use crate::arguments::{Arguments, Command};
use crate::console::Console;
use crate::context::Context;
use crate::error::ensure_usage;
use crate::memory;
use crate::output::{Destination, paths};

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let Arguments { command, global } = arguments;
    ensure_usage!(
        global.output.is_some() || !matches!(command, Command::Index { .. }),
        "name the file to save the index to: -o FILE"
    );
    paths::check_distinct(&arguments.inputs(), &arguments.outputs())?;
    // Opened before any work, so that a wrong path costs none.
    let output = Destination::open(global.output.as_deref())?;

    rayon::ThreadPoolBuilder::new()
        .num_threads(global.threads.map_or(0, usize::from))
        .build_global()
        .context("cannot start the threads; ask for fewer with --threads")?;
    let memory_budget = global.max_memory.or_else(memory::available).unwrap_or(u64::MAX / 2);
    let context = &Context { console: console.clone(), memory_budget };

    match command {
        Command::Distinct { query, method, plot } => {
            distinct::run(query, method, plot, output, context)
        }
        Command::Count { query, by_pattern, plot } => {
            count::run(query, *by_pattern, plot, output, context)
        }
        Command::Exists { query } => exists::run(query, output, context),
        Command::Report { query, distinct } => report::run(query, *distinct, output, context),
        Command::Complexity(arguments) => complexity::run(arguments, output, context),
        Command::Runs { input, table } => runs::run(input, table, output, context),
        Command::Dynamic { subject, rebuilding } => {
            dynamic::run(subject, rebuilding, output, context)
        }
        Command::Index { subject, method } => index::run(subject, method, output, context),
        Command::Info { file } => info::run(file, output, context),
        Command::Completions { shell } => completions::run(*shell, output),
    }
}
