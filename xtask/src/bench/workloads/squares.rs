//! All squares: of a genome, which has few, and of a Fibonacci word, which has very many.

use anyhow::Result;

use super::{Inputs, Patterns, Recipe, Workload};

inventory::submit!(Recipe { name: "squares", generate: of_genome });
inventory::submit!(Recipe { name: "squares-fibonacci", generate: of_fibonacci });

fn of_genome(inputs: &Inputs) -> Result<Workload> {
    Ok(Workload::new(inputs.genome_prefix(1_000_000)?, Patterns::Squares))
}

fn of_fibonacci(inputs: &Inputs) -> Result<Workload> {
    Ok(Workload::new(inputs.fibonacci(1_000_000), Patterns::Squares))
}
