//! Windows at regular steps, for `idm.profile` and `idm.complexity`.

use std::num::{NonZeroU64, NonZeroUsize};

use idm_io::Event;
use idm_scan::{Complexity, Job, Question, Scanner, Stream, Tiling, Values, Window};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::dictionary::{self, Dictionary};
use crate::error::{Error, Result, check_memory};
use crate::input::Input;
use crate::kept::{Kept, Notes};
use crate::means::Means;
use crate::threads::{Stop, run};

/// So many windows are asked of a shelf between two looks at the [`Stop`].
const ROUND: usize = 1 << 16;

#[derive(FromPyObject)]
pub(crate) struct Asked {
    question: String,
    measures: Vec<String>,
    alphabet_size: Option<NonZeroU64>,
    window: Option<NonZeroUsize>,
    step: Option<NonZeroUsize>,
    full_windows: bool,
}

impl Asked {
    fn question(&self) -> Result<Question> {
        Ok(match self.question.as_str() {
            "distinct" => Question::Distinct,
            "count" => Question::Count,
            "exists" => Question::Exists,
            "count_by_pattern" => Question::CountByPattern,
            _ => {
                let measures = self.measures.iter().map(|name| name.parse());
                let complexity =
                    Complexity::new(measures.collect::<std::result::Result<Vec<_>, _>>()?);
                Question::Complexity(
                    self.alphabet_size.into_iter().fold(complexity, Complexity::with_alphabet_size),
                )
            }
        })
    }

    fn tiling(&self) -> Tiling {
        let tiles = |length| Tiling::new(length, self.step.unwrap_or(length));
        self.window.map_or(Tiling::WHOLE, tiles).full_windows_only(self.full_windows)
    }
}

#[derive(Default)]
struct Table {
    /// The records that have rows, and how many each has.
    names: Vec<String>,
    heights: Vec<i64>,
    last_record: Option<usize>,
    starts: Vec<i64>,
    ends: Vec<i64>,
    /// Row after row. One of the two stays empty.
    counts: Vec<u64>,
    measures: Vec<f64>,
    /// The patterns, if each has a column.
    titles: Vec<Vec<u8>>,
}

type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// The fields of a [`Table`]: names; heights, starts and ends; counts; measures; titles.
type Columns<'py> =
    (Vec<String>, [Array<'py, i64>; 3], Array<'py, u64>, Array<'py, f64>, Vec<Vec<u8>>);

#[pyfunction]
pub(crate) fn profile<'py>(
    py: Python<'py>,
    input: &Input,
    dictionary: Dictionary,
    asked: Asked,
    means: Means,
) -> Result<(Columns<'py>, Notes)> {
    let input = input.clone();
    let (table, notes) = run(py, move |stop| scan(input, &dictionary, &asked, &means, stop))?;
    let places = [table.heights, table.starts, table.ends].map(|column| column.into_pyarray(py));
    let (counts, measures) = (table.counts.into_pyarray(py), table.measures.into_pyarray(py));
    Ok(((table.names, places, counts, measures, table.titles), notes))
}

fn scan(
    input: Input,
    dictionary: &Dictionary,
    asked: &Asked,
    means: &Means,
    stop: &Stop,
) -> Result<(Table, Notes)> {
    let (question, budget) = (asked.question()?, means.budget());
    let (mut table, mut warnings) = (Table::default(), Vec::new());
    let mut feed = input.open(dictionary.pairs_bases(), budget)?;
    let (patterns, bases) = (dictionary.patterns(&mut feed, &mut warnings)?, feed.bases());
    let scanner = |patterns| {
        let job = means.apply(Job::new(patterns, question.clone()).with_alphabet(bases))?;
        Scanner::new(job).map_err(Error::from)
    };
    let Some(patterns) = patterns else {
        let kept = Kept::read(feed, budget, stop, &mut warnings)?;
        table.add_kept(
            &kept,
            &scanner(dictionary.fragments(&kept)?)?,
            asked.tiling(),
            budget,
            stop,
        )?;
        return Ok((table, (warnings, Vec::new())));
    };
    if question == Question::CountByPattern {
        table.titles = dictionary::names(&patterns, feed.spelling());
    }
    let scanner = scanner(patterns)?;
    let mut stream = scanner.stream(asked.tiling())?;
    feed.pour(stop, &mut warnings, |event| {
        match event {
            Event::Record(name) => stream.begin_record(name),
            Event::Bytes(letters) => stream.push(letters)?,
            Event::Wide(letters) => stream.push(letters)?,
        }
        table.add_ready(&mut stream, budget, stop)
    })?;
    stream.end();
    table.add_ready(&mut stream, budget, stop)?;
    Ok((table, (warnings, scanner.unseen())))
}

impl Table {
    fn add_ready(&mut self, stream: &mut Stream, budget: u64, stop: &Stop) -> Result<()> {
        while let Some(batch) = stream.next_batch()? {
            stop.check()?;
            self.add(batch.windows(), batch.values(), budget)?;
        }
        Ok(())
    }

    fn add_kept(
        &mut self,
        kept: &Kept,
        scanner: &Scanner,
        tiling: Tiling,
        budget: u64,
        stop: &Stop,
    ) -> Result<()> {
        let (mut shelf, catalog) = (scanner.shelf(kept.records.clone()), kept.metadata.catalog());
        let mut windows = kept.records.lengths().enumerate().flat_map(|(record, length)| {
            tiling.windows(0..length).map(move |range| Window::new(record, range))
        });
        loop {
            stop.check()?;
            let round: Vec<_> = windows.by_ref().take(ROUND).collect();
            if round.is_empty() {
                return Ok(());
            }
            let named = round.iter().map(|&window| (catalog.name(window.record()), window));
            self.add(named, &shelf.values(&round)?, budget)?;
        }
    }

    fn add<'a>(
        &mut self,
        windows: impl Iterator<Item = (&'a str, Window)>,
        values: &Values,
        budget: u64,
    ) -> Result<()> {
        for (name, window) in windows {
            if self.last_record.replace(window.record()) != Some(window.record()) {
                self.names.push(name.to_owned());
                self.heights.push(0);
            }
            self.heights[self.names.len() - 1] += 1;
            self.starts.push(window.range().start as i64);
            self.ends.push(window.range().end as i64);
        }
        match values {
            Values::Counts(counts) => self.counts.extend(counts),
            Values::Measures(measures) => self.measures.extend(measures),
        }
        let cells = 3 * self.starts.len() + self.counts.len() + self.measures.len();
        check_memory("the table", 8 * cells as u64, budget)
    }
}
