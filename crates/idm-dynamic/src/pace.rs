//! Time slicing: the wait for a background rebuild, shared out among the updates beside it.

use std::{
    num::NonZeroUsize,
    time::{Duration, Instant},
};

/// Over k updates, their shares grow by e to this power. A greater one would allow for a longer
/// overrun, but make the last share larger.
const GROWTH: f64 = 2.0;

/// The timetable of the updates that arrive while one rebuild runs.
///
/// Update number k may return when the rebuild is expected to end. The gaps grow geometrically,
/// because the expectation may be far off: after a time t, a gap is about
/// `2 (t + expected / 6) / k`. So no gap is long beside the rebuild itself, and yet 3k updates outlast
/// one that is 60 times slower than expected. Updates that come later than the timetable never wait.
#[derive(Debug)]
pub(crate) struct Pace {
    started: Instant,
    expected: Duration,
    k: Option<NonZeroUsize>,
    updates: usize,
}

impl Pace {
    /// For a rebuild that starts now. Without a `k` there is no timetable.
    pub(crate) fn new(k: Option<NonZeroUsize>, expected: Duration) -> Self {
        Self { started: Instant::now(), expected, k, updates: 0 }
    }

    /// Counts an update, and says how long it should wait for the rebuild at most.
    pub(crate) fn next_wait(&mut self) -> Duration {
        self.updates += 1;
        self.due(self.updates).saturating_sub(self.started.elapsed())
    }

    /// How long after the start of the rebuild this update may return.
    fn due(&self, update: usize) -> Duration {
        let Some(k) = self.k else { return Duration::ZERO };
        let share = (GROWTH * update as f64 / k.get() as f64).exp_m1() / GROWTH.exp_m1();
        Duration::try_from_secs_f64(share * self.expected.as_secs_f64()).unwrap_or(Duration::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const K: usize = 256;
    const REBUILD: Duration = Duration::from_secs(1);

    /// With updates back to back: how many pass beside one rebuild, and the longest wait.
    fn simulate(expected: Duration) -> (usize, Duration) {
        let pace = Pace::new(NonZeroUsize::new(K), expected);
        let updates = (1..).find(|&update| pace.due(update) >= REBUILD).unwrap();
        let wait = |update| pace.due(update).min(REBUILD) - pace.due(update - 1);
        (updates, (1..=updates).map(wait).max().unwrap())
    }

    #[test]
    fn k_updates_share_a_rebuild_that_takes_as_long_as_expected() {
        let (updates, longest) = simulate(REBUILD);
        assert!(updates == K && longest < REBUILD / 100, "{updates}, {longest:?}");
    }

    #[test]
    fn a_wrong_expectation_neither_fills_the_backlog_nor_makes_a_long_wait() {
        for expected in [REBUILD / 60, REBUILD / 7, REBUILD * 4, REBUILD * 30] {
            let (updates, longest) = simulate(expected);
            assert!(updates < 3 * K && longest < REBUILD / 20, "{updates}, {longest:?}");
        }
    }

    #[test]
    fn without_k_no_update_waits() {
        assert_eq!(Pace::new(None, REBUILD).next_wait(), Duration::ZERO);
    }
}
