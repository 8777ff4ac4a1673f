//! Plain text, in any unit.

use super::batch::Batch;
use crate::budget::Limit;
use crate::bytes::Source;
use crate::error::Result;
use crate::letters::{Letters, Spelling};
use crate::options::Unit;
use crate::text::{Piece, Scanner, nowhere};

/// Adds undecoded bytes to the batch until it is full. Returns false at the end of the file.
pub(super) fn fill_bytes(source: &mut Source, batch: &mut Batch) -> Result<bool> {
    while !batch.is_full() {
        match source.next_block()? {
            [] => return Ok(false),
            block => batch.letters.bytes.extend_from_slice(block),
        }
    }
    Ok(true)
}

/// Adds characters, words, tokens or lines to the batch until it is full. Returns false at the
/// end of the file. None of them spans a line end, so each line is spelled alone.
pub(super) fn fill(
    scanner: &mut Scanner,
    spelling: &mut Spelling,
    vocabulary_limit: Limit,
    batch: &mut Batch,
) -> Result<bool> {
    let cut = match spelling.unit() {
        Some(Unit::Char) => before_a_base_character,
        Some(Unit::Word) => between_words,
        Some(Unit::Token) => |text: &str| text.rfind(char::is_whitespace),
        _ => nowhere,
    };
    let mut scratch = Vec::new();
    while !batch.is_full() {
        let Some(piece) = scanner.next_piece(cut)? else { return Ok(false) };
        piece.check()?;
        if !spelling.has_vocabulary() {
            append_characters(&piece, spelling, &mut scratch, batch);
            continue;
        }
        // The line end is all there is to show of an empty line.
        let text = if piece.text.is_empty() && piece.is_terminated { "\n" } else { piece.text };
        spelling.spell_text(text, &mut batch.letters.wide);
        (vocabulary_limit.check("the vocabulary", spelling.vocabulary.heap_bytes()))
            .map_err(|error| error.at(piece.place))?;
    }
    Ok(true)
}

fn append_characters(
    piece: &Piece<'_>,
    spelling: &mut Spelling,
    scratch: &mut Vec<u32>,
    batch: &mut Batch,
) {
    let letters = &mut batch.letters;
    if piece.text.is_ascii() && letters.wide.is_empty() {
        let start = letters.bytes.len();
        letters.bytes.extend_from_slice(piece.text.as_bytes());
        if spelling.folds_case() {
            letters.bytes[start..].make_ascii_lowercase();
        }
    } else {
        scratch.clear();
        spelling.spell_text(piece.text, scratch);
        letters.extend(Letters::Wide(scratch));
    }
    if piece.is_terminated {
        letters.extend(Letters::Bytes(b"\n"));
    }
}

/// These never compose with what stands before them.
fn before_a_base_character(text: &str) -> Option<usize> {
    text.rfind(|character| matches!(character, '\0'..='\u{2ff}' | '\u{4e00}'..='\u{9fff}'))
}

fn between_words(text: &str) -> Option<usize> {
    text.rfind([' ', '\t', '。', '、'])
}
