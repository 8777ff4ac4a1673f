//! Files of regions: BED, GFF, GTF, VCF, interval lists, samtools regions, and tables.
//!
//! The lines above the first row, and that row, decide the layout of all rows.

mod annotation;
mod bed;
mod layout;
mod preamble;
mod reader;
mod table;
mod titles;

pub use self::reader::Regions;
