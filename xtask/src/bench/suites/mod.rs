//! The suites: each lists some cases, and measures one of them.
//!
//! A new suite is one file and a line in [`ALL`].

mod chromosome;
mod command;
mod dominance;
mod dynamic;
mod jobs;
mod kernels;
mod lines;
mod planner;
mod python;
mod runs;
mod script;
mod statics;
mod substrings;

use anyhow::{Context, Result};

pub(crate) use self::lines::Ask;
use super::meter::Meter;
use super::settings::Size;
use crate::results::Case;

pub(super) const ALL: &[Suite] = &[
    jobs::SUITE,
    command::SUITE,
    planner::SUITE,
    statics::QUERIES,
    statics::LENGTHS,
    statics::GROWTH,
    statics::TRADEOFFS,
    substrings::SUITE,
    dominance::SUITE,
    kernels::SUITE,
    lines::SUITE,
    runs::SUITE,
    dynamic::SUITE,
    python::SUITE,
    chromosome::SUITE,
];

/// A case within its suite: the workload, the method and the parameter.
type Entry = (&'static str, &'static str, Option<usize>);

pub(super) struct Suite {
    pub(super) name: &'static str,
    /// Whether it runs without being named. A smoke run takes every suite.
    pub(super) by_default: bool,
    /// Whether it needs the `idm` command.
    pub(super) runs_idm: bool,
    /// Whether each case's method is a kernel of `geom`, which its process is to run on.
    pub(super) forces_kernel: bool,
    entries: fn(Size) -> Vec<Entry>,
    pub(super) measure: fn(&Case, &mut Meter) -> Result<()>,
}

impl Suite {
    const fn new(
        name: &'static str,
        entries: fn(Size) -> Vec<Entry>,
        measure: fn(&Case, &mut Meter) -> Result<()>,
    ) -> Self {
        Self { name, by_default: true, runs_idm: false, forces_kernel: false, entries, measure }
    }

    pub(super) fn named(name: &str) -> Result<&'static Self> {
        ALL.iter().find(|suite| suite.name == name).with_context(|| format!("no suite `{name}`"))
    }

    pub(super) fn cases(&self, size: Size) -> Vec<Case> {
        let case = |(workload, method, parameter): Entry| Case {
            suite: self.name.to_owned(),
            workload: workload.to_owned(),
            method: method.to_owned(),
            parameter,
        };
        (self.entries)(size).into_iter().map(case).collect()
    }
}

/// Each of these methods on one workload.
fn each_method(workload: &'static str, methods: &[&'static str]) -> Vec<Entry> {
    methods.iter().map(|&method| (workload, method, None)).collect()
}

/// One method on one workload, with each of these parameters.
fn each_parameter(
    workload: &'static str,
    method: &'static str,
    parameters: impl IntoIterator<Item = usize>,
) -> Vec<Entry> {
    parameters.into_iter().map(|parameter| (workload, method, Some(parameter))).collect()
}
