//! A row of titles, and the columns that it names.
//!
//! Titles are known by what they say, not by failing to be numbers: a damaged row does that too.

use crate::columns::Separator;
use crate::number::parse_whole;

const RECORD_TITLES: [&str; 20] = [
    "chrom",
    "chr",
    "chromosome",
    "chromosomename",
    "chromname",
    "chrname",
    "seqnames",
    "seqname",
    "seqid",
    "sequence",
    "sequenceid",
    "sequencename",
    "record",
    "recordname",
    "contig",
    "scaffold",
    "chromosomescaffoldname",
    "genoname",
    "reference",
    "accession",
];

/// The titles of a table, and which of them are the coordinates.
#[derive(Clone, Debug)]
pub(super) struct Titles {
    /// As they were written.
    pub(super) names: Vec<String>,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) width: Option<usize>,
    /// The columns that may hold the record's name, the likeliest first.
    pub(super) records: Vec<usize>,
    /// Whether a title says which column that is.
    pub(super) names_record: bool,
    /// Under a `#`, titles may be a mere comment.
    pub(super) is_comment: bool,
}

impl Titles {
    pub(super) fn of(line: &str) -> Option<Self> {
        let is_comment = line.trim_start().starts_with('#');
        let line = if is_comment { line.trim_start().trim_start_matches('#') } else { line };
        Separator::candidates(line).find_map(|separator| {
            let names: Vec<String> = separator.split(line).map(Into::into).collect();
            let keys: Vec<_> = names.iter().map(|name| key(name)).collect();
            let (start, end) = coordinates(&keys)?;
            if names.iter().take(3).any(|name| parse_whole(name).is_some()) {
                return None;
            }
            let width = ["width", "length"].iter().find_map(|title| position(&keys, &[title]));
            let is_record = |&index: &usize| RECORD_TITLES.contains(&keys[index].as_str());
            let mut records: Vec<_> = (0..keys.len()).filter(is_record).collect();
            let names_record = !records.is_empty();
            // An index that pandas or R adds has no title.
            let is_titled = |&index: &usize| !["", "unnamed0"].contains(&keys[index].as_str());
            if let Some(before) = start.min(end).checked_sub(1).filter(is_titled) {
                records.insert(if is_record(&before) { 0 } else { records.len() }, before);
            }
            Some(Self { names, start, end, width, records, names_record, is_comment })
        })
    }
}

/// A title without its case, spaces and signs.
fn key(title: &str) -> String {
    title.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn position(keys: &[String], titles: &[&str]) -> Option<usize> {
    keys.iter().position(|key| titles.contains(&key.as_str()))
}

/// Exact titles count anywhere, and vague ones only side by side where BED has its coordinates.
fn coordinates(keys: &[String]) -> Option<(usize, usize)> {
    let says = |key: &String, words: &[&str]| words.iter().any(|word| key.contains(word));
    let exact = |start, end| position(keys, start).zip(position(keys, end));
    let side_by_side = |keys: &[String], start: &[&str], end: &[&str]| {
        let index =
            keys.windows(2).position(|pair| says(&pair[0], start) && says(&pair[1], end))?;
        Some((index, index + 1))
    };
    let first_three = &keys[..keys.len().min(3)];
    let (starts, ends) = (["start", "begin"], ["end", "stop"]);
    side_by_side(first_three, &starts, &ends)
        .or_else(|| exact(&["start", "chromstart", "begin"], &["end", "chromend", "stop"]))
        .or_else(|| {
            let vague_starts = ["start", "begin", "from", "first", "left"];
            side_by_side(first_three, &vague_starts, &["end", "stop", "to", "last", "right"])
        })
        .or_else(|| side_by_side(keys, &starts, &ends))
        .or_else(|| exact(&["from"], &["to"]))
}
