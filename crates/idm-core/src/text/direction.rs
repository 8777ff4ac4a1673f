use std::ops::Range;

/// Whether a structure is built on the text or on its reverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// On the text.
    Forward,
    /// On its reverse.
    Backward,
}

impl Direction {
    /// Where a range of a text of `len` letters lies when the text is read this way. Doing it twice
    /// gives the range back.
    ///
    /// # Panics
    ///
    /// It may, if the range ends past `len`.
    #[inline]
    pub fn orient(self, range: Range<usize>, len: usize) -> Range<usize> {
        match self {
            Self::Forward => range,
            Self::Backward => len - range.end..len - range.start,
        }
    }
}
