//! Measures of complexity from indexes of substrings.

use std::ops::Range;

use idm_core::{CountDistinct, Index};

use super::dictionary::dictionary_of;
use crate::direct::{OccurrenceSums, Segments};
use crate::lengths::Lengths;
use crate::measures::{Ceiling, Gauge};
use crate::piece::Piece;
use crate::{Complexity, Error, Job};

#[derive(Debug)]
pub(crate) struct Spectrum {
    complexity: Complexity,
    ceiling: Ceiling,
    /// `p_k` for each length that has an index, or at which the alphabet may be the limit.
    by_length: Vec<(usize, OccurrenceSums)>,
    counts: Counts,
}

#[derive(Debug)]
enum Counts {
    /// The sum of `d_k`, and that of `p_k` over the remaining lengths.
    Sums(Box<Index>, OccurrenceSums),
    EachLength(Vec<Index>),
}

impl Spectrum {
    pub(super) fn new(
        job: &Job,
        complexity: &Complexity,
        piece: &Piece<'_>,
        budget: u64,
    ) -> Result<Self, Error> {
        let dictionary = dictionary_of(job, None, piece, budget)?;
        let segments = Segments::new(dictionary.text().segments());
        let ceiling = complexity.ceiling(job.alphabet, job.patterns.both_strands);
        let longest = piece.longest();
        let lengths = job.patterns.lengths.within(..=longest);
        let is_apart = |&k: &usize| !complexity.needs_only_sums() || ceiling.of(k) < longest as u64;
        let apart: Vec<usize> = lengths.range().take_while(is_apart).collect();
        let counts = if complexity.needs_only_sums() {
            let rest = lengths.within(lengths.shortest + apart.len()..);
            Counts::Sums(Index::new(&dictionary)?.into(), segments.sums(rest))
        } else {
            let mut indexes: Vec<Index> = Vec::new();
            for &k in &apart {
                dictionary
                    .text()
                    .check_memory("an index for each length", bytes_of(&indexes) as u64 * 2)?;
                indexes.push(Index::new(&dictionary.with_lengths(k..=k)?)?);
            }
            Counts::EachLength(indexes)
        };
        let by_length = apart.into_iter().map(|k| (k, segments.sums(Lengths::only(k)))).collect();
        Ok(Self { complexity: complexity.clone(), ceiling, by_length, counts })
    }

    pub(super) fn bytes(&self) -> usize {
        match &self.counts {
            Counts::Sums(index, _) => index.bytes(),
            Counts::EachLength(indexes) => bytes_of(indexes),
        }
    }

    pub(super) fn measure_into(&self, windows: &[Range<usize>], values: &mut [f64]) {
        let (mut gauges, mut distinct) =
            (vec![Gauge::EMPTY; windows.len()], vec![0; windows.len()]);
        let most = |(k, sums): &(usize, OccurrenceSums), window| {
            sums.count(window).min(self.ceiling.of(*k))
        };
        match &self.counts {
            Counts::Sums(index, rest) => {
                index.count_distinct_into(windows, &mut distinct);
                for ((gauge, window), &distinct) in gauges.iter_mut().zip(windows).zip(&distinct) {
                    let apart: u64 = self.by_length.iter().map(|length| most(length, window)).sum();
                    *gauge = Gauge::of_sums(distinct, apart + rest.count(window));
                }
            }
            Counts::EachLength(indexes) => {
                for (index, length) in indexes.iter().zip(&self.by_length) {
                    index.count_distinct_into(windows, &mut distinct);
                    for ((gauge, window), &distinct) in
                        gauges.iter_mut().zip(windows).zip(&distinct)
                    {
                        gauge.add(length.0, distinct, most(length, window));
                    }
                }
            }
        }
        let measures = gauges.iter().flat_map(|gauge| gauge.read(&self.complexity));
        values.iter_mut().zip(measures).for_each(|(value, measure)| *value = measure);
    }
}

fn bytes_of(indexes: &[Index]) -> usize {
    indexes.iter().map(Index::bytes).sum()
}
