//! One process for each case: it has its own peak memory and heap, and may be given up.

use std::process::{self, Command};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, error, fmt, thread};

use anyhow::Result;

use super::meter::Meter;
use super::settings::{Settings, THREADS};
use super::suites::Suite;
use crate::results::{Case, Outcome};
use crate::workspace;

/// The error of a method that does not serve a workload. It is recorded, and fails no run.
#[derive(Debug)]
pub(super) struct Refusal(pub(super) String);

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl error::Error for Refusal {}

/// The parent's side: starts `xtask measure` and reads its outcome.
pub(super) fn measure(case: &Case, settings: &Settings) -> Outcome {
    let run = || -> Result<Outcome> {
        let order = serde_json::to_string(&(case, settings))?;
        let printed =
            workspace::output_of(Command::new(env::current_exe()?).args(["measure", &order]))?;
        Ok(serde_json::from_str(&printed)?)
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

/// Runs `build`, but ends the process with a refusal if it takes more than `seconds`.
pub(super) fn within_limit<T>(seconds: u32, build: impl FnOnce() -> T) -> T {
    let (_hung_up_on_return, receiver) = mpsc::channel::<()>();
    thread::spawn(move || {
        let limit = Duration::from_secs(seconds.into());
        if receiver.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
            finish(&Outcome::Refused(format!("not built within the limit of {seconds} s")));
        }
    });
    build()
}

fn finish(outcome: &Outcome) -> ! {
    println!("{}", serde_json::to_string(outcome).expect("an outcome has only string keys"));
    process::exit(0)
}
