//! Files of regions: BED, GFF, GTF, VCF, interval lists, samtools regions, and tables.
//!
//! The lines above the first row, and that row, decide the layout of all rows.

mod annotation;
mod bed;
mod dialect;
mod layout;
mod preamble;
mod preview;
mod reader;
mod reading;
mod strand;
mod table;
mod titles;
mod variant;

pub use self::reader::Regions;
pub use self::reading::Reading;
