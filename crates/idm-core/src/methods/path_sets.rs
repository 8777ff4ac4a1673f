use std::ops::Range;

use bitvec::{bitvec, vec::BitVec};
use store::{Array, Stored};
use trees::ModifiedSuffixTree;

use crate::{
    ChosenOccurrences, CountDistinct, Dictionary, Error, FragmentIndex, Method, memory,
    text::Direction,
};

/// The default m leaves at most this many occurrences a letter to be listed.
const OCCURRENCES_PER_LETTER: u64 = 8;

/// The paper's exact trade-off for small dictionaries (Theorem 5.4).
///
/// At most m *path-sets*, chains of patterns that are prefixes of one another, are taken out of the
/// dictionary (Lemma 5.3); each is answered by one Bounded LCP query. Fewer than d/m of the other
/// patterns start at any position, so all their occurrences are listed (Lemma 5.2).
///
/// Space O(nd/m + n + d); query O(m log n), and O(m log² n) at worst.
#[derive(Clone, Debug)]
pub struct PathSets {
    tradeoff: usize,
    /// For each path-set: the start of its longest pattern, and where its lengths begin and end.
    path_sets: Array<[u32; 3]>,
    lengths: Array<u32>,
    /// Absent when there is no path-set.
    fragments: Option<FragmentIndex>,
    others: ChosenOccurrences,
}

store::stored!(PathSets { tradeoff, path_sets, lengths, fragments, others });

struct Decomposition {
    path_sets: Vec<Vec<usize>>,
    is_taken: BitVec,
    other_occurrences: u64,
}

impl Decomposition {
    fn new(tree: &ModifiedSuffixTree, m: usize) -> Self {
        let path_sets = tree.path_sets(tree.pattern_nodes().len().div_ceil(m));
        let mut is_taken = bitvec![0; tree.nodes().len()];
        path_sets.iter().flatten().for_each(|&node| is_taken.set(node, true));
        let others = tree.pattern_nodes().filter(|&node| !is_taken[node]);
        let other_occurrences = others.map(|node| tree.occurrences(node) as u64).sum();
        Self { path_sets, is_taken, other_occurrences }
    }
}

impl PathSets {
    /// Builds the structure for a given m.
    ///
    /// # Errors
    ///
    /// If m is zero, the dictionary has colors, or the build would pass the memory budget.
    pub fn with_tradeoff(dictionary: &Dictionary, m: usize) -> Result<Self, Error> {
        if m == 0 {
            return Err(Error::ZeroTradeoff);
        }
        let (text, title) = (dictionary.text(), Method::PathSets.title());
        let dictionary = dictionary.listed_without_colors(title)?;
        let tree = dictionary.tree(Direction::Forward)?;
        let Decomposition { path_sets, is_taken, other_occurrences } = Decomposition::new(tree, m);
        text.check_footprint(title, memory::path_sets(&dictionary, other_occurrences))?;

        let mut lengths: Vec<u32> = Vec::new();
        let mut describe = |nodes: &Vec<usize>| {
            let first = lengths.len();
            lengths.extend(nodes.iter().map(|&node| tree.nodes().weight(node)));
            [tree.pattern(nodes[nodes.len() - 1]).start, first, lengths.len()]
                .map(|value| value as u32)
        };
        Ok(Self {
            tradeoff: m,
            path_sets: path_sets.iter().map(&mut describe).collect(),
            lengths: lengths.into(),
            fragments: (!path_sets.is_empty()).then(|| FragmentIndex::new(text)).transpose()?,
            others: ChosenOccurrences::all(&dictionary.subset(|node, _| !is_taken[node])?, title)?,
        })
    }

    /// The parameter m.
    pub fn tradeoff(&self) -> usize {
        self.tradeoff
    }

    /// The patterns of the path-sets that occur inside `window`.
    fn in_path_sets(&self, window: &Range<usize>) -> u64 {
        let Some(fragments) = &self.fragments else { return 0 };
        let occurring = |&[start, first, end]: &[u32; 3]| {
            let (start, lengths) = (start as usize, &self.lengths[first as usize..end as usize]);
            let longest = start..start + lengths[lengths.len() - 1] as usize;
            let occurring = fragments.bounded_lcp(longest, window.clone());
            lengths.partition_point(|&len| len as usize <= occurring) as u64
        };
        self.path_sets.iter().map(occurring).sum()
    }
}

impl CountDistinct for PathSets {
    /// Takes the least power of two for m that leaves about eight occurrences a letter or fewer.
    fn build(dictionary: &Dictionary) -> Result<Self, Error> {
        let dictionary = dictionary.listed_without_colors(Method::PathSets.title())?;
        let tree = dictionary.tree(Direction::Forward)?;
        let limit = OCCURRENCES_PER_LETTER * dictionary.text().len() as u64;
        let mut m = 1;
        while Decomposition::new(tree, m).other_occurrences > limit {
            m *= 2;
        }
        Self::with_tradeoff(&dictionary, m)
    }

    fn text_len(&self) -> usize {
        self.others.text_len()
    }

    fn bytes(&self) -> usize {
        Stored::array_bytes(self)
    }

    fn count_distinct(&self, window: Range<usize>) -> u64 {
        self.others.count_distinct(window.clone()) + self.in_path_sets(&window)
    }

    fn count_distinct_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
        self.others.count_distinct_into(windows, answers);
        answers
            .iter_mut()
            .zip(windows)
            .for_each(|(answer, window)| *answer += self.in_path_sets(window));
    }
}
