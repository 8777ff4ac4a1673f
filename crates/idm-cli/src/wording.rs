//! The library's errors and warnings, in the command's own terms.

use idm::{Alphabet, Conflict, Coordinates, Format, Method, ReadingSetting, Setting, Unit};

use crate::arguments::Arguments;

pub(crate) fn error(error: &anyhow::Error) -> String {
    match error.downcast_ref() {
        Some(idm::Error::Conflict(Conflict::NoDictionary)) => {
            "name a dictionary: --kmers, --pattern, --patterns, --groups, --fragments, \
             --substrings, --squares, --palindromes or --dna-palindromes"
                .to_owned()
        }
        Some(error @ idm::Error::Conflict(Conflict::IndexHasDictionary { description, .. })) => {
            format!("{error}; leave out {description}")
        }
        Some(error) => error.worded(&option),
        None => format!("{error:#}"),
    }
}

/// With the option to say instead, where a slip explains the error.
pub(crate) fn hinted_error(cause: &anyhow::Error, arguments: &Arguments) -> String {
    arguments.hint(cause).map_or_else(|| error(cause), |hint| format!("{}; {hint}", error(cause)))
}

pub(crate) fn warning(warning: &idm::Warning) -> String {
    warning.worded(&option)
}

fn option(setting: Setting) -> String {
    let (name, value) = match setting {
        Setting::Reading(reading) => match reading {
            ReadingSetting::Format(format) => ("format", format.map(Format::name)),
            ReadingSetting::Alphabet(alphabet) => ("alphabet", alphabet.map(Alphabet::name)),
            ReadingSetting::Unit(unit) => ("unit", unit.map(Unit::name)),
            ReadingSetting::Coordinates(origin) => ("coordinates", origin.map(Coordinates::name)),
            ReadingSetting::Encoding => ("encoding", None),
            ReadingSetting::CaseSensitive => ("case-sensitive", None),
            ReadingSetting::IgnoreCase => ("ignore-case", None),
            ReadingSetting::MemoryBudget => ("max-memory", None),
            ReadingSetting::Iupac => ("iupac", None),
            ReadingSetting::Pattern => ("pattern", None),
            ReadingSetting::Patterns => ("patterns", None),
            ReadingSetting::Groups => ("groups", None),
            ReadingSetting::Region => ("region", None),
            ReadingSetting::LineRecords => ("records", Some("line")),
            ReadingSetting::Field => ("field", None),
            ReadingSetting::NameField => ("name-field", None),
            ReadingSetting::Stranded => ("stranded", None),
            later => return later.to_string(),
        },
        Setting::Method(method) => ("method", method.map(Method::name)),
        Setting::Kmers => ("kmers", None),
        Setting::DnaPalindromes => ("dna-palindromes", None),
        Setting::BothStrands => ("both-strands", None),
        Setting::Mismatches => ("mismatches", None),
        Setting::MinLength => ("min-length", None),
        Setting::MaxLength => ("max-length", None),
        Setting::FoundIn => ("in", None),
        Setting::NotIn => ("not-in", None),
        Setting::MinCount => ("min-count", None),
        Setting::MaxCount => ("max-count", None),
        Setting::Tradeoff => ("tradeoff", None),
        Setting::AlphabetSize => ("alphabet-size", None),
        later => return later.to_string(),
    };
    value.map_or_else(|| format!("--{name}"), |value| format!("--{name} {value}"))
}
