//! One letter repeated: the most occurrences possible, and a suffix tree that is a path.

use anyhow::Result;

use super::{Inputs, Patterns, Recipe, Workload};

inventory::submit!(Recipe { name: "unary", generate });

fn generate(inputs: &Inputs) -> Result<Workload> {
    let letters = vec![b'a'; inputs.scaled(1_000_000)];
    let fragments = inputs.fragments(letters.len(), 1_000_000, 1..=1_000_000);
    Ok(Workload::new(letters, Patterns::Fragments(fragments)))
}
