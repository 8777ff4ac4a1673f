//! The options that refine a verb's question.

use anyhow::Result;
use clap::Args;
use idm::{Fraction, Question, RunFilter, Times};

use super::values;
use crate::error::ensure_usage;

const GENERATED: [&str; 6] =
    ["fragments", "kmers", "substrings", "squares", "palindromes", "dna_palindromes"];

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct DistinctArguments {
    /// Count only the patterns with so many occurrences inside the window
    #[arg(long, value_name = "T|A-B|A-", value_parser = values::times)]
    times: Option<Times>,
    /// A column for each group: how many of its different strings occur
    #[arg(long, conflicts_with_all = GENERATED)]
    by_pattern: bool,
    /// Divide by the value without --in, --not-in, --min-count and --max-count
    #[arg(long, conflicts_with = "by_pattern")]
    fraction: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct CountArguments {
    /// In place of the total, a column for each group or given pattern
    #[arg(long, conflicts_with_all = GENERATED)]
    by_pattern: bool,
    /// Divide by the value without --in, --not-in, --min-count and --max-count
    #[arg(long, conflicts_with = "by_pattern")]
    fraction: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct ReportArguments {
    /// List one occurrence of each pattern
    #[arg(long)]
    distinct: bool,
    /// With --distinct, add the pattern's number of occurrences in the window
    #[arg(long, requires = "distinct")]
    pub(crate) counts: bool,
    /// List the stretches that occurrences cover
    #[arg(long, conflicts_with_all = ["distinct", "counts", "bed"])]
    pub(crate) merge: bool,
    /// Write BED6, with the mismatches as the score, and then the region's own row
    #[arg(long)]
    pub(crate) bed: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Runs")]
pub(crate) struct RunArguments {
    /// Leave out shorter runs
    #[arg(long, value_name = "N", value_parser = values::whole)]
    min_length: Option<usize>,
    /// Leave out the runs whose length over their period is less
    #[arg(long, value_name = "X", value_parser = values::copies)]
    min_copies: Option<f64>,
    /// Leave out shorter periods
    #[arg(long, value_name = "N", value_parser = values::whole)]
    min_period: Option<usize>,
    /// Leave out longer periods; a small one is much faster, and streams
    #[arg(long, value_name = "N", value_parser = values::whole)]
    max_period: Option<usize>,
    /// Add the repeat unit: the least rotation of the period's letters
    #[arg(long)]
    pub(crate) roots: bool,
}

impl DistinctArguments {
    pub(crate) fn question(&self) -> Question {
        let times = self.times.unwrap_or(Times::ANY);
        if self.by_pattern {
            Question::DistinctByPattern(times)
        } else if self.fraction {
            Question::Fraction(Fraction::Distinct(times))
        } else {
            Question::distinct(times)
        }
    }
}

impl CountArguments {
    pub(crate) fn question(&self) -> Question {
        if self.by_pattern {
            Question::CountByPattern
        } else if self.fraction {
            Question::Fraction(Fraction::Count)
        } else {
            Question::Count
        }
    }
}

impl ReportArguments {
    pub(crate) fn question(&self) -> Question {
        if self.merge {
            Question::ReportMerged
        } else if self.counts {
            Question::ReportCounts
        } else if self.distinct {
            Question::ReportDistinct
        } else {
            Question::Report
        }
    }
}

impl RunArguments {
    pub(crate) fn question(&self) -> Result<Question> {
        let (least, greatest) =
            (self.min_period.unwrap_or(1), self.max_period.unwrap_or(usize::MAX));
        ensure_usage!(least <= greatest, "--min-period {least} is above --max-period {greatest}");
        let filter = RunFilter::default().with_periods(least..=greatest);
        let filter = self.min_length.into_iter().fold(filter, RunFilter::with_min_length);
        let filter = self.min_copies.into_iter().fold(filter, RunFilter::with_min_copies);
        Ok(Question::SelectedRuns(filter))
    }
}
