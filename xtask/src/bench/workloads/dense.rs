//! As many patterns as letters, of every length: far too long to read one by one.

use anyhow::Result;

use super::{Inputs, Patterns, Recipe, Workload};

inventory::submit!(Recipe { name: "dense", generate });

fn generate(inputs: &Inputs) -> Result<Workload> {
    let genome = inputs.genome()?;
    let fragments = inputs.fragments(genome.len(), 5_000_000, 1..=100_000);
    Ok(Workload::new(genome, Patterns::Fragments(fragments)))
}
