//! Between positions in the input and positions in the letters that were kept of it.

use std::sync::Arc;

use idm_io::{Catalog, Interval, Stretches};
use idm_scan::Window;

use crate::Place;

/// The records of an input, and which of their letters were kept.
#[derive(Debug)]
pub(crate) enum Places {
    All(Arc<Catalog>),
    /// Each stretch is a record of the kept letters.
    Stretches(Stretches),
}

impl Places {
    pub(crate) fn catalog(&self) -> &Arc<Catalog> {
        match self {
            Self::All(catalog) => catalog,
            Self::Stretches(stretches) => stretches.catalog(),
        }
    }

    /// From the input to the kept letters.
    #[inline]
    pub(crate) fn window(&self, interval: Interval) -> idm_io::Result<Window> {
        let kept = match self {
            Self::All(_) => interval,
            Self::Stretches(stretches) => stretches.locate(interval)?,
        };
        Ok(Window::new(kept.record(), kept.range().start as usize..kept.range().end as usize))
    }

    /// From the kept letters to the input.
    #[inline]
    pub(crate) fn place(&self, window: Window) -> Place<'_> {
        let (record, origin) = match self {
            Self::All(_) => (window.record(), 0),
            Self::Stretches(stretches) => {
                let stretch = stretches.origin(window.record());
                (stretch.record(), stretch.range().start as usize)
            }
        };
        let range = origin + window.range().start..origin + window.range().end;
        Place::new(self.catalog().name(record), Window::new(record, range))
    }
}
