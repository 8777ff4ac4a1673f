//! Regions as samtools writes them: 1-based and inclusive.

use anyhow::{Context, Result, ensure};

use super::number::parse_whole;
use crate::corpus::records::{Interval, Records};
use crate::error::quoted;

/// Reads `name`, `name:5-12`, `name:5-`, `name:5`, `{name}:5-12` or, with one record, `5-12`.
pub(crate) fn parse_region(region: &str, records: &Records) -> Result<Interval> {
    let (record, positions) = split(region, records)?;
    let (first, last) = positions.split_once('-').unwrap_or((positions, ""));
    let (first, last) = (position(first)?.unwrap_or(1), position(last)?);
    ensure!(first > 0 && last != Some(0), "positions in a region count from 1, not 0");
    if let Some(last) = last {
        ensure!(first <= last, "the region is reversed: it starts at {first} and ends at {last}");
    }
    let start = first - 1;
    let end = last.unwrap_or(start.max(records.span(record).len() as u64));
    Ok(Interval { record, start, end })
}

/// The record, and the text of the positions in it.
fn split<'a>(region: &'a str, records: &Records) -> Result<(usize, &'a str)> {
    if let Some(record) = records.find(region) {
        return Ok((record, ""));
    }
    if let Some((name, rest)) = region.strip_prefix('{').and_then(|rest| rest.rsplit_once('}'))
        && (rest.is_empty() || rest.starts_with(':'))
    {
        return Ok((records.require(name)?, rest.strip_prefix(':').unwrap_or(rest)));
    }
    if let Some((name, positions)) = region.rsplit_once(':') {
        return Ok((records.require(name)?, positions));
    }
    if region.split_once('-').is_some_and(|(first, _)| parse_whole(first).is_some()) {
        return Ok((records.sole()?, region));
    }
    Ok((records.require(region)?, ""))
}

fn position(text: &str) -> Result<Option<u64>> {
    if text.is_empty() {
        return Ok(None);
    }
    parse_whole(text).map(Some).with_context(|| format!("{} is not a position", quoted(text)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_gives_its_interval() {
        let records = Records::of(&[("a", 3000), ("a:1-2", 7), ("3-4", 9)]);
        for (region, record, start, end) in [
            ("a", 0, 0, 3000),
            ("a:", 0, 0, 3000),
            ("a:5-12", 0, 4, 12),
            ("a:5-5", 0, 4, 5),
            ("a:5-", 0, 4, 3000),
            ("a:5", 0, 4, 3000),
            ("a:-12", 0, 0, 12),
            ("a:1,000-2k", 0, 999, 2000),
            ("a:4000", 0, 3999, 3999),
            ("a:1-2", 1, 0, 7),
            ("{a}:1-2", 0, 0, 2),
            ("{a:1-2}", 1, 0, 7),
            ("{a:1-2}:2-3", 1, 1, 3),
            ("a:1-2:2-3", 1, 1, 3),
            ("3-4", 2, 0, 9),
        ] {
            let interval = parse_region(region, &records).unwrap();
            assert_eq!(interval, Interval { record, start, end }, "{region}");
        }
        let interval = parse_region("5-12", &Records::of(&[("text", 20)])).unwrap();
        assert_eq!(interval, Interval { record: 0, start: 4, end: 12 });
    }

    #[test]
    fn faults_name_their_cause() {
        let records = Records::of(&[("a", 30), ("b", 30)]);
        for (region, cause) in [
            ("a:0-5", "count from 1"),
            ("a:9-3", "reversed"),
            ("a:x-3", "\"x\" is not a position"),
            ("c:1-3", "no record is named \"c\""),
            ("5-12", "2 records"),
        ] {
            let message = parse_region(region, &records).unwrap_err().to_string();
            assert!(message.contains(cause), "{region}: {message}");
        }
    }
}
