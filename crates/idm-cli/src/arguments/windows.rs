//! WINDOWS: which parts of the text are asked about.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use idm::Windows;

use super::values;

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Windows (the default is each whole record)")]
pub(crate) struct WindowArguments {
    /// A file with a window in each row: BED, GFF, GTF, VCF, an interval list or a table
    #[arg(long, value_name = "FILE", conflicts_with = "region")]
    pub(crate) regions: Option<PathBuf>,

    /// Answer a row of the minus strand on its reverse complement
    #[arg(long, requires = "regions", conflicts_with = "region")]
    stranded: bool,

    /// One window, such as chr1:5-12: 1-based, inclusive; may be repeated
    #[arg(short, long)]
    pub(super) region: Vec<String>,

    /// Windows of this length, such as 500 or 10k, along each record or region
    #[arg(short, long, value_name = "W", value_parser = values::positive)]
    pub(crate) window: Option<NonZeroUsize>,

    /// The distance between their starts [default: W]
    #[arg(short, long, value_name = "S", value_parser = values::positive, requires = "window")]
    step: Option<NonZeroUsize>,

    /// Leave out the windows that the end of a record or region cuts short
    #[arg(long, requires = "window")]
    full_windows: bool,
}

impl WindowArguments {
    pub(crate) fn windows(&self) -> Windows {
        let regions = match &self.regions {
            Some(path) => idm::regions(path).stranded(self.stranded),
            None if self.region.is_empty() => idm::records(),
            None => idm::named_regions(&self.region),
        };
        let tiles = regions.tiled(self.window.map(NonZeroUsize::get));
        tiles.step(self.step.map(NonZeroUsize::get)).full_windows(self.full_windows)
    }

    /// For the subtitle of a plot.
    pub(crate) fn describe(&self) -> String {
        match (self.window, self.step.filter(|&step| Some(step) != self.window)) {
            (Some(length), Some(step)) => format!("windows of {length}, every {step}"),
            (Some(length), None) => format!("windows of {length}"),
            (None, _) if self.regions.is_some() || !self.region.is_empty() => "regions".to_owned(),
            (None, _) => "whole records".to_owned(),
        }
    }
}
