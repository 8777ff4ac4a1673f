//! Fragments of the Thue-Morse word.

use anyhow::Result;

use super::{Inputs, Patterns, Recipe, Workload};

inventory::submit!(Recipe { name: "thue-morse", generate });

fn generate(inputs: &Inputs) -> Result<Workload> {
    let letter = |index: usize| b"ab"[index.count_ones() as usize % 2];
    let word: Vec<u8> = (0..inputs.scaled(1_000_000)).map(letter).collect();
    let fragments = inputs.fragments(word.len(), 100_000, 1..=1_000);
    Ok(Workload::new(word, Patterns::Fragments(fragments)))
}
