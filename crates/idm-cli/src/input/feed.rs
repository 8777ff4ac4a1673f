use anyhow::Result;
use idm_io::{Event, Reader, Spelling};
use idm_scan::Stream;

use crate::console::Console;

/// The progress bar moves once in so many events.
const EVENTS_PER_TICK: u64 = 64;

/// A reader that shows its progress and its warnings.
pub(crate) struct Feed {
    pub(crate) reader: Reader,
    console: Console,
    events: u64,
}

impl Feed {
    pub(super) fn new(mut reader: Reader, console: Console) -> Self {
        console.warn_of(reader.take_warnings());
        Self { reader, console, events: 0 }
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Result<Option<Event<'_>>> {
        if self.events.is_multiple_of(EVENTS_PER_TICK) {
            self.console.show_share(self.reader.progress());
        }
        self.events += 1;
        Ok(self.reader.next()?)
    }

    /// Hands the next event to `stream`, after showing it to `watch`. Returns false at the end.
    #[inline]
    pub(crate) fn pour(
        &mut self,
        stream: &mut Stream,
        watch: impl FnOnce(Event<'_>) -> Result<()>,
    ) -> Result<bool> {
        let Some(event) = self.next()? else {
            stream.end();
            return Ok(false);
        };
        watch(event)?;
        match event {
            Event::Record(name) => stream.begin_record(name),
            Event::Bytes(letters) => stream.push(letters)?,
            Event::Wide(letters) => stream.push(letters)?,
        }
        Ok(true)
    }

    pub(crate) fn finish(mut self) -> Spelling {
        self.console.warn_of(self.reader.take_warnings());
        self.reader.into_spelling()
    }
}
