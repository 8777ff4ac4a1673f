//! Strings that were given: what matches them, and which of them were seen.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::collector::Hit;
use super::matcher::Matcher;
use crate::Job;
use crate::patterns::{Labelled, Listed};
use crate::piece::Piece;

#[derive(Debug)]
pub(crate) struct Given {
    pub(super) matcher: Arc<Matcher>,
    /// By label.
    is_seen: Vec<AtomicBool>,
    /// Every pattern below this label was seen. Threads would fight over a count of them.
    first_unseen: AtomicUsize,
}

impl Given {
    pub(super) fn new(job: &Job, listed: &Listed) -> Self {
        let matcher = Matcher::shared(job, listed);
        let is_seen = (0..matcher.labelled.label_count()).map(|_| AtomicBool::new(false)).collect();
        Self { matcher, is_seen, first_unseen: AtomicUsize::new(0) }
    }

    pub(crate) fn labelled(&self) -> &Labelled {
        &self.matcher.labelled
    }

    /// How many different patterns there are.
    pub(crate) fn pattern_count(&self) -> usize {
        self.labelled().pattern_count()
    }

    /// The first group of each pattern that no piece has held.
    pub(crate) fn unseen_patterns(&self) -> impl Iterator<Item = usize> {
        let is_unseen = |&group: &usize| {
            self.labelled().label_of_group(group) == Some(group as u32)
                && !self.is_seen[group].load(Relaxed)
        };
        (self.first_unseen.load(Relaxed)..self.is_seen.len()).filter(is_unseen)
    }

    /// All calls together go through the patterns once for each thread.
    pub(crate) fn has_unseen(&self) -> bool {
        let first = self.unseen_patterns().next();
        let passed = first.unwrap_or(self.is_seen.len());
        if passed > self.first_unseen.load(Relaxed) {
            self.first_unseen.fetch_max(passed, Relaxed);
        }
        first.is_some()
    }

    /// The groups whose pattern no piece has held.
    pub(crate) fn unseen_groups(&self) -> impl Iterator<Item = usize> {
        let is_unseen = |label: u32| !self.is_seen[label as usize].load(Relaxed);
        (0..self.labelled().group_count())
            .filter(move |&group| self.labelled().label_of_group(group).is_some_and(is_unseen))
    }

    pub(super) fn note(&self, hits: &[Hit], piece: &Piece<'_>) {
        if !self.has_unseen() {
            return;
        }
        hits.iter().for_each(|hit| store::prefetch(&self.is_seen, hit.label as usize));
        for hit in hits {
            let is_seen = &self.is_seen[hit.label as usize];
            if !is_seen.load(Relaxed) && piece.is_unbroken(hit.start..hit.end) {
                is_seen.store(true, Relaxed);
            }
        }
    }

    /// Notes a literal string that an index found.
    pub(crate) fn note_string(&self, string: &[u32]) {
        let see = |label: u32| self.is_seen[label as usize].store(true, Relaxed);
        self.matcher.matches(string, None, |found| see(found.label));
    }
}
