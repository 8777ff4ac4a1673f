//! Index files: a plain section that never changes, and a derived one that a release may rebuild.

mod searched;

use std::io::Write;
#[cfg(feature = "files")]
use std::path::Path;

use store::{Archive, Array, Bundle, Section};

use crate::{Dictionary, Error, Index, Method, index::Structure};

const PLAIN: usize = 0;
const DERIVED: usize = 1;
const PLAIN_LAYOUT: u32 = 1;
/// The same fields and then more. It is written only where those are needed.
const EXTENDED_LAYOUT: u32 = 2;

/// For a file whose checksums hold, but whose content this release does not know.
const FOREIGN: Error = Error::unsupported("the file", "is of a later release, or is no index");

impl Index {
    /// Writes the index to a temporary file beside `path`, syncs it and renames it.
    ///
    /// `metadata` is kept with it, for whatever else the caller needs back.
    ///
    /// # Errors
    ///
    /// If any step fails; a file already at `path` is then left as it was.
    #[cfg(feature = "files")]
    pub fn save(&self, path: impl AsRef<Path>, metadata: &[u8]) -> Result<(), Error> {
        Ok(Archive::save(path, &self.sections(metadata))?)
    }

    /// Writes the bytes that [`save`](Self::save) would.
    ///
    /// # Errors
    ///
    /// If `output` fails.
    pub fn write_to(&self, output: impl Write, metadata: &[u8]) -> Result<(), Error> {
        Ok(Archive::write(output, &self.sections(metadata))?)
    }

    fn sections(&self, metadata: &[u8]) -> [Section; 2] {
        let is_extended = self.dictionary().needs_extension();
        let mut plain = Section::new(if is_extended { EXTENDED_LAYOUT } else { PLAIN_LAYOUT });
        self.dictionary().write_plain(&mut plain);
        plain.put(&self.method().name().bytes().collect::<Array<u8>>());
        plain.put(&self.tradeoff());
        plain.put(&Array::from(metadata.to_vec()));
        if is_extended {
            self.dictionary().write_extension(&mut plain);
        }
        let mut derived = Section::new(store::LAYOUT);
        self.structure().write(&mut derived);
        [plain, derived]
    }
}

/// An index file whose checksums hold. A file saved by any release opens in every later one.
///
/// It also opens a file of strings, squares or palindromes that `idm index` wrote in one part. If
/// that holds only their occurrences, opening it builds the dictionary, and it is not
/// [current](Self::is_current).
///
/// ```
/// use idm_core::{CountDistinct, Dictionary, Index, SavedIndex, Text};
///
/// let mut file = Vec::new();
/// Index::new(&Dictionary::kmers(&Text::new(b"abaab")?, 2)?)?.write_to(&mut file, b"my notes")?;
///
/// let saved = SavedIndex::from_bytes(file)?; // or `SavedIndex::open(path)`, which maps it
/// assert_eq!(saved.metadata(), b"my notes");
/// assert_eq!(saved.index()?.count_distinct(0..5), 3);
/// # Ok::<(), idm_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SavedIndex {
    format_version: u32,
    archive: Archive,
    dictionary: Dictionary,
    method: Method,
    tradeoff: Option<usize>,
    metadata: Array<u8>,
    is_current: bool,
}

impl SavedIndex {
    /// The bytes that every index file starts with.
    pub const MAGIC: [u8; 8] = Archive::MAGIC;

    /// Maps a file and verifies it, in time linear in its size unless the dictionary must be built.
    ///
    /// No program may write to the file in place while it is in use; replacing it is safe. The
    /// checksums catch damage, not forgery: a file crafted to pass them may make queries panic.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no index, is truncated or damaged, or is too new; or if it
    /// has several parts, or other patterns than those of a [`Dictionary`].
    #[cfg(feature = "files")]
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_bundle(&Bundle::open(path)?)
    }

    /// Verifies the content of a file, and keeps a copy.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::from_bundle(&Bundle::from_bytes(bytes.as_ref())?)
    }

    fn from_bundle(bundle: &Bundle) -> Result<Self, Error> {
        match bundle.format_version() {
            1 => Self::from_archive(bundle.archive(0)?),
            _ => searched::read(bundle),
        }
    }

    /// Reads an archive that is verified, such as one of a [`store::Bundle`].
    ///
    /// # Errors
    ///
    /// If it is no index, or contradicts itself.
    pub fn from_archive(archive: Archive) -> Result<Self, Error> {
        let mut plain = archive.section(PLAIN)?;
        if ![PLAIN_LAYOUT, EXTENDED_LAYOUT].contains(&plain.layout()) {
            return Err(FOREIGN);
        }
        let mut dictionary = Dictionary::read_plain(&mut plain)?;
        let method =
            String::from_utf8_lossy(&plain.take::<Array<u8>>()?).parse().or(Err(FOREIGN))?;
        let (tradeoff, metadata) = (plain.take()?, plain.take()?);
        if plain.layout() == EXTENDED_LAYOUT {
            dictionary = dictionary.read_extension(&mut plain)?;
        }
        let is_current = archive.section(DERIVED)?.layout() == store::LAYOUT;
        let format_version = archive.format_version();
        Ok(Self { format_version, archive, dictionary, method, tradeoff, metadata, is_current })
    }

    /// Sets the [memory budget](crate::Text::with_memory_budget) for whatever is built from it.
    #[must_use]
    pub fn with_memory_budget(self, bytes: u64) -> Self {
        Self { dictionary: self.dictionary.map_text(|text| text.with_memory_budget(bytes)), ..self }
    }

    /// Sets the [progress report](crate::Text::with_progress) for whatever is built from it.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(&'static str) + Send + Sync + 'static) -> Self {
        Self { dictionary: self.dictionary.map_text(|text| text.with_progress(report)), ..self }
    }

    /// The version of the file's format.
    pub fn format_version(&self) -> u32 {
        self.format_version
    }

    /// Whether this release can map the file's structure, rather than rebuild it.
    pub fn is_current(&self) -> bool {
        self.is_current
    }

    /// The bytes given to [`Index::save`].
    pub fn metadata(&self) -> &[u8] {
        &self.metadata
    }

    /// The dictionary and its text.
    pub fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }

    /// The method that was saved.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Its parameter m, if it has one.
    pub fn tradeoff(&self) -> Option<usize> {
        self.tradeoff
    }

    /// The index: mapped at once if the file [is current](Self::is_current), else rebuilt.
    ///
    /// # Errors
    ///
    /// If the structure contradicts the text, or a rebuild would pass the memory budget.
    pub fn index(&self) -> Result<Index, Error> {
        if !self.is_current {
            return match self.tradeoff {
                Some(m) => Index::with_tradeoff(&self.dictionary, self.method, m),
                None => Index::with_method(&self.dictionary, self.method),
            };
        }
        let structure = Structure::read(self.method, &mut self.archive.section(DERIVED)?)?;
        if structure.queries().text_len() != self.dictionary.text().len() {
            return Err(store::Error::Damaged("the structure belongs to another text").into());
        }
        Ok(Index::from_parts(&self.dictionary, structure))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CountDistinct, Text};

    #[test]
    fn another_layout_is_rebuilt_and_never_read() {
        let dictionary = Dictionary::squares(&Text::new(&testkit::fibonacci(40)).unwrap()).unwrap();
        let windows: Vec<_> = testkit::all_ranges(40).collect();
        let mut indexes = vec![Index::with_tradeoff(&dictionary, Method::Canonical, 7).unwrap()];
        indexes.extend(
            Method::ALL.iter().map(|&method| Index::with_method(&dictionary, method).unwrap()),
        );
        for index in indexes {
            let [plain, _] = index.sections(b"kept");
            let mut file = Vec::new();
            Archive::write(&mut file, &[plain, Section::new(store::LAYOUT + 1)]).unwrap();
            let saved = SavedIndex::from_bytes(file).unwrap();
            let rebuilt = saved.index().unwrap();
            assert!(!saved.is_current() && saved.metadata() == b"kept");
            assert_eq!((rebuilt.method(), rebuilt.tradeoff()), (index.method(), index.tradeoff()));
            assert_eq!(rebuilt.count_distinct_many(&windows), index.count_distinct_many(&windows));
        }
    }
}
