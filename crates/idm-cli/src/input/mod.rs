//! From the arguments to a text, its dictionary and its index, whether read or saved.

mod dictionary;

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Context as _, Result, ensure};
use idm_core::{Dictionary, Index, Method, SavedIndex};

use crate::arguments::Subject;
use crate::arguments::input::InputArguments;
use crate::arguments::method::MethodArguments;
use crate::commands::Context;
use crate::console::Console;
use crate::corpus::Corpus;
use crate::error::{BadUsage, ensure_usage};
use crate::read::source::Source;

/// A text and a dictionary over it.
pub(crate) struct Input {
    pub(crate) corpus: Corpus,
    pub(crate) dictionary: Dictionary,
    /// The options that gave the dictionary.
    pub(crate) description: String,
    pub(crate) saved: Option<SavedIndex>,
    file: String,
}

impl Input {
    /// Reads INPUT and DICTIONARY. If no dictionary is named, it is empty.
    pub(crate) fn read(subject: &Subject, context: &Context) -> Result<Self> {
        Self::from_source(Source::open(&subject.input.input)?, subject, context)
    }

    /// Like [`read`](Self::read), for the commands that make no sense without a dictionary.
    pub(crate) fn read_with_dictionary(subject: &Subject, context: &Context) -> Result<Self> {
        let mut source = Source::open(&subject.input.input)?;
        ensure_usage!(
            subject.dictionary.kind().is_some() || is_saved_index(&mut source)?,
            "name a dictionary: --kmers, --pattern, --patterns, --fragments, --substrings, \
             --squares, --palindromes or --dna-palindromes"
        );
        Self::from_source(source, subject, context)
    }

    /// Reads INPUT alone.
    pub(crate) fn read_corpus(options: &InputArguments, context: &Context) -> Result<Corpus> {
        let mut source = Source::open(&options.input)?;
        if is_saved_index(&mut source)? {
            refuse_for_saved(options.first_reading_option(), &source)?;
            return Ok(Self::restore(source, &options.input, context)?.corpus);
        }
        parse_corpus(source, options, context)
    }

    /// Opens a file that must be a saved index.
    pub(crate) fn open_saved(path: &Path, context: &Context) -> Result<Self> {
        let mut source = Source::open(path)?;
        ensure!(is_saved_index(&mut source)?, "{}: this is not a saved index", source.name());
        Self::restore(source, path, context)
    }

    /// The saved index if it is what the options ask for, else a new one.
    pub(crate) fn index(&self, options: &MethodArguments) -> Result<Index> {
        let tradeoff = options.tradeoff.map(NonZeroUsize::get);
        let method = self.method_or(options.method);
        if let Some(saved) = &self.saved {
            let is_exact = saved.method() != Method::Approx;
            let suits = method == saved.method() || (method == Method::Auto && is_exact);
            if suits && (tradeoff.is_none() || tradeoff == saved.tradeoff()) {
                return saved.index().with_context(|| self.file.clone());
            }
        }
        ensure_usage!(
            tradeoff.is_none() || matches!(method, Method::Canonical | Method::PathSets),
            "--tradeoff is for --method canonical and --method path-sets, not {method}"
        );
        let built = match tradeoff {
            Some(tradeoff) => Index::with_tradeoff(&self.dictionary, method, tradeoff),
            None => Index::with_method(&self.dictionary, method),
        };
        built.map_err(|error| match error {
            idm_core::Error::Unsupported { .. } => BadUsage(error.to_string()).into(),
            _ => error.into(),
        })
    }

    /// The chosen method, else that of the saved index, else the planner's.
    pub(crate) fn method_or(&self, chosen: Option<Method>) -> Method {
        chosen.or(self.saved.as_ref().map(SavedIndex::method)).unwrap_or(Method::Auto)
    }

    /// Warns if answers will be estimates though the command line does not say so.
    pub(crate) fn warn_of_estimates(&self, chosen: Option<Method>, console: &Console) {
        if chosen.is_none() && self.method_or(None) == Method::Approx {
            console.warn(format!(
                "{}: this index gives estimates, up to twice the count; say --method approx or \
                 --method auto",
                self.file
            ));
        }
    }

    fn from_source(mut source: Source, subject: &Subject, context: &Context) -> Result<Self> {
        let description = subject.dictionary.describe();
        if is_saved_index(&mut source)? {
            let given = description.split_whitespace().next();
            refuse_for_saved(subject.input.first_reading_option().or(given), &source)?;
            return Self::restore(source, &subject.input.input, context);
        }
        let file = source.name().to_owned();
        let corpus = parse_corpus(source, &subject.input, context)?;
        let dictionary = dictionary::build(&corpus, subject, context)?;
        Ok(Self { corpus, dictionary, description, saved: None, file })
    }

    fn restore(mut source: Source, path: &Path, context: &Context) -> Result<Self> {
        context.console.stage("checking the index");
        let file = source.name().to_owned();
        let saved = if source.is_plain_file() {
            SavedIndex::open(path)
        } else {
            SavedIndex::from_bytes(read_unmappable(&mut source, context)?)
        };
        let mut saved = saved.with_context(|| file.clone())?.with_progress(context.progress());
        if let Some(budget) = context.memory_budget {
            saved = saved.with_memory_budget(budget);
        }
        let dictionary = saved.dictionary().clone();
        let (corpus, description) = Corpus::restore(dictionary.text().clone(), saved.metadata())
            .with_context(|| file.clone())?;
        Ok(Self { corpus, dictionary, description, saved: Some(saved), file })
    }
}

fn is_saved_index(source: &mut Source) -> Result<bool> {
    Ok(source.peek(SavedIndex::MAGIC.len())?.starts_with(&SavedIndex::MAGIC))
}

fn refuse_for_saved(option: Option<&str>, source: &Source) -> Result<()> {
    ensure_usage!(
        option.is_none(),
        "{} is a saved index, which brings its own text and dictionary; leave out {}",
        source.name(),
        option.unwrap_or_default()
    );
    Ok(())
}

/// The buffer grows by doubling, and the library then copies it to align it.
fn read_unmappable(source: &mut Source, context: &Context) -> Result<Vec<u8>> {
    let mut room = context.memory_budget.unwrap_or(u64::MAX) / 3;
    source.read_all(|count| {
        room = room.checked_sub(count as u64).context(
            "a piped or gzipped index may take a third of the memory budget; use a plain file",
        )?;
        Ok(())
    })
}

fn parse_corpus(source: Source, options: &InputArguments, context: &Context) -> Result<Corpus> {
    context.console.stage("reading the input");
    let file = source.name().to_owned();
    let mut corpus = Corpus::read(source, options, context.allowance(), &context.console)?;
    if corpus.text.is_empty() {
        context.console.warn(format!("{file}: there are no {}", corpus.spelling.unit_name()));
    }
    corpus.text = corpus.text.with_progress(context.progress());
    if let Some(budget) = context.memory_budget {
        corpus.text = corpus.text.with_memory_budget(budget);
    }
    Ok(corpus)
}
