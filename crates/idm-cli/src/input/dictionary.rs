//! Builds the dictionary that the options name.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use idm_core::Dictionary;

use crate::arguments::Subject;
use crate::arguments::dictionary::DictionaryArguments;
use crate::commands::Context;
use crate::corpus::{Alphabet, Corpus};
use crate::error::ensure_usage;
use crate::read::allowance::ENTRY_BYTES;
use crate::read::bed::BedReader;
use crate::read::patterns::Patterns;
use crate::read::source::Source;

pub(super) fn build(corpus: &Corpus, subject: &Subject, context: &Context) -> Result<Dictionary> {
    let options = &subject.dictionary;
    check(corpus, options, context)?;
    context.console.stage("reading the dictionary");
    let text = &corpus.text;
    let literals =
        options.has_literals().then(|| read_patterns(corpus, subject, context)).transpose()?;
    let mut dictionary = if let Some(path) = &options.fragments {
        Dictionary::from_fragments(text, read_fragments(path, corpus, subject, context)?)?
    } else if let Some(patterns) = &literals {
        Dictionary::from_strings(text, patterns.iter())?
    } else if let Some(lengths) = &options.kmers {
        Dictionary::substrings(text)?.with_lengths(lengths.clone())?
    } else if options.substrings {
        Dictionary::substrings(text)?
    } else if options.squares {
        Dictionary::squares(text)?
    } else if options.palindromes {
        Dictionary::palindromes(text)?
    } else if options.dna_palindromes {
        Dictionary::dna_palindromes(text)?
    } else {
        Dictionary::from_fragments(text, [])?
    };
    if options.min_length.is_some() || options.max_length.is_some() {
        let lengths = options.min_length.unwrap_or(0)..=options.max_length.unwrap_or(usize::MAX);
        dictionary = dictionary.with_lengths(lengths)?;
    }
    if options.both_strands {
        dictionary = dictionary.both_strands()?;
    }
    if let absent @ 1.. = dictionary.absent_count() {
        let given = literals.iter().flat_map(Patterns::iter).collect::<HashSet<_>>().len();
        let verb = if absent == 1 { "occurs" } else { "occur" };
        let warning = format!("{absent} of {given} patterns {verb} nowhere in the input");
        context.console.warn(warning);
    }
    Ok(dictionary)
}

fn check(corpus: &Corpus, options: &DictionaryArguments, context: &Context) -> Result<()> {
    ensure_usage!(
        options.kind().is_some() || options.describe().is_empty(),
        "{} needs a dictionary to act on",
        options.describe()
    );
    if let (Some(shortest), Some(longest)) = (options.min_length, options.max_length) {
        ensure_usage!(
            shortest <= longest,
            "--min-length {shortest} is above --max-length {longest}"
        );
    }
    if let Some(kmers) = &options.kmers
        && (options.min_length > Some(*kmers.end())
            || options.max_length.is_some_and(|longest| longest < *kmers.start()))
    {
        context.console.warn(format!("{} leaves no pattern", options.describe()));
    }
    if options.both_strands || options.dna_palindromes {
        let option = if options.both_strands { "--both-strands" } else { "--dna-palindromes" };
        ensure_usage!(
            !corpus.spelling.has_vocabulary(),
            "{option} needs DNA, and {} have no complement",
            corpus.spelling.unit_name()
        );
        if corpus.alphabet != Alphabet::Dna {
            context
                .console
                .warn(format!("{option} is meant for DNA, and the input is not read as DNA"));
        }
        let holds = |base: u8| {
            let cases = [base, base.to_ascii_lowercase()].map(u32::from);
            corpus.text.alphabet().iter().any(|letter| cases.contains(letter))
        };
        if corpus.alphabet == Alphabet::Dna && holds(b'T') && holds(b'U') {
            context.console.warn(format!(
                "the input holds both T and U, so for {option} A pairs with T, and U with nothing"
            ));
        }
    }
    Ok(())
}

fn read_patterns<'a>(
    corpus: &'a Corpus,
    subject: &Subject,
    context: &Context,
) -> Result<Patterns<'a>> {
    let mut patterns = Patterns::new(&corpus.spelling);
    if let Some(path) = &subject.dictionary.patterns {
        let source = Source::open(path)?;
        let file = &source.name().to_owned();
        patterns.add_file(source, subject.input.encoding, context.allowance())?;
        if patterns.len() == 0 {
            context.console.warn(format!("{file}: there are no patterns"));
        }
        if let Some(doubt) = patterns.first_doubt() {
            context.console.warn(doubt.in_file(file));
        }
    }
    patterns.add_arguments(&subject.dictionary.pattern)?;
    Ok(patterns)
}

fn read_fragments(
    path: &Path,
    corpus: &Corpus,
    subject: &Subject,
    context: &Context,
) -> Result<Vec<Range<usize>>> {
    let mut reader = BedReader::open(path, subject.input.encoding, corpus.records.clone())?;
    let mut allowance = context.allowance();
    let (mut fragments, mut columns) = (Vec::new(), String::new());
    while let Some(interval) = reader.next_row(&mut columns)? {
        columns.clear();
        let fragment = allowance.spend(ENTRY_BYTES).and(corpus.records.fragment(interval));
        fragments.push(fragment.map_err(|cause| reader.place().error(cause))?);
    }
    if fragments.is_empty() {
        context.console.warn(format!("{}: there are no fragments", reader.place().file));
    }
    Ok(fragments)
}
