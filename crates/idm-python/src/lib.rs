//! The native half of the Python package `idm`, as the module `idm._native`.
//!
//! The package's Python source holds the public names and their docs, and checks the types of
//! arguments. This half hands them to `idm-scan`, `idm-io` and `idm-dynamic`.

#![cfg(feature = "extension")]

mod dictionary;
mod dynamic;
mod error;
mod index;
mod input;
mod kept;
mod means;
mod profile;
mod threads;
mod windows;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<dynamic::Dynamic>()?;
    module.add_class::<index::Index>()?;
    module.add_class::<input::Input>()?;
    module.add_function(wrap_pyfunction!(profile::profile, module)?)
}
