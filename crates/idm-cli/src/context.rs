use crate::console::Console;
use crate::output::{Destination, Table};

/// The most that the reader's look-ahead and the buffers of the output take of the budget.
const BUFFER_BYTES: u64 = 32 << 20;

/// What the general options mean for every command.
pub(crate) struct Context {
    pub(crate) console: Console,
    pub(crate) memory_budget: u64,
}

impl Context {
    /// What reading and printing leave of the budget.
    pub(crate) fn working_budget(&self) -> u64 {
        self.memory_budget - BUFFER_BYTES.min(self.memory_budget / 4)
    }

    /// Begins the results. On a terminal they show progress themselves, and a bar would garble them.
    pub(crate) fn table(&self, destination: Destination) -> Table {
        if destination.is_terminal() {
            self.console.end_progress();
        }
        Table::new(destination)
    }
}
