/// A count of distinct patterns that may count some of them twice.
///
/// It is the sum of three exact counts: the patterns in a prefix of the window, those in a suffix,
/// and those in neither but in the window. The true count `c` satisfies
/// `lower() <= c <= upper() == value() <= 2 * lower()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Estimate {
    parts: [u64; 3],
}

impl Estimate {
    /// A count that is known exactly.
    pub fn exact(count: u64) -> Self {
        Self::from_parts([0, 0, count])
    }

    /// From the patterns in the prefix, in the suffix, and in neither.
    pub fn from_parts(parts: [u64; 3]) -> Self {
        Self { parts }
    }

    /// The patterns in the prefix, in the suffix, and in neither.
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
        prefix.max(suffix) + neither
    }

    /// The true count is at most this.
    pub fn upper(&self) -> u64 {
        self.value()
    }
}
