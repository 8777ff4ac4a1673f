//! Judges the encoding of a file by its start.
//!
//! A legacy code page is never guessed: any bytes are valid in most of them.

use encoding_rs::{Encoding as Standard, UTF_8, UTF_16BE, UTF_16LE};

use crate::options::Encoding;

/// The encoding that a byte-order mark names, else the declared one, else UTF-8 or UTF-16.
pub(crate) fn of_input(head: &[u8], declared: Option<Encoding>) -> &'static Standard {
    match (Standard::for_bom(head), declared) {
        (Some((marked, _)), _) => marked,
        (None, Some(declared)) if is_utf16(declared.standard) => under_utf16_label(head, declared),
        (None, Some(declared)) => declared.standard,
        (None, None) => latin_utf16(head).unwrap_or(UTF_8),
    }
}

/// For a list or a table. The label was given for the input, and this file may come from another
/// program, so the label counts only if the content does not speak for itself.
pub(crate) fn of_companion(
    head: &[u8],
    is_whole: bool,
    declared: Option<Encoding>,
) -> &'static Standard {
    let applies = |declared: &Encoding| match declared.standard {
        standard if is_utf16(standard) => !is_utf8_text(head, is_whole),
        _ if latin_utf16(head).is_some() => false,
        // ASCII leaves the question open for the rest of the file.
        _ => head.is_ascii() || !is_utf8_text(head, is_whole),
    };
    of_input(head, declared.filter(applies))
}

pub(super) fn is_utf16(encoding: &'static Standard) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

/// Whether `head` is UTF-8 without a NUL. Unless it is whole, it may end inside a character.
pub(super) fn is_utf8_text(head: &[u8], is_whole: bool) -> bool {
    let is_valid =
        str::from_utf8(head).err().is_none_or(|error| !is_whole && error.error_len().is_none());
    is_valid && !head.contains(&0)
}

/// The spaces and line ends that `head` holds as little-endian and as big-endian UTF-16. With
/// their bytes swapped, they are characters that hardly any text has.
pub(super) fn utf16_spaces(head: &[u8]) -> [usize; 2] {
    let is_space = |pair: &[u8], low: usize| pair[1 - low] == 0 && b" \n\r".contains(&pair[low]);
    [0, 1].map(|low| head.chunks_exact(2).filter(|pair| is_space(pair, low)).count())
}

/// In UTF-16, each ASCII character has a zero byte, always on the same side.
fn latin_utf16(head: &[u8]) -> Option<&'static Standard> {
    let pairs = head.chunks_exact(2).take(512);
    let is_mostly_zero =
        |side: usize| 2 * pairs.clone().filter(|pair| pair[side] == 0).count() > pairs.len();
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

/// Nearly any bytes decode as UTF-16 of either order, so a wrong label would give no error.
fn under_utf16_label(head: &[u8], declared: Encoding) -> &'static Standard {
    const TOO_LONG_FOR_CHANCE: usize = 32;
    if head.len() >= TOO_LONG_FOR_CHANCE && head.contains(&b'\n') && is_utf8_text(head, false) {
        return UTF_8;
    }
    match utf16_spaces(head) {
        [(1..), 0] => return UTF_16LE,
        [0, (1..)] => return UTF_16BE,
        _ if declared.names_byte_order => return declared.standard,
        [little, big] if little != big => return if little > big { UTF_16LE } else { UTF_16BE },
        _ => {}
    }
    // A script takes few values of the high byte, and many of the low one.
    let variety = |side: usize| {
        let mut is_seen = [false; 256];
        head.chunks_exact(2).for_each(|pair| is_seen[usize::from(pair[side])] = true);
        is_seen.iter().filter(|&&is_seen| is_seen).count()
    };
    latin_utf16(head).unwrap_or(if variety(0) < variety(1) { UTF_16BE } else { UTF_16LE })
}
