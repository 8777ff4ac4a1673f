//! A piece on its way through another thread.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use super::plan::{LONG_WINDOW, Plan};
use super::portion::Portion;
use crate::error::check_memory;
use crate::piece::{row_bytes, values_bytes};
use crate::worker::{Outcome, Worker};
use crate::{Error, Route};

#[derive(Debug)]
pub(super) struct Task {
    /// The part of the budget that it may be using.
    pub(super) share: u64,
    /// Whether it is finished before more letters are read.
    pub(super) is_urgent: bool,
    state: State,
}

#[derive(Debug)]
enum State {
    Running(Receiver<std::thread::Result<Attempt>>),
    Settled(Attempt),
}

/// A portion, and what came of it; nothing if it is left to the caller's thread.
#[derive(Debug)]
pub(super) struct Attempt {
    pub(super) portion: Portion,
    pub(super) outcome: Option<Result<Outcome, Error>>,
}

impl Task {
    pub(super) fn start(worker: Arc<Worker>, portion: Portion, plan: Plan, share: u64) -> Self {
        let (sender, receiver) = mpsc::sync_channel(1);
        rayon::spawn_fifo(move || {
            let attempt = move || {
                let outcome = Some(run(&worker, &portion, &plan, share));
                Attempt { portion, outcome }
            };
            // The stream may have been dropped.
            let _ = sender.send(catch_unwind(AssertUnwindSafe(attempt)));
        });
        Self { share, is_urgent: false, state: State::Running(receiver) }
    }

    /// One for the caller's thread.
    pub(super) fn deferred(portion: Portion) -> Self {
        let state = State::Settled(Attempt { portion, outcome: None });
        Self { share: 0, is_urgent: true, state }
    }

    pub(super) fn is_deferred(&self) -> bool {
        matches!(self.state, State::Settled(Attempt { outcome: None, .. }))
    }

    /// Waits until it no longer runs.
    pub(super) fn finish(self) -> Attempt {
        let receiver = match self.state {
            State::Running(receiver) => receiver,
            State::Settled(attempt) => return attempt,
        };
        let sent = loop {
            // A thread of the pool must not sleep: the task may be in its own queue.
            match receiver.try_recv() {
                Err(TryRecvError::Empty) if rayon::yield_now().is_some() => {
                    std::thread::yield_now()
                }
                Err(_) => break receiver.recv().expect("a task always sends its outcome"),
                Ok(sent) => break sent,
            }
        };
        sent.unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// Waits for it, and gives its share back. Values are kept, but an index has to be built again.
    pub(super) fn settled(self) -> Self {
        let (is_urgent, attempt) = (self.is_urgent, self.finish());
        match attempt.outcome {
            Some(Ok(Outcome::Values(ref values))) => {
                Self { share: values_bytes(values), is_urgent, state: State::Settled(attempt) }
            }
            Some(Ok(Outcome::Index(_)) | Err(_)) | None => Self::deferred(attempt.portion),
        }
    }
}

pub(super) fn run(
    worker: &Worker,
    portion: &Portion,
    plan: &Plan,
    budget: u64,
) -> Result<Outcome, Error> {
    let job = &worker.job;
    let index = |route| {
        portion.with_piece(false, |piece| {
            worker.index(piece, route, piece.room_in(job, budget)?).map(Outcome::Index)
        })
    };
    if plan.indexes_records {
        return index(Route::Record);
    }
    if plan.indexes_long_pieces && portion.window_count() >= LONG_WINDOW {
        match index(Route::Pieces) {
            Err(error) if error.is_limit() => {}
            outcome => return outcome,
        }
    }
    check_memory("the answers", portion.window_count() as u64 * row_bytes(job), budget)?;
    portion.with_piece(true, |piece| worker.answer(piece, piece.room_in(job, budget)?))
}
