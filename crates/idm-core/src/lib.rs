#![doc = include_str!("../README.md")]

pub mod conformance;
mod count_distinct;
mod dictionary;
mod error;
mod estimate;
mod index;
mod method;
mod methods;
mod planner;
mod queries;
mod saved;
mod text;

pub use count_distinct::CountDistinct;
pub use dictionary::Dictionary;
pub use error::Error;
pub use estimate::Estimate;
pub use index::Index;
pub use method::Method;
pub use methods::{Approx, Boundary, Canonical, DynamicApprox, Links, Occurrences, PathSets};
pub use queries::{
    ChosenOccurrences, Cursor, DistinctReporter, Extender, FragmentIndex, FragmentKey,
    OccurrenceCounter, PeriodicCounter, Reporter, ThreeFragments,
};
pub use saved::SavedIndex;
pub use store::Error as FileError;
pub use strutil::Run;
pub use text::Text;
