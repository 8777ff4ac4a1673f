//! One process for each case: it has its own peak memory and heap, and may be given up.

use std::env;
use std::process::Command;

use anyhow::Result;

use super::limits::{Refusal, finish};
use super::meter::Meter;
use super::settings::{Settings, THREADS};
use super::suites::Suite;
use crate::results::{Case, Outcome};
use crate::workspace;

/// The parent's side: starts `xtask measure` and reads its outcome.
pub(super) fn measure(case: &Case, settings: &Settings) -> Outcome {
    let run = || -> Result<Outcome> {
        let order = serde_json::to_string(&(case, settings))?;
        let mut child = Command::new(env::current_exe()?);
        if Suite::named(&case.suite)?.forces_kernel {
            child.env("IDM_KERNEL", &case.method);
        }
        Ok(serde_json::from_str(&workspace::output_of(child.args(["measure", &order]))?)?)
    };
    run().unwrap_or_else(|error| Outcome::Failed(format!("{error:#}")))
}

/// The child's side: measures the case and prints its outcome.
pub(crate) fn serve(order: &str) -> Result<()> {
    let (case, settings): (Case, Settings) = serde_json::from_str(order)?;
    rayon::ThreadPoolBuilder::new().num_threads(THREADS).build_global()?;
    let mut meter = Meter::new(&settings);
    finish(&match (Suite::named(&case.suite)?.measure)(&case, &mut meter) {
        Ok(()) => meter.into_outcome(),
        Err(error) if error.is::<Refusal>() => Outcome::Refused(error.to_string()),
        Err(error) => Outcome::Failed(format!("{error:#}")),
    })
}
