//! Standard output, or a file that is written whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result};
use atomic_write_file::AtomicWriteFile;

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
            Sink::Replacement(_) => false,
        }
    }

    /// Syncs a file and moves it into place.
    pub(crate) fn commit(mut self) -> Result<()> {
        self.flush()?;
        if let Sink::Replacement(file) = self.sink {
            file.commit().with_context(|| format!("cannot write {}", self.name))?;
        }
        Ok(())
    }

    fn attempt<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        let outcome = match &mut self.sink {
            Sink::Standard(stream) => action(stream),
            Sink::Stream(file) => action(file),
            Sink::Replacement(file) => action(file),
        };
        // The system's error stays in the chain of causes, where `main` looks for a closed pipe.
        outcome.map_err(|error| {
            let context = format!("cannot write {}", self.name);
            io::Error::new(error.kind(), anyhow::Error::new(error).context(context))
        })
    }
}

fn open_sink(path: &Path) -> io::Result<Sink> {
    match fs::metadata(path) {
        Ok(existing) if !existing.is_file() || paths::is_open_descriptor(path) => {
            OpenOptions::new().append(true).open(path).map(Sink::Stream)
        }
        // A rename would get past the protection.
        Ok(existing) if existing.permissions().readonly() => {
            Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"))
        }
        _ => AtomicWriteFile::open(paths::resolve(path)).map(Sink::Replacement),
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
