//! The memory budget, the estimates that it is checked against, and progress reports.

use std::{
    ops::Add,
    sync::{Arc, LazyLock},
};

use crate::{Error, Text};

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
        self.reserve(what, Footprint(bytes))
    }

    /// Collects `items`, but stops once so many of them would pass the budget.
    pub(crate) fn gather<T>(
        &self,
        what: &'static str,
        footprint: impl Fn(u64) -> Footprint,
        items: impl Iterator<Item = Result<T, Error>>,
    ) -> Result<Vec<T>, Error> {
        let reserve = |count: usize| self.reserve(what, footprint(count as u64));
        reserve(items.size_hint().0)?;
        let mut gathered = Vec::new();
        for item in items {
            if gathered.len() == gathered.capacity() {
                reserve(gathered.len())?;
            }
            gathered.push(item?);
        }
        reserve(gathered.len())?;
        Ok(gathered)
    }

    pub(crate) fn stage(&self, name: &'static str) {
        if let Some(report) = &self.resources.progress {
            report(name);
        }
    }

    pub(crate) fn fits(&self, footprint: Footprint) -> bool {
        self.reserve("", footprint).is_ok()
    }

    pub(crate) fn reserve(&self, what: &'static str, footprint: Footprint) -> Result<(), Error> {
        let Footprint(needed) = footprint + Footprint::per_letter(self, self.codes.width() as u64);
        let budget = self.resources.budget;
        if needed > budget {
            return Err(Error::OverBudget { what, needed, budget, alternative: None });
        }
        Ok(())
    }
}

/// An estimate of peak memory, in bytes. Sums saturate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Footprint(u64);

impl Footprint {
    pub(crate) fn of(items: u64, bytes_each: u64) -> Self {
        Self(items.saturating_mul(bytes_each))
    }

    pub(crate) fn per_letter(text: &Text, bytes_each: u64) -> Self {
        Self::of(text.len() as u64, bytes_each)
    }

    pub(crate) fn suffix_index(text: &Text) -> Self {
        Self::per_letter(text, 14 + 2 * text.codes.width() as u64)
    }

    pub(crate) fn runs(text: &Text) -> Self {
        Self::per_letter(text, 24)
    }

    /// The forest of leftmost copies, while it is built.
    pub(crate) fn copies(text: &Text) -> Self {
        Self::per_letter(text, 20)
    }
}

impl Add for Footprint {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}
