//! Letters from files or from memory, as one kind of stream.

use std::sync::Arc;

use idm_io::{Catalog, Event, Reader, Spelling};
use idm_scan::{Charge, Stream};

use super::documents::{Documents, Replay};
use super::{Bases, Needs};
use crate::{Context, Progress, Result};

/// Progress, the wish to stop and the memory of the reader are looked at once in so many events.
const EVENTS_PER_LOOK: u64 = 32;

/// Hands out an input's events, and passes on its progress and its warnings.
pub(crate) struct Feed {
    supplier: Supplier,
    translation: Option<Translation>,
    bases: Bases,
    pub(crate) context: Context,
    /// Whether the job has given strings, which some letters in the input would break.
    pub(crate) seeks_strings: bool,
    memory: Charge,
    events: u64,
}

enum Supplier {
    Files(Box<Reader>),
    Memory(Replay),
}

/// Gives the input's words the numbers that they have in a dictionary, which was prepared apart
/// from any input.
#[derive(Default)]
struct Translation {
    spelling: Spelling,
    /// For each of the input's own letters.
    letters: Vec<u32>,
    /// Copies of the last event, which leave the supplier free to be asked for its spelling.
    name: String,
    translated: Vec<u32>,
}

impl Feed {
    pub(crate) fn of_reader(mut reader: Reader, context: &Context) -> Result<Self> {
        context.warn_of(reader.take_warnings());
        let bases = Bases { alphabet: reader.alphabet(), is_rna: reader.is_rna() };
        Self::new(Supplier::Files(Box::new(reader)), bases, context)
    }

    pub(crate) fn of_documents(
        documents: Arc<Documents>,
        needs: Needs,
        context: &Context,
    ) -> Result<Self> {
        let bases = documents.bases(needs);
        Self::new(Supplier::Memory(Replay::new(documents)), bases, context)
    }

    fn new(supplier: Supplier, bases: Bases, context: &Context) -> Result<Self> {
        let (memory, context) = (context.budget().charge("reading", 0)?, context.clone());
        let mut feed = Self {
            supplier,
            translation: None,
            bases,
            context,
            seeks_strings: false,
            memory,
            events: 0,
        };
        feed.look_up()?;
        Ok(feed)
    }

    /// From now on words get their numbers in `spelling`, which gains those that it lacks.
    pub(crate) fn translate_to(&mut self, spelling: Spelling) {
        self.translation = Some(Translation { spelling, ..Translation::default() });
    }

    pub(crate) fn spelling(&self) -> &Spelling {
        self.translation.as_ref().map_or(self.supplier.spelling(), |it| &it.spelling)
    }

    pub(crate) fn bases(&self) -> Bases {
        self.bases
    }

    /// The reader, if its letters are handed out as they are.
    pub(super) fn plain_reader(&mut self) -> Option<&mut Reader> {
        let is_translated = self.translation.is_some() && self.spelling().has_vocabulary();
        match &mut self.supplier {
            Supplier::Files(reader) if !is_translated => Some(reader),
            _ => None,
        }
    }

    /// The bytes of the files or the letters in memory, if that is known.
    pub(crate) fn size(&self) -> Option<u64> {
        match &self.supplier {
            Supplier::Files(reader) => reader.size_on_disk(),
            Supplier::Memory(replay) => Some(replay.documents().letters().len() as u64),
        }
    }

    // A call would copy each event through the stack, which for short records is a tenth of the time.
    #[inline(always)]
    pub(crate) fn next(&mut self) -> Result<Option<Event<'_>>> {
        self.events += 1;
        if self.events.is_multiple_of(EVENTS_PER_LOOK) {
            self.look_up()?;
        }
        match &mut self.translation {
            Some(it) if it.spelling.has_vocabulary() => Ok(it.next(&mut self.supplier)?),
            _ => Ok(self.supplier.next()?),
        }
    }

    /// Gives the last warnings, and what the letters stand for.
    pub(crate) fn finish(self) -> Spelling {
        let Self { supplier, translation, bases, context, seeks_strings, .. } = self;
        let own = match supplier {
            Supplier::Files(mut reader) => {
                context.warn_of(reader.take_warnings());
                if seeks_strings {
                    context.warn_of(reader.warnings_for_strings());
                }
                reader.into_spelling()
            }
            Supplier::Memory(replay) => {
                if seeks_strings && bases.is_dna() {
                    context.warn_of(replay.documents().census().warnings_for_strings());
                }
                replay.documents().spelling().clone()
            }
        };
        translation.map_or(own, |translation| translation.spelling)
    }

    #[cold]
    fn look_up(&mut self) -> Result<()> {
        self.context.check_wanted()?;
        let mut bytes = self.translation.as_ref().map_or(0, |it| it.spelling.heap_bytes());
        if let Supplier::Files(reader) = &self.supplier {
            reader.progress().into_iter().for_each(|it| self.context.show(Progress::Share(it)));
            bytes += reader.heap_bytes();
        }
        Ok(self.memory.resize(bytes as u64)?)
    }
}

impl Supplier {
    #[inline(always)]
    fn next(&mut self) -> idm_io::Result<Option<Event<'_>>> {
        match self {
            Self::Files(reader) => reader.next(),
            Self::Memory(replay) => Ok(replay.next()),
        }
    }

    fn spelling(&self) -> &Spelling {
        match self {
            Self::Files(reader) => reader.spelling(),
            Self::Memory(replay) => replay.documents().spelling(),
        }
    }
}

impl Translation {
    fn next(&mut self, supplier: &mut Supplier) -> idm_io::Result<Option<Event<'_>>> {
        self.translated.clear();
        self.name.clear();
        match supplier.next()? {
            None => return Ok(None),
            Some(Event::Record(name)) => {
                self.name.push_str(name);
                return Ok(Some(Event::Record(&self.name)));
            }
            Some(Event::Bytes(words)) => self.translated.extend(words.iter().map(|&it| it as u32)),
            Some(Event::Wide(words)) => self.translated.extend_from_slice(words),
        }
        self.spelling.spell_vocabulary(supplier.spelling(), &mut self.letters);
        self.translated.iter_mut().for_each(|word| *word = self.letters[*word as usize]);
        Ok(Some(Event::Wide(&self.translated)))
    }
}

#[inline]
pub(crate) fn feed_stream(event: Event<'_>, stream: &mut Stream) -> Result<()> {
    match event {
        Event::Record(name) => stream.begin_record(name),
        Event::Bytes(letters) => stream.push(letters)?,
        Event::Wide(letters) => stream.push(letters)?,
    }
    Ok(())
}

#[inline]
pub(crate) fn note_length(event: Event<'_>, catalog: &mut Catalog) {
    match event {
        Event::Record(name) => drop(catalog.push(name, 0)),
        Event::Bytes(letters) => catalog.lengthen(letters.len() as u64),
        Event::Wide(letters) => catalog.lengthen(letters.len() as u64),
    }
}
