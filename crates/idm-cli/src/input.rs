//! INPUT: letters that are still to be read, or that are kept in memory or in a saved index.

mod excerpts;
mod feed;
mod kept;

use std::path::Path;

use anyhow::{Result, ensure};
use idm_io::{Alphabet, Options, Reader, Source, Spelling};
use idm_scan::Saved;

pub(crate) use self::feed::Feed;
pub(crate) use self::kept::{Kept, Letters, Places, check_size, note_length};
use crate::arguments::input::InputArguments;
use crate::context::Context;
use crate::error::ensure_usage;

pub(crate) enum Input {
    Streamed(Box<Feed>),
    Kept(Box<Kept>),
}

/// The first file of INPUT, before anything is known of it but whether it is a saved index.
pub(crate) struct Unread<'a> {
    arguments: &'a InputArguments,
    source: Source,
    pub(crate) options: Options,
    pub(crate) is_saved: bool,
}

impl<'a> Unread<'a> {
    pub(crate) fn open(
        arguments: &'a InputArguments,
        pairs_bases: bool,
        context: &Context,
    ) -> Result<Self> {
        let options =
            arguments.options().pairs_bases(pairs_bases).memory_budget(context.memory_budget);
        let mut source = Source::open(&arguments.input[0], &options)?;
        Ok(Self { arguments, is_saved: source.starts_with(&Saved::MAGIC)?, source, options })
    }

    /// `dictionary_option` is one that a saved index would contradict.
    pub(crate) fn begin(self, dictionary_option: Option<&str>, context: &Context) -> Result<Input> {
        let Self { arguments, source, options, is_saved } = self;
        if !is_saved {
            context.console.stage("reading the input");
            let reader = Reader::open(source, &arguments.input[1..], &options)?;
            return Ok(Input::Streamed(Box::new(Feed::new(reader, context.console.clone()))));
        }
        let option = arguments.first_reading_option().or(dictionary_option);
        ensure_usage!(
            option.is_none(),
            "{} is a saved index, which brings its own text and dictionary; leave out {}",
            source.name(),
            option.unwrap_or_default()
        );
        ensure_usage!(
            arguments.input.len() == 1,
            "{} is a saved index, which stands alone",
            source.name()
        );
        Ok(Input::Kept(Box::new(Kept::restore(source, &arguments.input[0], context)?)))
    }
}

impl Input {
    /// Opens a file that must be a saved index.
    pub(crate) fn open_saved(path: &Path, context: &Context) -> Result<Kept> {
        let mut source = Source::open(path, &Options::new().memory_budget(context.memory_budget))?;
        ensure!(source.starts_with(&Saved::MAGIC)?, "{}: this is not a saved index", source.name());
        Kept::restore(source, path, context)
    }

    /// Reads all the letters, unless they are kept already.
    pub(crate) fn keep(self, context: &Context) -> Result<Kept> {
        match self {
            Self::Streamed(feed) => Kept::read(*feed, context),
            Self::Kept(kept) => Ok(*kept),
        }
    }

    pub(crate) fn saved(&self) -> Option<&kept::SavedFile> {
        match self {
            Self::Kept(kept) => kept.saved(),
            Self::Streamed(_) => None,
        }
    }

    pub(crate) fn spelling(&mut self) -> &mut Spelling {
        match self {
            Self::Streamed(feed) => feed.reader.spelling_mut(),
            Self::Kept(kept) => &mut kept.spelling,
        }
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        match self {
            Self::Streamed(feed) => feed.reader.alphabet(),
            Self::Kept(kept) => kept.alphabet,
        }
    }

    /// The same, with what A pairs with.
    pub(crate) fn bases(&self) -> idm_scan::Alphabet {
        let is_rna = match self {
            Self::Streamed(feed) => feed.reader.is_rna(),
            Self::Kept(kept) => kept.is_rna,
        };
        let is_dna = self.alphabet() == Alphabet::Dna;
        if is_dna { idm_scan::Alphabet::DNA } else { idm_scan::Alphabet::ANY }.with_uracil(is_rna)
    }
}
