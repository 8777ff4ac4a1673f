//! Paths that stand for a descriptor which this process was started with.
//!
//! Opening such a path again would give a position of its own in the file, and the shell's next
//! write would land on the rows. Replacing the file would lose what the shell has written.

use std::fs::File;
use std::io;
use std::path::Path;

/// A duplicate of the descriptor that `path` names, if it names one.
#[cfg(unix)]
pub(super) fn descriptor(path: &Path) -> io::Result<Option<File>> {
    let Some(number) = number_in(path).or_else(|| standard_stream_at(path)) else {
        return Ok(None);
    };
    // A descriptor that is not open has no entry.
    path.metadata()?;
    duplicate(number).map(Some)
}

#[cfg(not(unix))]
pub(super) fn descriptor(_: &Path) -> io::Result<Option<File>> {
    Ok(None)
}

#[cfg(unix)]
fn duplicate(number: i32) -> io::Result<File> {
    let duplicate = filedescriptor::FileDescriptor::dup(&number);
    duplicate.and_then(|duplicate| duplicate.as_file()).map_err(io::Error::other)
}

/// The N of a `/dev/fd/N` that the path's links lead through, by any name of that folder.
#[cfg(unix)]
fn number_in(path: &Path) -> Option<i32> {
    let folders = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];
    let folders = folders.map(|folder| Path::new(folder).canonicalize().ok());
    crate::output::paths::links(path).find_map(|link| {
        let folder = link.parent()?.to_owned();
        link.file_name()?.to_str()?.parse().ok().filter(|_| folders.contains(&Some(folder)))
    })
}

/// Standard output or error, if it is redirected to the file at `path`.
#[cfg(unix)]
fn standard_stream_at(path: &Path) -> Option<i32> {
    use std::os::unix::fs::MetadataExt;

    let file = path.metadata().ok().filter(|file| file.is_file())?;
    [1, 2].into_iter().find(|&number| {
        let stream = duplicate(number).and_then(|stream| stream.metadata());
        stream.is_ok_and(|stream| (stream.dev(), stream.ino()) == (file.dev(), file.ino()))
    })
}
