//! Turns bytes in any encoding, with any line ends, into UTF-8 with line feeds.

use anyhow::{Result, bail};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::source::Source;

/// Stands in the decoded text for bytes that do not decode. No text file holds it otherwise.
pub(super) const UNDECODABLE: u8 = 0;

/// The encoding that a byte-order mark names, else the declared one, else a guess between UTF-8
/// and UTF-16. A legacy code page is never guessed: any bytes are valid in most of them.
pub(super) fn encoding_of(head: &[u8], declared: Option<&'static Encoding>) -> &'static Encoding {
    let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
    marked.or(declared).unwrap_or_else(|| {
        // In UTF-16, each ASCII character has a zero byte, always on the same side.
        let is_mostly_zero = |side: usize| {
            let zeros = head.chunks_exact(2).take(512).filter(|pair| pair[side] == 0).count();
            2 * zeros > (head.len() / 2).min(512)
        };
        match (is_mostly_zero(0), is_mostly_zero(1)) {
            (false, true) => UTF_16LE,
            (true, false) => UTF_16BE,
            _ => UTF_8,
        }
    })
}

/// Says what to do with a file of a well-known kind that is not read.
fn advice_on_foreign_format(head: &[u8]) -> Option<&'static str> {
    Some(match head {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "is UTF-32; convert it to UTF-8",
        [0x1f, 0x8b, ..] => "is gzipped twice; pipe it through `gzip -dc`",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "is compressed with zstd; pipe it through `zstd -dc`",
        [0xfd, b'7', b'z', b'X', ..] => "is compressed with xz; pipe it through `xz -dc`",
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', ..] => {
            "is compressed with bzip2; pipe it through `bzip2 -dc`"
        }
        [b'P', b'K', 3, 4, ..] => {
            "is a zip archive or an office file; unpack it or save it as text"
        }
        [b'B', b'A', b'M', 1, ..] => "is BAM; convert it to FASTQ or BED",
        _ => return None,
    })
}

/// Decodes a source block by block.
pub(super) struct Decoder {
    source: Source,
    decoder: encoding_rs::Decoder,
    block: String,
    follows_carriage_return: bool,
    has_ended: bool,
}

impl Decoder {
    pub(super) fn new(mut source: Source, declared: Option<&'static Encoding>) -> Result<Self> {
        let head = source.peek(4)?;
        if let Some(advice) = advice_on_foreign_format(head) {
            bail!("{}: the file {advice}", source.name());
        }
        let decoder = encoding_of(head, declared).new_decoder_with_bom_removal();
        let block = String::new();
        Ok(Self { source, decoder, block, follows_carriage_return: false, has_ended: false })
    }

    pub(super) fn name(&self) -> &str {
        self.source.name()
    }

    pub(super) fn encoding(&self) -> &'static Encoding {
        self.decoder.encoding()
    }

    /// Appends the next block, which may be empty, to `text`. Returns false if there was none.
    pub(super) fn append_to(&mut self, text: &mut String) -> Result<bool> {
        if self.has_ended {
            return Ok(false);
        }
        self.decode_block()?;
        // A carriage return ends its line at once; a line feed after it is then dropped.
        let mut rest = self.block.as_str();
        while !rest.is_empty() {
            if self.follows_carriage_return {
                rest = rest.strip_prefix('\n').unwrap_or(rest);
            }
            let found = memchr::memchr(b'\r', rest.as_bytes());
            self.follows_carriage_return = found.is_some();
            text.push_str(&rest[..found.unwrap_or(rest.len())]);
            let Some(position) = found else { break };
            text.push('\n');
            rest = &rest[position + 1..];
        }
        Ok(true)
    }

    fn decode_block(&mut self) -> Result<()> {
        let mut bytes = self.source.next_block()?;
        self.has_ended = bytes.is_empty();
        self.block.clear();
        loop {
            // Room for the usual case, and for at least one character in any other.
            self.block.reserve(bytes.len() + 16);
            let (outcome, read) = self.decoder.decode_to_string_without_replacement(
                bytes,
                &mut self.block,
                self.has_ended,
            );
            bytes = &bytes[read..];
            match outcome {
                DecoderResult::InputEmpty => return Ok(()),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => self.block.push(char::from(UNDECODABLE)),
            }
        }
    }
}
