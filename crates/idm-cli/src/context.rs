//! What the general options mean for every command.

use anyhow::Result;
use idm::Charge;

use crate::console::Console;
use crate::output::{Destination, Table};
use crate::{arenas, wording};

/// What the program takes before any work: its code, its stacks and the buffer of its rows.
const OWN_BYTES: u64 = 6 << 20;

pub(crate) struct Context {
    pub(crate) console: Console,
    pub(crate) library: idm::Context,
    _memory: Charge,
}

impl Context {
    /// Also fits the output's compression to the budget.
    pub(crate) fn new(
        console: &Console,
        max_memory: Option<u64>,
        output: Destination,
    ) -> Result<(Self, Destination)> {
        let (for_warnings, for_progress) = (console.clone(), console.clone());
        let library =
            (max_memory.into_iter().fold(idm::Context::new(), idm::Context::memory_budget))
                .on_warning(move |warning| for_warnings.warn(wording::warning(&warning)))
                .on_progress(move |progress| for_progress.show(progress));
        let budget = library.budget();
        arenas::fit(budget.total());
        let output = output.within(budget.total());
        // A budget too small for the program itself still bounds its work.
        let bytes = OWN_BYTES.min(budget.total() / 4) + output.bytes();
        let memory = budget.charge("writing the output", bytes).map_err(idm::Error::from)?;
        Ok((Self { console: console.clone(), library, _memory: memory }, output))
    }

    /// Begins the results. On a terminal they show progress themselves, and a bar would garble them.
    pub(crate) fn table(&self, destination: Destination) -> Table {
        if destination.is_terminal() {
            self.console.end_progress();
        }
        Table::new(destination)
    }
}
