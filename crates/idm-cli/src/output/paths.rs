//! Keeps the files of one run from getting in each other's way.

use std::iter::successors;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::error::ensure_usage;
use crate::read::source::is_standard_stream;

/// Refuses two readers of standard input, and an output that would replace another file of the run.
pub(crate) fn check_distinct(inputs: &[&Path], outputs: &[&Path]) -> Result<()> {
    ensure_usage!(
        inputs.iter().filter(|path| is_standard_stream(path)).count() <= 1,
        "standard input can be read only once, and two inputs ask for it"
    );
    let behind = |path| if is_standard_stream(path) { Path::new("/dev/stdin") } else { path };
    let inputs = inputs.iter().copied().map(behind).filter(|path| path.is_file());
    let mut taken: Vec<_> = inputs.map(resolve).collect();
    for output in outputs.iter().filter(|path| !is_standard_stream(path)) {
        let target = resolve(output);
        ensure_usage!(
            !taken.contains(&target),
            "{} is already in use by this run and would be overwritten; name another output",
            output.display()
        );
        taken.push(target);
    }
    Ok(())
}

/// The file that a path leads to, through any links, whether it exists yet or not.
pub(super) fn resolve(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let last = successors(std::path::absolute(path).ok(), follow).take(MOST_LINKS).last();
    let in_real_folder =
        |last: PathBuf| Some(last.parent()?.canonicalize().ok()?.join(last.file_name()?));
    last.and_then(in_real_folder).unwrap_or_else(|| path.to_owned())
}

/// Such a path may lead to a plain file, but the shell holds that file open and may be appending.
pub(super) fn is_open_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|prefix| path.starts_with(prefix))
}
