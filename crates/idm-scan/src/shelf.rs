//! Windows in any order, on records that are kept.

mod indexes;
mod record_index;
mod wave;

use std::io::Write;
use std::sync::Arc;

use idm_core::Dictionary;

use self::indexes::Indexes;
pub use self::record_index::RecordIndex;
use crate::indexed::Indexed;
use crate::letters::Letters;
use crate::records::{place, span};
use crate::supply::Supply;
use crate::worker::{Outcome, Worker};
use crate::{Error, Occurrence, Question, Saver, Values, Window};

/// Answers windows in any order. Those of a record are answered directly until that has cost as
/// much as its index would, which is never much worse than twice the best choice. A record that no
/// window names is never indexed.
#[derive(Debug)]
pub struct Shelf {
    worker: Arc<Worker>,
    supply: Arc<dyn Supply>,
    indexes: Indexes,
    /// How many of the coming windows were announced.
    announced: usize,
}

impl Shelf {
    pub(crate) fn new(worker: Arc<Worker>, supply: Arc<dyn Supply>) -> Self {
        let indexes = Indexes::new(worker.clone(), supply.clone());
        Self { worker, supply, indexes, announced: 0 }
    }

    /// Tells of the next windows before they are asked, so that an index that they will pay for is
    /// built at once. Announce all windows in their order, or none.
    pub fn announce(&mut self, windows: &[Window]) {
        self.indexes.charge(windows);
        self.announced += windows.len();
    }

    /// Builds the index of a record now, if the question has one.
    ///
    /// # Errors
    ///
    /// If there is no such record, or its index cannot be built.
    pub fn index_record(&mut self, record: usize) -> Result<(), Error> {
        place(self.supply.ends(), Window::new(record, 0..0))?;
        self.indexes.insist(record)
    }

    /// The index of a record, if it has been built and the question has one count for each window.
    #[inline]
    pub fn record_index(&self, record: usize) -> Option<RecordIndex> {
        let (job, ends) = (&self.worker.job, self.supply.ends());
        let has_one_count = job.columns() == 1 && !matches!(job.question, Question::Complexity(_));
        let whole = (has_one_count && record < ends.len())
            .then(|| Window::new(record, 0..span(ends, record).len()))?;
        let held = self.indexes.held(whole)?;
        let (worker, structure) = (self.worker.clone(), held.structure.clone());
        Some(RecordIndex { worker, structure, record, span: held.place(whole, ends) })
    }

    /// A row for each window; none if the question asks for lists.
    ///
    /// # Errors
    ///
    /// If a window does not lie in its record, or cannot be answered within the memory budget or by
    /// the named method; or if a part of a saved index is damaged.
    pub fn values(&mut self, windows: &[Window]) -> Result<Values, Error> {
        self.admit(windows)?;
        let has_one_record = windows.iter().all(|window| window.record() == windows[0].record());
        if has_one_record && let Some(values) = self.indexes.values(windows.iter().copied())? {
            return Ok(values);
        }
        let mut values = self.worker.job.zeros(windows.len());
        let mut rows = self.answer_by_index(windows, (0..windows.len()).collect(), &mut values)?;
        let mut done = 0;
        while done < rows.len() {
            let pending = rows[done..].iter().map(|&row| windows[row]);
            let wave = wave::run(&self.worker, &*self.supply, pending, self.indexes.free())?;
            for (gathered, outcome) in &wave.answers {
                let answered = &rows[done..done + gathered.len()];
                if let Outcome::Values(some) = outcome {
                    values.scatter(answered, some);
                }
                done += answered.len();
            }
            if self.indexes.learn(wave.slowdown) {
                rows = self.answer_by_index(windows, rows.split_off(done), &mut values)?;
                done = 0;
            }
        }
        Ok(values)
    }

    /// Hands over what the question lists, window by window, with the window's place in `windows`.
    ///
    /// # Errors
    ///
    /// As [`values`](Self::values), and the first error of `take`.
    pub fn list<E: From<Error>>(
        &mut self,
        windows: &[Window],
        mut take: impl FnMut(usize, Occurrence<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.admit(windows)?;
        let (job, supply) = (&self.worker.job, &*self.supply);
        let (mut buffer, mut row) = (Letters::default(), 0);
        let mut list = |index: &Indexed, placed, row: usize| {
            let window = windows[row];
            index.try_list(job, placed, window, |found| {
                let place = Window::new(window.record(), found.range.clone());
                take(row, Occurrence { letters: supply.letters(place, &mut buffer)?, found })
            })
        };
        while row < windows.len() && job.columns() == 0 {
            if let Some(index) = self.indexes.get(windows[row])? {
                list(&index.structure, index.place(windows[row], supply.ends()), row)?;
                row += 1;
                continue;
            }
            let direct =
                windows[row..].iter().copied().take_while(|&window| !self.indexes.wants(window));
            let wave = wave::run(&self.worker, supply, direct, self.indexes.free())?;
            for (gathered, outcome) in &wave.answers {
                let Outcome::Index(index) = outcome else { unreachable!("a list has no values") };
                for placed in gathered.placed(index) {
                    list(index, placed, row)?;
                    row += 1;
                }
            }
            self.indexes.learn(wave.slowdown);
        }
        Ok(())
    }

    /// The patterns that occur, over all records as one text, for the structures of `idm-core` and
    /// `idm-dynamic`.
    ///
    /// # Errors
    ///
    /// If the patterns [have variants](crate::Patterns::has_variants), or the text is too long for
    /// one index or for the memory budget.
    pub fn dictionary(&self) -> Result<Dictionary, Error> {
        self.supply.dictionary(&self.worker, self.indexes.free())
    }

    /// Writes an index file of all records, as a [`Saver`] does.
    ///
    /// # Errors
    ///
    /// If the question is not about distinct patterns, or a part cannot be indexed or written.
    pub fn save(&self, output: impl Write, metadata: &[u8]) -> Result<(), Error> {
        let saver = Saver::new(self.worker.clone(), output)?;
        match self.record_index(0).filter(|_| self.supply.ends().len() == 1) {
            Some(index) if matches!(*index.structure, Indexed::Distinct(_)) => {
                saver.write_built(self.supply.ends(), &index.structure, metadata)
            }
            _ => saver.save(&*self.supply, metadata),
        }
    }

    fn admit(&mut self, windows: &[Window]) -> Result<(), Error> {
        let ends = self.supply.ends();
        windows.iter().try_for_each(|&window| place(ends, window).map(drop))?;
        let known = self.announced.min(windows.len());
        self.announced -= known;
        self.indexes.charge(&windows[known..]);
        Ok(())
    }

    /// Returns the rows that have no index, in the order that lets most of them slide.
    fn answer_by_index(
        &mut self,
        windows: &[Window],
        rows: Vec<usize>,
        values: &mut Values,
    ) -> Result<Vec<usize>, Error> {
        let mut keyed: Vec<_> =
            rows.into_iter().map(|row| (self.indexes.key(windows[row]), row)).collect();
        keyed.sort_unstable_by_key(|&(key, _)| key);
        let mut others = Vec::new();
        for group in keyed.chunk_by(|one, next| one.0 == next.0) {
            let rows = group.iter().map(|&(_, row)| row);
            match self.indexes.values(rows.clone().map(|row| windows[row]))? {
                Some(some) => values.scatter(&rows.collect::<Vec<_>>(), &some),
                None => others.extend(rows),
            }
        }
        others.sort_unstable_by_key(|&row| windows[row]);
        Ok(others)
    }
}
