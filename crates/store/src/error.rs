/// Why a file could not be written or read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The file does not start with [`Archive::MAGIC`](crate::Archive::MAGIC).
    #[error("not an index file")]
    NotAnArchive,
    /// The file's format is of a later release.
    #[error("the file has format version {found}, and this release reads up to {supported}")]
    #[non_exhaustive]
    TooNew {
        /// The version in the file.
        found: u32,
        /// The latest version that this release reads.
        supported: u32,
    },
    /// The file is a [`Bundle`](crate::Bundle), where a single archive was expected.
    #[error("the file is an index in parts, which `idm-scan` opens")]
    InParts,
    /// The file ends early.
    #[error("the file is truncated")]
    Truncated,
    /// A checksum fails, or the content contradicts itself.
    #[error("the file is damaged: {0}")]
    Damaged(&'static str),
}
