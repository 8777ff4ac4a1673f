//! Where results go, and in what form.

mod decimal;
mod destination;
pub(crate) mod paths;
pub(crate) mod plot;
mod table;

pub(crate) use self::destination::Destination;
pub(crate) use self::table::Table;
