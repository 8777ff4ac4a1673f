//! Readers of the user's files.
//!
//! All of them stand on one stack: [`source`] undoes compression, [`decode`] the encoding and the
//! line ends, and [`lines`] numbers the lines. A quirk mended there is mended for every format.

pub(crate) mod allowance;
pub(crate) mod bed;
mod columns;
mod decode;
pub(crate) mod format;
mod gzip;
pub(crate) mod lines;
pub(crate) mod number;
pub(crate) mod patterns;
pub(crate) mod region;
pub(crate) mod sequences;
pub(crate) mod source;

#[cfg(test)]
mod arbitrary_bytes;
