/// The letters that count in DNA.
pub(crate) const BASES: &[u8] = b"ACGTUacgtu";

/// Which letters a generated pattern may hold, and which letters pair up across the strands.
///
/// `C` pairs with `G`, and the IUPAC codes with their complements, each within its own case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    is_bases_only: bool,
    has_uracil: bool,
}

impl Alphabet {
    /// Every letter counts. `A` pairs with `T`.
    pub const ANY: Self = Self { is_bases_only: false, has_uracil: false };

    /// Only `ACGTU` count, of either case: no k-mer, square, palindrome or run holds an `N`.
    pub const DNA: Self = Self { is_bases_only: true, has_uracil: false };

    /// Has `A` pair with `U` instead of `T`. That is only for input that holds no `T`.
    #[must_use]
    pub const fn with_uracil(self, has_uracil: bool) -> Self {
        Self { has_uracil, ..self }
    }

    /// Whether `A` pairs with `U`.
    pub fn has_uracil(self) -> bool {
        self.has_uracil
    }

    pub(crate) fn is_bases_only(self) -> bool {
        self.is_bases_only
    }

    pub(crate) fn is_barrier(self, letter: u32) -> bool {
        self.is_bases_only && !u8::try_from(letter).is_ok_and(|letter| BASES.contains(&letter))
    }

    pub(crate) fn partner_of_adenine(self) -> u8 {
        if self.has_uracil { b'U' } else { b'T' }
    }

    pub(crate) fn complement(self, letter: u32) -> Option<u32> {
        let letter = u8::try_from(letter).ok()?;
        let upper = letter.to_ascii_uppercase();
        let adenine = [b'A', self.partner_of_adenine()];
        let mut pairs =
            [&adenine, b"CG", b"RY", b"KM", b"BV", b"DH", b"SS", b"WW", b"NN"].into_iter();
        let other =
            pairs.find(|pair| pair.contains(&upper)).map(|pair| pair[0] ^ pair[1] ^ upper)?;
        Some(if letter == upper { other } else { other.to_ascii_lowercase() }.into())
    }
}
