//! What was done, but perhaps not as the user meant.

use std::fmt::{self, Display};

use crate::{Alphabet, Method, ReadingSetting, Setting};

/// Something that was done, but perhaps not as the user meant. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// About a file, a region or a given pattern.
    Read(idm_io::Warning),
    /// Given patterns or groups occur nowhere in the input.
    Absent(Absence),
    /// This one of them holds an IUPAC code, which was taken for a plain letter.
    PlainCode(String),
    /// This setting takes complements, and the input is not read as DNA.
    NotDna(Setting),
    /// The bounds on the length leave no k-mer.
    NoLengthLeft,
    /// This saved index gives estimates, and no method was named.
    Estimates(String),
    /// This reference holds no pattern.
    EmptyReference(String),
    /// The references share nothing with the input, but would on both strands.
    OtherStrand,
    /// This number was taken for a record's place, and is also the name of another record.
    NumberIsName(i64),
    /// A [`Dynamic`](crate::Dynamic) could not be rebuilt, for this cause.
    RebuildFailed(String),
    /// The motifs look like DNA, but the alphabet that was given makes them motifs of proteins.
    ProteinCodes,
    /// The budget holds neither a sweep nor an index, so long windows are counted one by one.
    SlowRoute,
}

/// How many given patterns or groups occur nowhere, and which are the first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Absence {
    pub(crate) absent: usize,
    pub(crate) total: usize,
    pub(crate) is_of_groups: bool,
    pub(crate) first: Vec<String>,
}

impl Absence {
    /// How many occur nowhere. Equal strings count as one.
    pub fn count(&self) -> usize {
        self.absent
    }

    /// The line that it displays as, with each pattern or name as `quote` writes it.
    pub fn worded(&self, quote: &dyn Fn(&str) -> String) -> String {
        let Self { absent, total, is_of_groups, first } = self;
        let shown: Vec<_> = first.iter().map(|title| quote(title)).collect();
        format!(
            "{absent} of {total} {} {} nowhere in the input: {}{}",
            if *is_of_groups { "groups" } else { "patterns" },
            if *absent == 1 { "occurs" } else { "occur" },
            shown.join(", "),
            if *absent > shown.len() { ", ..." } else { "" },
        )
    }
}

impl Warning {
    /// The line that it displays as, with each setting called what `name` calls it.
    pub fn worded(&self, name: &dyn Fn(Setting) -> String) -> String {
        match self {
            Self::Read(warning) => warning.worded(&|setting| name(Setting::Reading(setting))),
            Self::Absent(absence) => absence.worded(&|title| format!("{title:?}")),
            Self::PlainCode(pattern) => format!(
                "{pattern:?} holds an IUPAC code, which is a plain letter unless {} is given",
                name(Setting::IUPAC)
            ),
            Self::NotDna(setting) => format!(
                "{} is meant for DNA, and the input is not read as DNA; if it is, say {}",
                name(*setting),
                name(Setting::DNA)
            ),
            Self::NoLengthLeft => format!(
                "{} with this {} or {} leaves no pattern",
                name(Setting::Kmers),
                name(Setting::MinLength),
                name(Setting::MaxLength)
            ),
            Self::Estimates(file) => format!(
                "{file}: this index gives estimates, up to twice the count; say {} or {}",
                name(Setting::Method(Some(Method::Approx))),
                name(Setting::Method(Some(Method::Auto)))
            ),
            Self::EmptyReference(file) => {
                format!("{file}: this reference is empty, or too short to hold a pattern")
            }
            Self::OtherStrand => format!(
                "the reference shares nothing with this strand of the input, but does with the \
                 other; say {}",
                name(Setting::BothStrands)
            ),
            Self::NumberIsName(number) => format!(
                "record {number} is taken by its place, from 0, and another record is named \
                 \"{number}\"; give names as strings"
            ),
            Self::RebuildFailed(cause) => {
                format!("a rebuild failed, so answers stay right but slow down: {cause}")
            }
            Self::SlowRoute => format!(
                "memory is so short that each window is counted by itself, which takes over a \
                 hundred times as long; raise {}",
                name(Setting::MEMORY_BUDGET)
            ),
            Self::ProteinCodes => format!(
                "with {}, {} reads the codes of proteins, in which N, R and Y are plain letters; \
                 for those of DNA, say {}",
                name(Setting::Reading(ReadingSetting::Alphabet(Some(Alphabet::Any)))),
                name(Setting::IUPAC),
                name(Setting::DNA)
            ),
        }
    }
}

impl Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(&|setting| setting.to_string()))
    }
}

impl From<idm_io::Warning> for Warning {
    fn from(warning: idm_io::Warning) -> Self {
        Self::Read(warning)
    }
}
