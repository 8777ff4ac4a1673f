//! Short patterns in the genome: the case that suits an Aho-Corasick scan.

use anyhow::Result;

use super::{Inputs, Patterns, Recipe, Workload};

pub(crate) const COUNT: usize = 100_000;
pub(crate) const LENGTHS: std::ops::RangeInclusive<usize> = 6..=32;

inventory::submit!(Recipe {
    name: "motifs",
    generate: |inputs| Ok(motifs(inputs, inputs.genome()?))
});
inventory::submit!(Recipe { name: "motifs-1m", generate: in_first_million });

fn in_first_million(inputs: &Inputs) -> Result<Workload> {
    Ok(motifs(inputs, inputs.genome_prefix(1_000_000)?))
}

fn motifs(inputs: &Inputs, genome: Vec<u8>) -> Workload {
    let fragments = inputs.fragments(genome.len(), COUNT, LENGTHS);
    Workload::new(genome, Patterns::Fragments(fragments))
}
