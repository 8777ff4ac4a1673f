//! `--plot`: the values along each record, as an SVG file of bounded size.

mod axis;
mod chart;
mod detail;
mod draw;
mod layout;
mod profile;
mod series;

use std::collections::BTreeMap;
use std::io::Write;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use idm::{Budget, Charge};
use indicatif::HumanCount;

use self::chart::INKS;
use self::detail::Detail;
use self::draw::Figure;
use self::layout::Track;
use self::profile::{Bin, Profile};
pub(crate) use self::series::{Scale, Series};
use super::Destination;
use crate::console::Console;

/// The records with a panel of their own, over all sections: a mammal's chromosomes.
const MOST_PANELS: usize = 40;

const MOST_SERIES: usize = 96;

/// Takes in windows in any order, in bounded memory.
pub(crate) struct Plot {
    destination: Destination,
    subtitle: String,
    series: Vec<Series>,
    /// One for each series.
    profiles: Vec<Profile>,
    unit: &'static str,
    /// The length of a window that is not cut short.
    full_length: usize,
    tracks: BTreeMap<usize, Track>,
    most_records: usize,
    lacks_records: bool,
    lacks_series: bool,
    _memory: Charge,
}

impl Plot {
    pub(crate) fn open(
        path: &Path,
        all: &[Series],
        unit: &'static str,
        window: Option<NonZeroUsize>,
        budget: &Budget,
    ) -> Result<Self> {
        let series = all[..all.len().min(MOST_SERIES)].to_vec();
        let detail = Detail::new(series.len(), budget.total());
        let memory = budget.charge("the plot", detail.bytes()).map_err(idm::Error::from)?;
        Ok(Self {
            destination: Destination::open(Some(path))?,
            subtitle: String::new(),
            lacks_series: series.len() < all.len(),
            profiles: vec![Profile::new(detail.bins); series.len()],
            series,
            unit,
            full_length: window.map_or(0, NonZeroUsize::get),
            tracks: BTreeMap::new(),
            most_records: detail.records,
            lacks_records: false,
            _memory: memory,
        })
    }

    /// Says above the panels what was counted: the dictionary, its filter and the window.
    pub(crate) fn with_subtitle(self, subtitle: impl Into<String>) -> Self {
        Self { subtitle: subtitle.into(), ..self }
    }

    /// `value_of` gives the window's value in each column.
    pub(crate) fn add(
        &mut self,
        name: &str,
        record: usize,
        range: Range<usize>,
        value_of: impl Fn(usize) -> f64,
    ) {
        if self.tracks.len() >= self.most_records && !self.tracks.contains_key(&record) {
            self.lacks_records = true;
            return;
        }
        let extent = range.start as u64..range.end as u64;
        let fresh = || Track { name: name.to_owned(), extent: extent.clone() };
        let track = self.tracks.entry(record).or_insert_with(fresh);
        track.extent = track.extent.start.min(extent.start)..track.extent.end.max(extent.end);
        let is_full = range.len() >= self.full_length;
        for (column, profile) in self.profiles.iter_mut().enumerate() {
            profile.add(Bin::new(record, extent.clone(), is_full, value_of(column)));
        }
    }

    pub(crate) fn commit(mut self, console: &Console) -> Result<()> {
        let most_records = HumanCount(self.most_records as u64);
        let limits = [
            self.lacks_records
                .then(|| format!("only the first {most_records} records with windows are drawn")),
            self.lacks_series.then(|| format!("only the first {MOST_SERIES} columns are drawn")),
        ];
        let mut remarks: Vec<_> = limits.into_iter().flatten().collect();
        remarks.iter().for_each(|remark| console.warn(format_args!("--plot: {remark}")));
        remarks.extend(self.tracks.is_empty().then(|| "there are no windows to draw".to_owned()));
        let sections = self.sections();
        let rows = layout::rows(&self.tracks, MOST_PANELS / sections.len().max(1));
        let figure = Figure { subtitle: &self.subtitle, rows, sections, unit: self.unit, remarks };
        let svg = figure.to_svg()?;
        self.destination.write_all(svg.as_bytes())?;
        self.destination.commit()
    }

    /// The series that share an axis: those of one scale, as far as the inks go.
    fn sections(&self) -> Vec<Vec<(&Series, &Profile)>> {
        let mut sections: Vec<Vec<(&Series, &Profile)>> = Vec::new();
        for (series, profile) in self.series.iter().zip(&self.profiles) {
            let has_room = |section: &&mut Vec<(&Series, &Profile)>| {
                section.len() < INKS.len() && section[0].0.scale == series.scale
            };
            match sections.iter_mut().find(has_room) {
                Some(section) => section.push((series, profile)),
                None => sections.push(vec![(series, profile)]),
            }
        }
        sections
    }
}
