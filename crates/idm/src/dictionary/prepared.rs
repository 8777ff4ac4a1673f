//! From a dictionary to the patterns that it stands for in an input.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use idm_io::{Regions, Source, Spelling};
use idm_scan::filter::Filter;
use idm_scan::{Notation, Patterns, Window};

use super::titles::Titles;
use super::{Dictionary, Kind, Strings};
use crate::context::lock;
use crate::error::require;
use crate::input::{Bases, Feed, Kept, KeptLetters, Opened};
use crate::{Conflict, Input, Options, Result, Setting, Warning, Windows, windows};

/// A dictionary in the letters of one kind of input.
#[derive(Debug)]
pub(crate) struct Prepared {
    pub(crate) patterns: Patterns,
    pub(crate) filter: Option<Filter>,
    /// Only for given strings, which may turn out to occur nowhere.
    pub(crate) titles: Option<Titles>,
}

/// What the last job prepared, if it serves other inputs too.
#[derive(Debug, Default)]
pub(super) struct Cache {
    last: Mutex<Option<Reusable>>,
    /// Whether references were read for one input alone.
    pub(super) was_used: AtomicBool,
}

#[derive(Clone, Debug)]
struct Reusable {
    prepared: Arc<Prepared>,
    /// With the words of the patterns or references, and no others.
    spelling: Spelling,
    bases: Bases,
    reading: Options,
}

impl Prepared {
    pub(crate) fn of(patterns: Patterns) -> Self {
        Self { patterns, filter: None, titles: None }
    }
}

impl Dictionary {
    /// Fragments and some filters need the input to be kept. `is_stranded` asks for a filter that
    /// can judge reverse complements too.
    pub(crate) fn prepare(
        &self,
        input: &Input,
        mut opened: Opened,
        is_stranded: bool,
    ) -> Result<(Arc<Prepared>, Opened)> {
        if let Opened::Streamed(feed) = &mut opened
            && let Some(prepared) = self.cache.reuse(input, feed)
        {
            return Ok((prepared, opened));
        }
        let patterns = match (&self.kind, &mut opened) {
            (Kind::Strings(strings), Opened::Streamed(feed)) => {
                return Ok((self.prepare_strings(strings, input, feed)?, opened));
            }
            (Kind::Fragments(regions), _) => {
                let kept = opened.keep()?;
                let patterns = self.narrow(spell_fragments(regions, &kept, input)?);
                return Ok((Arc::new(Prepared::of(patterns)), Opened::Kept(Box::new(kept))));
            }
            (Kind::Strings(_), Opened::Kept(_)) => unreachable!("a saved index takes no strings"),
            (Kind::Saved, _) => Patterns::strings([[0_u8; 0]; 0])?,
            (Kind::Kmers(lengths), _) => {
                let is_left = self.min_length <= Some(*lengths.end())
                    && self.max_length.is_none_or(|longest| longest >= *lengths.start());
                if !is_left {
                    input.context.warn(Warning::NoLengthLeft);
                }
                Patterns::substrings().with_lengths(lengths.clone())
            }
            (Kind::Substrings, _) => Patterns::substrings(),
            (Kind::Squares, _) => Patterns::squares(),
            (Kind::Palindromes, _) => Patterns::palindromes(),
            (Kind::DnaPalindromes, _) => Patterns::dna_palindromes(),
        };
        let patterns = self.narrow(patterns);
        match opened {
            Opened::Streamed(feed) if self.references.first_setting().is_some() => {
                self.references.prepare(patterns, input, *feed, &self.cache, is_stranded)
            }
            opened => Ok((Arc::new(Prepared::of(patterns)), opened)),
        }
    }

    fn prepare_strings(
        &self,
        strings: &Strings,
        input: &Input,
        feed: &mut Feed,
    ) -> Result<Arc<Prepared>> {
        let (mut spelling, bases) = (feed.spelling().with_empty_vocabulary(), feed.bases());
        let is_sequence = spelling.unit().is_none() || bases.is_dna();
        require(is_sequence || !self.is_iupac, Conflict::NeedsSequences(Setting::IUPAC))?;
        require(
            is_sequence || self.mismatches == 0,
            Conflict::NeedsSequences(Setting::Mismatches),
        )?;
        let notation = match (self.is_iupac, bases.is_dna()) {
            (false, _) => Notation::Literal,
            (true, true) => Notation::Dna,
            (true, false) => Notation::Protein,
        };
        let (patterns, titles) =
            strings.read(input, &mut spelling, bases, notation, self.mismatches)?;
        let patterns = patterns.with_notation(notation)?.with_mismatches(self.mismatches)?;
        let patterns = self.narrow(patterns.spelled_for(bases.for_scan()));
        let prepared = Prepared { patterns, filter: None, titles: Some(titles) };
        Ok(self.cache.keep(prepared, spelling, input, feed))
    }

    fn narrow(&self, patterns: Patterns) -> Patterns {
        let patterns = if self.has_both_strands { patterns.both_strands() } else { patterns };
        patterns.with_lengths(self.lengths())
    }
}

impl Cache {
    /// Has `feed` number its words as `prepared` does.
    pub(super) fn keep(
        &self,
        prepared: Prepared,
        spelling: Spelling,
        input: &Input,
        feed: &mut Feed,
    ) -> Arc<Prepared> {
        let (bases, reading) = (feed.bases(), input.reading());
        let reusable = Reusable { prepared: Arc::new(prepared), spelling, bases, reading };
        *lock(&self.last) = Some(reusable.clone());
        reusable.serve(feed)
    }

    fn reuse(&self, input: &Input, feed: &mut Feed) -> Option<Arc<Prepared>> {
        let fits = |last: &&Reusable| {
            last.bases == feed.bases()
                && last.reading == input.reading()
                && last.spelling.has_rules_of(feed.spelling())
        };
        let reusable = lock(&self.last).as_ref().filter(fits)?.clone();
        Some(reusable.serve(feed))
    }
}

impl Reusable {
    fn serve(self, feed: &mut Feed) -> Arc<Prepared> {
        feed.seeks_strings = self.prepared.titles.is_some();
        feed.translate_to(self.spelling);
        self.prepared
    }
}

fn spell_fragments(regions: &Windows, kept: &Kept, input: &Input) -> Result<Patterns> {
    let (catalog, context) = (kept.places.catalog(), &input.context);
    let place = |intervals: Vec<_>| {
        intervals.into_iter().map(|it| Ok(kept.places.window(it)?)).collect::<Result<Vec<_>>>()
    };
    let fragments = match &regions.regions {
        windows::Regions::Listed(list) => list.fragments(catalog, context)?,
        windows::Regions::Records => {
            let whole = |record| Window::new(record, 0..catalog.length(record) as usize);
            (0..catalog.len()).map(whole).collect()
        }
        windows::Regions::Named(regions) => {
            let fragment = |region: &String| {
                let (interval, doubt) = catalog.region(region)?;
                context.warn_of(doubt);
                catalog.fragment(interval)
            };
            place(regions.iter().map(fragment).collect::<idm_io::Result<_>>()?)?
        }
        windows::Regions::File(path) => {
            let options = input.options();
            let rows = Regions::new(Source::open(path, &options)?, catalog.clone(), &options)?;
            let (intervals, warnings) = rows.into_fragments()?;
            context.warn_of(warnings);
            place(intervals)?
        }
    };
    let KeptLetters::Plain(records) = &kept.letters else {
        unreachable!("neither a saved index nor a filter takes fragments")
    };
    Ok(Patterns::fragments(records, &fragments)?)
}
