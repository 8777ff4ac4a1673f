//! One account of memory for a whole run.

mod cached;

use std::any::Any;
use std::collections::{BTreeMap, VecDeque};
use std::fmt;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

pub(crate) use self::cached::Cached;
use self::cached::Evict;
use crate::Error;
use crate::error::check_memory;

/// The memory that a run may take. Clones share one account.
///
/// Whatever lasts is charged to it: letters, patterns, filters, indexes and rows on their way. Work
/// is then cut to fit what is free when it starts, so jobs that share a budget should
/// take turns. The indexes of a [`Shelf`](crate::Shelf) are given up when anything needs their room.
///
/// ```
/// let budget = idm_scan::Budget::new(1000);
/// let buffer = budget.charge("the buffer", 600)?;
/// let refusal = budget.charge("another", 600).unwrap_err();
/// assert_eq!(refusal.shortfall().unwrap().needed(), 1200);
/// drop(buffer);
/// assert_eq!(budget.used(), 0);
/// # Ok::<(), idm_scan::Error>(())
/// ```
#[derive(Clone)]
pub struct Budget(Arc<Account>);

#[derive(Default)]
struct Account {
    total: u64,
    used: AtomicU64,
    /// By the address of their owner.
    shared: Mutex<BTreeMap<usize, SharedCharge>>,
    /// What may be evicted, oldest first, and its part of `used`.
    cached: Mutex<VecDeque<Weak<dyn Evict>>>,
    cached_bytes: AtomicU64,
}

struct SharedCharge {
    /// It keeps the address from being used again.
    _owner: Weak<dyn Any + Send + Sync>,
    charge: Weak<Charge>,
}

/// Bytes of a [`Budget`], which go back to it when this is dropped.
#[derive(Debug)]
#[must_use = "the bytes are given back at once"]
pub struct Charge {
    budget: Budget,
    what: &'static str,
    bytes: u64,
}

impl Budget {
    /// An empty account of so many bytes.
    pub fn new(total: u64) -> Self {
        // Sums of a few sizes then cannot overflow.
        let total = total.min(u64::MAX / 2);
        Self(Arc::new(Account { total, ..Account::default() }))
    }

    /// All its bytes.
    pub fn total(&self) -> u64 {
        self.0.total
    }

    /// The bytes that are charged.
    pub fn used(&self) -> u64 {
        self.0.used.load(Relaxed)
    }

    /// The others.
    pub(crate) fn free(&self) -> u64 {
        self.total().saturating_sub(self.used())
    }

    /// Takes `bytes` for something that is about to be allocated. `what` names it in the error.
    ///
    /// # Errors
    ///
    /// [`Error::OverBudget`] if they are not free, even once every idle index is given up.
    pub fn charge(&self, what: &'static str, bytes: u64) -> Result<Charge, Error> {
        let mut charge = Charge { budget: self.clone(), what, bytes: 0 };
        charge.resize(bytes)?;
        Ok(charge)
    }

    /// Takes `bytes` for something that exists and has several users. It is counted once, for as
    /// long as any of them keeps its charge. This may overdraw the account, and then the next
    /// charge or piece of work is refused.
    pub fn charge_once<T: Any + Send + Sync>(&self, owner: &Arc<T>, bytes: u64) -> Arc<Charge> {
        let (address, mut shared) = (Arc::as_ptr(owner).addr(), lock(&self.0.shared));
        shared.retain(|_, entry| entry.charge.strong_count() > 0);
        shared.get(&address).and_then(|entry| entry.charge.upgrade()).unwrap_or_else(|| {
            let charge = Arc::new(self.record(bytes));
            let _owner = Arc::downgrade(owner) as _;
            shared.insert(address, SharedCharge { _owner, charge: Arc::downgrade(&charge) });
            charge
        })
    }

    /// Takes `bytes` for something that exists, whether or not they are free.
    pub(crate) fn record(&self, bytes: u64) -> Charge {
        self.0.used.fetch_add(bytes, Relaxed);
        Charge { budget: self.clone(), what: "", bytes }
    }

    /// Checks that `what` has `bytes` to come, and that the account is not overdrawn.
    pub(crate) fn check(&self, what: &'static str, bytes: u64) -> Result<(), Error> {
        self.make_room(bytes);
        check_memory(what, self.used().saturating_add(bytes), self.total())
    }
}

/// The machine's physical memory.
impl Default for Budget {
    fn default() -> Self {
        Self::new(store::physical_memory().unwrap_or(u64::MAX))
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut budget = formatter.debug_struct("Budget");
        budget.field("total", &self.total()).field("used", &self.used()).finish()
    }
}

impl Charge {
    /// Its bytes.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Takes more bytes, or gives some back.
    ///
    /// # Errors
    ///
    /// As [`Budget::charge`]. It then keeps the bytes that it had.
    pub fn resize(&mut self, bytes: u64) -> Result<(), Error> {
        let (account, more) = (&self.budget.0, bytes.saturating_sub(self.bytes));
        if more > 0 {
            self.budget.make_room(more);
            let take = |used: u64| used.checked_add(more).filter(|&sum| sum <= account.total);
            if let Err(used) = account.used.fetch_update(Relaxed, Relaxed, take) {
                let (what, needed, budget) = (self.what, used.saturating_add(more), account.total);
                return Err(Error::OverBudget { what, needed, budget, is_lower_bound: true });
            }
        } else {
            account.used.fetch_sub(self.bytes - bytes, Relaxed);
        }
        self.bytes = bytes;
        Ok(())
    }

    /// Follows the size of something that exists, whether or not the bytes are free.
    pub(crate) fn record(&mut self, bytes: u64) {
        self.budget.0.used.fetch_add(bytes.wrapping_sub(self.bytes), Relaxed);
        self.bytes = bytes;
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.budget.0.used.fetch_sub(self.bytes, Relaxed);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
