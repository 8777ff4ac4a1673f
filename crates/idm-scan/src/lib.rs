#![doc = include_str!("../README.md")]

mod alphabet;
mod answers;
mod coded;
mod direct;
mod error;
mod find;
mod indexed;
mod job;
mod ledger;
mod lengths;
mod letters;
mod measures;
mod patterns;
mod piece;
mod planner;
mod records;
mod saved;
mod scanner;
mod shelf;
mod stream;
mod supply;
mod tiling;
mod worker;

pub use alphabet::Alphabet;
pub use answers::{Occurrence, Values};
pub use error::Error;
pub use job::{Job, Question, Route};
pub use ledger::Work;
pub use measures::{Complexity, Measure};
pub use patterns::Patterns;
pub use records::{Records, Window};
pub use saved::{Saved, Saver};
pub use scanner::Scanner;
pub use shelf::{RecordIndex, Shelf};
pub use stream::{Batch, Stream};
pub use tiling::Tiling;
