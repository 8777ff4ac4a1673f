//! Tells FASTA, FASTQ and plain text apart by their first lines.

use anyhow::Result;
use clap::ValueEnum;
use encoding_rs::Encoding;

use super::decode::encoding_of;
use super::source::{BLOCK_BYTES, Source};

/// What a file of letters looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Fasta,
    Fastq,
    Text,
}

impl Format {
    /// Looks at the start of `source` and leaves it unread.
    pub(crate) fn of(source: &mut Source, declared: Option<&'static Encoding>) -> Result<Self> {
        let head = source.peek(BLOCK_BYTES)?;
        let (head, _) = encoding_of(head, declared).decode_without_bom_handling(head);
        let mut lines = head
            .split(['\n', '\r'])
            .map(|line| line.trim_start_matches('\u{feff}').trim())
            .filter(|line| !line.is_empty() && !line.starts_with(';'));
        Ok(match lines.next().map(|line| line.as_bytes()[0]) {
            Some(b'>') => Self::Fasta,
            Some(b'@') if continues_like_fastq(lines.clone()) => Self::Fastq,
            // Read as text, FASTA under a stray title would give answers that look right.
            _ if holds_dna_record(lines.take(10)) => Self::Fasta,
            _ => Self::Text,
        })
    }
}

/// Prose can start with `@` too. A read goes on with its `+` line, or with nothing but letters
/// for as far as one can see.
fn continues_like_fastq<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let mut has_letters = false;
    for (count, line) in lines.enumerate() {
        if line.starts_with('+') {
            return true;
        }
        has_letters = line.bytes().all(|byte| byte.is_ascii_alphabetic());
        if !has_letters && count > 0 {
            return false;
        }
    }
    has_letters
}

fn holds_dna_record<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_dna =
        |line: &str| line.len() >= 20 && line.bytes().all(|byte| b"ACGTUNacgtun".contains(&byte));
    lines.clone().zip(lines.skip(1)).any(|(header, line)| header.starts_with('>') && is_dna(line))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn content_decides() {
        for (content, format) in [
            ("", Format::Text),
            ("ACGT\n>late\n", Format::Text),
            ("@ada hello there\nhow are you?\n", Format::Text),
            ("; a comment in Lisp\n(car x)\n", Format::Text),
            ("\u{feff}\r\n;old comment\r\n>one\r\nAC", Format::Fasta),
            ("A title\n>one\nACGTACGTACGTACGTACGT\n", Format::Fasta),
            ("@read\nAC.T\n+\nIIII\n", Format::Fastq),
            ("@empty\n\n+\n\n", Format::Fastq),
            ("@truncated\nACGT\nAC", Format::Fastq),
        ] {
            let mut source = Source::trickling(content).unwrap();
            assert_eq!(Format::of(&mut source, None).unwrap(), format, "{content:?}");
        }
    }
}
