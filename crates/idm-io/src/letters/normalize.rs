//! Makes strings that read the same into strings that are the same.

use std::borrow::Cow;
use std::iter;

use caseless::Caseless;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// Normalization form C: a letter and its accent become one character where Unicode has one.
pub(super) fn compose(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        text.into()
    } else {
        text.nfc().collect::<String>().into()
    }
}

/// Folds the case of a word or a line in full, so that `Maße` is `MASSE`.
pub(super) fn fold_token<'a>(token: &str, buffer: &'a mut String) -> &'a str {
    buffer.clear();
    if token.is_ascii() {
        buffer.push_str(token);
        buffer.make_ascii_lowercase();
    } else {
        buffer.extend(token.nfd().default_case_fold().nfc());
    }
    buffer
}

/// Folds one character into one, so that ignoring case moves no coordinate.
pub(super) fn fold_character(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_lowercase();
    }
    only(iter::once(character).default_case_fold())
        .or_else(|| only(character.to_lowercase()))
        .unwrap_or(character)
}

fn only(mut characters: impl Iterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.next().is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_fold_one_to_one_and_tokens_in_full() {
        assert_eq!("AÉΣςẞß".chars().map(fold_character).collect::<String>(), "aéσσßß");
        assert_eq!(fold_token("MAßE\u{301}", &mut String::new()), "massé");
    }
}
