//! Lines for a caller that has a language of its own.

use std::fmt;

use super::encoding;
use super::scanner::Scanner;
use crate::bytes::Source;
use crate::error::Result;

/// Numbered lines of UTF-8 or UTF-16 with any line ends, each of at most 16 MiB.
///
/// It waits for no more than the line, so it can serve a process that waits for each answer.
pub struct Lines(Scanner);

impl Lines {
    /// Starts at the first line.
    pub fn new(mut source: Source) -> Result<Self> {
        let encoding = encoding::of_input(source.peek(4)?, None);
        Ok(Self(Scanner::of_short_lines(source, encoding)))
    }

    /// The next line's number and text. After an error that names a line, reading can go on.
    pub fn next_line(&mut self) -> Result<Option<(u64, &str)>> {
        Ok(self.0.next_line()?.map(|line| (line.place.line, line.text)))
    }
}

impl fmt::Debug for Lines {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Lines").field(&self.0.place()).finish()
    }
}
