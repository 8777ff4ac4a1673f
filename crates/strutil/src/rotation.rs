use std::{cmp::Ordering, ops::Range};

use crate::{RangeMin, SuffixIndex};

/// The least `k` for which `text[k..] + text[..k]` is the least rotation of `text`, in O(n) time.
///
/// ```
/// assert_eq!(strutil::minimal_rotation(b"banana"), 5);
/// ```
pub fn minimal_rotation<L: Ord>(text: &[L]) -> usize {
    let letter = |at: usize| &text[if at < text.len() { at } else { at - text.len() }];
    // Of the starts before `rival`, only `best` is still a candidate.
    let (mut best, mut rival, mut shared) = (0, 1, 0);
    while rival < text.len() && shared < text.len() {
        match letter(best + shared).cmp(letter(rival + shared)) {
            Ordering::Equal => shared += 1,
            Ordering::Less => (rival, shared) = (rival + shared + 1, 0),
            Ordering::Greater => {
                best = rival.max(best + shared + 1);
                (rival, shared) = (best + 1, 0);
            }
        }
    }
    best
}

/// The least rotation of any fragment.
///
/// The starts split into O(log n) blocks, each at most half as long as what follows it. Those of a
/// block that begin with the least word form an arithmetic progression, along which rotations are
/// monotone, so only its two ends are candidates.
///
/// Space and build O(n); query O(log² n).
#[derive(Clone, Debug)]
pub struct MinimalRotations {
    index: SuffixIndex,
    ranks: RangeMin,
}

store::stored!(pub MinimalRotations { index, ranks });

impl MinimalRotations {
    /// Prepares the text of `index`, whose arrays it shares.
    pub fn new(index: &SuffixIndex) -> Self {
        Self { index: index.clone(), ranks: index.rank_minima() }
    }

    /// What [`minimal_rotation`] gives for the letters of `fragment`.
    ///
    /// # Panics
    ///
    /// If the fragment is reversed or ends past the text.
    pub fn of(&self, fragment: Range<usize>) -> usize {
        self.index.check(&fragment);
        let (mut best, mut start) = (fragment.start, fragment.start);
        while start < fragment.end {
            let block = start..start + ((fragment.end - start) / 3).max(1);
            start = block.end;
            let word_len = fragment.end - block.end + 1;
            for candidate in self.progression_ends(block, word_len).into_iter().flatten() {
                if self.compare(&fragment, candidate, best).then(candidate.cmp(&best)).is_lt() {
                    best = candidate;
                }
            }
        }
        best - fragment.start
    }

    /// The two outermost starts in `block` of the least word of `word_len` letters.
    fn progression_ends(&self, block: Range<usize>, word_len: usize) -> Option<[usize; 2]> {
        // Suffixes are monotone along the progression too: the least two are an end and its neighbour.
        let least = self.ranks.argmin(block.clone())?;
        let sides = [block.start..least, least + 1..block.end];
        let second = sides.into_iter().filter_map(|side| self.ranks.argmin(side));
        let second = second.min_by_key(|&start| self.index.ranks()[start]).unwrap_or(least);
        let member = |steps: usize| {
            let start = (least + steps * second).checked_sub(steps * least)?;
            (block.contains(&start) && self.index.common_extension(least, start) >= word_len)
                .then_some(start)
        };
        let (mut steps, mut other_end) = (0, least);
        for bit in (0..=block.len().ilog2()).rev() {
            if let Some(start) = member(steps + (1 << bit)) {
                (steps, other_end) = (steps + (1 << bit), start);
            }
        }
        Some([least, other_end])
    }

    /// Compares two rotations, in at most three pieces.
    fn compare(&self, fragment: &Range<usize>, mut one: usize, mut other: usize) -> Ordering {
        let mut remaining = fragment.len();
        while remaining > 0 {
            let piece = remaining.min(fragment.end - one.max(other));
            if self.index.common_extension(one, other) < piece {
                return self.index.ranks()[one].cmp(&self.index.ranks()[other]);
            }
            let advance =
                |at: usize| if at + piece == fragment.end { fragment.start } else { at + piece };
            (one, other, remaining) = (advance(one), advance(other), remaining - piece);
        }
        Ordering::Equal
    }
}
