//! How a case gives up.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{error, fmt, process, thread};

use crate::results::Outcome;

/// The error of a method that does not serve a workload. It is recorded, and fails no run.
#[derive(Debug)]
pub(super) struct Refusal(pub(super) String);

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl error::Error for Refusal {}

/// Runs `work`, but ends the process with a refusal if it takes more than `seconds`.
pub(super) fn within<T>(seconds: u32, work: impl FnOnce() -> T) -> T {
    let (_hung_up_on_return, receiver) = mpsc::channel::<()>();
    thread::spawn(move || {
        let limit = Duration::from_secs(seconds.into());
        if receiver.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
            finish(&Outcome::Refused(format!("not done within the limit of {seconds} s")));
        }
    });
    work()
}

/// Ends the process of a case, and tells its parent the outcome.
pub(super) fn finish(outcome: &Outcome) -> ! {
    println!("{}", serde_json::to_string(outcome).expect("an outcome has only string keys"));
    process::exit(0)
}
