use std::ops::Range;

/// Why a tree could not be built or asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// This node comes before its parent.
    #[error("node {0} comes before its parent")]
    ParentAfterChild(usize),
    /// This node weighs less than its parent, or is a root of non-zero weight.
    #[error("node {0} weighs less than its parent, or is a root of non-zero weight")]
    BadWeight(usize),
    /// This pattern is empty, reversed, or ends past the text.
    #[error("{0:?} is not a non-empty fragment of the text")]
    BadPattern(Range<usize>),
    /// The nodes cannot be numbered in 32 bits.
    #[error("the tree has too many nodes")]
    TooManyNodes,
    /// The suffix index belongs to a text of another length.
    #[error("the suffix index belongs to a text of another length")]
    ForeignIndex,
    /// This fragment is reversed, or ends past the text.
    #[error("{0:?} is reversed, or ends past the text")]
    BadFragment(Range<usize>),
}
