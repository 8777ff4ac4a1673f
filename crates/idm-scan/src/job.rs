mod verdicts;

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;

use idm_core::Method;

use self::verdicts::Verdicts;
use crate::filter::Filter;
use crate::patterns::Kind;
use crate::{Alphabet, Budget, Charge, Error, Patterns, Question};

/// How a window comes by its answer. Every route gives the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// Counts each window, or slides from one to the next, with no index.
    Direct,
    /// Indexes overlapping stretches, each some windows long.
    Pieces,
    /// Indexes a whole record when it is first needed.
    Record,
    /// Sweeps a whole record once for all its windows that are known, and keeps no index. That
    /// serves distinct counts and complexity; other questions are then indexed.
    Sweep,
}

impl Route {
    /// Every route.
    pub const ALL: &[Self] = &[Self::Direct, Self::Pieces, Self::Record, Self::Sweep];

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Direct => "direct",
            Self::Pieces => "pieces",
            Self::Record => "record",
            Self::Sweep => "sweep",
        }
    }
}

type Progress = dyn Fn(&'static str) + Send + Sync;

/// Patterns, a question about them, and the means allowed. A [`Scanner`](crate::Scanner) does it.
#[derive(Clone)]
pub struct Job {
    pub(crate) patterns: Patterns,
    pub(crate) question: Question,
    pub(crate) alphabet: Alphabet,
    /// What the account leaves for work, when the patterns have been prepared.
    pub(crate) budget: u64,
    account: Budget,
    pub(crate) filter: Option<Verdicts>,
    /// For the patterns and the filter, once a scanner has prepared them.
    charges: Vec<Arc<Charge>>,
    pub(crate) method: Method,
    pub(crate) tradeoff: Option<usize>,
    pub(crate) route: Option<Route>,
    pub(crate) piece_length: Option<usize>,
    pub(crate) progress: Option<Arc<Progress>>,
    pub(crate) slow_route: Option<Arc<dyn Fn() + Send + Sync>>,
}

impl Job {
    /// A job on [`Alphabet::ANY`], within the machine's physical memory, by the cheapest route.
    pub fn new(patterns: Patterns, question: Question) -> Self {
        let account = Budget::default();
        Self {
            patterns,
            question,
            alphabet: Alphabet::ANY,
            budget: account.total(),
            account,
            filter: None,
            charges: Vec::new(),
            method: Method::Auto,
            tradeoff: None,
            route: None,
            piece_length: None,
            progress: None,
            slow_route: None,
        }
    }

    /// Asks another question of the same patterns, with the same means.
    #[must_use]
    pub fn with_question(self, question: Question) -> Self {
        Self { question, ..self }
    }

    /// Sets the alphabet.
    #[must_use]
    pub fn with_alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet, ..self }
    }

    /// Leaves out the patterns that `filter` drops. It must be built for the job's patterns and
    /// alphabet, and for its records unless it [serves any input](Filter::serves_any_input).
    #[must_use]
    pub fn with_filter(self, filter: Filter) -> Self {
        Self { filter: Some(Verdicts::Given(filter)), ..self }
    }

    /// Sets the account for letters, patterns, tables and indexes, which other jobs may share. A
    /// small budget means fewer threads and smaller pieces before it means an error.
    #[must_use]
    pub fn with_budget(self, account: Budget) -> Self {
        Self { budget: account.total(), account, ..self }
    }

    /// Gives it a [budget](Self::with_budget) of its own.
    #[must_use]
    pub fn with_memory_budget(self, bytes: u64) -> Self {
        self.with_budget(Budget::new(bytes))
    }

    /// Has [`Question::Distinct`] build this structure over each record, unless it is
    /// [`Method::Auto`]. `tradeoff` is the m of the methods that have one.
    #[must_use]
    pub fn with_method(self, method: Method, tradeoff: Option<NonZeroUsize>) -> Self {
        Self { method, tradeoff: tradeoff.map(NonZeroUsize::get), ..self }
    }

    /// Overrules the planner, to compare routes.
    #[must_use]
    pub fn with_route(self, route: Route) -> Self {
        Self { route: Some(route), ..self }
    }

    /// Overrules how many letters one piece of work advances, to test the seams or to tune.
    #[must_use]
    pub fn with_piece_length(self, letters: NonZeroUsize) -> Self {
        Self { piece_length: Some(letters.get()), ..self }
    }

    /// Has the build of a long index call `report` with the name of each stage, from any thread.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(&'static str) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    /// Has a [`Shelf`](crate::Shelf) call `warn`, once, before it answers windows in a way that is
    /// thought to take over a hundred times as long as the sweep that its budget does not hold.
    #[must_use]
    pub fn on_slow_route(self, warn: impl Fn() + Send + Sync + 'static) -> Self {
        Self { slow_route: Some(Arc::new(warn)), ..self }
    }

    /// The account of its memory.
    pub fn budget(&self) -> &Budget {
        &self.account
    }

    /// The patterns.
    pub fn patterns(&self) -> &Patterns {
        &self.patterns
    }

    /// Checks it, and charges its patterns and its filter, once for all jobs that share them.
    pub(crate) fn prepared(mut self) -> Result<Self, Error> {
        self.check()?;
        self.charges = Vec::from_iter(self.prepare_filter()?);
        self.account.check("the filter", 0)?;
        if let Kind::Listed(listed) = &self.patterns.kind {
            let search = self.patterns.search_bytes();
            self.charges
                .push(self.account.charge_once(listed.identity(), self.patterns.bytes() + search));
            if let Question::DistinctByPattern(_) = self.question {
                // The strings of the groups are also sought one by one.
                self.charges.push(Arc::new(self.account.record(search)));
            }
            self.account.check("the patterns", 0)?;
        }
        Ok(Self { budget: self.account.available(), ..self })
    }
}

impl fmt::Debug for Job {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Job"))
            .field("patterns", &self.patterns)
            .field("question", &self.question)
            .finish_non_exhaustive()
    }
}
