//! What to say of patterns that were not found.

use rustc_hash::FxHashSet;

use super::list::{PatternList, is_wildcard};
use crate::error::{Warning, quoted};
use crate::options::Alphabet;

const SHOWN: usize = 3;

impl PatternList {
    /// The warnings about the patterns that occur nowhere, which `is_absent` tells by their index.
    /// Patterns with the same letters count as one.
    pub fn absence_warnings(
        &self,
        alphabet: Alphabet,
        mut is_absent: impl FnMut(usize) -> bool,
    ) -> Vec<Warning> {
        let mut seen = FxHashSet::default();
        let absent: Vec<_> = (0..self.len())
            .filter(|&index| is_absent(index))
            .map(|index| self.get(index))
            .filter(|pattern| seen.insert(pattern.letters()))
            .collect();
        if absent.is_empty() {
            return Vec::new();
        }
        seen.extend(self.iter().map(|pattern| pattern.letters()));
        let shown: Vec<_> =
            absent.iter().take(SHOWN).map(|pattern| quoted(pattern.text())).collect();
        let mut warnings = vec![Warning::new(format!(
            "{} of {} patterns {} nowhere in the input: {}{}",
            absent.len(),
            seen.len(),
            if absent.len() == 1 { "occurs" } else { "occur" },
            shown.join(", "),
            if absent.len() > SHOWN { ", ..." } else { "" },
        ))];
        let coded =
            absent.iter().find(|pattern| pattern.letters().iter().copied().any(is_wildcard));
        if let Some(pattern) = coded.filter(|_| alphabet == Alphabet::Dna && !self.is_iupac) {
            warnings.push(Warning::new(format!(
                "{} holds an IUPAC code, which is a plain letter unless --iupac is given",
                quoted(pattern.text())
            )));
        }
        warnings
    }
}
