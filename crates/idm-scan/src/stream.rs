//! Records as they arrive, cut into pieces that the threads answer in order.

mod batch;
mod between_runs;
mod plan;
mod portion;
mod task;
mod tiler;

use std::collections::VecDeque;
use std::sync::Arc;

pub use self::batch::Batch;
use self::batch::PortionIndex;
use self::plan::Plan;
use self::portion::Portion;
use self::task::{Attempt, Task};
use self::tiler::Tiler;
use crate::worker::{Outcome, Worker};
use crate::{Error, Tiling};

/// The tasks leave this part of the free bytes to the letters that are read meanwhile.
const READING_SHARE: u64 = 8;

/// Answers the windows of a [`Tiling`] while the letters come in. Its memory follows the threads
/// and the window, not the input.
///
/// A whole record is one window. But for [runs](crate::Question::SelectedRuns) of short periods, a
/// long record comes as several, which are cut between its runs.
///
/// After each [`begin_record`](Self::begin_record) and [`push`](Self::push), and after
/// [`end`](Self::end), call [`next_batch`](Self::next_batch) until it has none.
#[derive(Debug)]
pub struct Stream {
    worker: Arc<Worker>,
    plan: Plan,
    tiler: Tiler,
    /// The index of whole records or of a long piece, and its windows that are still to be answered.
    /// The tasks come after those, and then the portions that wait for a thread, each oldest first.
    indexed: Option<(Arc<PortionIndex>, Portion)>,
    tasks: VecDeque<Task>,
    waiting: VecDeque<Portion>,
    has_ended: bool,
}

impl Stream {
    pub(crate) fn new(worker: Arc<Worker>, tiling: Option<Tiling>) -> Self {
        let plan = Plan::new(&worker, tiling);
        let tiler = Tiler::new(tiling, plan, &worker.job);
        let (tasks, waiting) = Default::default();
        Self { worker, plan, tiler, indexed: None, tasks, waiting, has_ended: false }
    }

    /// Ends the last record and begins another. The name comes back with its windows.
    pub fn begin_record(&mut self, name: &str) {
        if !self.is_idle()
            && let Some(full) = self.tiler.begin_record(name)
        {
            self.accept(full);
        }
    }

    /// Lengthens the last record, or begins one with no name. The letters are copied, so hand them
    /// over in parts of a megabyte or less.
    ///
    /// # Errors
    ///
    /// If the letters of one window pass half of what is left of the memory budget.
    pub fn push<L: Copy + Into<u32>>(&mut self, letters: &[L]) -> Result<(), Error> {
        if self.is_idle() {
            return Ok(());
        }
        for letters in letters.chunks(self.plan.stride) {
            if let Some(full) = self.tiler.push(letters) {
                self.accept(full);
            }
        }
        self.tiler.check_memory()
    }

    /// Ends the last record and the input.
    pub fn end(&mut self) {
        let rest = self.tiler.end();
        self.accept(rest);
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
        let is_due = self.has_ended
            || self.indexed.is_some()
            || !self.waiting.is_empty()
            || self.tasks.front().is_some_and(|task| task.is_urgent);
        if is_due { self.wait_for_batch() } else { Ok(None) }
    }

    fn wait_for_batch(&mut self) -> Result<Option<Batch>, Error> {
        while self.indexed.is_none() {
            self.start_tasks();
            let next = self.tasks.pop_front().or_else(|| self.next_portion().map(Task::deferred));
            let Some(task) = next else { return Ok(None) };
            let Attempt { mut portion, outcome } = task.finish();
            let outcome = match outcome {
                Some(Err(error)) if error.is_limit() => self.run_alone(&portion),
                Some(outcome) => outcome,
                None => self.run_alone(&portion),
            };
            match outcome {
                Ok(Outcome::Values(values)) => {
                    let batch = Batch::of_values(&self.worker, portion, values);
                    self.start_tasks();
                    return Ok(Some(batch));
                }
                Ok(Outcome::Index(index)) => {
                    let index = PortionIndex::new(&self.worker.job, &portion, index);
                    self.indexed = Some((Arc::new(index), portion));
                    self.start_tasks();
                }
                Err(error) if error.is_limit() => {
                    let front = portion.take_half(self.plan.indexes_records).ok_or(error)?;
                    self.tasks.push_front(Task::deferred(portion));
                    self.tasks.push_front(Task::deferred(front));
                }
                Err(error) => return Err(error),
            }
        }
        self.next_of_index().transpose()
    }

    fn next_of_index(&mut self) -> Option<Result<Batch, Error>> {
        let (index, mut portion) = self.indexed.take()?;
        if let Some(front) = portion.take_front(self.plan.asked_windows) {
            self.indexed = Some((index.clone(), std::mem::replace(&mut portion, front)));
        }
        Some(Batch::of_index(&self.worker, portion, index))
    }

    fn accept(&mut self, portion: Portion) {
        if portion.window_count() > 0 || self.worker.is_searching() {
            self.waiting.push_back(portion);
            self.start_tasks();
        }
    }

    /// A search has nothing left to do once it has seen every pattern.
    #[inline]
    fn is_idle(&self) -> bool {
        self.plan.is_search && !self.worker.is_searching()
    }

    fn next_portion(&mut self) -> Option<Portion> {
        let most_windows =
            if self.plan.indexes_records { usize::MAX } else { self.plan.most_windows };
        self.waiting.front_mut()?.take_front(most_windows).or_else(|| self.waiting.pop_front())
    }

    /// None starts behind a task that is left to this thread, which will need the whole budget.
    fn start_tasks(&mut self) {
        while self.tasks.len() < self.plan.tasks
            && !self.tasks.iter().any(Task::is_deferred)
            && let Some(portion) = self.next_portion()
        {
            let budget = self.worker.job.budget();
            budget.make_room(self.plan.bytes);
            let free = budget.free() - budget.free() / READING_SHARE;
            let share = (free / self.plan.tasks as u64).min(free.saturating_sub(self.shares()));
            let is_large = portion.letters().bytes() > self.plan.large_bytes;
            let mut task = Task::start(self.worker.clone(), portion, self.plan, share);
            task.is_urgent = is_large;
            self.tasks.push_back(task);
        }
    }

    /// With the whole budget, once the other tasks have given theirs back.
    fn run_alone(&mut self, portion: &Portion) -> Result<Outcome, Error> {
        if self.plan.tasks > 0 {
            self.tasks = self.tasks.drain(..).map(Task::settled).collect();
            self.worker.free_tables();
        }
        self.worker.job.budget().run(self.plan.bytes, |free| {
            let budget = free.saturating_sub(self.shares());
            task::run(&self.worker, portion, &self.plan, budget)
        })
    }

    fn shares(&self) -> u64 {
        self.tasks.iter().map(|task| task.share).sum()
    }
}
