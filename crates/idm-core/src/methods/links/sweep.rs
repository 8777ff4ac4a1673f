//! Lists the links: visit each start in turn, and let each pattern remember its last visitor.

use std::ops::Range;

use geom::{Quadrant, WeightedSumsBuilder};
use trees::{Link, ModifiedSuffixTree, SplitSweep, StartOrder};

use super::climb;
use crate::{Dictionary, Error, dictionary::Implicit, text::Direction};

/// Up to this many occurrences a letter, climbing past each is the faster way.
const CLIMBED_PER_LETTER: u64 = 16;

/// So many `patterns` occur at both starts, and nowhere between.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Linked {
    pub(super) earlier: u32,
    pub(super) later: u32,
    pub(super) patterns: u32,
}

/// The sweep of a tree in which each node weighs the number of patterns on its root path.
pub(super) enum Sweep {
    Shallow(ModifiedSuffixTree),
    Deep(SplitSweep),
    Substrings(SplitSweep, Implicit),
}

impl Sweep {
    pub(super) fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let (text, parts) = (dictionary.text(), rayon::current_num_threads());
        if let Some(substrings) = dictionary.implicit() {
            let (index, weight) =
                (text.passing_suffix_index(Direction::Forward)?, patterns_up_to(&substrings));
            let sweep =
                SplitSweep::of_suffixes(index, 0..text.len(), weight, StartOrder::Rising, parts);
            return Ok(Self::Substrings(sweep.map_err(Error::too_large)?, substrings));
        }
        let tree = dictionary.tree(Direction::Forward)?;
        if dictionary.occurrence_count()? <= CLIMBED_PER_LETTER * text.len() as u64 {
            return Ok(Self::Shallow(tree.clone()));
        }
        SplitSweep::of_patterns(tree, StartOrder::Rising, parts)
            .map(Self::Deep)
            .map_err(Error::too_large)
    }

    pub(super) fn count(self) -> u64 {
        let mut count = 0;
        self.run(|_| count += 1);
        count
    }

    /// The points `(s + 1, s', w)`.
    pub(super) fn links(self) -> WeightedSumsBuilder {
        let mut points = WeightedSumsBuilder::new(Quadrant::UpperLeft);
        self.run(|link| points.push((link.later + 1, link.earlier), link.patterns));
        points
    }

    /// Reports each link that has patterns: by later start, then from the root down.
    fn run(self, mut report: impl FnMut(Linked)) {
        let mut report_some = |link: &Link, patterns: Range<u32>| {
            if !patterns.is_empty() {
                let patterns = patterns.end - patterns.start;
                report(Linked { earlier: link.earlier(), later: link.later(), patterns });
            }
        };
        match self {
            Self::Shallow(tree) => climb::for_each_link(&tree, report),
            Self::Deep(mut sweep) => sweep.run(|link| report_some(&link, link.weights())),
            Self::Substrings(mut sweep, substrings) => sweep.run(|link| {
                report_some(&link, linked_lengths(&substrings, link.later() as usize, &link));
            }),
        }
    }
}

/// The weight of a node of the suffix tree, by its length. That knows no barrier and no filter, so each
/// link must be [cut down](linked_lengths) to the patterns at its start.
pub(crate) fn patterns_up_to(substrings: &Implicit) -> impl Fn(u32) -> u32 + Copy + Sync {
    |len| substrings.lengths.count_up_to(len as usize) as u32
}

/// The lengths of the patterns of a link of the suffix tree, one of whose visits is at `start`.
#[inline]
pub(crate) fn linked_lengths(substrings: &Implicit, start: usize, link: &Link) -> Range<u32> {
    let (shortest, kept) = (substrings.lengths.shortest as u32, substrings.at(start));
    (shortest + link.weights().start).max(kept.shortest as u32)
        ..(shortest + link.weights().end).min(kept.longest as u32 + 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Text, internal::SuffixRepeats};

    #[test]
    fn climbing_finds_the_links_of_the_heavy_paths() {
        for (family, letters) in testkit::families(300) {
            let text = Text::new(&letters).unwrap();
            let fragments = (0..200).map(|at| at..at + 1 + at * at % 41);
            let dictionary = Dictionary::from_fragments(&text, fragments).unwrap();
            let tree = dictionary.tree(Direction::Forward).unwrap();
            let deep = SplitSweep::of_patterns(tree, StartOrder::Rising, 3).unwrap();
            let [climbed, swept] = [Sweep::Shallow(tree.clone()), Sweep::Deep(deep)].map(|sweep| {
                let mut links = Vec::new();
                sweep.run(|link| links.push(link));
                links
            });
            assert!(!swept.is_empty() && climbed == swept, "{family}");
        }
    }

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
