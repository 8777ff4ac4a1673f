#![doc = include_str!("../README.md")]

mod budget;
mod bytes;
mod columns;
mod error;
mod input;
mod letters;
mod message;
mod metadata;
mod number;
mod options;
mod parallel;
mod patterns;
mod records;
mod regions;
mod text;

pub use crate::bytes::{Source, check_read_once};
pub use crate::error::{Error, ErrorKind, Result, Warning};
pub use crate::input::{Census, Event, Reader};
pub use crate::letters::{Letters, Spelling};
pub use crate::message::Setting;
pub use crate::metadata::Metadata;
pub use crate::number::parse_whole;
pub use crate::options::{Alphabet, Coordinates, Encoding, Format, Options, Unit};
pub use crate::patterns::{GivenPattern, Pattern, PatternList, PatternReader};
pub use crate::records::{
    Catalog, Excerpt, Excerpts, Interval, Part, Selection, Sieve, Stretches, Wanted,
};
pub use crate::regions::{Reading, Regions};
pub use crate::text::Lines;
