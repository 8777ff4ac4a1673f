use std::ops::Range;

use rayon::slice::ParallelSliceMut;

use crate::SuffixIndex;

/// So many letters are compared directly before the index is asked.
const DIRECT: usize = 24;

/// A maximal repetition: a fragment at least twice as long as its shortest period, which cannot be
/// extended either way with that period. Runs order by start, then end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Run {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) period: u32,
}

impl Run {
    /// Where the run lies.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Its shortest period.
    #[inline]
    pub fn period(&self) -> usize {
        self.period as usize
    }
}

/// All runs of `text`, sorted. There are fewer than n, and they take O(n log n) time.
///
/// Under the suffix order or its opposite, each run has a Lyndon root that reaches exactly to the
/// next smaller suffix (Bannai et al., *The "Runs" Theorem*). So each position has two candidates.
///
/// # Panics
///
/// If `index` belongs to a text of another length.
pub fn runs<L: Eq + Sync>(text: &[L], index: &SuffixIndex) -> Vec<Run> {
    assert_eq!(text.len(), index.len(), "the index belongs to another text");
    let finder = Finder { text, index };
    let (mut runs, others) = rayon::join(|| finder.runs(0), || finder.runs(u32::MAX));
    runs.extend(others);
    runs.par_sort_unstable();
    runs
}

struct Finder<'a, L> {
    text: &'a [L],
    index: &'a SuffixIndex,
}

impl<L: Eq> Finder<'_, L> {
    /// The runs found when ranks are compared after an exclusive or with `flip`.
    fn runs(&self, flip: u32) -> Vec<Run> {
        let mut runs = Vec::new();
        let mut waiting: Vec<(u32, u32)> = Vec::new();
        for (next, &rank) in (0..).zip(self.index.ranks()) {
            while let Some((root, _)) = waiting.pop_if(|(_, other)| *other > rank ^ flip) {
                runs.extend(self.run_at(root as usize, (next - root) as usize));
            }
            waiting.push((next, rank ^ flip));
        }
        runs
    }

    /// The run whose leftmost Lyndon root is `root..root + period`, if there is one.
    #[inline]
    fn run_at(&self, root: usize, period: usize) -> Option<Run> {
        let after = self.extension(root, root + period);
        let reaches_back =
            |len: usize| len <= root && self.extension(root - len, root - len + period) >= len;
        let mut before = period.saturating_sub(after);
        if !reaches_back(before) || reaches_back(period) {
            return None;
        }
        let mut too_far = period;
        while too_far - before > 1 {
            let middle = before.midpoint(too_far);
            *(if reaches_back(middle) { &mut before } else { &mut too_far }) = middle;
        }
        let (start, end) = (root - before, root + period + after);
        Some(Run { start: start as u32, end: end as u32, period: period as u32 })
    }

    #[inline]
    fn extension(&self, first: usize, second: usize) -> usize {
        let mut pairs = self.text[first..].iter().zip(&self.text[second..]).take(DIRECT);
        let mismatch = pairs.position(|(one, other)| one != other);
        mismatch.unwrap_or_else(|| self.index.common_extension(first, second))
    }
}
