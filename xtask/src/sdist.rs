//! `cargo xtask sdist`: the Python package's source distribution, with a lock file that fits it.
//!
//! maturin leaves out the members that the package does not need, but copies the whole workspace's
//! lock file, which Cargo then refuses under `--locked`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::python::Environment;
use crate::workspace::{self, output_of};

pub(crate) fn run() -> Result<()> {
    let (environment, scratch) = (Environment::with_tools()?, tempfile::tempdir()?);
    let [packed, unpacked] = ["packed", "unpacked"].map(|name| scratch.path().join(name));
    output_of(environment.module("maturin sdist --out").arg(&packed))?;
    let draft = only_entry(&packed)?;
    output_of(environment.module("tarfile --extract").arg(packed.join(&draft)).arg(&unpacked))?;
    let sources = only_entry(&unpacked)?;

    // This drops the entries that nothing needs, and keeps the versions of all others.
    let mut prune = workspace::cargo();
    output_of(prune.args(["update", "--workspace"]).current_dir(unpacked.join(&sources)))?;

    let folder = workspace::target_folder()?.join("python/sdist");
    fs::create_dir_all(&folder)?;
    let archive = folder.join(draft);
    let mut pack = environment.module("tarfile --create");
    output_of(pack.arg(&archive).arg(sources).current_dir(unpacked))?;
    println!("Wrote {}.", archive.display());
    Ok(())
}

/// The name of the one file or folder in `folder`.
fn only_entry(folder: &Path) -> Result<PathBuf> {
    let entry = fs::read_dir(folder)?.next();
    Ok(entry.with_context(|| format!("{} is empty", folder.display()))??.file_name().into())
}
