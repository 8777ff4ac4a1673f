//! Lists the links: visit each start in turn, and let each pattern remember its last visitor.

use geom::{Quadrant, WeightedSumsBuilder};
use trees::{LinkSweep, SuffixTree};

use crate::{
    Dictionary, Error, Text,
    dictionary::{Lengths, Patterns},
    text::{Direction, Segments},
};

/// A tree in which each node weighs the number of patterns on its root path, and each start's node.
pub(super) struct Sweep {
    sweep: LinkSweep,
    visits: Vec<u32>,
}

impl Sweep {
    pub(super) fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        if let Patterns::Implicit { lengths, .. } = *dictionary.kind() {
            return Self::of_substrings(dictionary.text(), lengths);
        }
        let tree = dictionary.tree(Direction::Forward)?;
        let sweep = LinkSweep::new(tree.nodes(), |node| tree.depth(node) as u32);
        Ok(Self { sweep: sweep.map_err(Error::too_large)?, visits: tree.suffix_parents().to_vec() })
    }

    /// The suffix tree serves: the patterns on a root path are its prefixes of the right lengths
    /// that stop before the first barrier.
    fn of_substrings(text: &Text, lengths: Lengths) -> Result<Self, Error> {
        let tree = SuffixTree::new(&text.passing_suffix_index(Direction::Forward)?);
        let nodes = tree.nodes();
        let mut rooms: Vec<u32> = store::zeroed_vec(nodes.len());
        for (start, room) in Segments::of(text).rooms() {
            rooms[tree.suffix_parents()[start] as usize] = room as u32;
        }
        // Any suffix below a node tells how much of the node's string is free of barriers.
        for node in (0..nodes.len()).rev() {
            rooms[nodes.parent(node)] = rooms[nodes.parent(node)].max(rooms[node]);
        }
        let patterns =
            |node| lengths.count_up_to(nodes.weight(node).min(rooms[node]) as usize) as u32;
        let sweep = LinkSweep::new(nodes, patterns).map_err(Error::too_large)?;
        Ok(Self { sweep, visits: tree.suffix_parents().to_vec() })
    }

    pub(super) fn count(mut self) -> u64 {
        let mut count = 0;
        self.sweep.run(&self.visits, |_| count += 1);
        count
    }

    /// The points `(s + 1, s', w)`.
    pub(super) fn links(mut self, text: &Text) -> WeightedSumsBuilder {
        text.stage("sweeping for links");
        let mut links = WeightedSumsBuilder::new(Quadrant::UpperLeft);
        self.sweep.run(&self.visits, |link| {
            links.push((link.later() + 1, link.earlier()), link.weights().len() as u32);
        });
        links
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::internal::SuffixRepeats;

    /// The counts are in units of n log n, at n and at 4n.
    #[test]
    fn there_are_n_log_n_links_and_nearest_repeats() {
        let counts = |len: usize| {
            testkit::families(len).map(|(family, letters)| {
                let text = Text::new(&letters).unwrap();
                let links = |dictionary| Sweep::new(&dictionary).unwrap().count();
                let counts = [
                    links(Dictionary::substrings(&text).unwrap()),
                    links(Dictionary::squares(&text).unwrap()),
                    SuffixRepeats::count(&text).unwrap(),
                ];
                (family, counts.map(|count| count as f64 / (len as f64 * (len as f64).log2())))
            })
        };
        for ((family, short), (_, long)) in counts(1 << 12).into_iter().zip(counts(1 << 14)) {
            for (short, long) in short.into_iter().zip(long) {
                assert!(
                    0.0 < long && long < 1.0 && long < 1.1 * short,
                    "{family}: {short}, {long}"
                );
            }
        }
    }
}
