//! A text full of repeats, where hundreds of patterns start at each letter.

use anyhow::Result;

use super::{Inputs, Patterns, Recipe, Workload};

inventory::submit!(Recipe { name: "fibonacci", generate });

fn generate(inputs: &Inputs) -> Result<Workload> {
    let word = inputs.fibonacci(1_000_000);
    let fragments = inputs.fragments(word.len(), 1_000_000, 1..=100_000);
    Ok(Workload::new(word, Patterns::Fragments(fragments)))
}
