//! CountDistinct of every window of one length.
//!
//! The paper slides its extend/contract cursor, at microseconds a step. Both routes here give the
//! same numbers in nanoseconds.

use super::recurrences::Recurrences;
use crate::{
    Dictionary, Error,
    memory::{self, Footprint},
    text::Direction,
};

/// Up to this many occurrences a letter, a pass over them beats one over their links.
const OCCURRENCES_PER_LETTER: u64 = 24;

pub(super) enum SlidingCounts {
    /// By start: the start, the end, and the first window start past the previous occurrence.
    Occurrences(Vec<[u32; 3]>),
    /// Of the text, and of its reverse.
    Links(Box<[Recurrences; 2]>),
}

impl SlidingCounts {
    pub(super) fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let Some(count) = Self::few_occurrences(dictionary)? else {
            dictionary.text().stage("sweeping for links");
            let of = |direction| Recurrences::new(dictionary.tree(direction)?);
            let (forward, backward) =
                rayon::join(|| of(Direction::Forward), || of(Direction::Backward));
            return Ok(Self::Links(Box::new([forward?, backward?])));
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
            None => Ok(memory::sliding_links(dictionary)),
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
            // A window gains the patterns that occur only at its end, and the next one loses those
            // that occur only at its start. The first window gains at each of its letters.
            Self::Links(recurrences) => {
                let [forward, backward] = &**recurrences;
                for (end, gained) in (1usize..).zip(backward.unrepeated(len).rev()) {
                    let step = &mut steps[end.saturating_sub(len as usize)];
                    *step = step.wrapping_add(gained.wrapping_mul(sign));
                }
                for (step, lost) in steps[1..].iter_mut().zip(forward.unrepeated(len)) {
                    *step = step.wrapping_sub(lost.wrapping_mul(sign));
                }
            }
        }
    }
}
