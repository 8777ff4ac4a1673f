//! Substrings of any lengths: a link is a range of pairs that end together.
//!
//! The suffix tree knows the patterns by their starts, so the sweep reads the text backwards. Ends and
//! starts here are those of the mirrored text.

use std::ops::Range;

use rayon::prelude::*;
use trees::StartOrder;

use super::{
    rows::{Plan, Tally, added, last_end, less_pairs},
    sums::Ramps,
};
use crate::{
    Direction, Error, Text,
    dictionary::Implicit,
    memory,
    methods::links::{linked_lengths, sweep_of_substrings},
    queries::SubstringCounter,
};

pub(super) fn count_distinct(
    text: &Text,
    substrings: &Implicit,
    windows: &[Range<usize>],
) -> Result<Vec<u64>, Error> {
    let counter = SubstringCounter::footprint(text, substrings);
    let plan = Plan::new(text, windows.len(), |parts| {
        memory::swept_links(text.len(), parts).max(counter)
    })?;
    let prepare = || {
        let sweep = sweep_of_substrings(text, substrings, StartOrder::Falling, plan.parts)?;
        text.stage("sweeping the windows");
        Ok(sweep)
    };
    let text_len = text.len();
    let pairs = plan.totals(windows, Direction::Backward, prepare, |sweep, rows| {
        let begin = || Tally::<Ramps>::new(text_len, rows);
        let tallies = sweep.fold_parts(last_end(rows), begin, |tally, link| {
            // A visit's number is the position of the last letter of its patterns.
            let (earlier_end, later_end) = (link.earlier() + 1, link.later() + 1);
            let lengths = linked_lengths(substrings, text_len - later_end as usize, &link);
            if !lengths.is_empty() {
                tally.push(
                    later_end,
                    earlier_end + 1 - lengths.end..earlier_end + 1 - lengths.start,
                );
            }
        });
        added(tallies.into_par_iter().map(Tally::finish), rows)
    })?;
    Ok(less_pairs(&SubstringCounter::new(text, substrings)?, windows, pairs))
}
