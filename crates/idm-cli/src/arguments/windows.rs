//! WINDOWS: which parts of the text are asked about.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use idm_scan::Tiling;

use super::values;

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Windows (the default is each whole record)")]
pub(crate) struct WindowArguments {
    /// One window a row: BED, GFF, GTF, VCF, an interval list or a table
    #[arg(long, value_name = "FILE", conflicts_with = "region")]
    pub(crate) regions: Option<PathBuf>,

    /// A window such as chr1:5-12: 1-based, inclusive; may be repeated
    #[arg(short, long)]
    pub(crate) region: Vec<String>,

    /// Windows of this length along each record, or along each region
    #[arg(short, long, value_name = "W", value_parser = values::positive)]
    pub(crate) window: Option<NonZeroUsize>,

    /// The distance between their starts [default: W]
    #[arg(short, long, value_name = "S", value_parser = values::positive, requires = "window")]
    pub(crate) step: Option<NonZeroUsize>,

    /// Leave out the windows that the end of a record or region cuts short
    #[arg(long, requires = "window")]
    pub(crate) full_windows: bool,
}

impl WindowArguments {
    pub(crate) fn tiling(&self) -> Tiling {
        let tiles = |length| {
            Tiling::new(length, self.step.unwrap_or(length)).full_windows_only(self.full_windows)
        };
        self.window.map_or(Tiling::WHOLE, tiles)
    }
}
