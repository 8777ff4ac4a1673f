use std::ops::Range;
use std::slice;
use std::sync::Arc;

use idm_core::CountDistinct;

use crate::indexed::Indexed;
use crate::worker::Worker;
use crate::{Error, Window};

/// The index that a [`Shelf`](crate::Shelf) holds for one record. Threads can share it, and each
/// call stays on its own thread.
#[derive(Clone, Debug)]
pub struct RecordIndex {
    pub(super) worker: Arc<Worker>,
    pub(super) structure: Arc<Indexed>,
    pub(super) record: usize,
    /// Where the record lies in the structure.
    pub(super) span: Range<usize>,
}

impl RecordIndex {
    /// The value of one window.
    ///
    /// # Errors
    ///
    /// If the window does not lie in the record.
    #[inline]
    pub fn count(&self, window: Range<usize>) -> Result<u64, Error> {
        self.check(&window)?;
        let (placed, mut count) = (self.place(&window), [0]);
        match &*self.structure {
            Indexed::Distinct(index) => return Ok(index.count_distinct(placed)),
            Indexed::Count(counter) => return Ok(counter.count(placed)),
            other => other.counts_into(&self.worker.job, slice::from_ref(&placed), &mut count),
        }
        Ok(count[0])
    }

    /// Writes the value of each window.
    ///
    /// # Errors
    ///
    /// If a window does not lie in the record.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn count_into(&self, windows: &[Range<usize>], counts: &mut [u64]) -> Result<(), Error> {
        assert_eq!(windows.len(), counts.len(), "each window needs one count");
        windows.iter().try_for_each(|window| self.check(window))?;
        if self.span.start == 0 {
            self.structure.counts_into(&self.worker.job, windows, counts);
        } else {
            let placed: Vec<_> = windows.iter().map(|window| self.place(window)).collect();
            self.structure.counts_into(&self.worker.job, &placed, counts);
        }
        Ok(())
    }

    #[inline]
    fn check(&self, window: &Range<usize>) -> Result<(), Error> {
        if window.start <= window.end && window.end <= self.span.end - self.span.start {
            Ok(())
        } else {
            Err(Error::BadWindow(Window::new(self.record, window.clone())))
        }
    }

    #[inline]
    fn place(&self, window: &Range<usize>) -> Range<usize> {
        self.span.start + window.start..self.span.start + window.end
    }
}
