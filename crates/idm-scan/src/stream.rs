//! Records as they arrive, cut into pieces that the threads answer in order.

mod batch;
mod draft;
mod pace;
mod task;
mod tiler;

use std::collections::VecDeque;
use std::sync::Arc;

pub use self::batch::Batch;
use self::draft::Draft;
use self::pace::Pace;
use self::task::Task;
use self::tiler::Tiler;
use crate::error::check_memory;
use crate::indexed::Indexed;
use crate::worker::{Outcome, Worker};
use crate::{Error, Tiling};

/// Answers the windows of a [`Tiling`] while the letters come in. Its memory follows the threads
/// and the window, not the input.
///
/// After each [`begin_record`](Self::begin_record) and [`push`](Self::push), and after
/// [`end`](Self::end), call [`next_batch`](Self::next_batch) until it has none.
#[derive(Debug)]
pub struct Stream {
    worker: Arc<Worker>,
    pace: Pace,
    tiler: Tiler,
    /// Oldest first.
    tasks: VecDeque<Task>,
    /// The index of whole records, and their windows that are still to be answered.
    indexed: Option<(Arc<Indexed>, Draft)>,
    has_ended: bool,
}

impl Stream {
    pub(crate) fn new(worker: Arc<Worker>, tiling: Option<Tiling>) -> Self {
        let pace = Pace::new(&worker, tiling);
        let tiler = Tiler::new(tiling, pace);
        Self { worker, pace, tiler, tasks: VecDeque::new(), indexed: None, has_ended: false }
    }

    /// Ends the last record and begins another. The name comes back with its windows.
    pub fn begin_record(&mut self, name: &str) {
        if !self.is_idle() {
            let full = self.tiler.begin_record(name);
            self.accept(full);
        }
    }

    /// Lengthens the last record, or begins one with no name. The letters are copied, so hand them
    /// over in parts of a megabyte or less.
    ///
    /// # Errors
    ///
    /// If the letters of one window pass half the memory budget.
    pub fn push<L: Copy + Into<u32>>(&mut self, letters: &[L]) -> Result<(), Error> {
        if self.is_idle() {
            return Ok(());
        }
        for letters in letters.chunks(self.pace.stride) {
            let full = self.tiler.push(letters);
            self.accept(full);
        }
        check_memory("holding a window", 2 * self.tiler.bytes(), self.worker.job.budget)
    }

    /// Ends the last record and the input.
    pub fn end(&mut self) {
        let rest = self.tiler.end();
        self.accept(Some(rest));
        self.has_ended = true;
    }

    /// The next answers, if they are ready. It waits for them if the threads have all the work that
    /// they can take, or the input has ended.
    ///
    /// # Errors
    ///
    /// If a single window cannot be answered within the memory budget, or by the named method.
    #[inline]
    pub fn next_batch(&mut self) -> Result<Option<Batch>, Error> {
        // For a short record, even asking whether a task is done would be a cost.
        if self.indexed.is_none() && !(self.has_ended || self.is_full()) {
            return Ok(None);
        }
        self.wait_for_batch()
    }

    fn wait_for_batch(&mut self) -> Result<Option<Batch>, Error> {
        loop {
            if let Some((index, mut draft)) = self.indexed.take() {
                let rest = draft.split_off(self.pace.most_windows);
                self.indexed = rest.map(|rest| (index.clone(), rest));
                return Ok(Some(Batch::of_records(&self.worker, draft, index)));
            }
            self.start_tasks();
            let Some(mut task) = self.tasks.pop_front() else { return Ok(None) };
            let outcome = match task.wait() {
                Some(Err(error)) if error.is_limit() => None,
                outcome => outcome,
            };
            match outcome.unwrap_or_else(|| self.run_alone(&task)) {
                Ok(Outcome::Index(index)) if self.pace.indexes_records => {
                    self.indexed = Some((index, task.draft));
                }
                Ok(outcome) => {
                    self.start_tasks();
                    return Ok(Some(Batch::of_piece(&self.worker, task.draft, outcome)));
                }
                Err(error) => {
                    let half =
                        task.draft.halve(self.pace.indexes_records).filter(|_| error.is_limit());
                    for draft in [half.ok_or(error)?, task.draft] {
                        self.tasks.push_front(Task::alone(draft));
                    }
                }
            }
        }
    }

    fn accept(&mut self, mut next: Option<Draft>) {
        if next.is_none() {
            return;
        }
        while let Some(mut draft) = next.take() {
            if !self.pace.indexes_records {
                next = draft.split_off(self.pace.most_windows);
            }
            if draft.window_count() > 0 || self.worker.is_searching() {
                self.tasks.push_back(Task::new(draft, self.worker.job.budget));
            }
        }
        self.start_tasks();
    }

    /// A search has nothing left to do once it has seen every pattern.
    #[inline]
    fn is_idle(&self) -> bool {
        self.pace.is_search && !self.worker.is_searching()
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.tasks.len() > self.pace.tasks || self.tasks.front().is_some_and(|task| task.is_large)
    }

    fn start_tasks(&mut self) {
        let budget = self.free() / self.pace.tasks.max(1) as u64;
        for task in self.tasks.iter_mut().take(self.pace.tasks) {
            task.start(&self.worker, self.pace.indexes_records, budget);
        }
    }

    /// With the whole budget, once the other tasks have given theirs back.
    fn run_alone(&mut self, task: &Task) -> Result<Outcome, Error> {
        if self.pace.tasks > 0 {
            self.tasks.iter_mut().for_each(Task::settle);
            self.worker.shed();
        }
        let budget = self.free().saturating_sub(task.draft.bytes());
        task::run(&self.worker, &task.draft, self.pace.indexes_records, budget)
    }

    /// The budget, less the letters that wait.
    fn free(&self) -> u64 {
        let waiting: u64 =
            self.tasks.iter().take(self.pace.tasks + 1).map(|task| task.draft.bytes()).sum();
        self.worker.job.budget.saturating_sub(waiting + self.tiler.bytes())
    }
}
