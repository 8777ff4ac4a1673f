//! From a path to its bytes, decompressed.

mod compression;
mod gzip;
mod read_once;
mod source;

pub use self::read_once::check_read_once;
pub use self::source::Source;
pub(crate) use self::source::{BLOCK_BYTES, size_on_disk};
