use store::{Section, SectionReader, Stored};

/// One of the four quarterplanes at a corner `(x, y)`. Each includes its boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quadrant {
    /// Coordinates at most `x` and at most `y`.
    LowerLeft,
    /// Coordinates at least `x` and at most `y`.
    LowerRight,
    /// Coordinates at most `x` and at least `y`.
    UpperLeft,
    /// Coordinates at least `x` and at least `y`.
    UpperRight,
}

impl Quadrant {
    /// All four.
    pub const ALL: [Self; 4] =
        [Self::LowerLeft, Self::LowerRight, Self::UpperLeft, Self::UpperRight];

    /// Whether this quadrant at `corner` holds `point`.
    pub fn contains(self, corner: (u32, u32), point: (u32, u32)) -> bool {
        (if self.is_right() { point.0 >= corner.0 } else { point.0 <= corner.0 })
            && (if self.is_upper() { point.1 >= corner.1 } else { point.1 <= corner.1 })
    }

    #[inline(always)]
    pub(crate) fn is_right(self) -> bool {
        matches!(self, Self::LowerRight | Self::UpperRight)
    }

    #[inline(always)]
    pub(crate) fn is_upper(self) -> bool {
        matches!(self, Self::UpperLeft | Self::UpperRight)
    }

    /// The `(x, y)` such that "less than `x`" and "less than `y`" split the plane as `corner` does.
    #[inline(always)]
    pub(crate) fn cut(self, (x, y): (u32, u32)) -> (u64, u64) {
        (u64::from(x) + u64::from(!self.is_right()), u64::from(y) + u64::from(!self.is_upper()))
    }
}

impl Stored for Quadrant {
    fn write(&self, section: &mut Section) {
        section.put(&(*self as usize));
    }

    fn read(section: &mut SectionReader) -> Result<Self, store::Error> {
        let quadrant = Self::ALL.get(section.take::<usize>()?);
        quadrant.copied().ok_or(store::Error::Damaged("a quadrant is unknown"))
    }
}
