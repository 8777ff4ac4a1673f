//! `idm completions`

use std::io::Write;

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::Arguments;
use crate::output::Destination;

pub(super) fn run(shell: Shell, mut output: Destination) -> Result<()> {
    // The generator panics if a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "idm", &mut script);
    output.write_all(&script)?;
    output.commit()
}
