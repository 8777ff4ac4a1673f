use std::ops::Range;

use store::{Array, NearbyInts};

use super::{
    match_list::{self, PADDING},
    nearest_matches::NearestMatches,
};
use crate::{
    Direction, Error, Text,
    batch::BATCH,
    memory::{self, Footprint},
};

/// Room for the list of one position in a genome.
const LIST_BYTES: usize = 32;

/// The longest suffix of a window that also occurs earlier inside it: Bounded LCP, backwards.
///
/// Each end position lists its nearest earlier matches, each farther and longer than the one
/// before. They are the links of the reversed text's suffix tree: O(n log n) in all, about eight a
/// letter on DNA. A query is one binary search of one list, so two dependent cache misses.
#[derive(Clone, Debug)]
pub(crate) struct SuffixRepeats {
    /// The list for the end `e` lies between the bytes that entries `e` and `e + 1` name.
    list_starts: NearbyInts,
    lists: Array<u8>,
}

store::stored!(SuffixRepeats { list_starts, lists });

impl SuffixRepeats {
    /// The lists of `text`, which are built once and shared.
    pub(crate) fn of(text: &Text) -> Result<&Self, Error> {
        text.cached(|| Self::new(text, Direction::Forward))
    }

    /// The lists of `text` or of its reverse.
    pub(crate) fn new(text: &Text, direction: Direction) -> Result<Self, Error> {
        let matches = NearestMatches::new(text, direction)?;
        text.stage("finding nearest repeats");
        let mut list_starts: Vec<u64> = store::vec_with_capacity(text.len() + 2);
        let mut lists = store::vec_with_capacity(LIST_BYTES * text.len());
        list_starts.extend([0, 0]);
        matches.for_each(|list| {
            match_list::append(list, &mut lists);
            list_starts.push(lists.len() as u64);
        });
        lists.extend([0; PADDING]);
        Ok(Self { list_starts: NearbyInts::new(&list_starts), lists: lists.into() })
    }

    /// How many matches the lists of `text` hold.
    pub(crate) fn count(text: &Text) -> Result<u64, Error> {
        Self::count_in(text, Direction::Forward)
    }

    fn count_in(text: &Text, direction: Direction) -> Result<u64, Error> {
        let mut count = 0;
        NearestMatches::new(text, direction)?.for_each(|list| count += list.len() as u64);
        Ok(count)
    }

    /// Checks the budget for a structure called `what`, which has these lists and something `beside`
    /// them. The matches are guessed from above, and counted only if so many would not fit.
    pub(crate) fn check_memory(
        text: &Text,
        direction: Direction,
        what: &'static str,
        beside: Footprint,
    ) -> Result<(), Error> {
        let footprint = |matches| memory::suffix_repeats(text, matches) + beside;
        let mut matches = memory::most_links(text);
        if !text.fits(footprint(matches)) && text.fits(footprint(0)) {
            matches = Self::count_in(text, direction)?;
        }
        text.check_footprint(what, footprint(matches))
    }

    /// The length of that suffix.
    #[inline]
    pub(crate) fn longest(&self, window: &Range<usize>) -> usize {
        match_list::longest_within(&self.lists, self.fetch_list(window.end), window.len())
    }

    /// How far before `fragment` its nearest earlier copy lies, in time linear in one list.
    pub(crate) fn previous_distance(&self, fragment: &Range<usize>) -> Option<usize> {
        match_list::nearest_reaching(&self.lists, self.fetch_list(fragment.end), fragment.len())
    }

    /// Takes at most [`BATCH`] windows.
    pub(crate) fn longest_each(&self, windows: &[Range<usize>]) -> [usize; BATCH] {
        windows.iter().for_each(|window| self.list_starts.prefetch(window.end));
        let mut lists = [const { 0..0 }; BATCH];
        for (list, window) in lists.iter_mut().zip(windows) {
            *list = self.fetch_list(window.end);
        }
        let mut lengths = [0; BATCH];
        for ((len, list), window) in lengths.iter_mut().zip(lists).zip(windows) {
            *len = match_list::longest_within(&self.lists, list, window.len());
        }
        lengths
    }

    #[inline]
    fn fetch_list(&self, end: usize) -> Range<usize> {
        let list = self.list_starts.get(end) as usize..self.list_starts.get(end + 1) as usize;
        store::prefetch(&self.lists, list.start);
        store::prefetch(&self.lists, list.end + PADDING - 2);
        list
    }
}
