//! Letters as their ranks in the alphabet, in the narrowest type that holds them.

use rayon::slice::ParallelSliceMut;
use store::{Array, Element, Section, SectionReader, Stored};

/// Letters below this are ranked through a table; all of Unicode is.
const TABLE_LIMIT: usize = 1 << 21;

#[derive(Clone, Debug)]
pub(crate) enum Codes {
    Narrow(Array<u8>),
    Medium(Array<u16>),
    Wide(Array<u32>),
}

/// Evaluates an expression on a text's codes, compiled once for each width.
macro_rules! with_codes {
    ($text:expr, $codes:ident => $body:expr) => {
        match $text.codes() {
            $crate::text::Codes::Narrow($codes) => $body,
            $crate::text::Codes::Medium($codes) => $body,
            $crate::text::Codes::Wide($codes) => $body,
        }
    };
}
pub(crate) use with_codes;

pub(super) fn widen(code: impl Into<u32>) -> u32 {
    code.into()
}

/// The alphabet, and the `len` codes of the records with a separator between neighbours.
pub(super) fn encode<L: Copy + Into<u32>>(records: &[&[L]], len: usize) -> (Vec<u32>, Codes) {
    let letters = || records.iter().copied().flatten().copied().map(widen);
    let largest = letters().max().unwrap_or(0) as usize;
    if largest >= TABLE_LIMIT {
        let mut alphabet: Vec<u32> = letters().collect();
        alphabet.par_sort_unstable();
        alphabet.dedup();
        let rank = |letter| alphabet.partition_point(|&other| other < letter) as u32;
        let codes = narrowest(records, len, alphabet.len(), rank);
        return (alphabet, codes);
    }
    let mut table = vec![0u32; largest + 1];
    letters().for_each(|letter| table[letter as usize] = 1);
    let alphabet: Vec<u32> =
        (0..).zip(&table).filter(|(_, used)| **used == 1).map(|(letter, _)| letter).collect();
    (0..).zip(&alphabet).for_each(|(code, &letter)| table[letter as usize] = code);
    let codes = narrowest(records, len, alphabet.len(), |letter| table[letter as usize]);
    (alphabet, codes)
}

fn narrowest<L: Copy + Into<u32>>(
    records: &[&[L]],
    len: usize,
    alphabet_len: usize,
    code: impl Fn(u32) -> u32,
) -> Codes {
    fn joined<L: Copy + Into<u32>, C: Element>(
        records: &[&[L]],
        len: usize,
        separator: C,
        code: impl Fn(u32) -> C,
    ) -> Array<C> {
        let mut codes = store::vec_with_capacity(len);
        for (index, record) in records.iter().enumerate() {
            codes.extend((index > 0).then_some(separator));
            codes.extend(record.iter().map(|&letter| code(letter.into())));
        }
        codes.into()
    }
    match alphabet_len + usize::from(records.len() > 1) {
        ..=0x100 => {
            Codes::Narrow(joined(records, len, alphabet_len as u8, |letter| code(letter) as u8))
        }
        0x101..=0x1_0000 => {
            Codes::Medium(joined(records, len, alphabet_len as u16, |letter| code(letter) as u16))
        }
        _ => Codes::Wide(joined(records, len, alphabet_len as u32, code)),
    }
}

impl Codes {
    /// The bytes of one code.
    pub(crate) fn width(&self) -> usize {
        match self {
            Self::Narrow(_) => 1,
            Self::Medium(_) => 2,
            Self::Wide(_) => 4,
        }
    }
}

impl Stored for Codes {
    fn write(&self, section: &mut Section) {
        section.put(&self.width());
        match self {
            Self::Narrow(codes) => section.put(codes),
            Self::Medium(codes) => section.put(codes),
            Self::Wide(codes) => section.put(codes),
        }
    }

    fn read(section: &mut SectionReader) -> Result<Self, store::Error> {
        match section.take::<usize>()? {
            1 => section.take().map(Self::Narrow),
            2 => section.take().map(Self::Medium),
            4 => section.take().map(Self::Wide),
            _ => Err(store::Error::Damaged("the letters have an unknown width")),
        }
    }
}
