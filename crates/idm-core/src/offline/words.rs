//! Substrings that fit a machine word: each pair of consecutive occurrences leaves a mark at the start
//! of the earlier one.

use std::ops::Range;

use rayon::prelude::*;

use super::{
    combined,
    rows::{Plan, Row, Tally, added, last_end, less_pairs},
    sums::Marks,
    tables::{CHUNK, Endings, Table},
};
use crate::{
    Direction, Error, Text, dictionary::Implicit, memory, methods::Words, queries::SubstringCounter,
};

/// So many lengths without a table are paired beforehand, and then share a sweep.
pub(super) const PAIRED_TOGETHER: usize = 4;

pub(super) fn count_distinct(
    text: &Text,
    substrings: &Implicit,
    words: &Words<'_>,
    windows: &[Range<usize>],
) -> Result<Vec<u64>, Error> {
    let lengths = substrings.lengths.up_to(text.len());
    let tables = lengths.clone().map_while(|len| Some(Tabled { len, places: words.places(len)? }));
    let tables = Vec::from_iter(tables);
    let others = Vec::from_iter(lengths.skip(tables.len()));
    let (places, together) =
        (tables.iter().map(|table| table.places).sum(), others.len().min(PAIRED_TOGETHER));
    let counter = SubstringCounter::footprint(text, substrings);
    let hashed = Words::hash_tables(text.len()) * together.min(1) as u64;
    let plan = Plan::new(text, windows.len(), |parts| {
        memory::swept_words(text.len(), places, together, parts.min(tables.len())).max(counter)
            + hashed
    })?;
    text.stage("sweeping the windows");
    let sweep = Sweep { text_len: text.len(), substrings, words };
    let pairs = plan.totals(
        windows,
        Direction::Forward,
        || Ok(()),
        |(), rows| {
            Ok(sweep.add_by_buckets(&others, rows, sweep.by_tables(&tables, plan.parts, rows)))
        },
    )?;
    Ok(less_pairs(&SubstringCounter::new(text, substrings)?, windows, pairs))
}

/// A length whose words each have a place of their own.
struct Tabled {
    len: usize,
    places: usize,
}

struct Sweep<'a> {
    text_len: usize,
    substrings: &'a Implicit,
    words: &'a Words<'a>,
}

impl Sweep<'_> {
    /// The lengths that can share a sweep without passing 2³² marks.
    fn most_lengths(&self) -> usize {
        u32::MAX as usize / self.text_len.max(1)
    }

    /// The lengths are dealt out in turn, so that each thread gets large tables and small ones.
    fn by_tables(&self, tables: &[Tabled], parts: usize, rows: &[Row]) -> Vec<u64> {
        let parts = parts.min(tables.len());
        let totals = (0..parts).into_par_iter().map(|part| {
            let own = Vec::from_iter(tables.iter().skip(part).step_by(parts));
            let sweeps = own.chunks(self.most_lengths()).map(|own| self.run_tables(own, rows));
            sweeps.reduce(|one, other| combined(one, &other, u64::wrapping_add))
        });
        added(totals.flatten_iter(), rows)
    }

    fn run_tables(&self, tables: &[&Tabled], rows: &[Row]) -> Vec<u64> {
        let lengths = Vec::from_iter(tables.iter().map(|table| table.len));
        let mut tables = Vec::from_iter(tables.iter().map(|it| Table::new(it.len, it.places)));
        let mut endings = Endings::new(self.words, lengths[lengths.len() - 1]);
        let near = tables.iter().take_while(|table| !table.is_large()).count();
        self.run(&lengths, near, rows, |ends, marks_by_length| {
            endings.read(self.words, ends);
            // The large tables are fetched first and used last.
            for (table, marks) in tables.iter().zip(&mut *marks_by_length).rev() {
                table.locate(&endings, self.substrings.both_strands, marks);
            }
            for (table, marks) in tables.iter_mut().zip(marks_by_length) {
                table.pair(&endings, marks);
            }
        })
    }

    /// Finding the pairs uses all threads by itself.
    fn add_by_buckets(&self, lengths: &[usize], rows: &[Row], mut totals: Vec<u64>) -> Vec<u64> {
        for lengths in lengths.chunks(self.most_lengths().min(PAIRED_TOGETHER)) {
            let found = lengths.iter().map(|&len| self.words.previous(len));
            let found = Vec::from_iter(found.take_while(|found| found.iter().any(|&at| at != 0)));
            let pairs = self.run(&lengths[..found.len()], 0, rows, |ends, marks_by_length| {
                for ((previous, &len), marks) in found.iter().zip(lengths).zip(marks_by_length) {
                    for (mark, end) in marks.iter_mut().zip(ends.clone()) {
                        *mark = end.checked_sub(len).map_or(0, |start| previous[start]);
                    }
                }
            });
            totals = combined(totals, &pairs, u64::wrapping_add);
            if found.len() < lengths.len() {
                break;
            }
        }
        totals
    }

    /// `pair` gives the marks of some ends for each of the `lengths`. Those of the first few, which are
    /// `near`, lie in the cache.
    fn run(
        &self,
        lengths: &[usize],
        near: usize,
        rows: &[Row],
        mut pair: impl FnMut(Range<usize>, &mut [[u32; CHUNK]]),
    ) -> Vec<u64> {
        // A start gets at most one mark for each length, and a word has at most 64 letters.
        let mut tally = Tally::<Marks<u8>>::new(self.text_len, rows);
        let mut marks_by_length = vec![[0; CHUNK]; lengths.len()];
        for first_end in (1..=last_end(rows)).step_by(CHUNK) {
            let ends = CHUNK.min(last_end(rows) + 1 - first_end);
            pair(first_end..first_end + ends, &mut marks_by_length);
            for (&len, marks) in lengths.iter().zip(&mut marks_by_length) {
                let too_early = len.saturating_sub(first_end).min(ends);
                let first = (first_end + too_early).saturating_sub(len);
                self.substrings.clear_dropped(first, len, &mut marks[too_early..ends]);
            }
            for marks in &marks_by_length[near..] {
                marks.iter().for_each(|&mark| tally.sums.prefetch_place(mark));
            }
            for offset in 0..ends {
                tally.reach((first_end + offset) as u32);
                marks_by_length.iter().for_each(|marks| tally.sums.insert(marks[offset]));
            }
        }
        tally.finish()
    }
}
