//! The public API against naive oracles.

mod dictionaries;
mod errors;
mod lemmas;
mod methods;
mod open;
mod oracle;
mod refresh;
mod repetitive;
mod saved;
mod sizes;
mod suite;
