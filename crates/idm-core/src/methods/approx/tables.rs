use rayon::prelude::*;
use store::{Array, NearbyInts, Stored};

use super::{basic_lengths::basic_lengths, sliding::SlidingCounts};
use crate::{
    Dictionary, Error, Text,
    memory::{self, Footprint},
    text::Direction,
};

const ADD: u32 = 1;
const SUBTRACT: u32 = ADD.wrapping_neg();

/// CountDistinct of every basic fragment. Neighbours differ little, so an entry takes about a byte.
#[derive(Clone, Debug)]
pub(super) struct BasicTables {
    lengths: Array<u32>,
    /// For each length, by start.
    tables: Vec<NearbyInts>,
}

store::stored!(BasicTables { lengths, tables });

impl BasicTables {
    pub(super) fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let changes = [(SlidingCounts::new(dictionary)?, ADD)];
        Ok(Self::filled(dictionary.text(), None, &changes))
    }

    /// The tables after `[inserted, deleted]` patterns, from those alone.
    pub(super) fn refreshed(&self, [inserted, deleted]: [&Dictionary; 2]) -> Result<Self, Error> {
        let changes =
            [(SlidingCounts::new(inserted)?, ADD), (SlidingCounts::new(deleted)?, SUBTRACT)];
        Ok(Self::filled(inserted.text(), Some(self), &changes))
    }

    fn filled(text: &Text, old: Option<&Self>, changes: &[(SlidingCounts, u32)]) -> Self {
        text.stage("filling the tables of basic fragments");
        let lengths = basic_lengths(text.len());
        let fill = |counts: &mut Vec<u32>, (table, &len): (usize, &u32)| {
            counts.clear();
            counts.resize(text.len() - len as usize + 2, 0);
            changes.iter().for_each(|(change, sign)| change.add_steps(len, *sign, counts));
            counts.pop();
            let (old, mut total) = (old.map(|old| &old.tables[table]), 0u32);
            for (start, count) in counts.iter_mut().enumerate() {
                total = total.wrapping_add(*count);
                *count = total.wrapping_add(old.map_or(0, |old| old.get(start) as u32));
            }
            NearbyInts::new(counts)
        };
        let buffer = || store::vec_with_capacity(text.len() + 1);
        let tables = lengths.par_iter().enumerate().map_init(buffer, fill).collect();
        Self { lengths: lengths.into(), tables }
    }

    /// The longest basic length that is at most `len`, with its table.
    #[inline]
    pub(super) fn longest_within(&self, len: usize) -> Option<(&NearbyInts, usize)> {
        let table = self.lengths.partition_point(|&basic| basic as usize <= len).checked_sub(1)?;
        Some((&self.tables[table], self.lengths[table] as usize))
    }

    /// The memory of the tables' bases alone, known without looking at the dictionary.
    pub(super) fn least_footprint(text: &Text) -> Footprint {
        Self::footprint_at(text, 0)
    }

    pub(super) fn footprint(dictionary: &Dictionary) -> Result<Footprint, Error> {
        // A step changes a count by at most the patterns at one position; 64 steps share a base.
        let tree = dictionary.tree(Direction::Forward)?;
        let height = tree.pattern_nodes().map(|node| tree.depth(node)).max().unwrap_or(0);
        let bits = (32 * height).min(tree.nodes().len()).max(1).ilog2() + 1;
        Ok(Self::footprint_at(dictionary.text(), bits) + SlidingCounts::footprint(dictionary)?)
    }

    /// The old tables stay while the new ones are filled.
    pub(super) fn refresh_footprint(
        &self,
        [inserted, deleted]: [&Dictionary; 2],
    ) -> Result<Footprint, Error> {
        Ok(Footprint::from_bytes(self.array_bytes() as u64) * 2
            + SlidingCounts::footprint(inserted)?
            + SlidingCounts::footprint(deleted)?)
    }

    fn footprint_at(text: &Text, bits: u32) -> Footprint {
        memory::basic_tables(text, basic_lengths(text.len()).len() as u64, bits)
    }
}
