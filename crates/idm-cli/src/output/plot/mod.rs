//! `--plot`: the values along each record, as an SVG file of bounded size.

mod draw;
mod profile;
mod series;

use std::collections::BTreeMap;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::Result;
use idm_scan::Window;

use self::draw::{Figure, INKS, Panel};
use self::profile::Profile;
pub(crate) use self::series::{Scale, Series};
use super::Destination;
use crate::console::Console;

/// More than the chromosomes of nearly any genome, and far fewer than the reads of a FASTQ file.
const MOST_PANELS: usize = 100;

const MOST_SERIES: usize = 96;

/// Takes in windows in any order, in constant memory.
pub(crate) struct Plot {
    destination: Destination,
    series: Vec<Series>,
    /// For each panel of a record, its series.
    layout: Vec<Vec<usize>>,
    unit: &'static str,
    /// A shorter window would draw a dip that is not in the text.
    full_length: usize,
    tracks: BTreeMap<usize, Track>,
    lacks_records: bool,
    lacks_series: bool,
    lacks_short_windows: bool,
}

/// The values along one record.
struct Track {
    name: String,
    profiles: Vec<Profile>,
    /// Short windows are drawn only for want of a full one.
    has_full_window: bool,
}

impl Plot {
    pub(crate) fn open(
        path: &Path,
        all: &[Series],
        unit: &'static str,
        window: Option<NonZeroUsize>,
    ) -> Result<Self> {
        let series = all[..all.len().min(MOST_SERIES)].to_vec();
        let mut layout: Vec<Vec<usize>> = Vec::new();
        for (column, one) in series.iter().enumerate() {
            let has_room = |panel: &&mut Vec<usize>| {
                panel.len() < INKS.len() && series[panel[0]].scale == one.scale
            };
            match layout.iter_mut().find(has_room) {
                Some(panel) => panel.push(column),
                None => layout.push(vec![column]),
            }
        }
        Ok(Self {
            destination: Destination::open(Some(path))?,
            lacks_series: series.len() < all.len(),
            series,
            layout,
            unit,
            full_length: window.map_or(0, NonZeroUsize::get),
            tracks: BTreeMap::new(),
            lacks_records: false,
            lacks_short_windows: false,
        })
    }

    /// `value_of` gives the window's value in each column.
    pub(crate) fn add(&mut self, name: &str, window: Window, value_of: impl Fn(usize) -> f64) {
        if self.tracks.len() >= self.most_records() && !self.tracks.contains_key(&window.record()) {
            self.lacks_records = true;
            return;
        }
        let (range, columns) = (window.range(), self.series.len());
        let is_full = range.len() >= self.full_length;
        let fresh = || Track {
            name: name.to_owned(),
            profiles: vec![Profile::default(); columns],
            has_full_window: is_full,
        };
        let track = self.tracks.entry(window.record()).or_insert_with(fresh);
        if is_full != track.has_full_window {
            self.lacks_short_windows = true;
            if !is_full {
                return;
            }
            *track = fresh();
        }
        for (column, profile) in track.profiles.iter_mut().enumerate() {
            profile.add(range.start as u64..range.end as u64, value_of(column));
        }
    }

    pub(crate) fn commit(mut self, console: &Console) -> Result<()> {
        let limits = [
            self.lacks_records.then(|| {
                format!("only the first {} records with windows are drawn", self.most_records())
            }),
            self.lacks_series.then(|| format!("only the first {MOST_SERIES} columns are drawn")),
        ];
        let mut remarks: Vec<_> = limits.into_iter().flatten().collect();
        remarks.iter().for_each(|remark| console.warn(format_args!("--plot: {remark}")));
        remarks
            .extend(self.lacks_short_windows.then(|| "windows cut short are left out".to_owned()));
        remarks.extend(self.tracks.is_empty().then(|| "there are no windows to draw".to_owned()));
        let mut panels = Vec::new();
        for Track { name, profiles, .. } in self.tracks.values() {
            let lines = |columns: &Vec<usize>| {
                columns.iter().map(|&at| (&self.series[at], &profiles[at])).collect()
            };
            panels.extend(self.layout.iter().map(|columns| Panel { name, lines: lines(columns) }));
        }
        let svg = Figure { panels, unit: self.unit, remarks }.to_svg()?;
        self.destination.write_all(svg.as_bytes())?;
        self.destination.commit()
    }

    fn most_records(&self) -> usize {
        MOST_PANELS / self.layout.len().max(1)
    }
}
