use std::ops::RangeInclusive;

/// A count of distinct patterns, with bounds on the true count `c`.
///
/// That of the paper's approximation is the sum of [three exact counts](Self::from_parts): the
/// patterns in a prefix of the window, those in a suffix, and those in neither but in the window.
/// Then `lower() <= c <= upper() == value() <= 2 * lower()`. Any other approximation
/// [states its bounds](Self::with_bounds).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Estimate {
    parts: [u64; 3],
    /// How much lower and higher the true count may be than the parts allow.
    below: u64,
    above: u64,
}

impl Estimate {
    /// A count that is known exactly.
    pub fn exact(count: u64) -> Self {
        Self::from_parts([0, 0, count])
    }

    /// From the patterns in the prefix, in the suffix, and in neither.
    pub fn from_parts(parts: [u64; 3]) -> Self {
        Self { parts, below: 0, above: 0 }
    }

    /// An estimate of a true count that lies within `bounds`. They are widened to hold `value`.
    pub fn with_bounds(value: u64, bounds: RangeInclusive<u64>) -> Self {
        let (below, above) =
            (value.saturating_sub(*bounds.start()), bounds.end().saturating_sub(value));
        Self { below, above, ..Self::exact(value) }
    }

    /// The estimate after each of its [parts](Self::parts) has gained and lost some patterns. The
    /// bounds move with it, and nothing falls below zero.
    #[must_use]
    pub fn corrected(self, gained: [u64; 3], lost: [u64; 3]) -> Self {
        let part = |at: usize| self.parts[at].saturating_add(gained[at]).saturating_sub(lost[at]);
        Self { parts: std::array::from_fn(part), ..self }
    }

    /// The patterns in the prefix, in the suffix, and in neither. An estimate that was not made
    /// from parts has its whole value in the last.
    pub fn parts(&self) -> [u64; 3] {
        self.parts
    }

    /// The estimate: the sum of the parts.
    pub fn value(&self) -> u64 {
        self.parts.iter().sum()
    }

    /// The true count is at least this.
    pub fn lower(&self) -> u64 {
        let [prefix, suffix, neither] = self.parts;
        (prefix.max(suffix) + neither).saturating_sub(self.below)
    }

    /// The true count is at most this.
    pub fn upper(&self) -> u64 {
        self.value().saturating_add(self.above)
    }
}
