//! A piece on its way through another thread.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use super::draft::Draft;
use crate::worker::{Outcome, Worker};
use crate::{Error, Route};

/// A piece with more of the budget than this in its letters is finished before more are read.
const LARGE_SHARE: u64 = 32;

#[derive(Debug)]
pub(super) struct Task {
    pub(super) draft: Draft,
    pub(super) is_large: bool,
    state: State,
}

#[derive(Debug)]
enum State {
    Waiting,
    /// It is left to the caller's thread.
    Alone,
    Running(Receiver<std::thread::Result<Result<Outcome, Error>>>),
    Done(Result<Outcome, Error>),
}

impl Task {
    pub(super) fn new(draft: Draft, budget: u64) -> Self {
        Self { is_large: draft.bytes() > budget / LARGE_SHARE, draft, state: State::Waiting }
    }

    pub(super) fn alone(draft: Draft) -> Self {
        Self { draft, is_large: true, state: State::Alone }
    }

    /// Does nothing if it has started before.
    pub(super) fn start(&mut self, worker: &Arc<Worker>, indexes_records: bool, budget: u64) {
        if matches!(self.state, State::Waiting) {
            let (sender, receiver) = mpsc::sync_channel(1);
            let (worker, draft) = (worker.clone(), self.draft.clone());
            rayon::spawn_fifo(move || {
                let run = || run(&worker, &draft, indexes_records, budget);
                // The stream may have been dropped.
                let _ = sender.send(catch_unwind(AssertUnwindSafe(run)));
            });
            self.state = State::Running(receiver);
        }
    }

    /// Waits until it no longer runs.
    pub(super) fn settle(&mut self) {
        let State::Running(receiver) = &self.state else { return };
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
        self.state = State::Done(sent.unwrap_or_else(|panic| resume_unwind(panic)));
    }

    /// `None` if it never started.
    pub(super) fn wait(&mut self) -> Option<Result<Outcome, Error>> {
        self.settle();
        match std::mem::replace(&mut self.state, State::Alone) {
            State::Done(outcome) => Some(outcome),
            _ => None,
        }
    }
}

pub(super) fn run(
    worker: &Worker,
    draft: &Draft,
    indexes_records: bool,
    budget: u64,
) -> Result<Outcome, Error> {
    if indexes_records {
        draft.with_piece(false, |piece| {
            worker.index(piece, Route::Record, budget).map(Outcome::Index)
        })
    } else {
        draft.with_piece(true, |piece| worker.answer(piece, budget))
    }
}
