//! Literal patterns, from arguments and from files.

mod absence;
mod files;
mod groups;
mod list;

pub use self::list::{Pattern, PatternList};
