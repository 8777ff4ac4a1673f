mod budget;
mod climb;
mod sweep;

use std::ops::Range;

use geom::{WeightedSums, WeightedSumsBuilder};
use store::Stored;

pub(crate) use self::budget::{check_memory, footprint};
use self::sweep::Sweep;
pub(crate) use self::sweep::{linked_lengths, patterns_up_to};
use crate::{
    CountDistinct, Dictionary, Error, Method, OccurrenceCounter,
    batch::{BATCH, batches},
    dictionary::Patterns,
    internal::SuffixRepeats,
    text::{Direction, assert_window},
};

/// Exact CountDistinct for any dictionary, however often its patterns occur.
///
/// A *link* `(s', s, w)` says that `w` patterns occur at `s'` and at `s` and nowhere between; there
/// are O(n log n) whatever the dictionary. Let `x..r` be the longest suffix of the window `l..r`
/// that also occurs earlier inside it. Every occurrence from `x` on repeats an earlier one. Before
/// `x`, every pattern that is linked back into the window fits in it. So the answer is
///
/// ```text
/// Count(l..r) - Count(x..r) - (the sum of w over the links with l <= s' and s < x)
/// ```
///
/// That polylogarithmic queries need only near-linear space was shown by Chen, Dai, Mang, Shi and
/// Xu in *Nearly Optimal Internal Dictionary Matching*; this construction is a different one.
///
/// Space O(n log n + d); build O(n log² n + d log d); query O(log n).
#[derive(Clone, Debug)]
pub struct Links {
    counter: OccurrenceCounter,
    repeats: SuffixRepeats,
    /// The points `(s + 1, s', w)`.
    links: WeightedSums,
}

store::stored!(Links { counter, repeats, links });

impl CountDistinct for Links {
    fn build(dictionary: &Dictionary) -> Result<Self, Error> {
        if dictionary.has_exceptions() {
            return Self::build(&dictionary.listed_without_colors(Method::Links.title())?);
        }
        check_memory(dictionary)?;
        let text = dictionary.text();
        let links = || {
            let sweep = Sweep::new(dictionary)?;
            text.stage("sweeping for links");
            Ok::<_, Error>(sweep.links())
        };
        let indexed = |links: Result<WeightedSumsBuilder, Error>| {
            let links = links?;
            text.stage("indexing links");
            links.finish().map_err(Error::too_large)
        };
        let (repeats, counter) =
            (|| SuffixRepeats::of(text), || OccurrenceCounter::new(dictionary));
        let (links, (repeats, counter)) = if let Patterns::Listed(_) = dictionary.kind() {
            // Both need this index, so it is built before either, and the text keeps it.
            let others = || {
                text.suffix_index(Direction::Backward)?;
                Ok::<_, Error>(rayon::join(repeats, counter))
            };
            let (links, others) = rayon::join(|| indexed(links()), others);
            (links, others?)
        } else {
            // Indexing the links is the peak, so it waits until the sweeps are freed.
            let (links, repeats) = rayon::join(links, repeats);
            let (links, counter) = rayon::join(|| indexed(links), counter);
            (links, (repeats, counter))
        };
        Ok(Self { links: links?, repeats: repeats?.clone(), counter: counter? })
    }

    fn text_len(&self) -> usize {
        self.counter.text_len()
    }

    fn bytes(&self) -> usize {
        Stored::array_bytes(self)
    }

    fn count_distinct(&self, window: Range<usize>) -> u64 {
        assert_window(&window, self.text_len());
        let repeat = window.end - self.repeats.longest(&window)..window.end;
        let linked = self.links.sum((repeat.start as u32, window.start as u32));
        self.counter.count(window) - self.counter.count(repeat) - linked
    }

    fn count_distinct_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
        let (mut repeats, mut corners) = ([const { 0..0 }; BATCH], [(0, 0); BATCH]);
        let (mut repeated, mut linked) = ([0; BATCH], [0; BATCH]);
        for (windows, answers) in batches(windows, answers) {
            let len = windows.len();
            self.counter.count_into(windows, answers);
            for (slot, (window, longest)) in
                windows.iter().zip(self.repeats.longest_each(windows)).enumerate()
            {
                repeats[slot] = window.end - longest..window.end;
                corners[slot] = (repeats[slot].start as u32, window.start as u32);
            }
            self.counter.count_into(&repeats[..len], &mut repeated[..len]);
            self.links.sum_into(&corners[..len], &mut linked[..len]);
            for (slot, answer) in answers.iter_mut().enumerate() {
                *answer -= repeated[slot] + linked[slot];
            }
        }
    }
}
