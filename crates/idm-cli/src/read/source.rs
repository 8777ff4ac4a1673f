//! The bytes of a file or of standard input, decompressed.

use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read};
use std::path::Path;

use anyhow::{Context, Result};

use super::gzip;

/// The most that one read returns, and so the furthest that one can peek.
pub(super) const BLOCK_BYTES: usize = 64 << 10;

/// Whether a path is `-`, which stands for standard input or output.
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A named stream of bytes whose start can be looked at before it is read.
pub(crate) struct Source {
    name: String,
    reader: Box<dyn Read + Send>,
    block: Vec<u8>,
    filled: usize,
    has_ended: bool,
    is_plain_file: bool,
}

impl Source {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        if is_standard_stream(path) {
            return Self::new("standard input", io::stdin());
        }
        let name = path.display().to_string();
        let file = File::open(path).with_context(|| name.clone())?;
        let is_file = file.metadata().is_ok_and(|metadata| metadata.is_file());
        Self::uncompressed(name, Box::new(file), is_file).decompress()
    }

    pub(crate) fn new(name: &str, reader: impl Read + Send + 'static) -> Result<Self> {
        Self::uncompressed(name.to_owned(), Box::new(reader), false).decompress()
    }

    fn uncompressed(name: String, reader: Box<dyn Read + Send>, is_plain_file: bool) -> Self {
        let block = vec![0; BLOCK_BYTES];
        Self { name, reader, block, filled: 0, has_ended: false, is_plain_file }
    }

    fn decompress(mut self) -> Result<Self> {
        if !self.peek(gzip::MAGIC.len())?.starts_with(&gzip::MAGIC) {
            return Ok(self);
        }
        self.block.truncate(self.filled);
        let members = gzip::Members::new(Cursor::new(self.block).chain(self.reader));
        Ok(Self::uncompressed(self.name, Box::new(members), false))
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Whether these are the very bytes of a file on disk, which could be mapped instead.
    pub(crate) fn is_plain_file(&self) -> bool {
        self.is_plain_file
    }

    /// The next bytes, left unread: at least `wanted` of them, unless the stream ends first.
    /// It waits for no more than that, so a process that writes one line at a time gets answers.
    pub(crate) fn peek(&mut self, wanted: usize) -> Result<&[u8]> {
        while self.filled < wanted.min(BLOCK_BYTES) && !self.has_ended {
            match self.reader.read(&mut self.block[self.filled..]) {
                Ok(0) => self.has_ended = true,
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error).context(self.name.clone()),
            }
        }
        Ok(&self.block[..self.filled])
    }

    /// Reads some bytes; none only at the end.
    pub(super) fn next_block(&mut self) -> Result<&[u8]> {
        self.peek(1)?;
        Ok(&self.block[..std::mem::take(&mut self.filled)])
    }

    /// Reads everything, asking `admit` about each block's length before keeping it.
    pub(crate) fn read_all(
        &mut self,
        mut admit: impl FnMut(usize) -> Result<()>,
    ) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        while let count @ 1.. = self.peek(1)?.len() {
            admit(count).with_context(|| self.name.clone())?;
            bytes.extend_from_slice(self.next_block()?);
        }
        Ok(bytes)
    }
}

#[cfg(test)]
impl Source {
    /// A file named `test` that arrives one byte a read, so that every boundary is a block's.
    pub(crate) fn trickling(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        struct Trickle(Cursor<Vec<u8>>);
        impl Read for Trickle {
            fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
                self.0.by_ref().take(1).read(buffer)
            }
        }
        Self::new("test", Trickle(Cursor::new(bytes.into())))
    }
}
