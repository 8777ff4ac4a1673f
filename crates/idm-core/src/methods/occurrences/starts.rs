//! The nearest occurrence of any string, which is given as the ranks of its suffixes.

use std::ops::Range;

use geom::RangeSuccessor;
use strutil::SuffixIndex;

use crate::Error;

/// So many starts are tried before the points are asked. In a tandem repeat of a short period, which
/// is where this is needed most, one of them is the answer.
const TRIED: usize = 16;

pub(super) struct Starts<'a> {
    ranks: &'a [u32],
    /// The point `(rank, start)` for each suffix.
    points: RangeSuccessor,
}

impl<'a> Starts<'a> {
    pub(super) fn new(index: &'a SuffixIndex) -> Result<Self, Error> {
        let points = RangeSuccessor::new((0..).zip(index.suffixes().iter().copied()));
        Ok(Self { ranks: index.ranks(), points: points.map_err(Error::too_large)? })
    }

    /// The least of the `starts` that has one of the `ranks`.
    pub(super) fn first(&self, starts: Range<usize>, ranks: Range<u32>) -> Option<usize> {
        let near = starts.clone().take(TRIED).find(|&start| ranks.contains(&self.ranks[start]));
        if near.is_some() || starts.len() <= TRIED {
            return near;
        }
        let far = self.points.neighbors(ranks, starts.start as u32).successor();
        far.map(|start| start as usize).filter(|start| starts.contains(start))
    }

    /// The greatest of the `starts` that has one of the `ranks`.
    pub(super) fn last(&self, starts: Range<usize>, ranks: Range<u32>) -> Option<usize> {
        let near = starts.clone().rev().take(TRIED).find(|&at| ranks.contains(&self.ranks[at]));
        if near.is_some() || starts.len() <= TRIED {
            return near;
        }
        let far = self.points.neighbors(ranks, starts.end as u32).predecessor();
        far.map(|start| start as usize).filter(|start| starts.contains(start))
    }
}
