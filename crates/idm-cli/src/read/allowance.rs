//! The limit on a file that is read whole, so that an endless one is refused in bounded memory.

use anyhow::{Result, bail};
use indicatif::HumanBytes;

/// Holding a byte of input, and the smallest index over it, take about this many bytes.
const MEMORY_PER_BYTE: u64 = 16;

/// More than the longest text takes in any format.
const MOST_BYTES: u64 = 8 << 30;

/// What a record, pattern, fragment or new word counts as, beside its own bytes.
pub(crate) const ENTRY_BYTES: usize = 4;

/// How many more bytes of one file may be kept.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    memory_budget: u64,
    remaining: u64,
}

impl Allowance {
    pub(crate) fn new(memory_budget: u64) -> Self {
        Self { memory_budget, remaining: (memory_budget / MEMORY_PER_BYTE).min(MOST_BYTES) }
    }

    pub(crate) fn spend(&mut self, bytes: usize) -> Result<()> {
        self.check(bytes)?;
        self.remaining -= bytes as u64;
        Ok(())
    }

    /// Fails if `bytes` could not be spent.
    pub(super) fn check(&self, bytes: usize) -> Result<()> {
        if bytes as u64 <= self.remaining {
            return Ok(());
        }
        if self.memory_budget / MEMORY_PER_BYTE >= MOST_BYTES {
            bail!("the input passes the limit of {}", HumanBytes(MOST_BYTES));
        }
        bail!(
            "the input passes {}, the limit for a memory budget of {} (see --max-memory)",
            HumanBytes(self.memory_budget / MEMORY_PER_BYTE),
            HumanBytes(self.memory_budget),
        )
    }
}
