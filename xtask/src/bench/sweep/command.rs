//! The sweep as a whole program, to race the `idm` command from the same files to the same output.

use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::marks::FenwickTree;
use super::{Sweep, WideTree};
use crate::bench::files;
use crate::bench::workloads::{Patterns, Question, Workload};

#[derive(clap::Args)]
pub(crate) struct SweepCommand {
    /// FASTA with one record, maybe gzipped
    genome: PathBuf,
    #[arg(long)]
    kmers: std::num::NonZeroUsize,
    /// BED with three columns
    #[arg(long)]
    regions: PathBuf,
    /// Keep the marks in a textbook Fenwick tree
    #[arg(long)]
    fenwick: bool,
}

impl SweepCommand {
    pub(crate) fn run(&self) -> Result<()> {
        let lengths = self.kmers.get()..=self.kmers.get();
        let workload = Workload::new(files::read_genome(&self.genome)?, Patterns::Lengths(lengths));
        let regions = String::from_utf8(files::read(&self.regions)?)?;
        let rows: Vec<&str> = regions.lines().collect();
        let window = |row: &&str| {
            parse(row, workload.letters.len()).with_context(|| format!("bad region `{row}`"))
        };
        let windows = rows.iter().map(window).collect::<Result<Vec<_>>>()?;

        let sweep = Sweep::new(&workload)?;
        let answers = if self.fenwick {
            sweep.answers::<FenwickTree>(Question::Distinct, &windows)
        } else {
            sweep.answers::<WideTree>(Question::Distinct, &windows)
        };

        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let mut digits = itoa::Buffer::new();
        for (row, answer) in rows.into_iter().zip(answers) {
            for part in [row, "\t", digits.format(answer), "\n"] {
                out.write_all(part.as_bytes())?;
            }
        }
        Ok(out.flush()?)
    }
}

fn parse(row: &str, text_len: usize) -> Option<Range<usize>> {
    let mut numbers = row.split_ascii_whitespace().skip(1).map(|field| field.parse().ok());
    let (start, end) = (numbers.next()??, numbers.next()??);
    (start <= end && end <= text_len).then_some(start..end)
}
