//! Runs rebuilds, one at a time, on the caller's thread or on its own.

use std::{
    sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel},
    thread,
    time::{Duration, Instant},
};

use crate::{Error, changes::Changes, rebuild::Rebuild};

pub(crate) struct Rebuilt<M> {
    pub(crate) structure: M,
    pub(crate) absorbed: Changes,
    pub(crate) cost: Duration,
}

pub(crate) type Outcome<M> = Result<Rebuilt<M>, Error>;

pub(crate) enum Job<M> {
    Absorb(Changes),
    /// Freeing a large structure can take longer than an update should.
    Free(M),
}

pub(crate) enum Worker<M> {
    Blocking { rebuild: Rebuild<M>, outcome: Option<Outcome<M>> },
    Background { jobs: Sender<Job<M>>, outcomes: Receiver<Outcome<M>> },
}

fn run<M>(rebuild: &mut Rebuild<M>, job: Job<M>) -> Option<Outcome<M>> {
    match job {
        Job::Absorb(absorbed) => {
            let started = Instant::now();
            let structure = rebuild(&absorbed).map_err(Error::Rebuild);
            Some(structure.map(|structure| Rebuilt {
                structure,
                absorbed,
                cost: started.elapsed(),
            }))
        }
        Job::Free(structure) => {
            drop(structure);
            None
        }
    }
}

impl<M: Send + 'static> Worker<M> {
    /// A background thread ends, after the rebuild in hand, when the worker is dropped.
    pub(crate) fn new(mut rebuild: Rebuild<M>, background: bool) -> Result<Self, Error> {
        if !background {
            return Ok(Self::Blocking { rebuild, outcome: None });
        }
        // One processor is left to the updates and queries.
        let threads = (rayon::current_num_threads() - 1).max(1);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|_| Error::WorkerStopped)?;
        let ((jobs, inbox), (outbox, outcomes)) = (channel(), channel());
        let serve = move || {
            let mut outcomes =
                inbox.iter().filter_map(|job| pool.install(|| run(&mut rebuild, job)));
            outcomes.try_for_each(|outcome| outbox.send(outcome)).ok()
        };
        thread::Builder::new()
            .name("idm-rebuild".into())
            .spawn(serve)
            .map_err(|_| Error::WorkerStopped)?;
        Ok(Self::Background { jobs, outcomes })
    }

    pub(crate) fn submit(&mut self, job: Job<M>) {
        match self {
            Self::Blocking { rebuild, outcome } => *outcome = run(rebuild, job),
            // If the thread has stopped, `outcome` says so.
            Self::Background { jobs, .. } => drop(jobs.send(job)),
        }
    }

    /// The outcome of the rebuild submitted last, if it ends within `wait`.
    pub(crate) fn outcome(&mut self, wait: Duration) -> Option<Outcome<M>> {
        let received = match self {
            Self::Blocking { outcome, .. } => return outcome.take(),
            Self::Background { outcomes, .. } => outcomes.recv_timeout(wait),
        };
        match received {
            Ok(outcome) => Some(outcome),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(Error::WorkerStopped)),
        }
    }
}
