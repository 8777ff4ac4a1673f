#![doc = include_str!("../README.md")]

#[cfg(target_endian = "big")]
compile_error!("arrays are mapped from little-endian files as they are");

mod archive;
mod array;
mod bundle;
mod error;
#[cfg(feature = "files")]
mod files;
mod memory;
mod nearby;
mod packed;
mod section;
mod shared;
mod stored;

pub use archive::Archive;
pub use array::{Array, Element, Line};
pub use bundle::{Bundle, BundleWriter};
pub use error::Error;
pub use memory::{
    filled_vec, physical_memory, prefetch, return_blocks_from, return_freed_memory,
    vec_with_capacity, zeroed_vec,
};
pub use nearby::NearbyInts;
pub use packed::{PackedInts, Packer};
pub use section::{Section, SectionReader};
pub use stored::{LAYOUT, Stored};
