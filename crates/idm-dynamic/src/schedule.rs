use std::{num::NonZeroUsize, time::Duration};

use crate::pace::Pace;

/// How many rebuilds' worth of work may pile up behind a running one.
const BACKLOG: u32 = 4;

/// Decides when the next rebuild is due.
#[derive(Debug)]
pub(crate) struct Schedule {
    every: Option<NonZeroUsize>,
    rebuild_cost: Duration,
    correction_cost: Duration,
    /// The changes that a failed rebuild left pending. They do not count towards the next try.
    left_by_failure: usize,
}

impl Schedule {
    pub(crate) fn new(every: Option<NonZeroUsize>, rebuild_cost: Duration) -> Self {
        Self { every, rebuild_cost, correction_cost: Duration::ZERO, left_by_failure: 0 }
    }

    pub(crate) fn corrected(&mut self, cost: Duration) {
        self.correction_cost += cost;
    }

    pub(crate) fn rebuilt(&mut self, cost: Duration) {
        *self = Self::new(self.every, cost);
    }

    pub(crate) fn failed(&mut self, pending: usize) {
        *self = Self {
            left_by_failure: pending,
            ..Self::new(self.every, self.rebuild_cost.saturating_mul(2))
        };
    }

    /// The timetable for a rebuild that starts now, and should take as long as the last.
    pub(crate) fn pace(&self) -> Pace {
        Pace::new(self.every, self.rebuild_cost)
    }

    pub(crate) fn is_due(&self, pending: usize) -> bool {
        self.has_reached(1, pending)
    }

    pub(crate) fn is_backlog_full(&self, pending: usize) -> bool {
        self.has_reached(BACKLOG, pending)
    }

    fn has_reached(&self, rebuilds: u32, pending: usize) -> bool {
        match self.every {
            Some(k) => pending.saturating_sub(self.left_by_failure) / k >= rebuilds as usize,
            None => pending > 0 && self.correction_cost / rebuilds >= self.rebuild_cost,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_k_corrections_pay_for_each_rebuild() {
        let mut schedule = Schedule::new(None, Duration::from_secs(10));
        schedule.corrected(Duration::from_secs(9));
        assert!(!schedule.is_due(1_000_000));
        schedule.corrected(Duration::from_secs(1));
        assert!(schedule.is_due(1) && !schedule.is_due(0) && !schedule.is_backlog_full(1));

        schedule.failed(1);
        schedule.corrected(Duration::from_secs(19));
        assert!(!schedule.is_due(1));
        schedule.corrected(Duration::from_secs(61));
        assert!(schedule.is_backlog_full(1));
    }
}
