//! What can be built again, and is given up when anything else needs its room.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use super::{Budget, Charge, lock};
use crate::Error;

/// Before work that takes more than this part of the budget, the allocator gives up what it keeps.
const LARGE_SHARE: u64 = 4;

/// A value that its budget may take away while nobody uses it.
#[derive(Debug)]
pub(crate) struct Cached<T>(Arc<Slot<T>>);

type Slot<T> = Mutex<Option<Entry<T>>>;

#[derive(Debug)]
struct Entry<T> {
    value: Arc<T>,
    charge: Charge,
}

pub(super) trait Evict: Send + Sync {
    /// Returns false, and does nothing, if the value is in use.
    fn evict(&self) -> bool;
}

impl<T> Cached<T> {
    /// `None` once it has been evicted.
    #[inline]
    pub(crate) fn get(&self) -> Option<Arc<T>> {
        lock(&self.0).as_ref().map(|entry| entry.value.clone())
    }
}

impl<T: Send + Sync> Evict for Slot<T> {
    fn evict(&self) -> bool {
        let mut slot = lock(self);
        slot.take_if(|entry| Arc::strong_count(&entry.value) == 1);
        slot.is_none()
    }
}

impl<T> Drop for Entry<T> {
    fn drop(&mut self) {
        self.charge.budget.0.cached_bytes.fetch_sub(self.charge.bytes, Relaxed);
    }
}

impl Budget {
    /// Charges a value that exists, until it is evicted or the result is dropped.
    pub(crate) fn cache<T: Send + Sync + 'static>(&self, value: Arc<T>, bytes: u64) -> Cached<T> {
        let slot = Arc::new(Mutex::new(Some(Entry { value, charge: self.record(bytes) })));
        self.0.cached_bytes.fetch_add(bytes, Relaxed);
        if bytes > 0 {
            let mut queue = lock(&self.0.cached);
            if queue.len() == queue.capacity() {
                queue.retain(|slot| slot.strong_count() > 0);
            }
            queue.push_back(Arc::downgrade(&slot) as _);
        }
        Cached(slot)
    }

    /// The bytes that would be [free](Self::free) if every index were given up.
    pub(crate) fn available(&self) -> u64 {
        let lasting = self.used().saturating_sub(self.0.cached_bytes.load(Relaxed));
        self.total().saturating_sub(lasting)
    }

    /// Evicts, oldest first, until so many bytes are free or nothing idle is left.
    pub(crate) fn make_room(&self, bytes: u64) {
        let is_short = || self.used().saturating_add(bytes) > self.total();
        if !is_short() {
            return;
        }
        let mut queue = lock(&self.0.cached);
        for _ in (0..queue.len()).take_while(|_| is_short()) {
            let oldest = queue.pop_front();
            queue.extend(oldest.filter(|slot| slot.upgrade().is_some_and(|slot| !slot.evict())));
        }
    }

    /// Does `work` in the bytes that are free once there is room for its `estimate`. If they are
    /// too few, it tries again with all that can be freed.
    pub(crate) fn run<T>(
        &self,
        estimate: u64,
        mut work: impl FnMut(u64) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.make_room(estimate);
        if estimate > self.total() / LARGE_SHARE {
            store::return_freed_memory();
        }
        let outcome = match work(self.free()) {
            Err(error) if error.shortfall().is_some() && self.available() > self.free() => {
                self.make_room(u64::MAX);
                work(self.free())
            }
            outcome => outcome,
        };
        outcome.map_err(|error| error.for_whole(self))
    }
}
