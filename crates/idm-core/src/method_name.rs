use std::{fmt, str::FromStr};

use crate::Error;

/// The structure behind an [`Index`](crate::Index).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The planner's choice among the exact methods.
    #[default]
    Auto,
    /// [`Occurrences`](crate::Occurrences).
    Occurrences,
    /// [`Links`](crate::Links).
    Links,
    /// [`Approx`](crate::Approx).
    Approx,
    /// [`Canonical`](crate::Canonical).
    Canonical,
    /// [`PathSets`](crate::PathSets).
    PathSets,
    /// [`Boundary`](crate::Boundary).
    Boundary,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Occurrences,
        Self::Links,
        Self::Approx,
        Self::Canonical,
        Self::PathSets,
        Self::Boundary,
    ];

    /// The name that `Display` prints and `FromStr` reads.
    pub fn name(self) -> &'static str {
        &self.title()["the method ".len()..]
    }

    /// What errors call it.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Auto => "the method auto",
            Self::Occurrences => "the method occurrences",
            Self::Links => "the method links",
            Self::Approx => "the method approx",
            Self::Canonical => "the method canonical",
            Self::PathSets => "the method path-sets",
            Self::Boundary => "the method boundary",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let method = Self::ALL.iter().find(|method| method.name() == name);
        method.copied().ok_or_else(|| Error::UnknownMethod(name.to_owned()))
    }
}
