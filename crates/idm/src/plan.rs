//! An input, a dictionary and a question, ready to run.

use std::sync::Arc;

use idm_io::Spelling;
use idm_scan::{Charge, Job, Scanner};

use crate::dictionary::Prepared;
use crate::error::require;
use crate::input::{Bases, Kept, KeptLetters, Needs, Opened};
use crate::{
    Conflict, Context, Error, Fraction, Input, Method, Progress, Query, Question, Result,
    SavedIndex, Setting, Warning,
};

/// What every kind of job needs beside the letters.
#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) scanner: Scanner,
    pub(crate) prepared: Arc<Prepared>,
    pub(crate) method: Method,
    pub(crate) description: String,
    pub(crate) context: Context,
    bases: Bases,
    purpose: Purpose,
    saved: Option<SavedIndex>,
    _titles: Charge,
}

/// What the plan is for, where that makes a difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Plain,
    /// Some windows are on the minus strand.
    Stranded,
    /// For a structure over all records, whose dictionary may be empty.
    Joined,
}

impl Plan {
    pub(crate) fn new(input: &Input, query: &Query, purpose: Purpose) -> Result<(Self, Opened)> {
        let (context, question) = (&input.context, query.question.clone());
        let opened = open(input, query, purpose)?;
        let (saved, bases) = (opened.saved().cloned(), opened.bases());
        let own = saved.as_ref().filter(|_| query.dictionary.is_saved());
        let (method, tradeoff) = query.structure(own.map(|saved| &saved.parts))?;
        let (job, prepared, description, opened) = if let Some(saved) = own {
            if method == Method::Approx && query.method.is_none() {
                context.warn(Warning::Estimates(saved.name.to_string()));
            }
            let prepared = Arc::new(Prepared::of(saved.parts.patterns().clone()));
            (saved.parts.job(question), prepared, saved.dictionary().to_owned(), opened)
        } else {
            let is_stranded = purpose == Purpose::Stranded;
            let (prepared, opened) = query.dictionary.prepare(input, opened, is_stranded)?;
            let job = Job::new(prepared.patterns.clone(), question).with_alphabet(bases.for_scan());
            let job = prepared.filter.iter().cloned().fold(job, Job::with_filter);
            (job, prepared, query.dictionary.description(), opened)
        };
        check_fraction(&query.question, &job)?;
        let budget = context.budget();
        let titles = prepared.titles.as_ref().map_or(0, |titles| titles.bytes());
        let _titles = budget.charge("keeping the patterns", titles)?;
        let job = job.with_method(method, tradeoff).with_budget(budget.clone());
        let warned = context.clone();
        let job = job.on_slow_route(move || warned.warn(Warning::SlowRoute));
        let (scanner, context) =
            (Scanner::new(job.with_progress(context.stages()))?, context.clone());
        Ok((
            Self {
                scanner,
                prepared,
                method,
                description,
                context,
                bases,
                purpose,
                saved,
                _titles,
            },
            opened,
        ))
    }

    pub(crate) fn has_strings(&self) -> bool {
        self.prepared.titles.is_some()
    }

    /// Whether to look for each given string in all of the input. One that the plus strand lacks is
    /// no cause for a warning where windows lie on the other.
    pub(crate) fn seeks_absent(&self) -> bool {
        self.has_strings() && self.purpose != Purpose::Stranded
    }

    /// The name or the string of each group.
    pub(crate) fn titles(&self, spelling: &Spelling) -> Vec<Vec<u8>> {
        let groups = 0..self.prepared.patterns.group_count();
        groups.map(|group| self.prepared.title(group, spelling)).collect()
    }

    /// Reads all the letters, and warns of the given strings that occur nowhere in them.
    pub(crate) fn keep(&self, opened: Opened) -> Result<Kept> {
        let kept = opened.keep()?;
        if let (KeptLetters::Plain(records), true) = (&kept.letters, self.seeks_absent()) {
            let _memory = self.context.budget().charge_once(records, records.bytes());
            self.scanner.search_records(records)?;
            self.warn_of_absence(&kept.spelling);
        }
        Ok(kept)
    }

    /// For a scanner that has seen all of the input.
    pub(crate) fn warn_of_absence(&self, spelling: &Spelling) {
        let warnings = self.prepared.absence_warnings(&self.scanner, spelling, self.bases);
        warnings.into_iter().for_each(|warning| self.context.warn(warning));
    }

    /// Says what there is to say of work that has ended.
    pub(crate) fn finish(&self) {
        let filter = self.prepared.filter.as_ref();
        if self.purpose != Purpose::Stranded && filter.is_some_and(|it| it.needs_both_strands()) {
            self.context.warn(Warning::OtherStrand);
        }
        self.scanner.work().iter().for_each(|work| self.context.show(Progress::Work(work)));
    }

    /// Names the saved index in an error about one of its parts.
    pub(crate) fn blame(&self, error: impl Into<Error>) -> Error {
        match &self.saved {
            Some(saved) => saved.blame(error.into()),
            None => error.into(),
        }
    }
}

pub(crate) fn check_fraction(question: &Question, job: &Job) -> Result<()> {
    let needs_filter =
        matches!(question, Question::Fraction(Fraction::Distinct(_) | Fraction::Count));
    require(!needs_filter || job.has_filter(), Conflict::FractionWithoutFilter)
}

/// Opens the input, and checks that the query has a meaning on it.
fn open(input: &Input, query: &Query, purpose: Purpose) -> Result<Opened> {
    let (dictionary, is_stranded) = (&query.dictionary, purpose == Purpose::Stranded);
    dictionary.check()?;
    dictionary.check_question(&query.question)?;
    let has_two_strands = is_stranded && dictionary.has_both_strands();
    require(!has_two_strands, Conflict::Exclusive([Setting::STRANDED, Setting::BothStrands]))?;

    let pairing = dictionary.pairing().or(is_stranded.then_some(Setting::STRANDED));
    let may_be_empty = purpose == Purpose::Joined && dictionary.is_saved();
    let opened = input.begin(Needs {
        pairs_bases: pairing.is_some(),
        has_codes: dictionary.has_codes(),
        saved_dictionary: !dictionary.has_kind() && !may_be_empty,
    })?;
    if let Some(saved) = opened.saved() {
        // These questions are about the letters alone, which a saved index lends.
        let borrows_letters = matches!(
            query.question,
            Question::Complexity(_) | Question::Runs | Question::SelectedRuns(_)
        );
        let is_allowed = dictionary.is_saved() || borrows_letters && dictionary.is_unfiltered();
        require(
            is_allowed,
            Conflict::IndexHasDictionary {
                file: saved.name.to_string(),
                description: dictionary.description(),
            },
        )?;
    }
    if let Some(setting) = pairing {
        let spelling = opened.spelling();
        require(
            !spelling.has_vocabulary(),
            Conflict::NeedsDna { setting, unit: spelling.unit_name() },
        )?;
        if !opened.bases().is_dna() {
            input.context.warn(Warning::NotDna(setting));
        }
    }
    Ok(opened)
}
