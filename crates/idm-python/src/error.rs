//! The libraries' errors as built-in exceptions, and their messages in Python's terms.

use std::any::Any;
use std::fmt::Display;
use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyIndexError, PyMemoryError, PyRuntimeError, PyValueError};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// It can be made and dropped on any thread.
#[derive(Debug)]
pub(crate) enum Error {
    Value(String),
    Index(String),
    Memory(String),
    Os(io::ErrorKind, String),
    Runtime(String),
    /// Raised by the interpreter, on the caller's thread.
    Python(PyErr),
}

/// The command's options that messages name, and the arguments that stand for them.
const OPTIONS: &[(&str, &str)] = &[
    ("--alphabet dna", "alphabet=\"dna\""),
    ("--alphabet any", "alphabet=\"any\""),
    ("--format text", "format=\"text\""),
    ("--unit byte", "unit=\"byte\""),
    ("--alphabet", "alphabet="),
    ("--case-sensitive", "case_sensitive=True"),
    ("--encoding", "encoding="),
    ("--format", "format="),
    ("--ignore-case", "ignore_case=True"),
    ("--max-memory", "max_memory"),
    ("--unit", "unit="),
];

pub(crate) fn reworded(message: impl Display) -> String {
    let reword = |message: String, &(option, argument): &_| message.replace(option, argument);
    OPTIONS.iter().fold(message.to_string(), reword)
}

impl Error {
    pub(crate) fn value(message: impl Display) -> Self {
        Self::Value(message.to_string())
    }

    pub(crate) fn of_panic(panic: Box<dyn Any + Send>) -> Self {
        let cause = panic.downcast_ref::<String>().map(String::as_str);
        let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
        Self::Runtime(format!("this is a bug in idm: {cause}"))
    }

    /// Names the file or the argument at fault.
    pub(crate) fn of(mut self, culprit: impl Display) -> Self {
        if let Self::Value(message) | Self::Index(message) | Self::Os(_, message) = &mut self {
            *message = format!("{culprit}: {message}");
        }
        self
    }
}

/// Fails with `MemoryError` unless `bytes` fit in the budget.
pub(crate) fn check_memory(what: &str, bytes: u64, budget: u64) -> Result<()> {
    if bytes <= budget {
        return Ok(());
    }
    Err(Error::Memory(format!("{what} would pass the memory budget of {budget} bytes")))
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error {
            Error::Value(message) => PyValueError::new_err(message),
            Error::Index(message) => PyIndexError::new_err(message),
            Error::Memory(message) => PyMemoryError::new_err(message),
            Error::Os(kind, message) => io::Error::new(kind, message).into(),
            Error::Runtime(message) => PyRuntimeError::new_err(message),
            Error::Python(error) => error,
        }
    }
}

impl From<PyErr> for Error {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Os(error.kind(), error.to_string())
    }
}

impl From<idm_io::Error> for Error {
    fn from(error: idm_io::Error) -> Self {
        match error.kind() {
            idm_io::ErrorKind::Io(kind) => Self::Os(kind, reworded(error)),
            idm_io::ErrorKind::Limit => Self::Memory(reworded(error)),
            _ => Self::Value(reworded(error)),
        }
    }
}

impl From<idm_core::Error> for Error {
    fn from(error: idm_core::Error) -> Self {
        use idm_core::Error::{File, OverBudget, TextTooLong, TooLarge};
        match error {
            File(idm_core::FileError::Io(cause)) => cause.into(),
            OverBudget { .. } | TextTooLong | TooLarge(_) => Self::Memory(error.to_string()),
            _ => Self::value(error),
        }
    }
}

impl From<idm_scan::Error> for Error {
    fn from(error: idm_scan::Error) -> Self {
        match error {
            idm_scan::Error::Index(cause) => cause.into(),
            _ if error.is_limit() => Self::Memory(error.to_string()),
            _ => Self::value(error),
        }
    }
}

impl From<idm_dynamic::Error> for Error {
    fn from(error: idm_dynamic::Error) -> Self {
        match error {
            idm_dynamic::Error::Core(cause) | idm_dynamic::Error::Rebuild(cause) => cause.into(),
            idm_dynamic::Error::WorkerStopped => Self::Runtime(error.to_string()),
            _ => Self::value(error),
        }
    }
}
