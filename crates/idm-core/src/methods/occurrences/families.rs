//! Pairs of consecutive occurrences of substrings on both strands, a family at a time.
//!
//! As the substring at one start grows, its next occurrence stays put for a range of lengths. On the
//! same strand that keeps its start, so the pairs end one after another: a [`Family`]. On the other
//! strand it keeps its end, so the pairs all have one [`Span`].
//!
//! A string that is its own reverse complement pairs with itself, and so counts for nothing here.

use std::ops::Range;

use rayon::{iter::Either, prelude::*};
use strutil::SuffixIndex;

use super::{
    spans::{self, Span},
    starts::Starts,
};
use crate::{
    Error, Method, Text,
    dictionary::Implicit,
    internal::LeftmostCopies,
    memory,
    queries::{Family, FamilyCounter, SubstringCounter, WeightedCounter},
    text::assert_window,
};

/// Near the end of the text, so few places are compared sooner than a string's ranks are found.
const COMPARED: usize = 4;

/// Counts the distinct colors of two different strings.
///
/// Space O(n + f) for f families and spans; build O((n + f) log n); query O(log n).
#[derive(Clone, Debug)]
pub(super) struct PairFamilies {
    pub(super) text_len: usize,
    occurrences: SubstringCounter,
    same_strand: FamilyCounter,
    other_strand: WeightedCounter,
}

store::stored!(PairFamilies { text_len, occurrences, same_strand, other_strand });

impl PairFamilies {
    /// Takes the suffix index of both `strands`, without the barriers of the second.
    pub(super) fn new(
        text: &Text,
        substrings: &Implicit,
        strands: SuffixIndex,
    ) -> Result<Self, Error> {
        let (title, each) = (Method::Occurrences.title(), memory::family_or_span());
        let fixed = memory::pair_families(text) + SubstringCounter::footprint(text, substrings);
        text.check_footprint(title, fixed)?;
        text.stage("pairing occurrences");
        let (copies, starts) = (LeftmostCopies::of(text)?, Starts::new(&strands)?);
        let walker = Walker { text_len: text.len(), substrings, strands: &strands, starts, copies };
        let most = text.room_for(each, fixed);
        let found = spans::gather(text.len(), most, |start, found| walker.walk(start, found))
            .ok_or_else(|| text.refusal(title, fixed + each * (most + 1)))?;
        drop(walker);
        drop(strands);
        let (families, spans): (Vec<_>, Vec<_>) =
            found.into_par_iter().partition_map(|pairs| pairs);
        let (same_strand, other_strand) =
            rayon::join(|| FamilyCounter::new(&families), || spans::counter_of(text, &spans));
        Ok(Self {
            text_len: text.len(),
            occurrences: SubstringCounter::new(text, substrings)?,
            same_strand: same_strand?,
            other_strand: other_strand?,
        })
    }

    pub(super) fn count_distinct(&self, window: Range<usize>) -> u64 {
        assert_window(&window, self.text_len);
        self.occurrences.count(window.clone())
            - self.same_strand.count(window.clone())
            - self.other_strand.count(window)
    }
}

struct Walker<'a> {
    text_len: usize,
    substrings: &'a Implicit,
    strands: &'a SuffixIndex,
    starts: Starts<'a>,
    copies: &'a LeftmostCopies,
}

impl Walker<'_> {
    /// Appends the families at `start`, and the spans that occur leftmost there.
    fn walk(&self, start: usize, found: &mut Vec<Either<Family, Span>>) {
        let neighbours = self.strands.lcp()[self.strands.ranks()[start] as usize..].iter().take(2);
        let repeated = neighbours.max().map_or(0, |&shared| shared as usize);
        let (lengths, reach) =
            (self.substrings.at(start).narrowed(0, repeated), self.copies.reach(start));
        let shared_with = |other| self.strands.common_extension(start, other).min(lengths.longest);
        let mut len = lengths.shortest;
        while len <= lengths.longest {
            let (same_start, other_end) = self.next_occurrences(start..start + len);
            len = 1 + match (same_start, other_end) {
                (Some(next), _) if other_end.is_none_or(|end| next + len < end) => {
                    let last =
                        shared_with(next).min(other_end.map_or(usize::MAX, |end| end - next - 1));
                    let ends = (next + len) as u32..(next + last + 1) as u32;
                    found.push(Either::Left(Family { start: start as u32, ends }));
                    last
                }
                (_, Some(end)) => {
                    let last = shared_with(self.strands.len() - end).min(end - start);
                    if end - start > reach {
                        let (fragment, pairs) = (start as u32..end as u32, (last + 1 - len) as u32);
                        found.push(Either::Right(Span { fragment, pairs }));
                    }
                    // A repeat that holds the reverse complement of a whole period does so in every
                    // period. While it lasts, spans are less than a period longer than their patterns,
                    // so those with an earlier copy can be skipped.
                    let in_repeat = same_start.filter(|&next| next - start <= len);
                    let copied = |next| shared_with(next).min(reach.saturating_sub(next - start));
                    last.max(in_repeat.map_or(0, copied))
                }
                (_, None) => return,
            };
        }
    }

    /// The start of the next copy of `fragment`, and the end of the first reverse complement that
    /// does not start before it.
    fn next_occurrences(&self, fragment: Range<usize>) -> (Option<usize>, Option<usize>) {
        let (len, mirror) = (fragment.len(), self.strands.len());
        let mut own = fragment.start + 1..self.text_len + 1 - len;
        let mut opposite = self.text_len + 1..mirror - fragment.end + 1;
        let (same, other) = if opposite.len() <= COMPARED {
            let is_copy = |&at: &usize| self.strands.common_extension(fragment.start, at) >= len;
            (own.find(is_copy), opposite.rfind(is_copy))
        } else {
            let ranks = self.strands.rank_range(fragment);
            let ranks = ranks.start as u32..ranks.end as u32;
            (self.starts.first(own, ranks.clone()), self.starts.last(opposite, ranks))
        };
        (same, other.map(|start| mirror - start))
    }
}
