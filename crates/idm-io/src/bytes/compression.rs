//! Tells compressions by their first bytes, and undoes them.

use std::io::{self, BufReader, Read};

use liblzma::stream::{CONCATENATED, Stream};

use super::gzip::Members;
use crate::budget::Limit;
use crate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Compression {
    Gzip,
    Xz,
    Bzip2,
    Zstd,
}

/// Stands for any byte in a signature.
const ANY: u8 = b'?';

const SIGNATURES: [(&[u8], Compression); 6] = [
    (b"\x1f\x8b", Compression::Gzip),
    (b"\xfd7zXZ\0", Compression::Xz),
    // `BZh` could start a text, so the mark of a block, or of the end, must follow.
    (b"BZh?1AY&SY", Compression::Bzip2),
    (b"BZh?\x17\x72\x45\x38\x50\x90", Compression::Bzip2),
    (b"\x28\xb5\x2f\xfd", Compression::Zstd),
    // The skippable frame that `pzstd` starts with.
    (b"P*M\x18", Compression::Zstd),
];

impl Compression {
    pub(super) fn of(head: &[u8]) -> Option<Self> {
        let is_there = |signature: &[u8]| head.len() >= signature.len() && agrees(head, signature);
        SIGNATURES.iter().find(|(signature, _)| is_there(signature)).map(|&(_, kind)| kind)
    }

    /// Whether more bytes could complete a signature.
    pub(super) fn may_follow(head: &[u8]) -> bool {
        SIGNATURES
            .iter()
            .any(|(signature, _)| head.len() < signature.len() && agrees(head, signature))
    }

    /// A reader of all the streams in `compressed`, each of whose errors holds an [`Error`].
    pub(super) fn decoder(
        self,
        compressed: impl Read + Send + 'static,
        window: Limit,
    ) -> io::Result<Box<dyn Read + Send>> {
        let compressed = BufReader::with_capacity(32 << 10, compressed);
        let decoder: Box<dyn Read + Send> = match self {
            Self::Gzip => Box::new(Members::new(compressed)),
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(compressed)),
            Self::Xz => {
                let stream = Stream::new_stream_decoder(window.bytes, CONCATENATED)?;
                Box::new(liblzma::bufread::XzDecoder::new_stream(compressed, stream))
            }
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(compressed)?;
                let largest = if usize::BITS < 64 { 30 } else { 31 };
                decoder.window_log_max(window.bytes.ilog2().min(largest))?;
                Box::new(decoder)
            }
        };
        Ok(Box::new(Explained { decoder, compression: self, window }))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
            Self::Zstd => "zstd",
        }
    }
}

fn agrees(head: &[u8], signature: &[u8]) -> bool {
    head.iter().zip(signature).all(|(&byte, &expected)| expected == ANY || byte == expected)
}

/// Puts a decompressor's errors in the user's terms.
struct Explained {
    decoder: Box<dyn Read + Send>,
    compression: Compression,
    window: Limit,
}

impl Read for Explained {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let name = self.compression.name();
        let explain = |cause: io::Error| {
            // zstd gives its errors only as text.
            if cause.to_string().contains("memory") {
                self.window.passed_by(&format!("the window that the {name} data asks for"))
            } else {
                Error::content(format!("damaged or truncated {name} data ({cause})"))
            }
        };
        let outcome = self.decoder.read(buffer);
        outcome.map_err(|error| io::Error::other(error.downcast().unwrap_or_else(explain)))
    }
}
