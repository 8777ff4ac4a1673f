//! Index files, which are the command's own. A pickle holds one too.

use std::fs::OpenOptions;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use idm_io::{Metadata, Options, Source};
use idm_scan::{Question, Saved};

use super::shelves::{Letters, Shelves};
use crate::error::{Error, Result};
use crate::means::Means;
use crate::threads::Stop;

pub(super) fn load(path: &Path, means: &Means) -> Result<Shelves> {
    means.method()?;
    let mut source = Source::open(path, &Options::new().memory_budget(means.budget()))?;
    let saved = if source.is_plain_file() {
        Saved::open(path)
    } else {
        // The buffer grows by doubling, and is then copied to align it.
        Saved::from_bytes(&source.read_all(means.budget() / 3)?)
    };
    let shelves = saved.map_err(Error::from).and_then(|saved| shelve(saved, means));
    shelves.map_err(|error| error.of(source.name()))
}

pub(super) fn from_bytes(bytes: &[u8], means: &Means) -> Result<Shelves> {
    shelve(Saved::from_bytes(bytes)?, means)
}

fn shelve(saved: Saved, means: &Means) -> Result<Shelves> {
    let lengths = || saved.lengths().map(|length| length as u64);
    let metadata = Metadata::decode(saved.metadata(), lengths())?;
    let catalog = metadata.catalog();
    if !lengths().eq((0..catalog.len()).map(|record| catalog.length(record))) {
        return Err(Error::value("the index's metadata contradicts its text"));
    }
    let method = if means.method.is_some() { means.method()? } else { saved.method() };
    let tradeoff = means.tradeoff.or(saved.tradeoff().filter(|_| method == saved.method()));
    let job = saved.job(Question::Distinct).with_method(method, tradeoff);
    let job = job.with_memory_budget(means.budget());
    Shelves::new(Letters::Saved(saved), metadata, job, method, means.budget())
}

/// Writes to a file that exists, so that work which was given up leaves none behind.
pub(super) fn save(shelves: &Shelves, path: &Path, stop: &Stop) -> Result<()> {
    let mut output = BufWriter::new(OpenOptions::new().write(true).open(path)?);
    write(shelves, &mut output, stop)?;
    Ok(output.flush()?)
}

pub(super) fn to_bytes(shelves: &Shelves, stop: &Stop) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write(shelves, &mut bytes, stop)?;
    Ok(bytes)
}

fn write(shelves: &Shelves, output: impl Write, stop: &Stop) -> Result<()> {
    let metadata = shelves.metadata.encode();
    shelves.with_shelf(0, |shelf| Ok(shelf.save(Stoppable { output, stop }, &metadata)?))
}

struct Stoppable<'a, W> {
    output: W,
    stop: &'a Stop,
}

impl<W: Write> Write for Stoppable<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stop.check()?;
        self.output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
