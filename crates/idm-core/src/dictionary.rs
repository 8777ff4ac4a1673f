mod filter;
mod filtered;
mod generated;
mod groups;
mod implicit;
mod lengths;
mod plain;
mod strands;
mod strings;

use std::{
    ops::{Bound, Range, RangeBounds},
    sync::{Arc, OnceLock},
};

use store::Array;
use trees::ModifiedSuffixTree;

use self::filter::Filter;
pub(crate) use self::{
    filtered::Exceptions, implicit::Implicit, lengths::Lengths, strands::Complement,
};
use crate::{
    Error, Text, memory,
    text::{Direction, get_or_build},
};

/// A set of patterns, each a fragment of one [`Text`]. Cheap to clone.
///
/// Patterns are strings: equal fragments at different places are one pattern. Their total length
/// never matters. Several patterns may share a *color*, and then count as one distinct pattern.
///
/// Every constructor fails with [`Error::OverBudget`] rather than pass the text's memory budget.
#[derive(Clone, Debug)]
pub struct Dictionary {
    text: Text,
    patterns: Patterns,
    /// The strings asked for that occur nowhere.
    absent: Arc<[Vec<u32>]>,
    /// The tree of the listed patterns, and that of their reverses.
    trees: Arc<[OnceLock<ModifiedSuffixTree>; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) enum Patterns {
    Listed(Listed),
    /// All substrings of some lengths, which are never listed.
    Implicit {
        lengths: Lengths,
        both_strands: bool,
    },
    /// Those of them that a filter keeps.
    Filtered {
        lengths: Lengths,
        both_strands: bool,
        filter: Filter,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Listed {
    /// Distinct and sorted, so that entry `i` is node `i + 1` of the tree.
    fragments: Array<[u32; 2]>,
    /// For each pattern, the first entry of its color.
    pub(crate) colors: Option<Array<u32>>,
    pub(crate) is_all_squares: bool,
    /// Whether each color is one string and, if that occurs, its reverse complement.
    has_strands: bool,
}

impl Listed {
    fn new(fragments: Array<[u32; 2]>) -> Self {
        Self { fragments, colors: None, is_all_squares: false, has_strands: false }
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.fragments.iter().map(|&[start, end]| start as usize..end as usize)
    }
}

impl Dictionary {
    /// The strings that these fragments spell. O(n + d log(n + d)) time.
    ///
    /// # Errors
    ///
    /// If a fragment is empty or reversed, ends past the text, or spans records.
    pub fn from_fragments(
        text: &Text,
        fragments: impl IntoIterator<Item = Range<usize>>,
    ) -> Result<Self, Error> {
        let checked = |fragment: Range<usize>| {
            text.check_fragment(fragment.clone())?;
            Ok([fragment.start as u32, fragment.end as u32])
        };
        Self::from_bounds(text, Self::gather(text, fragments.into_iter().map(checked))?)
    }

    /// Takes the starts and ends of fragments that are not empty, but may span records.
    pub(crate) fn from_bounds(text: &Text, fragments: Vec<[u32; 2]>) -> Result<Self, Error> {
        let bounds = |[start, end]: [u32; 2]| start as usize..end as usize;
        let footprint = memory::list(text, fragments.len() as u64);
        let tree = place(text, footprint, Direction::Forward, fragments.into_iter().map(bounds))?;
        let sorted = tree.pattern_nodes().map(|node| tree.pattern(node));
        let fragments = sorted.map(|pattern| [pattern.start as u32, pattern.end as u32]).collect();
        let trees = Arc::new([tree.into(), OnceLock::new()]);
        Ok(Self { trees, ..Self::with_patterns(text, Patterns::Listed(Listed::new(fragments))) })
    }

    /// Keeps the patterns whose length lies in `lengths`.
    ///
    /// # Errors
    ///
    /// If that would pass the memory budget.
    pub fn with_lengths(&self, lengths: impl RangeBounds<usize>) -> Result<Self, Error> {
        let shortest = match lengths.start_bound() {
            Bound::Included(&len) => len,
            Bound::Excluded(&len) => len.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let longest = match lengths.end_bound() {
            Bound::Included(&len) => len,
            Bound::Excluded(&len) => len.saturating_sub(1),
            Bound::Unbounded => usize::MAX,
        };
        let mut kept = match self.patterns {
            Patterns::Listed(_) => self.subset(|_, pattern| lengths.contains(&pattern.len()))?,
            Patterns::Implicit { lengths, both_strands } => {
                let lengths = lengths.narrowed(shortest, longest);
                Self::with_patterns(&self.text, Patterns::Implicit { lengths, both_strands })
            }
            Patterns::Filtered { lengths, both_strands, ref filter } => {
                let lengths = lengths.narrowed(shortest, longest);
                let filter = filter.narrowed(lengths);
                Self::with_patterns(
                    &self.text,
                    Patterns::Filtered { lengths, both_strands, filter },
                )
            }
        };
        kept.set_strands(self.has_strands());
        kept.absent =
            self.absent.iter().filter(|word| lengths.contains(&word.len())).cloned().collect();
        Ok(kept)
    }

    /// The text.
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// Whether patterns may share a color, as after [`both_strands`](Self::both_strands).
    pub fn has_colors(&self) -> bool {
        match &self.patterns {
            Patterns::Listed(listed) => listed.colors.is_some(),
            Patterns::Implicit { both_strands, .. } | Patterns::Filtered { both_strands, .. } => {
                *both_strands
            }
        }
    }

    /// `d`, the number of distinct strings, whatever their colors.
    ///
    /// # Errors
    ///
    /// If the substrings of the text must be counted, and that would pass the memory budget.
    pub fn pattern_count(&self) -> Result<u64, Error> {
        if let Some(exceptions) = self.exceptions()? {
            return exceptions.total(Self::pattern_count);
        }
        match self.implicit() {
            Some(implicit) => implicit.pattern_count(&self.text),
            None => Ok(self.list().fragments.len() as u64),
        }
    }

    /// `occ`, the number of their occurrences in the text. None is listed to find it.
    ///
    /// # Errors
    ///
    /// If the dictionary comes from a file, and its tree would pass the memory budget.
    pub fn occurrence_count(&self) -> Result<u64, Error> {
        if let Some(exceptions) = self.exceptions()? {
            return exceptions.total(Self::occurrence_count);
        }
        if let Some(implicit) = self.implicit() {
            return Ok(implicit.occurrence_count());
        }
        let tree = self.tree(Direction::Forward)?;
        Ok(tree.pattern_nodes().map(|node| tree.occurrences(node) as u64).sum())
    }

    /// The leftmost occurrence of each pattern, in lexicographic order.
    ///
    /// # Errors
    ///
    /// If listing the substrings of the text would pass the memory budget.
    pub fn patterns(&self) -> Result<Vec<Range<usize>>, Error> {
        Ok(self.listed()?.list().iter().collect())
    }

    /// The D-modified suffix tree (Section 3.1 of the paper), or that of the reversed patterns in
    /// the reversed text. It is built once and shared; a clone of it copies nothing.
    ///
    /// Going forward, node `i + 1` is entry `i` of [`patterns`](Self::patterns). Colors are ignored.
    ///
    /// # Errors
    ///
    /// If building it, and listing the patterns if need be, would pass the memory budget.
    pub fn tree(&self, direction: Direction) -> Result<&ModifiedSuffixTree, Error> {
        get_or_build(&self.trees[direction as usize], || {
            let Patterns::Listed(listed) = &self.patterns else {
                return self.listed()?.tree(direction).cloned();
            };
            place(&self.text, memory::dictionary(self), direction, listed.iter())
        })
    }

    pub(crate) fn kind(&self) -> &Patterns {
        &self.patterns
    }

    /// The patterns of a dictionary that [`listed`](Self::listed) returned.
    pub(crate) fn list(&self) -> &Listed {
        match &self.patterns {
            Patterns::Listed(listed) => listed,
            Patterns::Implicit { .. } | Patterns::Filtered { .. } => {
                unreachable!("the dictionary was not listed first")
            }
        }
    }

    /// The same dictionary, with its patterns listed.
    pub(crate) fn listed(&self) -> Result<Self, Error> {
        let listed = self.list_of_one_strand()?;
        if self.has_colors() && !listed.has_colors() {
            return listed.listed_on_both_strands();
        }
        Ok(listed)
    }

    /// A list stays as it is.
    fn list_of_one_strand(&self) -> Result<Self, Error> {
        if let Some(Exceptions { marked, added, dropped }) = self.exceptions()? {
            let toggled = added.symmetric_difference(&dropped)?;
            return marked.list_of_one_strand()?.symmetric_difference(&toggled);
        }
        self.implicit().map_or_else(|| Ok(self.clone()), |implicit| implicit.list(&self.text))
    }

    /// [`listed`](Self::listed), for a structure called `what` that knows no colors.
    pub(crate) fn listed_without_colors(&self, what: &'static str) -> Result<Self, Error> {
        self.refuse_colors(what)?;
        self.listed()
    }

    pub(crate) fn refuse_colors(&self, what: &'static str) -> Result<(), Error> {
        if self.has_colors() {
            let reason = "cannot count several patterns as one, as both strands need; \
                          the method occurrences can";
            return Err(Error::Unsupported { what, reason });
        }
        Ok(())
    }

    /// The listed patterns for which `keep(node, pattern)` holds, with their colors.
    pub(crate) fn subset(&self, keep: impl Fn(usize, Range<usize>) -> bool) -> Result<Self, Error> {
        let listed = self.list();
        let kept =
            || listed.iter().enumerate().filter(|(at, pattern)| keep(at + 1, pattern.clone()));
        if kept().count() == listed.fragments.len() {
            return Ok(self.clone());
        }
        match &listed.colors {
            Some(colors) => {
                Self::from_labelled(&self.text, kept().map(|(at, pattern)| (pattern, colors[at])))
            }
            None => Self::from_fragments(&self.text, kept().map(|(_, pattern)| pattern)),
        }
    }

    /// The same dictionary, without a hold on the structures built so far.
    pub(crate) fn detached(&self) -> Self {
        Self { text: self.text.detached(), trees: Arc::default(), ..self.clone() }
    }

    pub(crate) fn map_text(self, change: impl FnOnce(Text) -> Text) -> Self {
        Self { text: change(self.text), ..self }
    }

    fn with_patterns(text: &Text, patterns: Patterns) -> Self {
        Self { text: text.clone(), patterns, absent: Arc::default(), trees: Arc::default() }
    }

    /// Collects one item for each pattern, within the budget.
    fn gather<T>(
        text: &Text,
        items: impl Iterator<Item = Result<T, Error>>,
    ) -> Result<Vec<T>, Error> {
        text.gather("the dictionary", |patterns| memory::list(text, patterns), items)
    }
}

/// The tree of `patterns`, if its `footprint` fits the budget.
fn place(
    text: &Text,
    footprint: memory::Footprint,
    direction: Direction,
    patterns: impl Iterator<Item = Range<usize>>,
) -> Result<ModifiedSuffixTree, Error> {
    text.check_footprint("the dictionary", footprint)?;
    let index = text.suffix_index(direction)?;
    text.stage("placing patterns");
    let patterns = patterns.map(|pattern| direction.orient(pattern, index.len()));
    ModifiedSuffixTree::new(index, patterns).map_err(Error::too_large)
}

impl memory::Sizes for Dictionary {
    fn text(&self) -> &Text {
        &self.text
    }

    fn listed_count(&self) -> Option<u64> {
        match &self.patterns {
            Patterns::Listed(listed) => Some(listed.fragments.len() as u64),
            Patterns::Implicit { .. } | Patterns::Filtered { .. } => None,
        }
    }
}
