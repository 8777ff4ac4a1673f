//! `idm index`

use std::io::{BufWriter, Write};

use anyhow::Result;
use idm_io::{Catalog, Event, Metadata};

use crate::arguments::Subject;
use crate::arguments::method::MethodArguments;
use crate::context::Context;
use crate::error::ensure_usage;
use crate::input::{Input, check_size, note_length};
use crate::output::Destination;
use crate::session::{Opened, Session};

pub(super) fn run(
    subject: &Subject,
    method: &MethodArguments,
    mut output: Destination,
    context: &Context,
) -> Result<()> {
    ensure_usage!(!output.is_terminal(), "an index is binary; send it to a file or a pipe");
    let (session, input) = Opened::new(subject, context)?.ask_distinct(method, context)?;
    session.finish(save(&session, input, BufWriter::new(&mut output)))?;
    output.commit()
}

fn save(session: &Session<'_>, input: Input, output: impl Write) -> Result<()> {
    let alphabet = input.alphabet();
    let metadata = |spelling, catalog| {
        Metadata::new(spelling, alphabet, catalog)
            .with_dictionary(&session.dictionary.description)
            .encode()
    };
    let mut feed = match input {
        Input::Streamed(feed) => feed,
        Input::Kept(kept) => {
            let metadata = metadata(kept.spelling.clone(), Catalog::clone(&kept.places.catalog));
            return Ok(kept.shelf(&session.scanner).save(output, &metadata)?);
        }
    };
    let (mut saver, mut catalog) = (session.scanner.saver(output)?, Catalog::new());
    while let Some(event) = feed.next()? {
        note_length(event, &mut catalog);
        check_size(catalog.heap_bytes() as u64, session.context)?;
        match event {
            Event::Record(_) => saver.begin_record(),
            Event::Bytes(letters) => saver.push(letters),
            Event::Wide(letters) => saver.push(letters),
        }?;
    }
    Ok(saver.finish(&metadata(feed.finish(), catalog))?)
}
