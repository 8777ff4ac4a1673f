//! Reads a plain text into letters.

use anyhow::{Context, Result};
use encoding_rs::Encoding;
use idm_core::Text;

use super::spelling::{Spelling, Unit};
use crate::read::allowance::{Allowance, ENTRY_BYTES};
use crate::read::lines::Lines;
use crate::read::source::Source;

/// Reads the whole source as one record, and fills the spelling's vocabulary.
pub(super) fn read(
    mut source: Source,
    encoding: Option<&'static Encoding>,
    mut allowance: Allowance,
    spelling: &mut Spelling,
) -> Result<Text> {
    let file = source.name().to_owned();
    let letters = if spelling.unit == Some(Unit::Byte) {
        let mut bytes = source.read_all(|count| allowance.spend(count))?;
        if spelling.folds_case {
            bytes.make_ascii_lowercase();
        }
        Letters::Narrow(bytes)
    } else {
        spell_lines(Lines::kept(source, encoding, allowance)?, spelling)?
    };
    match letters {
        Letters::Narrow(letters) => Text::new(&letters[..]).context(file),
        Letters::Wide(letters) => Text::new(&letters[..]).context(file),
    }
}

/// No word and no composed character spans a line end, so each line is spelled alone.
fn spell_lines(mut lines: Lines, spelling: &mut Spelling) -> Result<Letters> {
    let mut letters = Letters::Narrow(Vec::new());
    let mut of_line = Vec::new();
    while let Some(line) = lines.next_line()? {
        let known = spelling.vocabulary.len();
        of_line.clear();
        match (spelling.unit, &mut letters) {
            (Some(Unit::Char), Letters::Narrow(bytes)) if line.text.is_ascii() => {
                let start = bytes.len();
                bytes.extend_from_slice(line.text.as_bytes());
                if spelling.folds_case {
                    bytes[start..].make_ascii_lowercase();
                }
            }
            _ => spelling.spell_text(line.text, &mut of_line),
        }
        // The line end is a character; and it is all there is to show of an empty line.
        if line.is_terminated && (spelling.unit == Some(Unit::Char) || line.text.is_empty()) {
            spelling.spell_text("\n", &mut of_line);
        }
        letters.extend(&of_line);
        lines.spend((spelling.vocabulary.len() - known) * ENTRY_BYTES)?;
    }
    Ok(letters)
}

/// One byte a letter for as long as every letter fits in one.
enum Letters {
    Narrow(Vec<u8>),
    Wide(Vec<u32>),
}

impl Letters {
    fn extend(&mut self, more: &[u32]) {
        match self {
            Self::Wide(letters) => letters.extend_from_slice(more),
            Self::Narrow(bytes) if more.iter().all(|&letter| letter <= u32::from(u8::MAX)) => {
                bytes.extend(more.iter().map(|&letter| letter as u8));
            }
            Self::Narrow(bytes) => {
                let widened = bytes.iter().copied().map(u32::from);
                *self = Self::Wide(widened.chain(more.iter().copied()).collect());
            }
        }
    }
}
