//! Whole numbers as people and their programs write them.

/// Reads `1500`, `1,500`, `1.5k`, `1.5e+03` or `1500.0`; `M` and `G` go like `k`.
///
/// `None` for anything that is not exactly a whole number, and for `1.000` and `1,5`, which mean
/// different things in different countries.
pub fn parse_whole(text: &str) -> Option<u64> {
    let suffix_start = text.find(|character| !matches!(character, '0'..='9' | ',' | '.'));
    let (mantissa, suffix) = text.split_at(suffix_start.unwrap_or(text.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent: u32 = match suffix {
        "" if fraction.len() == 3 => return None,
        "" => 0,
        "k" | "K" => 3,
        "m" | "M" => 6,
        "g" | "G" => 9,
        _ => suffix.strip_prefix(['e', 'E'])?.parse().ok()?,
    };
    if !is_grouped_in_threes(whole) {
        return None;
    }
    let fraction = fraction.trim_end_matches('0');
    let mut digits = whole.chars().filter(|&character| character != ',').chain(fraction.chars());
    let value = digits.try_fold(0_u64, |value, digit| {
        value.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())
    })?;
    let shift = exponent.checked_sub(fraction.len().try_into().ok()?)?;
    value.checked_mul(10_u64.checked_pow(shift)?)
}

fn is_grouped_in_threes(digits: &str) -> bool {
    match digits.split_once(',') {
        None => !digits.is_empty(),
        Some((first, rest)) => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && rest.split(',').all(|group| group.len() == 3)
        }
    }
}

/// Splits plain digits off the front of `bytes`, if there are some and they cannot overflow.
pub(crate) fn split_digits(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let mut value = 0_u64;
    let mut count = 0;
    while let Some(digit @ b'0'..=b'9') = bytes.get(count) {
        value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        count += 1;
    }
    (1..=19).contains(&count).then(|| (value, &bytes[count..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_number_agrees() {
        for text in ["1500000", "1,500,000", "1,500k", "1.5M", "0.0015g", "1.5e+06", "1500000.0"] {
            assert_eq!(parse_whole(text), Some(1_500_000), "{text}");
        }
    }

    #[test]
    fn fractions_and_ambiguous_forms_are_refused() {
        let refused =
            ["", "k", "-1", "1.5", "1.000", "1,5", "0,100", "1.2345k", "1e30", "1x", "1.2.3k"];
        for text in refused {
            assert_eq!(parse_whole(text), None, "{text}");
        }
        assert_eq!(parse_whole("18446744073709551616"), None);
        assert_eq!(split_digits(b"18446744073709551616"), None);
    }
}
