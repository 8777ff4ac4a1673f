//! Whether an input is DNA.

use clap::ValueEnum;
use idm_core::Text;

/// Which letters a generated pattern or a run may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Alphabet {
    Dna,
    Any,
}

impl Alphabet {
    /// DNA if nine letters in ten are bases or N.
    pub(super) fn guess(letters: &[u8]) -> Self {
        let is_usual: [bool; 256] =
            std::array::from_fn(|letter| is_base(letter as u8) || b"Nn".contains(&(letter as u8)));
        let usual = letters.iter().filter(|&&letter| is_usual[usize::from(letter)]).count();
        if 10 * usual as u64 >= 9 * letters.len() as u64 { Self::Dna } else { Self::Any }
    }

    pub(super) fn restrict(self, text: Text) -> Text {
        match self {
            Self::Dna => text.with_barriers(|letter| !u8::try_from(letter).is_ok_and(is_base)),
            Self::Any => text,
        }
    }
}

/// Whether a text starts like DNA, were it not for its gaps, line ends and other signs.
pub(super) fn resembles_dna(text: &Text) -> bool {
    const SAMPLE: usize = 100_000;
    const FEWEST_LETTERS: usize = 100;
    let sample = text.letters(0..text.len().min(SAMPLE));
    let letters: Vec<u8> = sample
        .map(|letter| u8::try_from(letter).unwrap_or(b'X').to_ascii_uppercase())
        .filter(u8::is_ascii_alphabetic)
        .collect();
    letters.len() >= FEWEST_LETTERS
        && b"ACG".iter().all(|base| letters.contains(base))
        && Alphabet::guess(&letters) == Alphabet::Dna
}

fn is_base(letter: u8) -> bool {
    matches!(letter.to_ascii_uppercase(), b'A' | b'C' | b'G' | b'T' | b'U')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nine_usual_letters_in_ten_make_dna() {
        assert_eq!(Alphabet::guess(b"ACGTUNacnR"), Alphabet::Dna);
        assert_eq!(Alphabet::guess(b"ACGTUNacR"), Alphabet::Any);
    }
}
