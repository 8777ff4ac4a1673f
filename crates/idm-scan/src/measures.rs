//! Measures of complexity, from a window's distinct k-mers of each length.

mod letters;

use std::num::NonZeroU64;
use std::str::FromStr;

pub(crate) use self::letters::{LetterLimit, plain_bases};
use crate::{Alphabet, Error};

/// One number for how varied a window is.
///
/// In a window, `d_k` is the number of distinct k-mers and `p_k` the number of their occurrences.
/// With `s` letters, `d_k` is at most `m_k = min(p_k, s^k)`; on both strands, `s^k` becomes the
/// number of canonical k-mers. Lengths with `p_k = 0` are left out.
///
/// In [`Alphabet::DNA`] they count bases: the case plays no part, and `U` is `T`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// `sum d_k / sum m_k`: linguistic complexity. For one length on words, the type-token ratio.
    #[default]
    Linguistic,
    /// `product d_k / m_k`: Trifonov's complexity.
    Trifonov,
    /// `max d_k / k`: substring complexity.
    Delta,
    /// Shannon's entropy of the k-mers, in bits. It needs one length.
    Entropy,
}

impl Measure {
    /// The measures that serve all lengths at once. `FromStr` reads their names.
    pub const ALL: &[Self] = &[Self::Linguistic, Self::Trifonov, Self::Delta];

    /// Those, and the ones that need one length.
    const EVERY: &[Self] = &[Self::Linguistic, Self::Trifonov, Self::Delta, Self::Entropy];

    /// The measure of this name. Unlike `FromStr`, it also reads those that need one length.
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn from_name(name: &str) -> Result<Self, Error> {
        Self::named_among(Self::EVERY, name)
    }

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Linguistic => "linguistic",
            Self::Trifonov => "trifonov",
            Self::Delta => "delta",
            Self::Entropy => "entropy",
        }
    }

    pub(crate) fn names() -> String {
        Self::EVERY.iter().map(|measure| measure.name()).collect::<Vec<_>>().join(", ")
    }

    fn named_among(measures: &[Self], name: &str) -> Result<Self, Error> {
        let measure = measures.iter().find(|measure| measure.name() == name);
        measure.copied().ok_or_else(|| Error::UnknownMeasure(name.to_owned()))
    }
}

impl FromStr for Measure {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named_among(Self::ALL, name)
    }
}

/// The measures to take, all in one pass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complexity {
    pub(crate) measures: Vec<Measure>,
    alphabet_size: Option<NonZeroU64>,
}

impl Complexity {
    /// One column for each measure, in this order.
    pub fn new(measures: impl IntoIterator<Item = Measure>) -> Self {
        Self { measures: measures.into_iter().collect(), alphabet_size: None }
    }

    /// Sets `s`, which is otherwise 4 for [`Alphabet::DNA`] and unbounded for any other. A window
    /// with more different letters, on the strands that count, is then an error.
    #[must_use]
    pub fn with_alphabet_size(self, size: NonZeroU64) -> Self {
        Self { alphabet_size: Some(size), ..self }
    }

    pub(crate) fn ceiling(&self, alphabet: Alphabet, both_strands: bool) -> Ceiling {
        let default = if alphabet.is_bases_only() { 4 } else { u64::MAX };
        Ceiling { size: self.alphabet_size.map_or(default, NonZeroU64::get), both_strands }
    }

    pub(crate) fn has_entropy(&self) -> bool {
        self.measures.contains(&Measure::Entropy)
    }

    /// Whether the sums of `d_k` and `m_k` over all lengths are enough.
    pub(crate) fn needs_only_sums(&self) -> bool {
        self.alphabet_size.is_none_or(|size| size.get() > 1)
            && self.measures.iter().all(|&measure| measure == Measure::Linguistic)
    }
}

/// How many different k-mers the alphabet can spell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ceiling {
    size: u64,
    both_strands: bool,
}

impl Ceiling {
    /// Saturates at `u64::MAX`.
    #[inline]
    pub(crate) fn of(self, k: usize) -> u64 {
        if k >= u64::BITS as usize {
            return if self.size == 1 { 1 } else { u64::MAX };
        }
        let Some(all) = self.size.checked_pow(k as u32).filter(|&all| all < u64::MAX) else {
            return u64::MAX;
        };
        if !self.both_strands {
            return all;
        }
        let own_complements = if k.is_multiple_of(2) { self.size.pow(k as u32 / 2) } else { 0 };
        all.saturating_add(own_complements).div_ceil(2)
    }
}

/// All measures of one window, gathered a length at a time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gauge {
    distinct: u64,
    most: u64,
    product: f64,
    delta: f64,
    pub(crate) entropy: f64,
}

impl Gauge {
    pub(crate) const EMPTY: Self =
        Self { distinct: 0, most: 0, product: 1.0, delta: 0.0, entropy: 0.0 };

    /// A gauge that knows only [`Measure::Linguistic`].
    pub(crate) fn of_sums(distinct: u64, most: u64) -> Self {
        Self { distinct, most, ..Self::EMPTY }
    }

    #[inline]
    pub(crate) fn add(&mut self, k: usize, distinct: u64, most: u64) {
        self.distinct += distinct;
        self.most += most;
        if distinct != most {
            self.product *= distinct as f64 / most as f64;
        }
        if distinct as f64 > self.delta * k as f64 {
            self.delta = distinct as f64 / k as f64;
        }
    }

    /// Adds lengths past the last one added, at which no k-mer repeats and `m_k = p_k`. Their
    /// `d_k` only falls, so they change neither the product nor the maximum.
    pub(crate) fn add_unique(&mut self, occurrences: u64) {
        self.distinct += occurrences;
        self.most += occurrences;
    }

    /// NaN for a window with no k-mer.
    pub(crate) fn read(&self, complexity: &Complexity) -> impl Iterator<Item = f64> {
        complexity.measures.iter().map(|measure| match measure {
            _ if self.most == 0 => f64::NAN,
            Measure::Linguistic => self.distinct as f64 / self.most as f64,
            Measure::Trifonov => self.product,
            Measure::Delta => self.delta,
            Measure::Entropy => self.entropy,
        })
    }
}
