//! From the user's inputs to named records of letters.
//!
//! A parser for each format fills batches, [`files`] strings the inputs together, and the
//! [`Reader`] judges the alphabet and hands the batches out as events.

mod batch;
mod census;
mod detect;
mod fasta;
mod fastq;
mod files;
mod flat;
mod judge;
mod plain;
mod reader;
mod sequence;

pub(crate) use self::detect::starts_like_fasta;
pub(crate) use self::fasta::Fasta;
pub use self::reader::{Event, Reader};
