//! Letters from memory or from files, as one kind of stream.

use std::sync::Arc;

use idm_io::{Alphabet, Event, Reader, Spelling};

use super::{Held, Letters};
use crate::error::{Error, Result, reworded};
use crate::threads::Stop;

/// Letters in memory are handed on so many at a time, as a reader's are.
const CHUNK: usize = 1 << 16;

/// An input whose alphabet is known, and whose letters are still to come.
pub(crate) enum Feed {
    Files(Box<Reader>),
    Memory(Spelling, Arc<Held>),
}

impl Feed {
    pub(crate) fn spelling(&mut self) -> &mut Spelling {
        match self {
            Self::Files(reader) => reader.spelling_mut(),
            Self::Memory(spelling, _) => spelling,
        }
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        match self {
            Self::Files(reader) => reader.alphabet(),
            Self::Memory(_, held) => held.metadata.alphabet(),
        }
    }

    /// The alphabet, with what A pairs with.
    pub(crate) fn bases(&self) -> idm_scan::Alphabet {
        let is_rna = match self {
            Self::Files(reader) => reader.is_rna(),
            Self::Memory(_, held) => held.is_rna,
        };
        let is_dna = self.alphabet() == Alphabet::Dna;
        if is_dna { idm_scan::Alphabet::DNA } else { idm_scan::Alphabet::ANY }.with_uracil(is_rna)
    }

    /// Hands over all the input.
    pub(crate) fn pour(
        self,
        stop: &Stop,
        warnings: &mut Vec<String>,
        mut take: impl FnMut(Event<'_>) -> Result<()>,
    ) -> Result<Spelling> {
        let mut take =
            |event: Event<'_>| stop.check().map_err(Error::from).and_then(|()| take(event));
        match self {
            Self::Files(mut reader) => {
                while let Some(event) = reader.next()? {
                    take(event)?;
                }
                warnings.extend(reader.take_warnings().into_iter().map(reworded));
                Ok(reader.into_spelling())
            }
            Self::Memory(spelling, held) => {
                let (catalog, mut start) = (held.metadata.catalog(), 0);
                for record in 0..catalog.len() {
                    take(Event::Record(catalog.name(record)))?;
                    let span = start..start + catalog.length(record) as usize;
                    start = span.end;
                    match &held.letters {
                        Letters::Narrow(all) => {
                            all[span].chunks(CHUNK).map(Event::Bytes).try_for_each(&mut take)
                        }
                        Letters::Wide(all) => {
                            all[span].chunks(CHUNK).map(Event::Wide).try_for_each(&mut take)
                        }
                    }?;
                }
                Ok(spelling)
            }
        }
    }
}
