//! One pass over some windows, with an answer for each.

mod batch;
mod chunks;
mod hit;
mod joined_rows;
mod shelved;
mod streamed;

use std::collections::VecDeque;
use std::fmt;

pub use self::batch::{Batch, Place, Row};
pub use self::hit::Hit;
pub(crate) use self::hit::Speller;
use self::shelved::Shelved;
use self::streamed::Streamed;
use crate::error::require;
use crate::input::Opened;
use crate::plan::{Plan, Purpose};
use crate::query::is_by_pattern;
use crate::windows::Regions;
use crate::{Conflict, Error, Input, Method, Query, Result, Tiling, Windows};

/// The answers for some windows, in their order, worked out as they are taken.
///
/// It iterates over [rows](Row), and ends after an error. [`next_batch`](Self::next_batch) is
/// faster where windows are very many, and [`list`](Self::list) serves the questions that list
/// occurrences. The work runs on the threads of the current `rayon` pool.
pub struct Profile {
    plan: Plan,
    /// `None` once the windows have ended.
    pass: Option<Pass>,
    is_list: bool,
    unit: &'static str,
    region_titles: Option<Vec<String>>,
    column_titles: Vec<Vec<u8>>,
    rows: VecDeque<Row>,
}

enum Pass {
    Streamed(Box<Streamed>),
    Shelved(Box<Shelved>),
}

impl Input {
    /// Answers a question in each window. Whole records and their tiles stream, in memory that does
    /// not grow with the input. For other windows, the planner chooses between counting directly,
    /// a sweep and an index.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, the settings do not go together, or the work cannot be made to fit
    /// the memory budget. Faults further on in a file come with the rows.
    pub fn profile(&self, query: impl Into<Query>, windows: impl Into<Windows>) -> Result<Profile> {
        let (query, windows) = (query.into(), windows.into());
        let tiling = windows.tiling()?;
        windows.check_strands()?;
        let purpose = if windows.is_stranded { Purpose::Stranded } else { Purpose::Plain };
        let (plan, opened) = Plan::new(self, &query, purpose)?;
        let (unit, has_titles) = (opened.spelling().unit_name(), is_by_pattern(&query.question));
        let column_titles = if has_titles { plan.titles(opened.spelling()) } else { Vec::new() };
        let (pass, region_titles) = match (opened, &windows.regions) {
            (Opened::Streamed(feed), Regions::Records) => {
                let streamed = Streamed::new(*feed, &plan, tiling.unwrap_or(Tiling::WHOLE))?;
                (Pass::Streamed(Box::new(streamed)), None)
            }
            (opened, _) => {
                let (shelved, titles) = Shelved::new(self, opened, &plan, &windows)?;
                (Pass::Shelved(Box::new(shelved)), titles)
            }
        };
        let (pass, is_list, rows) = (Some(pass), query.question.is_list(), VecDeque::new());
        Ok(Profile { plan, pass, is_list, unit, region_titles, column_titles, rows })
    }
}

impl Profile {
    /// The next rows, or `None` at the end. Take either batches or single rows, which come from
    /// batches too.
    ///
    /// # Errors
    ///
    /// As [`Input::profile`], and if the question asks for lists.
    pub fn next_batch(&mut self) -> Result<Option<Batch>> {
        let Some(mut pass) = self.pass.take() else { return Ok(None) };
        require(!self.is_list, Conflict::WrongKindOfQuestion)?;
        let batch = match &mut pass {
            Pass::Streamed(streamed) => streamed.next().map(|batch| batch.map(Batch::streamed)),
            Pass::Shelved(shelved) => shelved.next_batch(&self.plan),
        }?;
        match batch {
            Some(_) => self.pass = Some(pass),
            None => self.finish(pass),
        }
        Ok(batch)
    }

    /// Hands over what the question lists, window by window.
    ///
    /// # Errors
    ///
    /// As [`Input::profile`]; if the question asks for values; and the first error of `take`.
    pub fn list<E: From<Error>>(
        mut self,
        take: impl FnMut(Hit<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        require(self.is_list, Conflict::WrongKindOfQuestion)?;
        let Some(mut pass) = self.pass.take() else { return Ok(()) };
        match &mut pass {
            Pass::Streamed(streamed) => streamed.list(&self.plan, take),
            Pass::Shelved(shelved) => shelved.list(&self.plan, take),
        }?;
        self.finish(pass);
        Ok(())
    }

    /// How many values each row has.
    pub fn columns(&self) -> usize {
        self.plan.scanner.job().columns()
    }

    /// If there is a column for each group or given string: its name, or else the string.
    pub fn column_titles(&self) -> &[Vec<u8>] {
        &self.column_titles
    }

    /// The titles of the [labels](Place::label), if the windows are rows of a file.
    pub fn region_titles(&self) -> Option<&[String]> {
        self.region_titles.as_deref()
    }

    /// Whether a pattern may have many spellings, so that a [`Hit`] has a name beside its letters.
    pub fn has_variants(&self) -> bool {
        self.plan.prepared.patterns.has_variants()
    }

    /// The method that was named or saved, if any; else [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.plan.method
    }

    /// The [description](crate::Dictionary::description) of the dictionary, a saved one too.
    pub fn description(&self) -> &str {
        &self.plan.description
    }

    /// The plural noun for what a position counts, such as `words`.
    pub fn unit(&self) -> &'static str {
        self.unit
    }

    /// Whether the threads work ahead while the caller deals with a batch. If not, a caller that is
    /// slow with its batches gains by handing them to a thread of its own.
    #[doc(hidden)]
    pub fn works_ahead(&self) -> bool {
        matches!(self.pass, Some(Pass::Streamed(_)))
    }

    fn finish(&self, pass: Pass) {
        if let Pass::Streamed(streamed) = pass {
            self.plan.warn_of_absence(&streamed.finish());
        }
        self.plan.finish();
    }
}

impl Iterator for Profile {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Result<Row>> {
        while self.rows.is_empty() {
            match self.next_batch().transpose()? {
                Ok(batch) => batch.append_rows(self.columns(), &mut self.rows),
                Err(error) => return Some(Err(error)),
            }
        }
        self.rows.pop_front().map(Ok)
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Profile").field("plan", &self.plan).finish_non_exhaustive()
    }
}
