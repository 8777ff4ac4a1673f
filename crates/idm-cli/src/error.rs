//! The errors that callers tell apart. All others are plain messages.

use std::fmt::{self, Display};
use std::io;

/// Options that cannot go together, or with this input. Ends the run with status 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct BadUsage(pub(crate) String);

/// Returns a [`BadUsage`] error unless the condition holds.
macro_rules! ensure_usage {
    ($condition:expr, $($message:tt)+) => {
        anyhow::ensure!($condition, $crate::error::BadUsage(format!($($message)+)))
    };
}
pub(crate) use ensure_usage;

/// A fault in one line of a file. The lines after it can still be read.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct BadLine(String);

/// A line of a file, as messages name it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place<'a> {
    pub(crate) file: &'a str,
    pub(crate) line: u64,
}

impl Place<'_> {
    /// A [`BadLine`] error at this place.
    pub(crate) fn error(self, cause: impl Display) -> anyhow::Error {
        BadLine(format!("{self}: {cause:#}")).into()
    }
}

impl Display for Place<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: line {}", self.file, self.line)
    }
}

/// A line that can be read, but perhaps not as its writer meant.
#[derive(Clone, Debug)]
pub(crate) struct Doubt {
    pub(crate) line: u64,
    pub(crate) reason: String,
}

impl Doubt {
    pub(crate) fn in_file(&self, file: &str) -> String {
        format!("{}: {}", Place { file, line: self.line }, self.reason)
    }
}

/// A reader such as `head` has all that it wanted.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Quotes the user's text for a message: short, and with invisible characters spelled out.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
