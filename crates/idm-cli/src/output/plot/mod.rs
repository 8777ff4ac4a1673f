//! `--plot`: the values along each record, as an SVG file of bounded size.

mod draw;
mod profile;

use std::collections::BTreeMap;
use std::io::Write;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;

use self::profile::Profile;
use super::Destination;
use crate::console::Console;
use crate::corpus::Corpus;

/// More than the chromosomes of nearly any genome, and far fewer than the reads of a FASTQ file.
const MOST_PANELS: usize = 100;

/// Takes in windows in any order, in constant memory.
pub(crate) struct Plot<'a> {
    destination: Destination,
    corpus: &'a Corpus,
    /// What the values are.
    quantity: &'static str,
    profiles: BTreeMap<usize, Profile>,
    is_incomplete: bool,
}

impl<'a> Plot<'a> {
    pub(crate) fn open(path: &Path, corpus: &'a Corpus, quantity: &'static str) -> Result<Self> {
        let destination = Destination::open(Some(path))?;
        Ok(Self { destination, corpus, quantity, profiles: BTreeMap::new(), is_incomplete: false })
    }

    pub(crate) fn add(&mut self, windows: &[Range<usize>], values: &[u64]) {
        for (window, &value) in windows.iter().zip(values) {
            let window = self.corpus.records.locate(window);
            if self.profiles.len() < MOST_PANELS || self.profiles.contains_key(&window.record) {
                self.profiles
                    .entry(window.record)
                    .or_default()
                    .add(window.start..window.end, value);
            } else {
                self.is_incomplete = true;
            }
        }
    }

    pub(crate) fn commit(mut self, console: &Console) -> Result<()> {
        let remark = if self.is_incomplete {
            let remark = format!("only the first {MOST_PANELS} records with windows are drawn");
            console.warn(format!("--plot: {remark}"));
            Some(remark)
        } else {
            self.profiles.is_empty().then(|| "there are no windows to draw".to_owned())
        };
        let name_of = |(&record, profile)| (self.corpus.records.name(record), profile);
        let figure = draw::Figure {
            panels: self.profiles.iter().map(name_of).collect(),
            unit: self.corpus.spelling.unit_name(),
            quantity: self.quantity,
            remark,
        };
        self.destination.write_all(figure.to_svg()?.as_bytes())?;
        self.destination.commit()
    }
}
