//! Standard output, or a file that is written whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result};
use atomic_write_file::AtomicWriteFile;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::paths;
use crate::read::source::is_standard_stream;

/// An unbuffered writer whose errors name it. A file changes only on [`commit`](Self::commit).
pub(crate) struct Destination {
    name: String,
    sink: Sink,
}

enum Sink {
    Standard(io::Stdout),
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    /// On Linux this has no name until it is complete, so even a kill leaves nothing behind.
    Replacement(AtomicWriteFile),
    /// The same, for a name that ends in `.gz`.
    Compressed(Box<GzEncoder<AtomicWriteFile>>),
}

impl Destination {
    /// No path, or `-`, is standard output.
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| !is_standard_stream(path)) else {
            return Ok(Self { name: "standard output".into(), sink: Sink::Standard(io::stdout()) });
        };
        let name = path.display().to_string();
        let sink = open_sink(path).with_context(|| format!("cannot write {name}"))?;
        Ok(Self { name, sink })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        match &self.sink {
            Sink::Standard(stream) => stream.is_terminal(),
            Sink::Stream(file) => file.is_terminal(),
            Sink::Replacement(_) | Sink::Compressed(_) => false,
        }
    }

    /// Syncs a file and moves it into place.
    pub(crate) fn commit(mut self) -> Result<()> {
        self.flush()?;
        let committed = match self.sink {
            Sink::Standard(_) | Sink::Stream(_) => Ok(()),
            Sink::Replacement(file) => file.commit(),
            Sink::Compressed(encoder) => encoder.finish().and_then(AtomicWriteFile::commit),
        };
        committed.with_context(|| format!("cannot write {}", self.name))
    }

    fn attempt<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        let outcome = match &mut self.sink {
            Sink::Standard(stream) => action(stream),
            Sink::Stream(file) => action(file),
            Sink::Replacement(file) => action(file),
            Sink::Compressed(encoder) => action(encoder),
        };
        // The system's error stays in the chain of causes, where `main` looks for a closed pipe.
        outcome.map_err(|error| {
            let context = format!("cannot write {}", self.name);
            io::Error::new(error.kind(), anyhow::Error::new(error).context(context))
        })
    }
}

fn open_sink(path: &Path) -> io::Result<Sink> {
    let names_a_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    match fs::metadata(path) {
        Ok(existing) if !existing.is_file() || paths::is_open_descriptor(path) => {
            OpenOptions::new().append(true).open(path).map(Sink::Stream)
        }
        // A rename would get past the protection.
        Ok(existing) if existing.permissions().readonly() => {
            Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"))
        }
        Err(error) if error.kind() != io::ErrorKind::NotFound || names_a_folder => Err(error),
        _ => AtomicWriteFile::open(paths::resolve(path)).map(|file| {
            if path.extension().is_some_and(|extension| extension == "gz") {
                Sink::Compressed(Box::new(GzEncoder::new(file, Compression::default())))
            } else {
                Sink::Replacement(file)
            }
        }),
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|sink| sink.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|sink| sink.flush())
    }
}
