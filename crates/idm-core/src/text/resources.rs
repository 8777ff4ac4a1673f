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
    progress: Option<Arc<Progress>>,
}

impl Default for Resources {
    fn default() -> Self {
        static MEMORY: LazyLock<Option<u64>> = LazyLock::new(store::physical_memory);
        Self { budget: MEMORY.unwrap_or(u64::MAX), progress: None }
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

    pub(crate) fn fits(&self, footprint: Footprint) -> bool {
        self.check_footprint("", footprint).is_ok()
    }

    pub(crate) fn check_footprint(
        &self,
        what: &'static str,
        footprint: Footprint,
    ) -> Result<(), Error> {
        let needed = (footprint + memory::letters(self)).bytes();
        let budget = self.resources.budget;
        if needed > budget {
            return Err(Error::OverBudget { what, needed, budget, alternative: None });
        }
        Ok(())
    }
}
