//! The search for given strings, which is prepared once and kept with them.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::collector::Collector;
use super::keys::Keys;
use super::literals::Literals;
use super::motif_search::MotifSearch;
use super::motifs::Motifs;
use super::seeds::Seeds;
use super::sites::Match;
use crate::lengths::Lengths;
use crate::letters::Slice;
use crate::patterns::{Complements, Labelled, Listed, OTHER};
use crate::{Alphabet, Budget, Job, Patterns};

/// Up to so many letters in all, and of so many kinds, bit planes find literal strings soonest.
const PLANE_LETTERS: usize = 256;
const PLANE_KINDS: usize = 8;

/// For each place of a motif: its class, its offsets among the planes, and the vectors' idle room.
const PLACE_BYTES: usize = 40;

/// For each motif, beside its places and seeds.
const MOTIF_BYTES: usize = 240;

#[derive(Debug)]
pub(super) struct Matcher {
    pub(super) labelled: Labelled,
    settings: Settings,
    method: Method,
}

/// What it depends on, beside the strings.
#[derive(Debug, PartialEq, Eq)]
struct Settings {
    lengths: Lengths,
    both_strands: bool,
    alphabet: Alphabet,
}

#[derive(Debug)]
enum Method {
    Literals(Box<Literals>),
    Motifs(Box<MotifSearch>),
}

impl Patterns {
    /// The most bytes that preparing the search for given strings takes, beside their
    /// [own](Self::bytes). For literal strings that is about 23 each.
    pub(crate) fn search_bytes(&self) -> u64 {
        let Some(listed) = self.as_listed() else { return 0 };
        let (strings, strands) = (listed.groups.strings(), if self.both_strands { 2 } else { 1 });
        // A mark for each group that was seen, and its label.
        let of_groups = listed.groups.len() as u64 * if listed.has_motifs() { 5 } else { 1 };
        if !listed.has_motifs() && !suits_planes(listed) {
            return of_groups + Keys::bytes_for(&listed.groups);
        }
        let motif = MOTIF_BYTES + (listed.mismatches + 1) * Seeds::BYTES;
        of_groups
            + (strands * (PLACE_BYTES * strings.total_length() + motif * strings.len())) as u64
    }
}

impl Matcher {
    /// The one that the patterns keep, if it suits the job.
    pub(super) fn shared(job: &Job, listed: &Listed) -> Arc<Self> {
        let (patterns, alphabet) = (&job.patterns, job.alphabet);
        let settings = || Settings {
            lengths: patterns.lengths,
            both_strands: patterns.both_strands,
            alphabet,
        };
        let prepare = || {
            let (method, labels) = Method::new(patterns, listed, alphabet);
            let extent = match &method {
                Method::Literals(literals) => literals.keys.extent(),
                Method::Motifs(search) => search.motifs.extent(),
            };
            let labelled = Labelled::new(patterns, alphabet, labels, extent);
            Self { labelled, settings: settings(), method }
        };
        listed.search(|last: &Self| last.settings == settings(), prepare)
    }

    pub(super) fn name(&self) -> &'static str {
        match &self.method {
            Method::Literals(literals) => literals.name(),
            Method::Motifs(search) => search.name(),
        }
    }

    pub(super) fn nanos_per_letter(&self) -> f64 {
        match &self.method {
            Method::Literals(literals) => literals.nanos_per_letter(),
            Method::Motifs(search) => search.nanos_per_letter,
        }
    }

    pub(super) fn find(
        &self,
        budget: &Budget,
        letters: Slice<'_>,
        range: Range<usize>,
        collector: &mut Collector<'_>,
    ) -> ControlFlow<()> {
        match &self.method {
            Method::Literals(literals) => {
                literals.find(&self.labelled, budget, letters, range, collector)
            }
            Method::Motifs(search) => search.find(letters, range, collector),
        }
    }

    /// Each way in which these letters are an occurrence of this label, or of any.
    pub(super) fn matches(&self, letters: &[u32], label: Option<u32>, mut take: impl FnMut(Match)) {
        match &self.method {
            Method::Literals(literals) => literals.keys.matches(letters, |found| {
                if label.is_none_or(|label| label == found.label) {
                    take(found);
                }
            }),
            Method::Motifs(search) => search.matches(letters, label, take),
        }
    }
}

impl Method {
    /// Also returns the label of each group.
    fn new(patterns: &Patterns, listed: &Listed, alphabet: Alphabet) -> (Self, Vec<u32>) {
        if listed.has_motifs() || suits_planes(listed) {
            let (motifs, labels) = Motifs::new(patterns, listed, alphabet);
            if listed.has_motifs() || motifs.total_length() <= PLANE_LETTERS {
                return (Self::Motifs(Box::new(MotifSearch::new(motifs))), labels);
            }
        }
        let complements = Complements::for_search(patterns, alphabet);
        let (keys, labels) = Keys::new(&listed.groups, patterns.lengths, complements);
        (Self::Literals(Box::new(Literals::new(keys, &listed.groups, patterns))), labels)
    }
}

/// Whether literal strings are few, and of a few ASCII letters.
fn suits_planes(listed: &Listed) -> bool {
    let strings = listed.groups.strings();
    if strings.total_length() > PLANE_LETTERS {
        return false;
    }
    let kinds: FxHashSet<u32> = (0..strings.len()).flat_map(|at| strings.spell(at)).collect();
    kinds.len() <= PLANE_KINDS && kinds.iter().all(|&letter| letter < OTHER.into())
}
