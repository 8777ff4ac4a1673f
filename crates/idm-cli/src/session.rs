//! An input, a dictionary and a question, ready to run.

use std::collections::HashSet;

use anyhow::{Result, anyhow};
use idm_core::Method;
use idm_io::{Alphabet, Options};
use idm_scan::{Job, Patterns, Question, Scanner};
use indicatif::{HumanBytes, HumanCount};

use crate::arguments::Subject;
use crate::arguments::input::InputArguments;
use crate::arguments::method::MethodArguments;
use crate::context::Context;
use crate::dictionary::{Dictionary, check_pairing};
use crate::error::ensure_usage;
use crate::input::{Input, Unread};

/// An input and a dictionary.
pub(crate) struct Opened {
    pub(crate) input: Input,
    pub(crate) dictionary: Dictionary,
    /// For the other files of the run.
    pub(crate) options: Options,
}

/// What is left of [`Opened`] once its input is on its way.
pub(crate) struct Session<'a> {
    pub(crate) scanner: Scanner,
    pub(crate) dictionary: Dictionary,
    pub(crate) options: Options,
    pub(crate) context: &'a Context,
    alphabet: Alphabet,
    saved_name: Option<String>,
}

impl Opened {
    pub(crate) fn new(subject: &Subject, context: &Context) -> Result<Self> {
        let unread = Unread::open(&subject.input, subject.dictionary.pairs_bases(), context)?;
        ensure_usage!(
            subject.dictionary.kind().is_some() || unread.is_saved,
            "name a dictionary: --kmers, --pattern, --patterns, --groups, --fragments, \
             --substrings, --squares, --palindromes or --dna-palindromes"
        );
        Self::begin(unread, subject, context)
    }

    /// With an empty dictionary if none is named.
    pub(crate) fn begin(unread: Unread<'_>, subject: &Subject, context: &Context) -> Result<Self> {
        let options = unread.options.clone();
        let input =
            unread.begin(subject.dictionary.describe().split_whitespace().next(), context)?;
        let (dictionary, input) = Dictionary::read(&subject.dictionary, input, &options, context)?;
        Ok(Self { input, dictionary, options })
    }

    /// For a command whose patterns are its own, so that a saved index lends only its letters.
    pub(crate) fn with_patterns(
        arguments: &InputArguments,
        patterns: Patterns,
        context: &Context,
    ) -> Result<Self> {
        let unread = Unread::open(arguments, patterns.pairs_bases(), context)?;
        let options = unread.options.clone();
        let mut input = unread.begin(None, context)?;
        if patterns.pairs_bases() {
            check_pairing("--both-strands", &mut input, context)?;
        }
        Ok(Self {
            input,
            dictionary: Dictionary { patterns, given: None, description: String::new() },
            options,
        })
    }

    /// The chosen method, else that of the saved index, else the planner's.
    pub(crate) fn method_or(&self, chosen: Option<Method>) -> Method {
        chosen.or(self.input.saved().map(|saved| saved.index.method())).unwrap_or(Method::Auto)
    }

    /// Warns if answers will be estimates though the command line does not say so.
    pub(crate) fn warn_of_estimates(&self, chosen: Option<Method>, context: &Context) {
        if let Some(saved) = self
            .input
            .saved()
            .filter(|_| chosen.is_none() && self.method_or(None) == Method::Approx)
        {
            context.console.warn(format!(
                "{}: this index gives estimates, up to twice the count; say --method approx or \
                 --method auto",
                saved.name
            ));
        }
    }

    pub(crate) fn ask(self, question: Question, context: &Context) -> Result<(Session<'_>, Input)> {
        let job = Job::new(self.dictionary.patterns.clone(), question);
        self.start(job, context)
    }

    pub(crate) fn ask_distinct<'a>(
        self,
        arguments: &MethodArguments,
        context: &'a Context,
    ) -> Result<(Session<'a>, Input)> {
        let method = self.method_or(arguments.method);
        ensure_usage!(
            arguments.tradeoff.is_none() || matches!(method, Method::Canonical | Method::PathSets),
            "--tradeoff is for --method canonical and --method path-sets, not {method}"
        );
        let saved =
            self.input.saved().map(|saved| &saved.index).filter(|index| index.method() == method);
        let tradeoff = arguments.tradeoff.or(saved.and_then(|index| index.tradeoff()));
        let job = Job::new(self.dictionary.patterns.clone(), Question::Distinct)
            .with_method(method, tradeoff);
        self.start(job, context)
    }

    fn start(self, job: Job, context: &Context) -> Result<(Session<'_>, Input)> {
        let Self { input, dictionary, options } = self;
        let console = context.console.clone();
        let job = job.with_alphabet(input.bases()).with_memory_budget(context.working_budget());
        let scanner = Scanner::new(job.with_progress(move |stage| console.stage(stage)))?;
        let (alphabet, saved_name) =
            (input.alphabet(), input.saved().map(|saved| saved.name.clone()));
        Ok((Session { scanner, dictionary, options, context, alphabet, saved_name }, input))
    }
}

impl Session<'_> {
    /// Says what there is to say of work that has ended.
    pub(crate) fn finish<T>(&self, outcome: Result<T>) -> Result<T> {
        let value = outcome.map_err(|error| match (error.downcast_ref(), &self.saved_name) {
            (Some(idm_scan::Error::Index(idm_core::Error::File(cause))), Some(name))
                if !matches!(cause, idm_core::FileError::Io(_)) =>
            {
                anyhow!("{name}: {cause}")
            }
            _ => error,
        })?;
        self.warn_of_absence();
        for work in self.scanner.work() {
            self.context.console.detail(format_args!(
                "route {}, method {}: {} letters in {} {}, {:.3} s, {}",
                work.route().name(),
                work.method(),
                HumanCount(work.letters()),
                HumanCount(work.pieces()),
                if work.pieces() == 1 { "piece" } else { "pieces" },
                work.time().as_secs_f64(),
                HumanBytes(work.bytes()),
            ));
        }
        Ok(value)
    }

    fn warn_of_absence(&self) {
        let Dictionary { patterns, given: Some(given), .. } = &self.dictionary else { return };
        let unseen = self.scanner.unseen();
        let names: HashSet<_> =
            unseen.iter().filter_map(|&group| patterns.group_name(group)).collect();
        let is_absent = |row| match given.get(row).name() {
            Some(name) => names.contains(name),
            None => unseen.binary_search(&row).is_ok(),
        };
        self.context.console.warn_of(given.absence_warnings(self.alphabet, is_absent));
    }
}
