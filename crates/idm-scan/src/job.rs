use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;

use idm_core::Method;

use crate::patterns::Kind;
use crate::{Alphabet, Complexity, Error, Patterns, Values};

/// What is asked about each window.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// How many patterns occur wholly inside it.
    Distinct,
    /// How many different triples of a pattern, a start and an end lie inside it.
    Count,
    /// [`Count`](Self::Count), with a column for each group or given string.
    CountByPattern,
    /// 1 if any pattern occurs inside it, else 0.
    Exists,
    /// Every occurrence, by start and then end.
    Report,
    /// One occurrence of each pattern, by start and then end.
    ReportDistinct,
    /// The maximal repetitions of each whole record in a stream. The patterns play no part.
    Runs,
    /// Measures over the lengths of [`Patterns::substrings`].
    Complexity(Complexity),
}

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
}

impl Route {
    /// Every route.
    pub const ALL: &[Self] = &[Self::Direct, Self::Pieces, Self::Record];

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Direct => "direct",
            Self::Pieces => "pieces",
            Self::Record => "record",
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
    pub(crate) budget: u64,
    pub(crate) method: Method,
    pub(crate) tradeoff: Option<usize>,
    route: Option<Route>,
    pub(crate) piece_length: Option<usize>,
    pub(crate) progress: Option<Arc<Progress>>,
}

impl Job {
    /// A job on [`Alphabet::ANY`], within the machine's physical memory, by the cheapest route.
    pub fn new(patterns: Patterns, question: Question) -> Self {
        Self {
            patterns,
            question,
            alphabet: Alphabet::ANY,
            budget: store::physical_memory().unwrap_or(u64::MAX / 2),
            method: Method::Auto,
            tradeoff: None,
            route: None,
            piece_length: None,
            progress: None,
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

    /// Sets the memory for letters, tables and indexes. A small budget means fewer threads and
    /// smaller pieces before it means an error.
    #[must_use]
    pub fn with_memory_budget(self, bytes: u64) -> Self {
        Self { budget: bytes.min(u64::MAX / 2), ..self }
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

    /// The patterns.
    pub fn patterns(&self) -> &Patterns {
        &self.patterns
    }

    /// How many values each window gets; none if the question asks for a list.
    pub fn columns(&self) -> usize {
        match &self.question {
            Question::Distinct | Question::Count | Question::Exists => 1,
            Question::CountByPattern => self.patterns.group_count(),
            Question::Complexity(complexity) => complexity.measures.len(),
            Question::Report | Question::ReportDistinct | Question::Runs => 0,
        }
    }

    /// Rows that are yet to be filled.
    pub(crate) fn zeros(&self, rows: usize) -> Values {
        match self.question {
            Question::Complexity(_) => Values::Measures(vec![0.0; rows * self.columns()]),
            _ => Values::Counts(vec![0; rows * self.columns()]),
        }
    }

    /// Whether it asks for a structure of the paper by name.
    pub(crate) fn names_a_method(&self) -> bool {
        let is_named = self.method != Method::Auto || self.tradeoff.is_some();
        is_named && self.question == Question::Distinct && !self.patterns.has_variants()
    }

    /// Whether only going through the occurrences can answer it.
    pub(crate) fn needs_hits(&self) -> bool {
        self.patterns.has_variants() || self.question == Question::CountByPattern
    }

    /// The route that the job insists on.
    pub(crate) fn route(&self) -> Option<Route> {
        let needs_record = self.names_a_method() || self.question == Question::Runs;
        if needs_record { Some(Route::Record) } else { self.route }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let patterns = &self.patterns;
        let fault = match &self.question {
            Question::CountByPattern if patterns.given().is_none() => {
                "only given strings and groups can be counted one by one"
            }
            Question::CountByPattern if patterns.group_count() == 0 => {
                "there are no patterns to count"
            }
            Question::Complexity(complexity) if complexity.measures.is_empty() => {
                "no measure is named"
            }
            Question::Complexity(_) if !matches!(patterns.kind, Kind::Substrings) => {
                "complexity is measured on substrings, not on other patterns"
            }
            Question::Distinct
                if patterns.has_variants()
                    && (self.tradeoff.is_some()
                        || !matches!(self.method, Method::Auto | Method::Occurrences)) =>
            {
                "of the methods, only occurrences can count groups and motifs"
            }
            _ => return Ok(()),
        };
        Err(Error::Unsupported(fault))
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
