mod basic_lengths;
mod recurrences;
mod sliding;
mod tables;

use std::ops::Range;

use geom::{DynamicRangeCounter, RangeCounter};
use store::Stored;

use self::tables::BasicTables;
use crate::{
    CountDistinct, Dictionary, Error, Estimate, Method, Text,
    batch::batches,
    memory,
    queries::{Grid, ThreeFragmentsOn},
    text::assert_window,
};

/// The paper's 2-approximation of CountDistinct (Theorem 4.10).
///
/// It stores the exact count of every *basic* fragment, whose length is `floor((10/9)^p)`. The
/// estimate for a window adds the counts of its longest basic prefix and suffix, and the patterns
/// in neither ([`ThreeFragments`](crate::ThreeFragments)). A window that is itself basic gets its exact count.
///
/// Space O(n log n + d); build O(n log² n + d log d); query O(log n).
///
/// ```
/// use idm_core::{Approx, CountDistinct, Dictionary, Text};
///
/// let approx = Approx::build(&Dictionary::kmers(&Text::new(b"adaaaabaabbaac")?, 2)?)?;
/// let estimate = approx.estimate(0..14);
/// assert_eq!((estimate.lower(), estimate.value()), (6, 12)); // the true count is 7
/// # Ok::<(), idm_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Approx {
    inner: ApproxOn<RangeCounter>,
}

store::stored!(Approx { inner });

/// [`Approx`] with its points in dynamic range counters, so that it can be
/// [`refreshed`](Self::refreshed) rather than rebuilt, as Theorem 7.1 of the paper needs.
///
/// Queries take O(log² n).
#[derive(Clone, Debug)]
pub struct DynamicApprox {
    inner: ApproxOn<DynamicRangeCounter>,
    text: Text,
}

/// [`Approx`] on either kind of grid.
#[derive(Clone, Debug)]
struct ApproxOn<G> {
    text_len: usize,
    tables: BasicTables,
    middle: ThreeFragmentsOn<G>,
}

store::stored!(ApproxOn<RangeCounter> { text_len, tables, middle });

impl<G: Grid> ApproxOn<G> {
    fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let (text, title) = (dictionary.text(), Method::Approx.title());
        text.check_footprint(title, BasicTables::least_footprint(text))?;
        let dictionary = dictionary.listed_without_colors(title)?;
        text.check_footprint(
            title,
            memory::three_fragments(&dictionary) + BasicTables::footprint(&dictionary)?,
        )?;
        let middle = ThreeFragmentsOn::new(&dictionary)?;
        Ok(Self { text_len: text.len(), tables: BasicTables::new(&dictionary)?, middle })
    }

    #[inline]
    fn estimate(&self, window: Range<usize>) -> Estimate {
        assert_window(&window, self.text_len);
        let Some((table, basic)) = self.tables.longest_within(window.len()) else {
            return Estimate::exact(0);
        };
        let (prefix, side) = (table.get(window.start), window.len() - basic);
        if side == 0 {
            return Estimate::exact(prefix);
        }
        Estimate::from_parts([
            prefix,
            table.get(window.start + side),
            self.middle.count(window, side),
        ])
    }

    fn estimate_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
        for (windows, answers) in batches(windows, answers) {
            for window in windows {
                if let Some((table, basic)) = self.tables.longest_within(window.len()) {
                    table.prefetch(window.start);
                    table.prefetch(window.end - basic);
                }
            }
            for (window, answer) in windows.iter().zip(answers) {
                *answer = self.estimate(window.clone()).value();
            }
        }
    }

    fn parts(&self, window: Range<usize>) -> Option<[Range<usize>; 2]> {
        assert_window(&window, self.text_len);
        let (_, basic) = self.tables.longest_within(window.len())?;
        (basic < window.len())
            .then(|| [window.start..window.start + basic, window.end - basic..window.end])
    }
}

/// The queries of both kinds of approximation.
macro_rules! approx_queries {
    () => {
        fn text_len(&self) -> usize {
            self.inner.text_len
        }

        fn count_distinct(&self, window: Range<usize>) -> u64 {
            self.inner.estimate(window).value()
        }

        fn count_distinct_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
            self.inner.estimate_into(windows, answers);
        }

        fn estimate(&self, window: Range<usize>) -> Estimate {
            self.inner.estimate(window)
        }

        fn estimated_parts(&self, window: Range<usize>) -> Option<[Range<usize>; 2]> {
            self.inner.parts(window)
        }
    };
}

impl CountDistinct for Approx {
    fn build(dictionary: &Dictionary) -> Result<Self, Error> {
        Ok(Self { inner: ApproxOn::new(dictionary)? })
    }

    fn bytes(&self) -> usize {
        Stored::array_bytes(self)
    }

    approx_queries!();
}

impl CountDistinct for DynamicApprox {
    fn build(dictionary: &Dictionary) -> Result<Self, Error> {
        Ok(Self { inner: ApproxOn::new(dictionary)?, text: dictionary.text().clone() })
    }

    fn bytes(&self) -> usize {
        self.inner.tables.array_bytes() + self.inner.middle.bytes()
    }

    approx_queries!();
}

impl DynamicApprox {
    /// The structure for the dictionary without `deleted`, and then with `inserted`.
    ///
    /// The tables and Count's prefix sums are adjusted by these k patterns alone, and only their
    /// points move: O((n + k) log² n) amortised time, whatever d is.
    ///
    /// # Errors
    ///
    /// If a deleted pattern is absent or an inserted one present, if either dictionary has colors
    /// or another text, or if the old and the new structure together would pass the memory budget.
    pub fn refreshed(&self, inserted: &Dictionary, deleted: &Dictionary) -> Result<Self, Error> {
        let listed = |change: &Dictionary| {
            if !self.text.is_same(change.text()) {
                return Err(Error::ForeignDictionary);
            }
            change.listed_without_colors(Method::Approx.title())
        };
        let changes = [&listed(inserted)?, &listed(deleted)?];
        let ApproxOn { text_len, tables, middle } = &self.inner;
        let footprint = memory::three_fragments(changes[0]) + tables.refresh_footprint(changes)?;
        self.text.check_footprint("refreshing the method approx", footprint)?;
        let middle = middle.refreshed(changes)?;
        let inner = ApproxOn { text_len: *text_len, tables: tables.refreshed(changes)?, middle };
        Ok(Self { inner, text: self.text.clone() })
    }
}
