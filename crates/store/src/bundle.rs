//! Several archives in one file, each verified when it is asked for.

use std::io::{self, Write};
use std::path::Path;

use anybytes::Bytes;

use crate::archive::{BUNDLE_VERSION, aligned, bundle_header, load};
use crate::{Archive, Error, Line};

const END_MAGIC: [u8; 4] = *b"\x89END";

/// The number of archives, the checksum and [`END_MAGIC`].
const TAIL_BYTES: usize = 16;

/// A file of [`Archive`]s. Opening it reads only their list, and a single archive is a bundle of one.
#[derive(Clone, Debug)]
pub struct Bundle {
    format_version: u32,
    archives: Vec<Bytes>,
}

impl Bundle {
    /// Maps a file, as [`Archive::open`] does.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no bundle, is truncated or too new, or its list is damaged.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::split(load(path.as_ref())?)
    }

    /// Copies a bundle to aligned memory.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::split(aligned(bytes))
    }

    /// The version of the file's format: 1 for a single archive.
    pub fn format_version(&self) -> u32 {
        self.format_version
    }

    /// The number of archives.
    pub fn archive_count(&self) -> usize {
        self.archives.len()
    }

    /// Verifies one archive, in time linear in its size.
    ///
    /// # Errors
    ///
    /// If there is no such archive, or it is damaged.
    pub fn archive(&self, index: usize) -> Result<Archive, Error> {
        Archive::verify(
            self.archives.get(index).ok_or(Error::Damaged("a part is missing"))?.clone(),
        )
    }

    fn split(file: Bytes) -> Result<Self, Error> {
        let after_magic = file.strip_prefix(&Archive::MAGIC).and_then(<[u8]>::first_chunk);
        match after_magic.map(|&version| u32::from_le_bytes(version)) {
            Some(BUNDLE_VERSION) => {}
            Some(found) if found > BUNDLE_VERSION => {
                return Err(Error::TooNew { found, supported: BUNDLE_VERSION });
            }
            _ => return Ok(Self { format_version: 1, archives: vec![file] }),
        }
        let rest = file.strip_suffix(&END_MAGIC).filter(|_| file.len() >= 2 * Line::BYTES);
        let (rest, checksum) = rest.and_then(<[u8]>::split_last_chunk).ok_or(Error::Truncated)?;
        let count =
            rest.last_chunk().map_or(0, |&count| u64::from_le_bytes(count)).min(file.len() as u64)
                as usize;
        let list_start = file.len().saturating_sub(list_bytes(count));
        let list = &rest[list_start..];
        if !file.starts_with(&bundle_header())
            || crc32fast::hash(list) != u32::from_le_bytes(*checksum)
        {
            return Err(Error::Damaged("the list of parts fails its checksum"));
        }
        let ends =
            list.as_chunks().0.iter().take(count).map(|&end| u64::from_le_bytes(end) as usize);
        let bounds: Vec<usize> = [Line::BYTES].into_iter().chain(ends).collect();
        if !bounds.is_sorted() || bounds.last() != Some(&list_start) {
            return Err(Error::Damaged("the parts do not fill the file"));
        }
        let archives = bounds.windows(2).map(|pair| file.slice(pair[0]..pair[1])).collect();
        Ok(Self { format_version: BUNDLE_VERSION, archives })
    }
}

/// Writes a [`Bundle`] from start to end, so the output may be a pipe. Write each archive to it, and
/// then call [`end_archive`](Self::end_archive).
#[derive(Debug)]
pub struct BundleWriter<W> {
    output: W,
    written: u64,
    ends: Vec<u64>,
}

impl<W: Write> BundleWriter<W> {
    /// Begins the file.
    ///
    /// # Errors
    ///
    /// If `output` fails.
    pub fn new(output: W) -> Result<Self, Error> {
        let mut writer = Self { output, written: 0, ends: Vec::new() };
        writer.write_all(&bundle_header())?;
        Ok(writer)
    }

    /// Ends the archive that was just written.
    pub fn end_archive(&mut self) {
        self.ends.push(self.written);
    }

    /// Writes the list of archives, without which the file counts as truncated.
    ///
    /// # Errors
    ///
    /// If `output` fails.
    pub fn finish(mut self) -> Result<(), Error> {
        let mut list: Vec<u8> = self.ends.iter().flat_map(|end| end.to_le_bytes()).collect();
        list.resize(list_bytes(self.ends.len()) - TAIL_BYTES, 0);
        list.extend((self.ends.len() as u64).to_le_bytes());
        list.extend(crc32fast::hash(&list).to_le_bytes().into_iter().chain(END_MAGIC));
        self.output.write_all(&list)?;
        Ok(self.output.flush()?)
    }
}

impl<W: Write> Write for BundleWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes).inspect(|&count| self.written += count as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

fn list_bytes(archives: usize) -> usize {
    (archives * size_of::<u64>() + TAIL_BYTES).next_multiple_of(Line::BYTES)
}
