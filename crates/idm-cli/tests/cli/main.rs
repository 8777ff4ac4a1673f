//! Tests of the `idm` binary, from outside.

mod dynamic;
mod limits;
mod output;
mod queries;
mod reading;
mod sandbox;
mod saved;
mod usage;
