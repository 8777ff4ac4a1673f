//! Reads every member of a gzip or bgzip file, and notices when one is missing.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

pub(super) const MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The decompressed members, one after another.
pub(super) struct Members<R>(MultiGzDecoder<TailKeeper<R>>);

impl<R: Read> Members<R> {
    pub(super) fn new(reader: R) -> Self {
        Self(MultiGzDecoder::new(TailKeeper { reader, tail: u32::MAX }))
    }

    /// A bgzip file is many small members, so a cut between two leaves valid gzip. The format
    /// marks each member with a `BC` field, and the true end with an empty member.
    fn is_cut_between_members(&self) -> bool {
        let extra_field = self.0.header().and_then(|header| header.extra());
        let last_member_length = self.0.get_ref().tail;
        extra_field.is_some_and(|field| field.starts_with(b"BC")) && last_member_length != 0
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer) {
            Ok(0) if self.is_cut_between_members() => {
                Err(io::Error::other("truncated bgzip data: the end-of-file block is missing"))
            }
            Err(error) if error.raw_os_error().is_none() => {
                Err(io::Error::other(format!("damaged or truncated gzip data ({error})")))
            }
            outcome => outcome,
        }
    }
}

/// Remembers the last four bytes read, where a member states its length.
struct TailKeeper<R> {
    reader: R,
    tail: u32,
}

impl<R: Read> Read for TailKeeper<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        for &byte in &buffer[count.saturating_sub(4)..count] {
            self.tail = self.tail >> 8 | u32::from(byte) << 24;
        }
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::{Compression, GzBuilder};

    use super::*;

    fn member(builder: GzBuilder, content: &str) -> Vec<u8> {
        let mut encoder = builder.write(Vec::new(), Compression::fast());
        encoder.write_all(content.as_bytes()).unwrap();
        encoder.finish().unwrap()
    }

    fn inflate(bytes: &[u8]) -> Result<String, String> {
        io::read_to_string(Members::new(bytes)).map_err(|error| error.to_string())
    }

    #[test]
    fn all_members_are_read_and_a_cut_one_is_an_error() {
        let bytes = ["AC", "GT"].map(|content| member(GzBuilder::new(), content)).concat();
        assert_eq!(inflate(&bytes).unwrap(), "ACGT");
        assert!(inflate(&bytes[..bytes.len() - 3]).unwrap_err().contains("truncated gzip"));
    }

    #[test]
    fn bgzip_must_end_with_its_empty_member() {
        let blocks = ["AC", "GT", ""]
            .map(|content| member(GzBuilder::new().extra(*b"BC\x02\0\0\0"), content));
        assert_eq!(inflate(&blocks.concat()).unwrap(), "ACGT");
        assert!(inflate(&blocks[..2].concat()).unwrap_err().contains("end-of-file block"));
    }
}
