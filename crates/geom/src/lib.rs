#![doc = include_str!("../README.md")]

mod axis;
mod colored;
mod dynamic;
mod error;
mod kernel;
mod quadrant;
mod range_counter;
mod reporter;
mod successor;
mod wavelet;
mod weighted;

pub use colored::{ColoredCounter, ColoredSweep};
pub use dynamic::DynamicRangeCounter;
pub use error::Error;
pub use kernel::kernel;
pub use quadrant::Quadrant;
pub use range_counter::RangeCounter;
pub use reporter::RangeReporter;
pub use successor::{Neighbors, RangeSuccessor};
pub use weighted::{WeightedSums, WeightedSumsBuilder};

/// The most points that one structure holds.
pub const MAX_POINTS: usize = u32::MAX as usize - 256;
