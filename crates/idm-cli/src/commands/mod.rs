//! One file a verb.

mod completions;
mod count;
mod distinct;
mod dynamic;
mod exists;
mod index;
mod info;
mod pipeline;
mod report;
mod runs;

use anyhow::{Context as _, Result};

use crate::arguments::{Arguments, Command};
use crate::console::Console;
use crate::error::ensure_usage;
use crate::memory;
use crate::output::{Destination, Table, paths};
use crate::read::allowance::Allowance;

/// What the general options mean for every command.
pub(crate) struct Context {
    pub(crate) console: Console,
    /// `None` leaves it to the library.
    pub(crate) memory_budget: Option<u64>,
}

impl Context {
    /// The limit on one file that is read whole.
    pub(crate) fn allowance(&self) -> Allowance {
        Allowance::new(self.memory_budget.unwrap_or(u64::MAX))
    }

    /// Shows the library's build stages.
    pub(crate) fn progress(&self) -> impl Fn(&'static str) + Send + Sync + use<> {
        let console = self.console.clone();
        move |stage| console.stage(stage)
    }

    /// Begins the results. On a terminal they show progress themselves, and a bar would garble them.
    fn table(&self, destination: Destination) -> Table {
        if destination.is_terminal() {
            self.console.end_progress();
        }
        Table::new(destination)
    }
}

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
    let memory_budget = global.max_memory.or_else(memory::available);
    let context = &Context { console: console.clone(), memory_budget };
    match command {
        Command::Distinct { query, method, plot } => {
            distinct::run(query, method, plot, output, context)
        }
        Command::Count { query, plot } => count::run(query, plot, output, context),
        Command::Exists { query } => exists::run(query, output, context),
        Command::Report { query, distinct } => report::run(query, *distinct, output, context),
        Command::Runs { input, table } => runs::run(input, table, output, context),
        Command::Dynamic { subject, method, rebuild_every } => {
            dynamic::run(subject, *method, *rebuild_every, output, context)
        }
        Command::Index { subject, method } => index::run(subject, method, output, context),
        Command::Info { file } => info::run(file, output, context),
        Command::Completions { shell } => completions::run(*shell, output),
    }
}
