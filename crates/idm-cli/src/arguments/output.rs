//! What is written beside the rows.

use std::path::PathBuf;

use clap::Args;

use super::values;

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct TableArguments {
    /// Start with a `#` line of column titles
    #[arg(long)]
    pub(crate) header: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct PlotArguments {
    /// Also draw the values along each record
    #[arg(long = "plot", value_name = "FILE.svg", value_parser = values::svg_path)]
    pub(crate) path: Option<PathBuf>,
}
