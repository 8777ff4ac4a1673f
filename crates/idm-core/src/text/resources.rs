//! The memory budget and progress reports.

use std::sync::{Arc, LazyLock};

use crate::{
    Error, Text,
    memory::{self, Footprint},
};

type Progress = dyn Fn(&'static str) + Send + Sync;

#[derive(Clone)]
pub(super) struct Resources {
    budget: u64,
    /// What the finished parts of a build take of it.
    held: Footprint,
    progress: Option<Arc<Progress>>,
}

impl Default for Resources {
    fn default() -> Self {
        static MEMORY: LazyLock<Option<u64>> = LazyLock::new(store::physical_memory);
        Self { budget: MEMORY.unwrap_or(u64::MAX), held: Footprint::default(), progress: None }
    }
}

impl Text {
    /// Sets the memory that any one build over this text may take at its peak, the text and the
    /// shared structures included. The default is the machine's physical memory.
    ///
    /// Builders compare an estimate with it before they allocate. Dictionaries keep the budget of
    /// the text that they were made from.
    #[must_use]
    pub fn with_memory_budget(mut self, bytes: u64) -> Self {
        self.resources.budget = bytes;
        self
    }

    /// Has builders call `report` with the name of each stage as it starts, from any thread.
    #[must_use]
    pub fn with_progress(mut self, report: impl Fn(&'static str) + Send + Sync + 'static) -> Self {
        self.resources.progress = Some(Arc::new(report));
        self
    }

    /// Checks that a build called `what`, which takes `bytes` beside the text, fits the budget.
    ///
    /// # Errors
    ///
    /// [`Error::OverBudget`] if it does not.
    pub fn check_memory(&self, what: &'static str, bytes: u64) -> Result<(), Error> {
        self.check_footprint(what, Footprint::from_bytes(bytes))
    }

    /// Collects `items`, but stops once so many of them would pass the budget.
    pub(crate) fn gather<T>(
        &self,
        what: &'static str,
        footprint: impl Fn(u64) -> Footprint,
        items: impl Iterator<Item = Result<T, Error>>,
    ) -> Result<Vec<T>, Error> {
        let check = |count: usize| self.check_footprint(what, footprint(count as u64));
        check(items.size_hint().0)?;
        let mut gathered = Vec::new();
        for item in items {
            if gathered.len() == gathered.capacity() {
                check(gathered.len())?;
            }
            gathered.push(item?);
        }
        check(gathered.len())?;
        Ok(gathered)
    }

    pub(crate) fn stage(&self, name: &'static str) {
        if let Some(report) = &self.resources.progress {
            report(name);
        }
    }

    /// Gives the system what an earlier stage has freed, unless the text is too short to matter.
    pub(crate) fn return_freed_memory(&self) {
        if self.len() >= 1 << 20 {
            store::return_freed_memory();
        }
    }

    /// The text for the next part of a build, whose earlier parts hold so many `bytes`.
    pub(crate) fn holding(mut self, bytes: usize) -> Self {
        self.resources.held = self.resources.held + Footprint::from_bytes(bytes as u64);
        self
    }

    /// How many things of the footprint `each` fit beside `footprint`.
    pub(crate) fn room_for(&self, each: Footprint, footprint: Footprint) -> u64 {
        self.resources.budget.saturating_sub(self.needed(footprint)) / each.bytes().max(1)
    }

    fn needed(&self, footprint: Footprint) -> u64 {
        (footprint + self.resources.held + memory::letters(self)).bytes()
    }

    pub(crate) fn fits(&self, footprint: Footprint) -> bool {
        self.needed(footprint) <= self.resources.budget
    }

    pub(crate) fn check_footprint(
        &self,
        what: &'static str,
        footprint: Footprint,
    ) -> Result<(), Error> {
        if self.fits(footprint) { Ok(()) } else { Err(self.refusal(what, footprint)) }
    }

    pub(crate) fn refusal(&self, what: &'static str, footprint: Footprint) -> Error {
        let (needed, budget) = (self.needed(footprint), self.resources.budget);
        Error::OverBudget { what, needed, budget, alternative: None }
    }
}
