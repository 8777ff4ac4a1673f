//! DICTIONARY: the patterns that the options name.

use std::path::Path;

use anyhow::Result;
use idm_io::{Alphabet, Options, PatternList, Regions, Source};
use idm_scan::Patterns;

use crate::arguments::dictionary::DictionaryArguments;
use crate::context::Context;
use crate::error::ensure_usage;
use crate::input::{Input, Letters, Places};

pub(crate) struct Dictionary {
    pub(crate) patterns: Patterns,
    /// The strings as the user wrote them.
    pub(crate) given: Option<PatternList>,
    /// The options, on one line.
    pub(crate) description: String,
}

impl Dictionary {
    /// It is empty if no option names one. Fragments need the input to be kept.
    pub(crate) fn read(
        arguments: &DictionaryArguments,
        mut input: Input,
        options: &Options,
        context: &Context,
    ) -> Result<(Self, Input)> {
        if let Some(saved) = input.saved() {
            let (patterns, description) =
                (saved.index.patterns().clone(), saved.dictionary.clone());
            return Ok((Self { patterns, given: None, description }, input));
        }
        check(arguments, context)?;
        if arguments.pairs_bases() {
            let option =
                if arguments.both_strands { "--both-strands" } else { "--dna-palindromes" };
            check_pairing(option, &mut input, context)?;
        }
        let given = arguments
            .has_strings()
            .then(|| read_strings(arguments, &mut input, options, context))
            .transpose()?;
        let mut patterns = if let Some(path) = &arguments.fragments {
            let fragments;
            (fragments, input) = read_fragments(path, input, options, context)?;
            fragments
        } else if let Some(list) = given.as_ref().filter(|_| arguments.groups.is_some()) {
            Patterns::groups(
                list.iter().map(|row| (row.name().unwrap_or_default(), row.letters())),
            )?
        } else if let Some(lengths) = &arguments.kmers {
            Patterns::substrings().with_lengths(lengths.clone())
        } else if arguments.substrings {
            Patterns::substrings()
        } else if arguments.squares {
            Patterns::squares()
        } else if arguments.palindromes {
            Patterns::palindromes()
        } else if arguments.dna_palindromes {
            Patterns::dna_palindromes()
        } else {
            Patterns::strings(given.iter().flat_map(PatternList::iter).map(|row| row.letters()))?
        };
        if arguments.iupac {
            patterns = patterns.with_wildcards()?;
        }
        if arguments.both_strands {
            patterns = patterns.both_strands();
        }
        let patterns = patterns.with_lengths(
            arguments.min_length.unwrap_or(0)..=arguments.max_length.unwrap_or(usize::MAX),
        );
        Ok((Self { patterns, given, description: arguments.describe() }, input))
    }

    /// The name of each group, or else its string.
    pub(crate) fn titles(&self, input: &mut Input) -> Vec<String> {
        let title = |group| match (self.patterns.group_name(group), &self.given) {
            (Some(name), _) => name.to_owned(),
            (None, Some(given)) => given.get(group).text().to_owned(),
            (None, None) => {
                let mut text = Vec::new();
                input
                    .spelling()
                    .write(self.patterns.group_strings(group).flatten().copied(), &mut text);
                String::from_utf8_lossy(&text).into_owned()
            }
        };
        (0..self.patterns.group_count()).map(title).collect()
    }
}

/// For an option that needs letters to have complements.
pub(crate) fn check_pairing(option: &str, input: &mut Input, context: &Context) -> Result<()> {
    let spelling = input.spelling();
    ensure_usage!(
        !spelling.has_vocabulary(),
        "{option} needs DNA, and {} have no complement",
        spelling.unit_name()
    );
    if input.alphabet() != Alphabet::Dna {
        context
            .console
            .warn(format!("{option} is meant for DNA, and the input is not read as DNA"));
    }
    Ok(())
}

fn check(arguments: &DictionaryArguments, context: &Context) -> Result<()> {
    let described = arguments.describe();
    ensure_usage!(
        arguments.kind().is_some() || described.is_empty(),
        "{described} needs a dictionary to act on"
    );
    ensure_usage!(
        !arguments.iupac || arguments.has_strings(),
        "--iupac is for --pattern, --patterns and --groups"
    );
    if let (Some(shortest), Some(longest)) = (arguments.min_length, arguments.max_length) {
        ensure_usage!(
            shortest <= longest,
            "--min-length {shortest} is above --max-length {longest}"
        );
    }
    if let Some(kmers) = &arguments.kmers
        && (arguments.min_length > Some(*kmers.end())
            || arguments.max_length.is_some_and(|longest| longest < *kmers.start()))
    {
        context.console.warn(format!("{described} leaves no pattern"));
    }
    Ok(())
}

fn read_strings(
    arguments: &DictionaryArguments,
    input: &mut Input,
    options: &Options,
    context: &Context,
) -> Result<PatternList> {
    let mut list = if arguments.iupac {
        PatternList::iupac(options, input.alphabet())?
    } else {
        PatternList::new(options)
    };
    if let Some(path) = &arguments.groups {
        list.add_groups(Source::open(path, options)?, input.spelling())?;
    }
    if let Some(path) = &arguments.patterns {
        list.add_patterns(Source::open(path, options)?, input.spelling())?;
    }
    for pattern in &arguments.pattern {
        list.add_argument(pattern.as_encoded_bytes(), input.spelling())?;
    }
    context.console.warn_of(list.take_warnings());
    Ok(list)
}

fn read_fragments(
    path: &Path,
    input: Input,
    options: &Options,
    context: &Context,
) -> Result<(Patterns, Input)> {
    let source = Source::open(path, options)?;
    let kept = input.keep(context)?;
    let (intervals, warnings) =
        Regions::new(source, kept.places.catalog.clone(), options)?.into_fragments()?;
    context.console.warn_of(warnings);
    let Letters::Read(records) = &kept.letters else {
        unreachable!("a saved index takes no fragments")
    };
    let fragments: Vec<_> = intervals.into_iter().map(Places::window).collect();
    Ok((Patterns::fragments(records, &fragments)?, Input::Kept(Box::new(kept))))
}
