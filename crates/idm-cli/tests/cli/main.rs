//! Tests of the `idm` binary, from outside.

mod dynamic;
mod limits;
mod measures;
mod motifs;
mod options;
mod output;
mod plots;
mod queries;
mod reading;
mod sandbox;
mod saved;
mod slips;
mod usage;
