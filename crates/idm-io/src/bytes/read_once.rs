//! Refuses to read twice what can be read only once.

use std::path::Path;

use crate::error::{Error, Result};

/// Fails if two of a run's inputs are standard input, under whatever names, or are the same pipe.
/// The second reader would find it empty.
pub fn check_read_once(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<()> {
    let mut taken = Vec::new();
    for path in paths {
        let Some(stream) = stream_behind(path.as_ref()) else { continue };
        if taken.contains(&stream) {
            let name = match stream {
                Stream::StandardInput => "standard input".to_owned(),
                Stream::Pipe(_) => format!("the pipe {}", path.as_ref().display()),
            };
            let message = format!("{name} can be read only once, and two inputs ask for it");
            return Err(Error::usage(message));
        }
        taken.push(stream);
    }
    Ok(())
}

#[derive(PartialEq, Eq)]
enum Stream {
    StandardInput,
    Pipe(Identity),
}

/// A device and an inode.
type Identity = (u64, u64);

fn stream_behind(path: &Path) -> Option<Stream> {
    const MOST_LINKS: usize = 40;
    const NAMES: [&str; 3] = ["/dev/stdin", "/dev/fd/0", "/proc/self/fd/0"];
    let follow = |link: &std::path::PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let mut links = std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS);
    if path == "-" || links.any(|link| NAMES.iter().any(|name| link == Path::new(name))) {
        return Some(Stream::StandardInput);
    }
    let pipe = pipe_behind(path)?;
    let is_standard_input = pipe_behind(Path::new(NAMES[0])) == Some(pipe);
    Some(if is_standard_input { Stream::StandardInput } else { Stream::Pipe(pipe) })
}

#[cfg(unix)]
fn pipe_behind(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};

    let metadata = path.metadata().ok()?;
    let kind = metadata.file_type();
    (kind.is_fifo() || kind.is_socket()).then(|| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn pipe_behind(_: &Path) -> Option<Identity> {
    None
}
