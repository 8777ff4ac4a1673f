use std::ops::Range;

use rayon::prelude::*;
use store::{Array, Stored};

use crate::{
    CountDistinct, Dictionary, Error, Extender, Index, Method, memory, planner, text::assert_window,
};

/// The paper's exact trade-off for large dictionaries (Theorem 5.1).
///
/// It stores CountDistinct of every *canonical* fragment, whose ends are multiples of m. A query
/// starts from the longest canonical fragment in the window, or from an empty one, and extends it
/// letter by letter with an [`Extender`]. A temporary exact index fills the table.
///
/// Space O(n²/m² + n + d); query O(m log n), and O(m log² n) at worst.
#[derive(Clone, Debug)]
pub struct Canonical {
    tradeoff: usize,
    /// The fragment `i * m..j * m`, for `i < j`, is entry `j (j - 1) / 2 + i`.
    table: Array<u32>,
    extender: Extender,
}

store::stored!(Canonical { tradeoff, table, extender });

impl Canonical {
    /// Builds the structure for a given m.
    ///
    /// # Errors
    ///
    /// If m is zero, the dictionary has colors, or the build would pass the memory budget.
    pub fn with_tradeoff(dictionary: &Dictionary, m: usize) -> Result<Self, Error> {
        let (text, title) = (dictionary.text(), Method::Canonical.title());
        let last = text.len().checked_div(m).ok_or(Error::ZeroTradeoff)?;
        let entries = last as u64 * (last as u64 + 1) / 2;
        let table_footprint = memory::canonical_table(entries);
        text.check_footprint(title, table_footprint)?;
        let listed = dictionary.listed_without_colors(title)?;
        let temporary = planner::exact_footprint(dictionary, table_footprint)?;
        text.check_footprint(title, table_footprint + memory::extender(&listed).max(temporary))?;

        let exact = Index::new(dictionary)?;
        text.stage("filling the table of canonical fragments");
        let mut table: Vec<u32> = store::zeroed_vec(entries as usize);
        let mut unfilled = &mut table[..];
        let rows: Vec<&mut [u32]> =
            (1..=last).filter_map(|len| unfilled.split_off_mut(..len)).collect();
        rows.into_par_iter().for_each(|row| {
            let windows: Vec<Range<usize>> =
                (0..row.len()).map(|first| first * m..row.len() * m).collect();
            let mut counts = vec![0; row.len()];
            exact.count_distinct_into(&windows, &mut counts);
            row.iter_mut().zip(counts).for_each(|(entry, count)| *entry = count as u32);
        });
        drop(exact);
        Ok(Self { tradeoff: m, table: table.into(), extender: Extender::new(&listed)? })
    }

    /// The parameter m.
    pub fn tradeoff(&self) -> usize {
        self.tradeoff
    }
}

impl CountDistinct for Canonical {
    /// Takes the m at which the table has about four entries a letter.
    fn build(dictionary: &Dictionary) -> Result<Self, Error> {
        Self::with_tradeoff(dictionary, (dictionary.text().len() / 8).isqrt().max(1))
    }

    fn text_len(&self) -> usize {
        self.extender.text_len()
    }

    fn bytes(&self) -> usize {
        Stored::array_bytes(self)
    }

    fn count_distinct(&self, window: Range<usize>) -> u64 {
        assert_window(&window, self.text_len());
        let m = self.tradeoff;
        let (first, last) = (window.start.div_ceil(m), window.end / m);
        let mut cursor = if first < last {
            self.extender
                .resume(first * m..last * m, self.table[last * (last - 1) / 2 + first].into())
        } else {
            self.extender.cursor(window.end)
        };
        while cursor.window().start > window.start && cursor.extend_left() {}
        while cursor.window().end < window.end && cursor.extend_right() {}
        cursor.count_distinct()
    }
}
