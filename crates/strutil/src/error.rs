use crate::MAX_LEN;

/// Why an index could not be built or asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text has more than [`MAX_LEN`] letters.
    #[error("the text has more than {MAX_LEN} letters")]
    TextTooLong,
    /// The suffix sorter could not allocate its working memory.
    #[error("out of memory while sorting suffixes")]
    OutOfMemory,
    /// A run lies outside the text, so it belongs to another one.
    #[error("a run lies outside the text")]
    ForeignRun,
    /// The index belongs to a text of another length.
    #[error("the index belongs to a text of another length")]
    ForeignText,
    /// This position lies past the end of the text.
    #[error("position {0} lies past the end of the text")]
    OutOfRange(usize),
}
