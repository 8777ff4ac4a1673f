//! The workloads. Each file registers its own, so a new one needs only its `mod` line here.

mod dense;
mod fibonacci;
mod kmers;
pub(super) mod motifs;
mod squares;
#[cfg(test)] // The example of docs/extending.md.
mod thue_morse;
mod unary;
mod words;

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use anyhow::{Context, Result};
use idm_core::Dictionary;

use super::inputs::Inputs;
use super::letters::Letters;

/// A named way to make a workload.
pub(super) struct Recipe {
    name: &'static str,
    generate: fn(&Inputs) -> Result<Workload>,
}

inventory::collect!(Recipe);

impl Recipe {
    pub(super) fn names() -> Vec<&'static str> {
        let mut names: Vec<_> = inventory::iter::<Self>().map(|recipe| recipe.name).collect();
        names.sort_unstable();
        names
    }

    pub(super) fn generate(name: &str, inputs: &Inputs) -> Result<Workload> {
        let recipe = inventory::iter::<Self>().find(|recipe| recipe.name == name);
        (recipe.with_context(|| format!("no workload `{name}`"))?.generate)(inputs)
    }
}

/// What is counted in a window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Question {
    Distinct,
    Occurrences,
}

/// A dictionary, described without the library so that the rivals can read it too.
pub(super) enum Patterns {
    Fragments(Vec<Range<u32>>),
    /// All substrings of these lengths.
    Lengths(RangeInclusive<usize>),
    Squares,
}

pub(super) struct Workload {
    pub(super) letters: Letters,
    pub(super) patterns: Patterns,
}

impl Workload {
    pub(super) fn new(letters: impl Into<Letters>, patterns: Patterns) -> Self {
        Self { letters: letters.into(), patterns }
    }

    /// The dictionary over a fresh text, which has no suffix array or anything else cached.
    pub(super) fn dictionary(&self, memory_budget: u64) -> Result<Dictionary, idm_core::Error> {
        let text = self.letters.text()?.with_memory_budget(memory_budget);
        match &self.patterns {
            Patterns::Fragments(fragments) => {
                Dictionary::from_fragments(&text, fragments.iter().map(widen))
            }
            Patterns::Lengths(lengths) if lengths.start() == lengths.end() => {
                Dictionary::kmers(&text, *lengths.start())
            }
            Patterns::Lengths(lengths) => {
                Dictionary::substrings(&text)?.with_lengths(lengths.clone())
            }
            Patterns::Squares => Dictionary::squares(&text),
        }
    }

    /// At least one fragment for each pattern. Only squares are found with the library's help.
    pub(super) fn fragments(&self) -> Result<Cow<'_, [Range<u32>]>> {
        let narrow = |range: Range<usize>| range.start as u32..range.end as u32;
        Ok(match &self.patterns {
            Patterns::Fragments(fragments) => Cow::Borrowed(fragments),
            Patterns::Lengths(lengths) => {
                let of_length =
                    |length| (length..=self.letters.len()).map(move |end| end - length..end);
                lengths.clone().flat_map(of_length).map(narrow).collect()
            }
            Patterns::Squares => {
                self.dictionary(u64::MAX)?.patterns()?.into_iter().map(narrow).collect()
            }
        })
    }
}

pub(super) fn widen(fragment: &Range<u32>) -> Range<usize> {
    fragment.start as usize..fragment.end as usize
}
