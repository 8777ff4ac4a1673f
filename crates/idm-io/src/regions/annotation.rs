//! The tab-separated formats that count from 1: GFF and GTF, VCF, and interval lists.

use crate::error::{Error, Result, ensure, quoted};
use crate::number::parse_whole;
use crate::records::{Catalog, Interval};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Annotation {
    Gff,
    Vcf,
    IntervalList,
}

impl Annotation {
    /// The format that a line above the rows announces.
    pub(super) fn announced_by(line: &str) -> Option<Self> {
        let starts = |starts: &[&str]| starts.iter().any(|start| line.starts_with(start));
        if starts(&["##fileformat=VCF", "#CHROM\tPOS\tID\tREF"]) {
            Some(Self::Vcf)
        } else if starts(&["##gff-version"]) {
            Some(Self::Gff)
        } else {
            starts(&["@HD\t", "@SQ\t"]).then_some(Self::IntervalList)
        }
    }

    /// The format of a first row. Filters drop headers and converters keep them, so an announced
    /// format must fit the row, and one that is not announced is known by its shape.
    pub(super) fn of_row(line: &str, announced: Option<Self>) -> Option<Self> {
        let columns: Vec<_> = line.split('\t').take(9).collect();
        let is_number = |column: &str| parse_whole(column).is_some();
        let is_bases = |column: &str| {
            !column.is_empty() && column.chars().all(|base| "ACGTNacgtn".contains(base))
        };
        match (announced, &columns[..]) {
            (Some(Self::IntervalList), _) => announced,
            (Some(Self::Vcf), [_, _, id, reference, _, ..])
                if is_bases(reference) || !is_number(id) =>
            {
                announced
            }
            (Some(Self::Gff), [_, _, kind, _, _, ..]) if !is_number(kind) => announced,
            (_, [_, _, kind, start, end, _, "+" | "-" | "." | "?", _, ..])
                if !is_number(kind) && is_number(start) && is_number(end) =>
            {
                Some(Self::Gff)
            }
            (_, [_, position, id, reference, alleles, quality, filter, _, ..]) => {
                // Variants in BED have their end where VCF has the ID.
                let span = parse_whole(id).and_then(|end| end.checked_sub(parse_whole(position)?));
                let is_bed = span.is_some_and(|span| span <= reference.len() as u64);
                let is_allele = |allele: &str| {
                    is_bases(allele)
                        || ["*", "."].contains(&allele)
                        || allele.contains(['<', '[', ']'])
                };
                let is_variant = is_bases(reference)
                    && alleles.split(',').all(is_allele)
                    && (*quality == "." || quality.parse::<f64>().is_ok())
                    && !is_number(filter)
                    && !["", "+", "-"].contains(filter);
                (is_number(position) && is_variant && !is_bed).then_some(Self::Vcf)
            }
            _ => None,
        }
    }

    pub(super) fn titles(self) -> &'static [&'static str] {
        match self {
            Self::Gff => &[
                "seqid",
                "source",
                "type",
                "start",
                "end",
                "score",
                "strand",
                "phase",
                "attributes",
            ],
            Self::Vcf => &["CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO"],
            Self::IntervalList => &["record", "start", "end", "strand", "name"],
        }
    }

    pub(super) fn parse(self, line: &str, catalog: &Catalog) -> Result<Interval> {
        let mut values = line.split('\t');
        let columns: [_; 8] = std::array::from_fn(|_| values.next());
        let column = |index: usize| {
            columns[index].ok_or_else(|| {
                Error::content(format!("the row has no {} column", self.titles()[index]))
            })
        };
        let position = |index: usize| number(self.titles()[index], column(index)?);
        let (start, end) = match self {
            Self::Gff => from_one(position(3)?, position(4)?)?,
            Self::IntervalList => from_one(position(1)?, position(2)?)?,
            Self::Vcf => {
                let (first, length) = (position(1)?, column(3)?.len() as u64);
                let mut fields = columns[7].unwrap_or("").split(';');
                let last = match fields.find_map(|field| field.strip_prefix("END=")) {
                    Some(last) if last != "." => number("END", last)?,
                    _ => first.saturating_add(length).saturating_sub(1),
                };
                // Position 0 stands for a telomere.
                from_one(first.max(1), last)?
            }
        };
        Ok(Interval { record: catalog.find(column(0)?.trim())?, start, end })
    }
}

/// From 1-based and inclusive to 0-based and half-open. An empty range ends just before its start.
pub(super) fn from_one(first: u64, last: u64) -> Result<(u64, u64)> {
    ensure!(first > 0, "positions in this file count from 1, not 0");
    ensure!(first - 1 <= last, "the row is reversed: it starts at {first} and ends at {last}");
    Ok((first - 1, last))
}

fn number(title: &str, value: &str) -> Result<u64> {
    parse_whole(value.trim()).ok_or_else(|| {
        Error::content(format!("the {title}, {}, is not a whole number", quoted(value)))
    })
}
