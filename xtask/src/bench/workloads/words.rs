//! All phrases of one to three words in a book: a large alphabet.

use anyhow::Result;

use super::{Inputs, Patterns, Recipe, Workload};

inventory::submit!(Recipe { name: "words", generate });

fn generate(inputs: &Inputs) -> Result<Workload> {
    Ok(Workload::new(inputs.book()?, Patterns::Lengths(1..=3)))
}
