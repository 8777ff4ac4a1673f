//! Records by name, and the regions that users ask for in them.

mod catalog;
mod region;
mod selection;

pub use self::catalog::{Catalog, Interval};
pub use self::selection::{Excerpt, Excerpts, Selection};
