//! Letters that windows may visit in any order.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result, anyhow, ensure};
use idm_io::{Alphabet, Catalog, Event, Interval, Metadata, Source, Spelling};
use idm_scan::{Records, Saved, Scanner, Shelf, Window};
use indicatif::HumanBytes;

use super::feed::Feed;
use crate::context::Context;

pub(crate) struct Kept {
    pub(crate) letters: Letters,
    pub(crate) places: Arc<Places>,
    pub(crate) spelling: Spelling,
    pub(crate) alphabet: Alphabet,
    pub(crate) is_rna: bool,
}

pub(crate) enum Letters {
    Read(Arc<Records>),
    Saved(SavedFile),
}

pub(crate) struct SavedFile {
    pub(crate) index: Saved,
    pub(crate) name: String,
    /// The options that gave its dictionary.
    pub(crate) dictionary: String,
    pub(crate) settings: [(&'static str, &'static str); 3],
}

/// The names and positions of the kept records in the input.
pub(crate) struct Places {
    pub(crate) catalog: Arc<Catalog>,
    /// Where the kept records are only excerpts: for each, a number for its record, and its start.
    pub(super) origins: Vec<(usize, usize)>,
}

impl Places {
    pub(crate) fn window(interval: Interval) -> Window {
        let range = interval.range();
        Window::new(interval.record(), range.start as usize..range.end as usize)
    }

    /// From a window of the kept letters to one of the input, with the name of its record.
    #[inline]
    pub(crate) fn locate(&self, window: Window) -> (&str, Window) {
        let (record, origin) =
            self.origins.get(window.record()).copied().unwrap_or((window.record(), 0));
        let range = origin + window.range().start..origin + window.range().end;
        (self.catalog.name(window.record()), Window::new(record, range))
    }
}

impl Kept {
    pub(super) fn read(mut feed: Feed, context: &Context) -> Result<Self> {
        let (mut records, mut catalog) = (Records::new(), Catalog::new());
        while let Some(event) = feed.next()? {
            note_length(event, &mut catalog);
            match event {
                Event::Record(_) => records.begin_record(),
                Event::Bytes(letters) => records.push(letters),
                Event::Wide(letters) => records.push(letters),
            }
            check_size(records.bytes() + catalog.heap_bytes() as u64, context)?;
        }
        Ok(Self::after(feed, records, Places { catalog: Arc::new(catalog), origins: Vec::new() }))
    }

    pub(super) fn after(feed: Feed, records: Records, places: Places) -> Self {
        let (alphabet, is_rna) = (feed.reader.alphabet(), feed.reader.is_rna());
        Self {
            letters: Letters::Read(Arc::new(records)),
            places: Arc::new(places),
            spelling: feed.finish(),
            alphabet,
            is_rna,
        }
    }

    pub(super) fn restore(mut source: Source, path: &Path, context: &Context) -> Result<Self> {
        context.console.stage("checking the index");
        let name = source.name().to_owned();
        let opened = if source.is_plain_file() {
            Saved::open(path)
        } else {
            // The buffer grows by doubling, and the library then copies it to align it.
            let bytes = source.read_all(context.memory_budget / 3).map_err(|error| match error.kind() {
                idm_io::ErrorKind::Limit => anyhow!(
                    "{name}: a piped or compressed index may take a third of the memory budget; use a plain file"
                ),
                _ => error.into(),
            })?;
            Saved::from_bytes(&bytes)
        };
        let index = opened.map_err(|error| anyhow!("{name}: {error}"))?;
        let lengths = || index.lengths().map(|length| length as u64);
        let metadata =
            Metadata::decode(index.metadata(), lengths()).with_context(|| name.clone())?;
        let catalog = metadata.catalog();
        ensure!(
            lengths().eq((0..catalog.len()).map(|record| catalog.length(record))),
            "{name}: the index's metadata contradicts its text"
        );
        let (alphabet, is_rna) = (metadata.alphabet(), index.alphabet().has_uracil());
        let file = SavedFile {
            index,
            name,
            dictionary: metadata.dictionary().to_owned(),
            settings: metadata.settings(),
        };
        let (spelling, catalog) = metadata.into_parts();
        let places = Arc::new(Places { catalog: Arc::new(catalog), origins: Vec::new() });
        Ok(Self { letters: Letters::Saved(file), places, spelling, alphabet, is_rna })
    }

    pub(crate) fn saved(&self) -> Option<&SavedFile> {
        match &self.letters {
            Letters::Saved(file) => Some(file),
            Letters::Read(_) => None,
        }
    }

    pub(crate) fn shelf(&self, scanner: &Scanner) -> Shelf {
        match &self.letters {
            Letters::Read(records) => scanner.shelf(records.clone()),
            Letters::Saved(file) => scanner.shelf_of_saved(&file.index),
        }
    }
}

#[inline]
pub(crate) fn note_length(event: Event<'_>, catalog: &mut Catalog) {
    match event {
        Event::Record(name) => drop(catalog.push(name, 0)),
        Event::Bytes(letters) => catalog.lengthen(letters.len() as u64),
        Event::Wide(letters) => catalog.lengthen(letters.len() as u64),
    }
}

#[inline]
pub(crate) fn check_size(bytes: u64, context: &Context) -> Result<()> {
    let most = context.working_budget() / 8 * 7;
    ensure!(
        bytes <= most,
        "the input has to be kept for this job, and passes {} of memory; raise --max-memory",
        HumanBytes(most)
    );
    Ok(())
}
