use std::ops::Range;

use geom::{ColoredCounter, ColoredSweep, Quadrant};
use rayon::slice::ParallelSliceMut;

use crate::{
    Dictionary, Error,
    batch::{BATCH, batches},
    memory,
    text::{Direction, assert_window},
};

/// The occurrences `(start, end)` inside a window lie right of its start and below its end.
const INSIDE: Quadrant = Quadrant::LowerRight;

/// The paper's `CountDistinct_S` (Lemma 3.6): the distinct patterns that have a *chosen* occurrence
/// inside a window. Each occurrence is a point with its pattern's color, and a window is one
/// quadrant.
///
/// Space O(n + s) for s occurrences; query O(log s).
#[derive(Clone, Debug)]
pub struct ChosenOccurrences {
    text_len: usize,
    points: ColoredCounter,
}

store::stored!(pub ChosenOccurrences { text_len, points });

impl ChosenOccurrences {
    /// Indexes `occurrences`, each a fragment that equals a pattern, in O(s log(s + d)) time.
    ///
    /// # Errors
    ///
    /// If one is no pattern, or the build would pass the memory budget.
    pub fn new(
        dictionary: &Dictionary,
        occurrences: impl IntoIterator<Item = Range<usize>>,
    ) -> Result<Self, Error> {
        let dictionary = dictionary.listed()?;
        let (text, tree) = (dictionary.text(), dictionary.tree(Direction::Forward)?);
        let placed = |occurrence: Range<usize>| {
            text.check_fragment(occurrence.clone())?;
            let Some(node) = tree.find(occurrence.clone()) else {
                return Err(Error::NotAPattern(occurrence));
            };
            Ok([occurrence.start, occurrence.end, node].map(|value| value as u32))
        };
        let (what, footprint) =
            ("the chosen occurrences", |count| memory::chosen_occurrences(&dictionary, count));
        let mut chosen = text.gather(what, footprint, occurrences.into_iter().map(placed))?;
        chosen.par_sort_unstable_by_key(|&[start, _, _]| !start);
        let mut sweep = Sweep::new(&dictionary, chosen.len() as u64, what)?;
        chosen.into_iter().for_each(|[start, end, node]| sweep.push(start, end, node as usize));
        sweep.finish()
    }

    /// Indexes every occurrence of a listed dictionary, for the structure called `what`.
    pub(crate) fn all(dictionary: &Dictionary, what: &'static str) -> Result<Self, Error> {
        const STAGES: usize = 3;
        const STAGE: usize = 3;
        let mut sweep = Sweep::new(dictionary, dictionary.occurrence_count()?, what)?;
        let tree = dictionary.tree(Direction::Forward)?;
        let (nodes, longest_at) = (tree.nodes(), tree.suffix_parents());
        for (start, &longest) in longest_at.iter().enumerate().rev() {
            // The longest patterns are the rare ones: fetch them in stages, the sooner the higher.
            for climbs in 0..STAGES {
                let coming = longest_at[start.saturating_sub((STAGES - climbs) * STAGE)] as usize;
                let node = (0..climbs).fold(coming, |node, _| nodes.parent(node));
                nodes.prefetch(node);
                sweep.points.prefetch(node as u32);
            }
            let mut node = longest as usize;
            while node != 0 {
                sweep.push(start as u32, start as u32 + nodes.weight(node), node);
                node = nodes.parent(node);
            }
        }
        sweep.finish()
    }

    /// The length of the text.
    pub fn text_len(&self) -> usize {
        self.text_len
    }

    /// The distinct patterns with a chosen occurrence inside `window`.
    ///
    /// # Panics
    ///
    /// If the window is reversed or ends past the text.
    #[inline]
    pub fn count_distinct(&self, window: Range<usize>) -> u64 {
        self.points.count(self.corner(&window))
    }

    /// Answers many windows on this thread, with their cache misses overlapped.
    ///
    /// # Panics
    ///
    /// If the slices differ in length, or a window is reversed or ends past the text.
    pub fn count_distinct_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
        let mut corners = [(0, 0); BATCH];
        for (windows, answers) in batches(windows, answers) {
            corners
                .iter_mut()
                .zip(windows)
                .for_each(|(corner, window)| *corner = self.corner(window));
            self.points.count_into(&corners[..windows.len()], answers);
        }
    }

    #[inline]
    fn corner(&self, window: &Range<usize>) -> (u32, u32) {
        assert_window(window, self.text_len);
        (window.start as u32, window.end as u32)
    }
}

/// Takes occurrences by falling start.
struct Sweep<'a> {
    points: ColoredSweep,
    colors: Option<&'a [u32]>,
    text_len: usize,
}

impl<'a> Sweep<'a> {
    fn new(dictionary: &'a Dictionary, count: u64, what: &'static str) -> Result<Self, Error> {
        let text = dictionary.text();
        text.check_footprint(what, memory::chosen_occurrences(dictionary, count))?;
        if count > geom::MAX_POINTS as u64 {
            return Err(Error::too_large(geom::Error::TooManyPoints));
        }
        text.stage("indexing occurrences");
        let colors = dictionary.list().colors.as_deref();
        Ok(Self { points: ColoredSweep::new(INSIDE, count as usize), colors, text_len: text.len() })
    }

    #[inline]
    fn push(&mut self, start: u32, end: u32, node: usize) {
        self.points.push((start, end), self.colors.map_or(node as u32, |colors| colors[node - 1]));
    }

    fn finish(self) -> Result<ChosenOccurrences, Error> {
        let points = self.points.finish().map_err(Error::too_large)?;
        Ok(ChosenOccurrences { text_len: self.text_len, points })
    }
}
