use std::ops::Range;

use rustc_hash::FxHashSet;
use store::Array;

use crate::{CountDistinct, Dictionary, Error, Index, Reporter, dictionary::Patterns};

/// ReportDistinct: one occurrence of each distinct pattern inside a window.
///
/// CountDistinct of `s..end` falls as `s` rises. Where it falls by `t`, the `t` longest patterns
/// that start at `s` and fit have their last occurrence. A galloping search finds each such `s`,
/// which is a plain scan where they are dense.
///
/// Space as the planner's exact [`Index`]; O(log² n) amortised for each pattern in the window.
#[derive(Clone, Debug)]
pub struct DistinctReporter {
    reporter: Reporter,
    index: Index,
    /// For listed patterns, which the index counts without their colors.
    colors: Option<Array<u32>>,
}

impl DistinctReporter {
    /// Builds the structure.
    ///
    /// # Errors
    ///
    /// If that would pass the memory budget.
    pub fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let colors = match dictionary.kind() {
            Patterns::Listed(listed) => listed.colors.clone(),
            Patterns::Implicit { .. } => None,
        };
        let index = Index::new(&dictionary.without_colors())?;
        Ok(Self { reporter: Reporter::new(dictionary)?, index, colors })
    }

    /// The length of the text.
    pub fn text_len(&self) -> usize {
        self.reporter.text_len()
    }

    /// The bytes that queries rely on.
    pub fn bytes(&self) -> usize {
        self.reporter.bytes() + self.index.bytes() + self.colors.as_deref().map_or(0, size_of_val)
    }

    /// One occurrence of each pattern inside `window`, or of each color if there are colors, by
    /// start and then end, found as it is asked for. Without colors it is the last occurrence.
    ///
    /// # Panics
    ///
    /// If the window is reversed or ends past the text.
    pub fn report(&self, window: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let (mut remaining, mut rest) = (self.index.count_distinct(window.clone()), window);
        let by_start = std::iter::from_fn(move || {
            let (start, after) = self.next_fall(rest.clone(), remaining)?;
            let skipped =
                self.reporter.length_leaving(start..rest.end, (remaining - after) as usize);
            (rest.start, remaining) = (start + 1, after);
            Some(self.reporter.prefixes(start..rest.end, skipped))
        });
        let mut seen_colors = FxHashSet::default();
        by_start.flatten().filter(move |occurrence| {
            let color =
                |colors: &Array<u32>| Some(colors[self.reporter.node_of(occurrence.clone())? - 1]);
            self.colors.as_ref().and_then(color).is_none_or(|color| seen_colors.insert(color))
        })
    }

    /// The last start that keeps all `count` patterns of `window`, and the count one letter later.
    fn next_fall(&self, window: Range<usize>, count: u64) -> Option<(usize, u64)> {
        let mut keeps = self.reporter.next_start(window.clone())?;
        let (mut loses, mut after, mut stride) = (window.end, 0, 1);
        while loses - keeps > 1 {
            let probe = (keeps + stride).min(keeps.midpoint(loses));
            let left = self.index.count_distinct(probe..window.end);
            if left == count {
                (keeps, stride) = (probe, (2 * stride).min(window.len()));
            } else {
                (loses, after) = (probe, left);
            }
        }
        Some((keeps, after))
    }
}
