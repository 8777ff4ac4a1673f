//! The compression that an output's name asks for.

use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, Sender};

use bzip2::write::BzEncoder;
use liblzma::write::XzEncoder;

/// The level that `xz -3` has. The default one takes 94 MiB, which is more than many whole runs.
const XZ_LEVEL: u32 = 3;

/// Compresses into memory. An encoder ends its stream when it is dropped, which would make the
/// output of a failed run look complete if it wrote to the sink itself.
pub(super) struct Compressor {
    encoder: Box<Encoder>,
    compressed: Receiver<Vec<u8>>,
}

enum Encoder {
    /// gzip in blocks, which `tabix` can index.
    Bgzf(noodles_bgzf::io::Writer<Outbox>),
    Xz(XzEncoder<Outbox>),
    Bzip2(BzEncoder<Outbox>),
    Zstd(zstd::Encoder<'static, Outbox>),
}

struct Outbox(Sender<Vec<u8>>);

impl Compressor {
    /// `None` if the name asks for no compression.
    pub(super) fn for_name(path: &Path) -> io::Result<Option<Self>> {
        let (sender, compressed) = mpsc::channel();
        let outbox = Outbox(sender);
        let encoder = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("gz" | "bgz") => Encoder::Bgzf(noodles_bgzf::io::Writer::new(outbox)),
            Some("xz") => Encoder::Xz(XzEncoder::new(outbox, XZ_LEVEL)),
            Some("bz2") => Encoder::Bzip2(BzEncoder::new(outbox, bzip2::Compression::best())),
            Some("zst" | "zstd") => {
                let mut encoder = zstd::Encoder::new(outbox, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                Encoder::Zstd(encoder)
            }
            _ => return Ok(None),
        };
        Ok(Some(Self { encoder: Box::new(encoder), compressed }))
    }

    /// Takes some of `bytes`, says how many, and writes what is ready to `sink`.
    pub(super) fn compress(&mut self, bytes: &[u8], sink: &mut dyn Write) -> io::Result<usize> {
        let taken = match &mut *self.encoder {
            Encoder::Bgzf(encoder) => encoder.write(bytes),
            Encoder::Xz(encoder) => encoder.write(bytes),
            Encoder::Bzip2(encoder) => encoder.write(bytes),
            Encoder::Zstd(encoder) => encoder.write(bytes),
        }?;
        sink.write_all(&ready(&self.compressed))?;
        Ok(taken)
    }

    /// The rest of the stream.
    pub(super) fn finish(self) -> io::Result<Vec<u8>> {
        match *self.encoder {
            Encoder::Bgzf(encoder) => encoder.finish(),
            Encoder::Xz(encoder) => encoder.finish(),
            Encoder::Bzip2(encoder) => encoder.finish(),
            Encoder::Zstd(encoder) => encoder.finish(),
        }?;
        Ok(ready(&self.compressed))
    }
}

fn ready(compressed: &Receiver<Vec<u8>>) -> Vec<u8> {
    compressed.try_iter().collect::<Vec<_>>().concat()
}

impl Write for Outbox {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
