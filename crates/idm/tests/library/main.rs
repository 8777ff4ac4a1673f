//! Tests of the library, as a user would call it.

mod dictionaries;
mod indexes;
mod memory;
mod support;
mod windows;
