use std::{hint::select_unpredictable, ops::Range};

use store::{NearbyInts, PackedInts, Packer};
use strutil::SuffixIndex;
use trees::{LinkSweep, SuffixTree};

use crate::{Direction, Error, Text, batch::BATCH};

/// The longest suffix of a window that also occurs earlier inside it: Bounded LCP, backwards.
///
/// Each end position lists its nearest earlier matches, each farther and longer than the one
/// before. They are the links of the reversed text's suffix tree: O(n log n) in all, about eight a
/// letter on DNA. A query is one binary search of one list, so two dependent cache misses.
#[derive(Clone, Debug)]
pub(crate) struct SuffixRepeats {
    /// The list for the end `e` lies between entries `e` and `e + 1`.
    list_starts: NearbyInts,
    /// The end of a match, above its length.
    matches: PackedInts,
    len_bits: u32,
}

store::stored!(SuffixRepeats { list_starts, matches, len_bits });

impl SuffixRepeats {
    /// The lists of `text`, which are built once and shared.
    pub(crate) fn of(text: &Text) -> Result<&Self, Error> {
        text.cached(|| {
            let reversed = text.suffix_index(Direction::Backward)?;
            text.stage("finding nearest repeats");
            Self::new(reversed)
        })
    }

    fn new(reversed: &SuffixIndex) -> Result<Self, Error> {
        let (mut sweep, visits) = Self::sweep(reversed)?;
        let len_bits = u32::BITS - reversed.lcp().iter().max().unwrap_or(&0).leading_zeros();
        let mut matches = Packer::new((reversed.len() as u64) << len_bits, 8 * reversed.len());
        let mut list_starts: Vec<u64> = store::zeroed_vec(reversed.len() + 2);
        sweep.run(&visits, |link| {
            matches.push(u64::from(link.earlier() + 1) << len_bits | u64::from(link.weights().end));
            list_starts[link.later() as usize + 2] += 1;
        });
        for end in 1..list_starts.len() {
            list_starts[end] += list_starts[end - 1];
        }
        Ok(Self { list_starts: NearbyInts::new(&list_starts), matches: matches.finish(), len_bits })
    }

    /// How many matches the lists of `text` hold.
    pub(crate) fn count(text: &Text) -> Result<u64, Error> {
        let reversed = text.suffix_index(Direction::Backward)?;
        let ((mut sweep, visits), mut count) = (Self::sweep(reversed)?, 0);
        sweep.run(&visits, |_| count += 1);
        Ok(count)
    }

    /// Visit `i` is the reverse of the prefix that ends at `i + 1`.
    fn sweep(reversed: &SuffixIndex) -> Result<(LinkSweep, Vec<u32>), Error> {
        let tree = SuffixTree::new(reversed);
        let sweep = LinkSweep::new(tree.nodes(), |node| tree.nodes().weight(node));
        Ok((
            sweep.map_err(Error::too_large)?,
            tree.suffix_parents().iter().rev().copied().collect(),
        ))
    }

    /// The length of that suffix.
    #[inline]
    pub(crate) fn longest(&self, window: &Range<usize>) -> usize {
        self.search(self.fetch_list(window.end), window.start)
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
            *len = self.search(list, window.start);
        }
        lengths
    }

    #[inline]
    fn fetch_list(&self, end: usize) -> Range<usize> {
        let list = self.list_starts.get(end) as usize..self.list_starts.get(end + 1) as usize;
        self.matches.prefetch(list.start);
        self.matches.prefetch(list.end);
        list
    }

    /// The best is the last match that lies inside the window, or the part of the next one that does.
    #[inline]
    fn search(&self, mut list: Range<usize>, window_start: usize) -> usize {
        let mut best = 0;
        while !list.is_empty() {
            let middle = list.start.midpoint(list.end);
            let entry = self.matches.get(middle);
            let (end, len) = (entry >> self.len_bits, entry & ((1 << self.len_bits) - 1));
            let room = end.saturating_sub(window_start as u64);
            best = best.max(len.min(room));
            list = select_unpredictable(len < room, middle + 1..list.end, list.start..middle);
        }
        best as usize
    }
}
