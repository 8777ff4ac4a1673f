//! The method and the memory that a call may use.

use std::num::NonZeroUsize;

use idm_core::Method;
use idm_scan::Job;
use pyo3::prelude::*;

use crate::error::{Error, Result};

#[derive(Clone, Debug, FromPyObject)]
pub(crate) struct Means {
    /// `None` stands for that of a saved index.
    pub(crate) method: Option<String>,
    pub(crate) tradeoff: Option<NonZeroUsize>,
    max_memory: Option<u64>,
}

impl Means {
    pub(crate) fn method(&self) -> Result<Method> {
        let method =
            self.method.as_deref().map_or(Ok(Method::Auto), str::parse).map_err(|error| {
                let names: Vec<_> = Method::ALL.iter().map(|method| method.name()).collect();
                Error::value(format_args!("{error}; there are {}", names.join(", ")))
            })?;
        if self.tradeoff.is_some() && !matches!(method, Method::Canonical | Method::PathSets) {
            return Err(Error::value(format_args!(
                "tradeoff is for the methods canonical and path-sets, not {method}"
            )));
        }
        Ok(method)
    }

    pub(crate) fn budget(&self) -> u64 {
        self.max_memory.or_else(store::physical_memory).unwrap_or(u64::MAX)
    }

    pub(crate) fn apply(&self, job: Job) -> Result<Job> {
        Ok(job.with_method(self.method()?, self.tradeoff).with_memory_budget(self.budget()))
    }
}
