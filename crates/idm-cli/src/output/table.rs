//! Tab-separated rows.

use std::io::Write;

use anyhow::Result;

use super::{Destination, decimal};

const BUFFER_BYTES: usize = 128 << 10;

/// Gathers rows, and writes them in large pieces that end with a row.
pub(crate) struct Table {
    destination: Destination,
    /// Each column is followed by a tab, until its row ends.
    buffer: Vec<u8>,
}

impl Table {
    pub(crate) fn new(destination: Destination) -> Self {
        Self { destination, buffer: Vec::with_capacity(2 * BUFFER_BYTES) }
    }

    pub(crate) fn header(&mut self, titles: &[&str]) -> Result<()> {
        self.buffer.push(b'#');
        let one_column =
            |title: &&str| title.replace('\t', "\\t").replace('\n', "\\n").replace('\r', "\\r");
        titles.iter().map(one_column).fold(self, |table, title| table.text(&title)).end_row()
    }

    /// One or more columns, as they are.
    pub(crate) fn text(&mut self, columns: &str) -> &mut Self {
        self.buffer.extend_from_slice(columns.as_bytes());
        self.buffer.push(b'\t');
        self
    }

    pub(crate) fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.text(itoa::Buffer::new().format(number))
    }

    /// Six significant digits, or `NA`.
    pub(crate) fn measure(&mut self, value: f64) -> &mut Self {
        decimal::write(value, &mut self.buffer);
        self.buffer.push(b'\t');
        self
    }

    /// One column, whatever it holds.
    pub(crate) fn escaped(&mut self, column: &[u8]) -> &mut Self {
        for &byte in column {
            match byte {
                b'\t' => self.buffer.extend_from_slice(b"\\t"),
                b'\n' => self.buffer.extend_from_slice(b"\\n"),
                b'\r' => self.buffer.extend_from_slice(b"\\r"),
                b'\\' => self.buffer.extend_from_slice(b"\\\\"),
                _ => self.buffer.push(byte),
            }
        }
        self.buffer.push(b'\t');
        self
    }

    pub(crate) fn end_row(&mut self) -> Result<()> {
        self.buffer.pop();
        self.buffer.push(b'\n');
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        self.destination.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(self.destination.flush()?)
    }

    /// Makes the rows final. Without this, an output file stays as it was.
    pub(crate) fn commit(mut self) -> Result<()> {
        self.flush()?;
        self.destination.commit()
    }
}
