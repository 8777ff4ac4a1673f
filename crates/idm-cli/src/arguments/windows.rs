//! WINDOWS: which parts of the text are asked about.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::values;

#[derive(Debug, Args)]
#[command(next_help_heading = "Windows (one kind; the default is each whole record)")]
#[command(group = ArgGroup::new("windows"))]
pub(crate) struct WindowArguments {
    /// One window a row: 0-based, half-open
    #[arg(long, value_name = "BED", group = "windows")]
    pub(crate) regions: Option<PathBuf>,
    /// A window such as chr1:5-12: 1-based, inclusive; may be repeated
    #[arg(short, long, group = "windows")]
    pub(crate) region: Vec<String>,
    /// Windows of this length along each record
    #[arg(short, long, value_name = "W", value_parser = values::positive, group = "windows")]
    pub(crate) window: Option<NonZeroUsize>,
    /// The distance between their starts [default: W]
    #[arg(short, long, value_name = "S", value_parser = values::positive)]
    #[arg(requires = "window", conflicts_with_all = ["regions", "region"])]
    pub(crate) step: Option<NonZeroUsize>,
}
