//! Whole programs, from start to exit.
//!
//! A process's peak memory starts from that of its parent. So a program is started by a
//! [`Watch`], which is small whatever the case holds.

use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::settings::Settings;
use super::{machine, timing};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Usage {
    pub(super) seconds: f64,
    /// The most bytes that were resident.
    pub(super) peak: usize,
}

/// The command under test.
pub(super) fn idm(settings: &Settings, verb: &str, input: &Path, threads: usize) -> Command {
    let mut command = Command::new(&settings.idm);
    command.arg(verb).arg(input).args(["--quiet", "--threads", &threads.to_string()]);
    command
}

/// A rival that is a hidden verb of this program.
pub(super) fn rival(verb: &str, input: &Path) -> Result<Command> {
    let mut command = Command::new(env::current_exe()?);
    command.arg(verb).arg(input);
    Ok(command)
}

/// Runs a program with its standard output in a file.
pub(super) fn run(command: &Command, output: &Path) -> Result<Usage> {
    run_fed(command, output, |_| Ok(()))
}

/// The same, while `feed` writes to its standard input.
pub(super) fn run_fed(
    command: &Command,
    output: &Path,
    feed: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Usage> {
    let mut watch = Command::new(env::current_exe()?);
    watch.arg("watch").arg(output).arg("--").arg(command.get_program()).args(command.get_args());
    let mut watch =
        watch.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let fed = watch.stdin.take().map(|mut input| feed(&mut input));
    let ended = watch.wait_with_output()?;
    ensure!(ended.status.success(), "{}", String::from_utf8_lossy(&ended.stderr).trim());
    fed.transpose().context("the program left some of its input unread")?;
    Ok(serde_json::from_slice(&ended.stdout)?)
}

#[derive(clap::Args)]
pub(crate) struct Watch {
    /// The file for the program's standard output
    output: PathBuf,
    /// The program and its arguments
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

impl Watch {
    pub(crate) fn run(&self) -> Result<()> {
        let name = Path::new(&self.command[0]).file_name().unwrap_or_default().display();
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).stdout(File::create(&self.output)?);
        // The command reads and prints beside the threads that count, and a rival does not.
        if self.command.windows(2).any(|option| option == ["--threads", "1"]) {
            machine::keep_to_one_core()?;
        }
        let (status, seconds) = timing::timed(|| command.status());
        let status = status.with_context(|| format!("cannot start {name}"))?;
        ensure!(status.success(), "{name} ended with {status}");
        let usage = Usage { seconds, peak: machine::children_peak()? };
        Ok(serde_json::to_writer(io::stdout(), &usage)?)
    }
}
