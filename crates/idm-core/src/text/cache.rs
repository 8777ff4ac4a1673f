//! Values that are built when first needed, then shared.

use std::{any::Any, sync::OnceLock};

use crate::{Error, Text};

/// At most one value of each type, in a list that only grows, so that it can lend them out.
#[derive(Default)]
pub(super) struct Cache {
    first: OnceLock<Box<Entry>>,
}

struct Entry {
    value: Box<dyn Any + Send + Sync>,
    rest: Cache,
}

impl Cache {
    /// The cell for `T`, which is appended if there is none.
    fn cell<T: Any + Send + Sync>(&self) -> &OnceLock<T> {
        let empty =
            || Box::new(Entry { value: Box::new(OnceLock::<T>::new()), rest: Self::default() });
        let mut entry = self.first.get_or_init(empty);
        loop {
            match entry.value.downcast_ref() {
                Some(cell) => return cell,
                None => entry = entry.rest.first.get_or_init(empty),
            }
        }
    }
}

/// The value in `cell`, built first if need be.
///
/// No lock is held meanwhile: a waiting `rayon` thread takes up other work, which may ask for this
/// very cell. So two threads that race may both build; builders order their work to avoid that.
pub(crate) fn get_or_build<T>(
    cell: &OnceLock<T>,
    build: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = build()?;
    Ok(cell.get_or_init(|| value))
}

impl Text {
    /// The text's one value of type `T`, which `build` makes if there is none yet.
    ///
    /// This is the place for a structure that depends on the text alone: all clones of the text
    /// share it, and so do all dictionaries over it and all rebuilds of a dynamic one. The type is
    /// the key, so use one that is private to you. [`with_barriers`](Self::with_barriers) starts
    /// with an empty cache.
    ///
    /// No lock is held while `build` runs, so it may use the cache and `rayon`. Threads that race
    /// may each build, and all get the same value. A value that holds the text is never freed.
    ///
    /// ```
    /// use idm_core::Text;
    ///
    /// struct Vowels(usize);
    ///
    /// let text = Text::new(b"abaab")?;
    /// let count = || Ok(Vowels(text.letters(0..5).filter(|&letter| letter == 97).count()));
    /// assert_eq!(text.cached(count)?.0, 3);
    /// assert_eq!(text.clone().cached(|| Ok(Vowels(0)))?.0, 3); // not built again
    /// # Ok::<(), idm_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// That of `build`. Nothing is kept then, and the next call builds again.
    pub fn cached<T: Any + Send + Sync>(
        &self,
        build: impl FnOnce() -> Result<T, Error>,
    ) -> Result<&T, Error> {
        get_or_build(self.cache.cell(), build)
    }
}
