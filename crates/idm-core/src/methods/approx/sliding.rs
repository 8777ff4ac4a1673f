//! CountDistinct of every window of one length.
//!
//! The paper slides its extend/contract cursor, at microseconds a step. Both routes here give the
//! same numbers in nanoseconds.

use crate::{
    CountDistinct, Dictionary, Error, Links,
    batch::BATCH,
    memory::{self, Footprint},
    methods::links,
    text::Direction,
};

/// Up to this many occurrences a letter, a pass over them beats a query for each window.
const OCCURRENCES_PER_LETTER: u64 = 24;

pub(super) enum SlidingCounts {
    /// By start: the start, the end, and the first window start past the previous occurrence.
    Occurrences(Vec<[u32; 3]>),
    Queries(Box<Links>),
}

impl SlidingCounts {
    pub(super) fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let Some(count) = Self::few_occurrences(dictionary)? else {
            return Ok(Self::Queries(Box::new(Links::build(dictionary)?)));
        };
        let tree = dictionary.tree(Direction::Forward)?;
        let mut occurrences = store::vec_with_capacity(count as usize);
        let mut past_previous = vec![0; tree.nodes().len()];
        for (start, &longest) in (0..).zip(tree.suffix_parents()) {
            let mut node = longest as usize;
            while node != 0 {
                let earliest = std::mem::replace(&mut past_previous[node], start + 1);
                occurrences.push([start, start + tree.nodes().weight(node), earliest]);
                node = tree.nodes().parent(node);
            }
        }
        Ok(Self::Occurrences(occurrences))
    }

    pub(super) fn footprint(dictionary: &Dictionary) -> Result<Footprint, Error> {
        match Self::few_occurrences(dictionary)? {
            Some(count) => Ok(memory::sliding_occurrences(count)),
            None => links::guess(dictionary),
        }
    }

    fn few_occurrences(dictionary: &Dictionary) -> Result<Option<u64>, Error> {
        let count = dictionary.occurrence_count()?;
        Ok((count <= OCCURRENCES_PER_LETTER * dictionary.text().len() as u64).then_some(count))
    }

    /// Adds `sign` times the count of the window of `len` letters at each start, as the difference
    /// from that at the start before. `steps` has one spare entry; arithmetic wraps.
    pub(super) fn add_steps(&self, len: u32, sign: u32, steps: &mut [u32]) {
        let windows = steps.len() - 1;
        match self {
            // An occurrence is its pattern's first in the windows that start in one range.
            Self::Occurrences(occurrences) => {
                for &[start, end, earliest] in occurrences {
                    let until = (start as usize + 1).min(windows);
                    let from = (earliest.max(end.saturating_sub(len)) as usize).min(until);
                    steps[from] = steps[from].wrapping_add(sign);
                    steps[until] = steps[until].wrapping_sub(sign);
                }
            }
            Self::Queries(index) => {
                let (mut counts, mut previous) = ([0; BATCH], 0);
                for (batch, steps) in steps[..windows].chunks_mut(BATCH).enumerate() {
                    let window =
                        |slot: usize| batch * BATCH + slot..batch * BATCH + slot + len as usize;
                    let windows: [_; BATCH] = std::array::from_fn(window);
                    index.count_distinct_into(&windows[..steps.len()], &mut counts[..steps.len()]);
                    for (step, count) in steps.iter_mut().zip(counts) {
                        *step = step
                            .wrapping_add((count as u32).wrapping_sub(previous).wrapping_mul(sign));
                        previous = count as u32;
                    }
                }
            }
        }
    }
}
