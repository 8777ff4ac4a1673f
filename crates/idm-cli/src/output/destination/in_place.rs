//! Writes new content over a file that cannot be replaced.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

/// What the content has beyond the old length goes first. That is the part that needs room, and it
/// can be taken back if the disk is full.
pub(super) fn overwrite(mut file: impl Resizable, mut content: &File) -> io::Result<()> {
    let (old_length, length) = (file.seek(SeekFrom::End(0))?, content.metadata()?.len());
    content.seek(SeekFrom::Start(old_length))?;
    if let Err(error) =
        io::copy(&mut content, &mut file).and_then(|_| file.settle_at(old_length.max(length)))
    {
        file.settle_at(old_length)?;
        return Err(error);
    }
    file.rewind()?;
    content.rewind()?;
    io::copy(&mut content.take(old_length), &mut file)?;
    file.settle_at(length)
}

/// What [`overwrite`] needs of a file.
pub(super) trait Resizable: Write + Seek {
    /// Sets the length, and syncs.
    fn settle_at(&mut self, length: u64) -> io::Result<()>;
}

impl Resizable for &File {
    fn settle_at(&mut self, length: u64) -> io::Result<()> {
        self.set_len(length)?;
        self.sync_all()
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;

    /// A file on a disk that has room for eight bytes.
    struct Cramped {
        disk: Cursor<[u8; 8]>,
        length: u64,
    }

    impl Write for Cramped {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let count = self.disk.write(bytes)?;
            self.length = self.length.max(self.disk.position());
            Ok(count)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    impl Seek for Cramped {
        fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
            self.disk.seek(if to == SeekFrom::End(0) { SeekFrom::Start(self.length) } else { to })
        }
    }

    impl Resizable for &mut Cramped {
        fn settle_at(&mut self, length: u64) -> io::Result<()> {
            self.length = length;
            Ok(())
        }
    }

    #[test]
    fn overwriting_changes_nothing_if_the_disk_is_full() {
        for (new, kept) in [("", ""), ("n", "n"), ("8 bytes.", "8 bytes."), ("nine more", "old")] {
            let mut content = tempfile::tempfile().unwrap();
            content.write_all(new.as_bytes()).unwrap();
            let mut file = Cramped { disk: Cursor::new(*b"old     "), length: 3 };
            assert_eq!(overwrite(&mut file, &content).is_ok(), new == kept);
            assert_eq!(&file.disk.get_ref()[..file.length as usize], kept.as_bytes());
        }
    }
}
