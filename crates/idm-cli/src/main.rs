//! The `idm` command: arguments, messages, output and plots around the library [`idm`].
//!
//! A run goes one way through the modules. [`arguments`] are parsed; one of the [`commands`] makes
//! a profile of them; and [`answer`] takes its rows to the [`output`].

mod answer;
mod arenas;
mod arguments;
mod commands;
mod console;
mod context;
mod error;
mod output;
mod wording;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Arguments;
use crate::console::Console;
use crate::error::{is_bad_usage, is_closed_pipe};

fn main() -> ExitCode {
    arenas::share();
    let arguments = Arguments::parse();
    let console = Console::new(arguments.global.quiet, arguments.global.verbose);
    arguments.doubts().for_each(|doubt| console.warn(doubt));
    let outcome = commands::run(&arguments, &console);
    console.end_progress();
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console.error(wording::hinted_error(&error, &arguments));
            ExitCode::from(if is_bad_usage(&error) { 2 } else { 1 })
        }
    }
}
