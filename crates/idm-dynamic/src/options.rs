use std::num::NonZeroUsize;

/// When and where a [`Dynamic`](crate::Dynamic) rebuilds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub(crate) rebuild_every: Option<NonZeroUsize>,
    pub(crate) background: bool,
}

impl Options {
    /// Blocking rebuilds, with k chosen by measurement: one is due when the corrections since the
    /// last have taken as long as that did. That balances the two for any mix of updates and queries.
    pub fn new() -> Self {
        Self::default()
    }

    /// Rebuilds once `k` net changes are pending.
    #[must_use]
    pub fn rebuild_every(self, k: NonZeroUsize) -> Self {
        Self { rebuild_every: Some(k), ..self }
    }

    /// Rebuilds on another thread while updates and queries go on.
    ///
    /// With a fixed k this deamortises updates, as the paper's time slicing does. Updates that come
    /// faster than rebuilds absorb them each wait for a slice of the running one, of at most about
    /// 2/k of it if rebuilds take similar times. Slower updates do not wait.
    ///
    /// The backlog is bounded: a call waits for all the rest of the running rebuild if 4k changes
    /// are pending, or, without a fixed k, if corrections have taken four times as long as a
    /// rebuild. The slices prevent the former unless a rebuild is many times slower than the last.
    #[must_use]
    pub fn background(self, background: bool) -> Self {
        Self { background, ..self }
    }
}
