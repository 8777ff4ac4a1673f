use std::ops::Range;

use idm_core::{Estimate, FragmentIndex, FragmentKey};
use rustc_hash::FxHashMap;

const BATCH: usize = 64;

/// Patterns to add to a dictionary, and patterns to take out of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    pub(crate) inserted: Vec<FragmentKey>,
    pub(crate) deleted: Vec<FragmentKey>,
}

/// The net changes since the static structure was built.
#[derive(Debug, Default)]
pub(crate) struct Pending {
    changes: Changes,
    /// Where each pattern stands in its list.
    positions: FxHashMap<FragmentKey, usize>,
}

impl Pending {
    pub(crate) fn len(&self) -> usize {
        self.positions.len()
    }

    pub(crate) fn changes(&self) -> &Changes {
        &self.changes
    }

    /// Records that an absent pattern was inserted, or a present one deleted. If the opposite
    /// change is pending, the two cancel.
    pub(crate) fn record(&mut self, pattern: FragmentKey, is_insertion: bool) {
        let Changes { inserted, deleted } = &mut self.changes;
        let (same, opposite) = if is_insertion { (inserted, deleted) } else { (deleted, inserted) };
        if let Some(position) = self.positions.remove(&pattern) {
            opposite.swap_remove(position);
            if let Some(&moved) = opposite.get(position) {
                self.positions.insert(moved, position);
            }
        } else {
            self.positions.insert(pattern, same.len());
            same.push(pattern);
        }
    }

    /// Makes the changes relative to a structure that has `absorbed` some of them.
    pub(crate) fn rebase(&mut self, absorbed: &Changes) {
        absorbed.inserted.iter().for_each(|&pattern| self.record(pattern, false));
        absorbed.deleted.iter().for_each(|&pattern| self.record(pattern, true));
    }

    /// The static structure's `estimate`, as it would be with the changes built in.
    pub(crate) fn correct(
        &self,
        estimate: Estimate,
        fragments: &FragmentIndex,
        window: Range<usize>,
        parts: Option<[Range<usize>; 2]>,
    ) -> Estimate {
        let [gained, lost] = self.gained_and_lost(fragments, window, parts);
        estimate.corrected(gained, lost)
    }

    /// [`correct`](Self::correct) for an estimate of which only the value is known.
    pub(crate) fn correct_value(
        &self,
        value: u64,
        fragments: &FragmentIndex,
        window: Range<usize>,
        parts: Option<[Range<usize>; 2]>,
    ) -> u64 {
        let [gained, lost] = self.gained_and_lost(fragments, window, parts);
        (value + gained.iter().sum::<u64>()).saturating_sub(lost.iter().sum())
    }

    fn gained_and_lost(
        &self,
        fragments: &FragmentIndex,
        window: Range<usize>,
        parts: Option<[Range<usize>; 2]>,
    ) -> [[u64; 3]; 2] {
        [&self.changes.inserted, &self.changes.deleted]
            .map(|patterns| times_counted(fragments, patterns, &window, &parts))
    }
}

/// How many of `patterns` occur in the prefix, in the suffix, and in neither but in the window.
fn times_counted(
    fragments: &FragmentIndex,
    patterns: &[FragmentKey],
    window: &Range<usize>,
    parts: &Option<[Range<usize>; 2]>,
) -> [u64; 3] {
    let mut counts = [0; 3];
    for patterns in patterns.chunks(BATCH) {
        let occurring = |window: &Range<usize>| {
            let mut occurs = [false; BATCH];
            fragments.occurs_into(patterns, window.clone(), &mut occurs[..patterns.len()]);
            occurs.iter().fold(0u64, |bits, &occurs| bits << 1 | u64::from(occurs))
        };
        let inside = occurring(window);
        let parts = parts.as_ref().filter(|_| inside != 0);
        let [prefix, suffix] = parts.map_or([0, 0], |parts| parts.each_ref().map(occurring));
        for (count, bits) in counts.iter_mut().zip([prefix, suffix, inside & !(prefix | suffix)]) {
            *count += u64::from(bits.count_ones());
        }
    }
    counts
}
