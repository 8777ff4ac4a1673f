//! Standard error: warnings, errors and the progress bar.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner than this never shows a bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// A handle on standard error that any thread may hold.
#[derive(Clone)]
pub(crate) struct Console {
    is_quiet: bool,
    bar: ProgressBar,
}

impl Console {
    pub(crate) fn new(is_quiet: bool) -> Self {
        let console = Self { is_quiet, bar: ProgressBar::hidden() };
        if !is_quiet && io::stderr().is_terminal() {
            let bar = console.bar.clone();
            // Without this thread there is no bar, which is no reason to stop.
            let _ = thread::Builder::new().spawn(move || {
                thread::sleep(PATIENCE);
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(Duration::from_millis(100));
            });
        }
        console
    }

    pub(crate) fn warn(&self, message: impl Display) {
        if !self.is_quiet {
            self.print("warning", message);
        }
    }

    pub(crate) fn error(&self, error: &anyhow::Error) {
        self.print("error", format_args!("{error:#}"));
    }

    /// Names the work that has just begun.
    pub(crate) fn stage(&self, name: &'static str) {
        self.set_template("{spinner} {elapsed} {msg}");
        self.bar.set_message(name);
    }

    /// Turns to counting answered windows, out of `total` if that is known.
    pub(crate) fn expect_windows(&self, total: Option<u64>) {
        match total {
            Some(total) => {
                self.bar.set_length(total);
                self.set_template("{elapsed} {wide_bar} {human_pos} of {human_len} windows");
            }
            None => self.set_template("{spinner} {elapsed} {human_pos} windows"),
        }
    }

    pub(crate) fn advance(&self, windows: usize) {
        self.bar.inc(windows as u64);
    }

    /// Takes the bar away for good.
    pub(crate) fn end_progress(&self) {
        self.bar.finish_and_clear();
    }

    fn set_template(&self, template: &'static str) {
        self.bar.set_style(ProgressStyle::with_template(template).expect("a valid template"));
    }

    fn print(&self, severity: &str, message: impl Display) {
        let line = format!("idm: {severity}: {message}").replace(char::is_control, "\u{fffd}");
        // If standard error is closed, there is nowhere left to say so.
        let _ = self.bar.suspend(|| writeln!(io::stderr(), "{line}"));
    }
}
