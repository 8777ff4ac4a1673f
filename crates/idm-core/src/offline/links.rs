//! Substrings of any lengths: a link is a range of pairs that end together.
//!
//! The suffix tree knows the patterns by their starts, so the sweep reads the text backwards. Ends and
//! starts here are those of the mirrored text.

use std::ops::Range;

use rayon::prelude::*;
use strutil::SuffixIndex;
use trees::{SplitSweep, StartOrder};

use super::{
    combined,
    rows::{Plan, Row, Tally, added, last_end, less_pairs},
    sums::Ramps,
};
use crate::{
    Direction, Error, Text,
    dictionary::Implicit,
    memory::{self, Footprint},
    methods::links::{linked_lengths, patterns_up_to},
    queries::SubstringCounter,
};

/// A tree too large for the budget is swept in so many passes, each over a share of its subtrees.
pub(super) const PASSES: usize = 8;

pub(super) fn count_distinct(
    text: &Text,
    substrings: &Implicit,
    windows: &[Range<usize>],
) -> Result<Vec<u64>, Error> {
    let job = Job { text, substrings, windows };
    let pairs = match job.plan(|parts| memory::swept_links(text.len(), parts)) {
        Ok(whole) if whole.batch >= windows.len() => job.in_one_pass(&whole, || job.index())?,
        whole => job.in_little_memory(whole)?,
    };
    Ok(less_pairs(&SubstringCounter::new(text, substrings)?, windows, pairs))
}

struct Job<'a> {
    text: &'a Text,
    substrings: &'a Implicit,
    windows: &'a [Range<usize>],
}

impl Job<'_> {
    fn plan(&self, footprint: impl Fn(usize) -> Footprint) -> Result<Plan, Error> {
        let counter = SubstringCounter::footprint(self.text, self.substrings);
        Plan::new(self.text, self.windows.len(), |parts| footprint(parts).max(counter))
    }

    fn index(&self) -> Result<SuffixIndex, Error> {
        self.text.passing_suffix_index(Direction::Forward)
    }

    fn in_one_pass(
        &self,
        plan: &Plan,
        index: impl FnOnce() -> Result<SuffixIndex, Error> + Send,
    ) -> Result<Vec<u64>, Error> {
        let prepare = || {
            let sweep = self.prepare(index()?, 0..self.text.len(), plan)?;
            self.text.return_freed_memory();
            Ok(sweep)
        };
        plan.totals(self.windows, Direction::Backward, prepare, |sweep, rows| {
            Ok(self.pairs(sweep, rows))
        })
    }

    /// In passes, unless the `whole` tree leaves as much room for the windows. It may, since a long
    /// repeat is a subtree that cannot be shared out.
    fn in_little_memory(&self, whole: Result<Plan, Error>) -> Result<Vec<u64>, Error> {
        let letters = self.text.len();
        let in_passes = |largest| self.plan(|parts| memory::swept_shares(letters, largest, parts));
        if whole.is_err() {
            in_passes(letters / PASSES)?;
        }
        let index = self.index()?;
        let shares = SplitSweep::shares(index.lcp(), patterns_up_to(self.substrings), PASSES);
        let plan = match (whole, in_passes(shares.iter().map(Range::len).max().unwrap_or(0))) {
            (Ok(whole), Ok(plan)) if plan.batch > whole.batch => plan,
            (Ok(whole), _) => return self.in_one_pass(&whole, || Ok(index)),
            (Err(_), Ok(plan)) => plan,
            (Err(refusal), Err(_)) => return Err(refusal),
        };
        plan.totals(
            self.windows,
            Direction::Backward,
            || Ok(()),
            |(), rows| {
                shares.iter().try_fold(vec![0; rows.len()], |totals, share| {
                    let sweep = &mut self.prepare(index.clone(), share.clone(), &plan)?;
                    Ok(combined(totals, &self.pairs(sweep, rows), u64::wrapping_add))
                })
            },
        )
    }

    fn prepare(
        &self,
        index: SuffixIndex,
        ranks: Range<usize>,
        plan: &Plan,
    ) -> Result<SplitSweep, Error> {
        self.text.stage("sweeping the windows");
        let weight = patterns_up_to(self.substrings);
        SplitSweep::of_suffixes(index, ranks, weight, StartOrder::Falling, plan.parts)
            .map_err(Error::too_large)
    }

    fn pairs(&self, sweep: &mut SplitSweep, rows: &[Row]) -> Vec<u64> {
        let text_len = self.text.len();
        let begin = || Tally::<Ramps>::new(text_len, rows);
        let tallies = sweep.fold_parts(last_end(rows), begin, |tally, link| {
            // A visit's number is the position of the last letter of its patterns.
            let (earlier_end, later_end) = (link.earlier() + 1, link.later() + 1);
            let lengths = linked_lengths(self.substrings, text_len - later_end as usize, &link);
            if !lengths.is_empty() {
                let starts = earlier_end + 1 - lengths.end..earlier_end + 1 - lengths.start;
                tally.push(later_end, starts);
            }
        });
        added(tallies.into_par_iter().map(Tally::finish), rows)
    }
}
