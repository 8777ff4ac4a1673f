//! FASTA and FASTQ.

use anyhow::Result;

use super::allowance::ENTRY_BYTES;
use super::lines::{Line, Lines};
use crate::error::{Doubt, quoted};

pub(crate) const TEXT_HINT: &str = "if INPUT is plain text, say --format text";

/// The records of a file, with their letters end to end and white space dropped.
#[derive(Default)]
pub(crate) struct Sequences {
    pub(crate) headers: Vec<Header>,
    /// Printable ASCII only.
    pub(crate) letters: Vec<u8>,
    /// The first letter that is neither of the alphabet nor a gap or a stop, and its line.
    first_sign: Option<(char, u64)>,
    /// The first line with white space between its letters.
    first_spaced_line: Option<u64>,
}

/// What starts a record.
pub(crate) struct Header {
    /// The first word, which may be empty.
    pub(crate) name: Box<str>,
    pub(crate) line: u64,
    start: usize,
}

impl Sequences {
    pub(crate) fn from_fasta(lines: &mut Lines) -> Result<Self> {
        let mut sequences = Self::default();
        while let Some(line) = lines.next_line()? {
            match line.text.trim_start().as_bytes().first() {
                None | Some(b';') => {}
                Some(b'>') => {
                    sequences.start_record(&line);
                    lines.spend(ENTRY_BYTES)?;
                }
                Some(_) if sequences.headers.is_empty() => return Err(missing_header(&line, '>')),
                Some(_) => sequences.append(&line)?,
            }
        }
        Ok(sequences)
    }

    pub(crate) fn from_fastq(lines: &mut Lines) -> Result<Self> {
        let mut sequences = Self::default();
        while let Some(line) = lines.next_line()? {
            match line.text.trim_start().as_bytes().first() {
                None => {}
                Some(b'@') => {
                    sequences.start_record(&line);
                    lines.spend(ENTRY_BYTES)?;
                    let length = sequences.append_read(lines)?;
                    skip_qualities(lines, length)?;
                }
                Some(_) => return Err(missing_header(&line, '@')),
            }
        }
        Ok(sequences)
    }

    /// The letters of each record.
    pub(crate) fn records(&self) -> impl Iterator<Item = &[u8]> {
        let starts = self.headers.iter().map(|header| header.start);
        let ends = starts.clone().skip(1).chain([self.letters.len()]);
        starts.zip(ends).map(|(start, end)| &self.letters[start..end])
    }

    /// The first hint that the file is something else, or holds something else. DNA is often
    /// written in groups of ten; other letters with spaces between are more likely prose.
    pub(crate) fn doubt(&self, is_dna: bool) -> Option<Doubt> {
        let of_sign = |(sign, line)| Doubt {
            line,
            reason: format!("a sequence holds {sign:?}, which counts as a letter"),
        };
        let of_space = |line| Doubt { line, reason: "spaces in a sequence are dropped".into() };
        self.first_sign.map(of_sign).or(self.first_spaced_line.filter(|_| !is_dna).map(of_space))
    }

    fn start_record(&mut self, line: &Line<'_>) {
        let name = line.text.trim_start()[1..].split_whitespace().next().unwrap_or("").into();
        self.headers.push(Header { name, line: line.place.line, start: self.letters.len() });
    }

    /// Appends the lines up to a read's `+` line, and returns how many letters they held.
    fn append_read(&mut self, lines: &mut Lines) -> Result<usize> {
        let start = self.letters.len();
        while let Some(line) = lines.next_line()? {
            match line.text.trim_start().as_bytes().first() {
                Some(b'+') => return Ok(self.letters.len() - start),
                Some(b'@') => break,
                _ => self.append(&line)?,
            }
        }
        Err(lines.place().error(format!("the FASTQ record ends before its `+` line; {TEXT_HINT}")))
    }

    fn append(&mut self, line: &Line<'_>) -> Result<()> {
        let is_letter = |byte: u8| byte.is_ascii_graphic() & (byte != b'>');
        let is_usual = |byte: u8| byte.is_ascii_alphabetic() | matches!(byte, b'-' | b'.' | b'*');
        // With no early exit, this test compiles to vector instructions.
        if line.text.bytes().fold(true, |all, byte| all & is_usual(byte)) {
            self.letters.extend_from_slice(line.text.as_bytes());
            return Ok(());
        }
        if line.text.trim().contains(char::is_whitespace) {
            self.first_spaced_line.get_or_insert(line.place.line);
        }
        for character in line.text.chars().filter(|character| !character.is_whitespace()) {
            let Some(letter) = u8::try_from(character).ok().filter(|&byte| is_letter(byte)) else {
                let hint = match character {
                    '>' => "a header must start its own line",
                    _ => TEXT_HINT,
                };
                return Err(line.place.error(format!("a sequence holds {character:?}; {hint}")));
            };
            if !is_usual(letter) {
                self.first_sign.get_or_insert((character, line.place.line));
            }
            self.letters.push(letter);
        }
        Ok(())
    }
}

fn missing_header(line: &Line<'_>, marker: char) -> anyhow::Error {
    let found = quoted(line.text);
    let cause = format!("expected a header that starts with `{marker}`, found {found}");
    line.place.error(format!("{cause}; {TEXT_HINT}"))
}

/// A line of qualities may start with `@`, so only their number tells where they end.
fn skip_qualities(lines: &mut Lines, length: usize) -> Result<()> {
    let mut count = 0;
    while count < length
        && let Some(line) = lines.next_line()?
    {
        count += line.text.trim().len();
    }
    if count != length {
        let cause = format!("the FASTQ record has {length} letters but {count} quality values");
        return Err(lines.place().error(cause));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(reader: fn(&mut Lines) -> Result<Sequences>, content: &str) -> String {
        let sequences = match reader(&mut Lines::of(content).unwrap()) {
            Ok(sequences) => sequences,
            Err(error) => return error.to_string(),
        };
        let records = sequences.headers.iter().zip(sequences.records());
        records
            .map(|(header, letters)| format!("{}={};", header.name, letters.escape_ascii()))
            .collect()
    }

    #[test]
    fn fasta_drops_white_space_and_keeps_empty_records() {
        let content = "\n;note\n>a:1 first\nAC gt\t\n\n N-*\n>none\n> b\nT\u{a0}T\n>last";
        assert_eq!(read(Sequences::from_fasta, content), "a:1=ACgtN-*;none=;b=TT;last=;");
    }

    #[test]
    fn fasta_faults_name_their_line() {
        for (content, message) in [
            ("ACGT\n", "line 1: expected a header"),
            (">a\nAC>b\nGT\n", "line 2: a sequence holds '>'"),
            ("> quoted mail\nvoilà\n", "line 2: a sequence holds 'à'; if INPUT is plain text"),
        ] {
            assert!(read(Sequences::from_fasta, content).contains(message), "{content:?}");
        }
    }

    #[test]
    fn fastq_may_be_wrapped_and_have_qualities_that_look_like_headers() {
        let content = "@a x\nAC\nGT\n+a x\n@I\n+I\n\n@none\n\n+\n\n@b\nT\n+\n>";
        assert_eq!(read(Sequences::from_fastq, content), "a=ACGT;none=;b=T;");
    }

    #[test]
    fn fastq_faults_name_their_line() {
        for (content, message) in [
            ("@a\nACGT\n", "line 2: the FASTQ record ends before"),
            ("@a\nACGT\n@b\nAC\n+\nII\n", "line 3: the FASTQ record ends before"),
            ("@a\nACGT\n+\nII\n", "line 4: the FASTQ record has 4 letters but 2 quality"),
            ("@a\nAC\n+\nIII\n", "line 4: the FASTQ record has 2 letters but 3 quality"),
            ("@a\nAC\n+\nII\nAC\n", "line 5: expected a header"),
        ] {
            assert!(read(Sequences::from_fastq, content).contains(message), "{content:?}");
        }
    }
}
