use crate::{Measure, Window};

/// Why a job could not be set up or done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A pattern has no letters.
    #[error("a pattern cannot be empty")]
    EmptyPattern,
    /// A motif holds this letter, which is no IUPAC code.
    #[error("a motif holds {:?}, which is no IUPAC code", char::from_u32(*.0).unwrap_or('\u{fffd}'))]
    NotACode(u32),
    /// No [`Measure`] has this name.
    #[error("there is no measure {0:?}; there are {names}", names = Measure::names())]
    UnknownMeasure(String),
    /// The parts of a job do not go together.
    #[error("{0}")]
    Unsupported(&'static str),
    /// A window is reversed, ends past its record, or names a record that is not there.
    #[error("the range {:?} does not lie in record {}", .0.range(), .0.record())]
    BadWindow(Window),
    /// Even alone, and in the smallest pieces, the work would pass the memory budget.
    #[error(
        "{what} would take about {:.1} MiB of memory, past the {:.1} MiB that the budget leaves",
        mebibytes(*needed),
        mebibytes(*budget)
    )]
    #[non_exhaustive]
    OverBudget {
        /// What was to be done.
        what: &'static str,
        /// The estimated peak, in bytes.
        needed: u64,
        /// The bytes that were free for it.
        budget: u64,
    },
    /// An index could not be built, saved or opened.
    #[error(transparent)]
    Index(#[from] idm_core::Error),
}

impl From<store::Error> for Error {
    fn from(error: store::Error) -> Self {
        Self::Index(error.into())
    }
}

impl Error {
    /// Whether more memory, or less work at a time, might have helped.
    pub fn is_limit(&self) -> bool {
        use idm_core::Error::{OverBudget, TextTooLong, TooLarge};
        matches!(
            self,
            Self::OverBudget { .. } | Self::Index(OverBudget { .. } | TextTooLong | TooLarge(_))
        )
    }

    /// Whether the job asks for what cannot be done on any input.
    pub fn is_unsupported(&self) -> bool {
        matches!(self, Self::Unsupported(_) | Self::Index(idm_core::Error::Unsupported { .. }))
    }

    pub(crate) fn too_large(cause: impl std::fmt::Display) -> Self {
        Self::Index(idm_core::Error::TooLarge(cause.to_string()))
    }
}

pub(crate) fn check_memory(what: &'static str, needed: u64, budget: u64) -> Result<(), Error> {
    if needed > budget { Err(Error::OverBudget { what, needed, budget }) } else { Ok(()) }
}

fn mebibytes(bytes: u64) -> f64 {
    bytes as f64 / f64::from(1 << 20)
}
