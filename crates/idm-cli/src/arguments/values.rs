//! Parsers for the values of options.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use idm::{Times, parse_whole};

pub(super) fn whole(text: &str) -> Result<usize> {
    let number = parse_whole(text).and_then(|number| number.try_into().ok());
    number.with_context(|| match without_unit(text) {
        Some(number) => format!("leave out the unit, and say {number}"),
        None => "expected a whole number, such as 500 or 10k".to_owned(),
    })
}

/// The number in a length of DNA, such as `10kb`, `1.5 Mbp` or `150nt`.
fn without_unit(text: &str) -> Option<String> {
    let units = ["b", "B", "bp", "BP", "nt"];
    let number = units.into_iter().find_map(|unit| text.strip_suffix(unit))?.replace(' ', "");
    parse_whole(&number).map(|_| number)
}

pub(super) fn positive(text: &str) -> Result<NonZeroUsize> {
    NonZeroUsize::new(whole(text)?).context("it must be at least 1")
}

/// `K` or `A-B`.
pub(super) fn lengths(text: &str) -> Result<RangeInclusive<usize>> {
    let (shortest, longest) = text.split_once('-').unwrap_or((text, text));
    let (shortest, longest) = (positive(shortest)?.get(), positive(longest)?.get());
    ensure!(shortest <= longest, "the shorter length comes first");
    Ok(shortest..=longest)
}

pub(super) fn count(text: &str) -> Result<u64> {
    Ok(whole(text)? as u64)
}

/// `T`, `A-B` or `A-`.
pub(super) fn times(text: &str) -> Result<Times> {
    Ok(match text.split_once('-').unwrap_or((text, text)) {
        (least, "") => Times::new(count(least)?..),
        (least, greatest) => Times::new(count(least)?..=count(greatest)?),
    }?)
}

pub(super) fn copies(text: &str) -> Result<f64> {
    let copies = text.parse().ok().filter(|copies: &f64| copies.is_finite() && *copies >= 0.0);
    copies.context("expected a number, such as 3 or 2.5")
}

/// Bytes, with `K`, `M`, `G` or `T` for a power of 1024, and then `B` or `iB` at will.
pub(super) fn size(text: &str) -> Result<u64> {
    const EXPECTED: &str = "expected a size, such as 500M or 1.5G";
    let text = text.to_ascii_uppercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let power = match &text[number.len()..] {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 1,
        "M" | "MB" | "MIB" => 2,
        "G" | "GB" | "GIB" => 3,
        "T" | "TB" | "TIB" => 4,
        _ => bail!(EXPECTED),
    };
    let bytes = number.trim().parse::<f64>().ok().context(EXPECTED)? * 1024_f64.powi(power);
    ensure!(bytes >= 1.0, EXPECTED);
    Ok(bytes as u64)
}

/// A parser whose help and completions list the names.
pub(super) fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |given: String| {
        all.iter().copied().find(|&one| name(one) == given).context("no such name")
    };
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(find)
}

pub(super) fn svg_path(text: &str) -> Result<PathBuf> {
    let path = PathBuf::from(text);
    let is_svg = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
    ensure!(is_svg, "plots are SVG, so the name must end in .svg");
    Ok(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_powers_of_1024() {
        for (text, bytes) in [("7", 7), ("2k", 2048), ("500MB", 500 << 20), ("1.5 GiB", 3 << 29)] {
            assert_eq!(size(text).unwrap(), bytes);
        }
        assert!(["", "0", "-1G", "G", "nan", "5X"].iter().all(|text| size(text).is_err()));
    }

    #[test]
    fn lengths_are_positive_and_in_order() {
        assert_eq!((lengths("3").unwrap(), lengths("3-1k").unwrap()), (3..=3, 3..=1000));
        assert!(["0", "0-3", "5-3", "3-", "-3"].iter().all(|text| lengths(text).is_err()));
    }
}
