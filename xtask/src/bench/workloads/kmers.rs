//! All 12-mers of the genome: the complexity profile of a sequence.

use anyhow::Result;

use super::{Inputs, Patterns, Recipe, Workload};

inventory::submit!(Recipe { name: "kmers", generate });

fn generate(inputs: &Inputs) -> Result<Workload> {
    Ok(Workload::new(inputs.genome()?, Patterns::Lengths(12..=12)))
}
