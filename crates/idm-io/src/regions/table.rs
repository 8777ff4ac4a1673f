//! Rows whose columns are where their titles say.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::annotation::from_one;
use super::bed::{explain, push_column};
use super::titles::Titles;
use crate::columns::Separator;
use crate::error::{Result, ensure};
use crate::number::parse_whole;
use crate::records::{Catalog, Interval};

/// The columns that matter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Table {
    record: Option<usize>,
    start: usize,
    end: usize,
    /// A column that is `end - start + 1`, which shows that the table counts from 1.
    width: Option<usize>,
    /// R writes a name before each row, and no title above it.
    pub(super) has_row_names: bool,
    /// The first row can be read with a row name and without.
    pub(super) is_ambiguous: bool,
}

impl Table {
    /// The layout by the titles alone.
    pub(super) fn as_titled(titles: &Titles) -> Self {
        let (record, start, end) = (titles.records.first().copied(), titles.start, titles.end);
        Self { record, start, end, width: None, has_row_names: false, is_ambiguous: false }
    }

    /// The layout under which `line`, the first row, has numbers for its coordinates.
    pub(super) fn of(titles: &Titles, line: &str, catalog: &Catalog) -> Option<Self> {
        Separator::candidates(line).find_map(|separator| {
            let values: Vec<_> = separator.split(line).collect();
            let plain = Self::fit(titles, &values, false, catalog);
            let is_longer = values.len() == titles.names.len() + 1;
            let named = Self::fit(titles, &values, true, catalog).filter(|_| is_longer);
            let (Some(plain), Some(named)) = (plain, named) else { return plain.or(named) };
            let evidence = |table: Self| {
                let is_known = table.record.is_none_or(|record| catalog.has(&values[record]));
                (is_known, table.width.is_some())
            };
            // R quotes the row's name and the record's, but never a number.
            let quotations = line.matches('"').count() / 2;
            let is_quoted = line.starts_with("\"1\"")
                && (plain.record.is_none() || line.get(4..5) == Some("\""))
                && quotations < values.len();
            Some(match evidence(plain).cmp(&evidence(named)) {
                Ordering::Greater => plain,
                Ordering::Less => named,
                Ordering::Equal if is_quoted => named,
                Ordering::Equal => Self { is_ambiguous: values[0] == "1", ..plain },
            })
        })
    }

    fn fit(
        titles: &Titles,
        values: &[Cow<'_, str>],
        has_row_names: bool,
        catalog: &Catalog,
    ) -> Option<Self> {
        let shift = usize::from(has_row_names);
        let number = |index: usize| parse_whole(values.get(index)?);
        let (start, end) = (titles.start + shift, titles.end + shift);
        let inclusive = number(end)?.checked_add(1)?.checked_sub(number(start)?);
        let width = titles.width.map(|index| index + shift);
        let width = width.filter(|&index| inclusive.is_some() && number(index) == inclusive);
        let is_known = |&index: &usize| values.get(index).is_some_and(|name| catalog.has(name));
        let mut titled = titles.records.iter().map(|index| index + shift);
        // Under any other title, only a name that is no number can be told from data.
        let mut others = (0..values.len()).filter(|&index| number(index).is_none());
        let record = (titled.clone().find(is_known))
            .or_else(|| others.find(is_known).filter(|_| !titles.names_record))
            .or(titled.next());
        record.is_none_or(|record| record < values.len()).then_some(())?;
        Some(Self { record, start, end, width, has_row_names, is_ambiguous: false })
    }

    /// Whether the titles change nothing: the rows are BED.
    pub(super) fn is_bed(&self) -> bool {
        (self.record, self.start, self.end, self.width) == (Some(0), 1, 2, None)
    }

    /// Whether a line that starts like a setting for another program is a row all the same.
    pub(super) fn takes_for_row(&self, line: &str) -> bool {
        !line.trim_start().starts_with('#') && self.split(line).is_some()
    }

    /// The coordinates as they are written, and all the columns.
    fn split<'a>(&self, line: &'a str) -> Option<(u64, u64, Vec<Cow<'a, str>>)> {
        Separator::candidates(line).find_map(|separator| {
            let values: Vec<_> = separator.split(line).collect();
            let number = |index: usize| parse_whole(values.get(index)?);
            let (start, end) = (number(self.start)?, number(self.end)?);
            self.record.is_none_or(|record| record < values.len()).then_some((start, end, values))
        })
    }

    pub(super) fn parse(
        &self,
        line: &str,
        catalog: &Catalog,
        columns: &mut String,
    ) -> Result<Interval> {
        let (first, last, values) =
            self.split(line).ok_or_else(|| explain(line, self.start, self.end))?;
        let record =
            self.record.map_or_else(|| catalog.sole(), |index| catalog.find(&values[index]))?;
        let (mut start, mut end) = (first, last);
        if let Some(index) = self.width {
            (start, end) = from_one(first, last)?;
            ensure!(
                values
                    .get(index)
                    .and_then(|width| parse_whole(width))
                    .is_none_or(|width| width == end - start),
                "the width is not end - start + 1, as it is in the first row; it is unclear \
                 whether the table counts from 0 or from 1"
            );
        }
        for (index, value) in values.iter().enumerate() {
            columns.push_str(if index == 0 { "" } else { "\t" });
            match index {
                _ if index == self.start => columns.push_str(itoa::Buffer::new().format(first)),
                _ if index == self.end => columns.push_str(itoa::Buffer::new().format(last)),
                _ => push_column(value, columns),
            }
        }
        Ok(Interval { record, start, end })
    }
}
