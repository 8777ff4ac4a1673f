//! Where the workspace is, and how to run its tools.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

/// Cargo's target folder.
pub(crate) fn target_folder() -> Result<PathBuf> {
    let program = env::current_exe()?;
    Ok(program.ancestors().nth(2).context("cannot find the target folder")?.to_owned())
}

/// The folder for results and scratch files.
pub(crate) fn bench_folder() -> Result<PathBuf> {
    Ok(target_folder()?.join("bench"))
}

/// Where the results of a run of this size go, unless another file is named.
pub(crate) fn results_file(size: &str) -> Result<PathBuf> {
    Ok(bench_folder()?.join(format!("{size}.jsonl")))
}

/// The profile that this program was built in.
pub(crate) const PROFILE: &str = if cfg!(debug_assertions) { "dev" } else { "release" };

/// Where [`build_idm`] puts the command: beside this program.
pub(crate) fn idm() -> Result<PathBuf> {
    Ok(env::current_exe()?.with_file_name("idm"))
}

pub(crate) fn build_idm() -> Result<()> {
    let status = cargo().args(["build", "--package", "idm-cli", "--profile", PROFILE]).status()?;
    ensure!(status.success(), "cannot build the idm command");
    Ok(())
}

pub(crate) fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root());
    command
}

/// Runs a command to its end and returns what it printed, or fails with its complaint.
pub(crate) fn output_of(command: &mut Command) -> Result<String> {
    let program = Path::new(command.get_program()).file_name().unwrap_or_default().to_owned();
    let program = program.display();
    let output = command.output().with_context(|| format!("cannot start {program}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(
        output.status.success(),
        "{program} ended with {}: {}",
        output.status,
        complaint.trim()
    );
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}
