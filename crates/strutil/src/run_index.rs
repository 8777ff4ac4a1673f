use std::{hint::select_unpredictable, ops::Range};

use store::{Array, NearbyInts, PackedInts};

use crate::{Error, Run, SuffixIndex};

/// A periodic fragment as `(L, r, a, b)`: the last `a` letters of its Lyndon root `L`, then `r`
/// copies of `L`, then the first `b` letters of `L`. Both `a` and `b` are less than `|L|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PeriodicForm {
    run: usize,
    root_start: usize,
    period: usize,
    head: usize,
    after_head: usize,
}

impl PeriodicForm {
    /// The position of the fragment's run in the list that was indexed.
    pub fn run(&self) -> usize {
        self.run
    }

    /// An occurrence of `L`, the least rotation of the period.
    pub fn root(&self) -> Range<usize> {
        self.root_start..self.root_start + self.period
    }

    /// `r`, the number of whole copies of the root.
    pub fn rank(&self) -> usize {
        self.after_head / self.period
    }

    /// `a`, the number of letters before them.
    pub fn head(&self) -> usize {
        self.head
    }

    /// `b`, the number of letters after them.
    pub fn tail(&self) -> usize {
        self.after_head % self.period
    }
}

/// Finds the run of a periodic fragment, and with it the period and the Lyndon root (Lemma 3.7 of
/// the paper).
///
/// A periodic fragment starts with a square of its period. Each position lists the runs that start
/// such a square there, by period. By the three squares lemma there are O(log n); on DNA, about
/// one for every three positions.
///
/// Space and build O(n log n); query O(log log n).
#[derive(Clone, Debug)]
pub struct RunIndex {
    /// Start, end, period, and the start of a Lyndon root.
    runs: Array<[u32; 4]>,
    list_starts: NearbyInts,
    /// The period of a run, above its position.
    lists: PackedInts,
    run_bits: u32,
}

store::stored!(pub RunIndex { runs, list_starts, lists, run_bits });

impl RunIndex {
    /// Indexes some or all of a text's runs. Fragments of the other runs count as not periodic.
    ///
    /// # Errors
    ///
    /// If a run lies outside the text.
    pub fn new(index: &SuffixIndex, runs: &[Run]) -> Result<Self, Error> {
        if runs.iter().any(|run| run.range().end > index.len()) {
            return Err(Error::ForeignRun);
        }
        let square_starts = |run: &Run| run.range().start..=run.range().end - 2 * run.period();
        let mut list_ends: Vec<u64> = store::zeroed_vec(index.len() + 1);
        runs.iter().flat_map(square_starts).for_each(|start| list_ends[start] += 1);
        for start in 1..list_ends.len() {
            list_ends[start] += list_ends[start - 1];
        }
        // Filling each list from its end, longest period first, turns the ends into starts.
        let mut order: Vec<u32> = (0..runs.len() as u32).collect();
        order.sort_by_key(|&run| runs[run as usize].period);
        let mut lists: Vec<u32> = store::zeroed_vec(list_ends[index.len()] as usize);
        for &run in order.iter().rev() {
            for start in square_starts(&runs[run as usize]) {
                list_ends[start] -= 1;
                lists[list_ends[start] as usize] = run;
            }
        }

        // Each suffix that starts in a run's first period starts with a whole rotation of it.
        let ranks = index.rank_minima();
        let with_root = |run: &Run| {
            let root = ranks.argmin(run.range().start..run.range().start + run.period());
            [run.start, run.end, run.period, root.map_or(run.start, |root| root as u32)]
        };
        let run_bits = usize::BITS - runs.len().leading_zeros();
        let entry = |run: u32| u64::from(runs[run as usize].period) << run_bits | u64::from(run);
        Ok(Self {
            runs: runs.iter().map(with_root).collect(),
            list_starts: NearbyInts::new(&list_ends),
            lists: PackedInts::new(
                order.last().map_or(0, |&run| entry(run)),
                lists.into_iter().map(entry),
            ),
            run_bits,
        })
    }

    /// The run that contains `fragment` and has its shortest period, if the fragment is periodic:
    /// at least twice as long as that period. A range that is no fragment has none.
    #[inline]
    pub fn run_of(&self, fragment: Range<usize>) -> Option<Run> {
        let [start, end, period, _] = self.runs[self.find(&fragment)?];
        Some(Run { start, end, period })
    }

    /// The `(L, r, a, b)` form of `fragment`, if it is periodic.
    #[inline]
    pub fn form(&self, fragment: Range<usize>) -> Option<PeriodicForm> {
        let run = self.find(&fragment)?;
        let [_, _, period, root_start] = self.runs[run].map(|value| value as usize);
        let head = period - 1 - (fragment.start + period - 1 - root_start) % period;
        Some(PeriodicForm { run, root_start, period, head, after_head: fragment.len() - head })
    }

    /// Starts loading the list that a query on a fragment from `start` searches.
    #[inline]
    pub fn prefetch(&self, start: usize) {
        // No branch depends on these reads, so the processor need not wait for them.
        for start in [start, start.saturating_add(1)] {
            let start = start.min(self.list_starts.len() - 1);
            self.lists.prefetch(self.list_starts.get(start) as usize);
        }
    }

    /// Only the longest period that fits twice can be the fragment's.
    #[inline]
    fn find(&self, fragment: &Range<usize>) -> Option<usize> {
        if fragment.is_empty() || fragment.end >= self.list_starts.len() {
            return None;
        }
        let mut low = self.list_starts.get(fragment.start) as usize;
        let mut high = self.list_starts.get(fragment.start + 1) as usize;
        self.lists.prefetch(low);
        self.lists.prefetch(high);
        let mut found = None;
        while low < high {
            let middle = low.midpoint(high);
            let entry = self.lists.get(middle);
            let fits = 2 * (entry >> self.run_bits) <= fragment.len() as u64;
            (low, high, found) =
                select_unpredictable(fits, (middle + 1, high, Some(entry)), (low, middle, found));
        }
        let run = (found? & ((1 << self.run_bits) - 1)) as usize;
        (fragment.end <= self.runs[run][1] as usize).then_some(run)
    }
}
