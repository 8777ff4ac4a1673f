//! The `idm` command: arguments, messages, output and plots around [`idm_io`] and [`idm_scan`].
//!
//! A run goes one way through the modules. [`arguments`] are parsed; the [`input`] is opened and
//! the [`dictionary`] read; one of the [`commands`] makes a [`session`] of them, and has [`answer`]
//! take its windows to the [`output`].

mod answer;
mod arguments;
mod commands;
mod console;
mod context;
mod dictionary;
mod error;
mod input;
mod memory;
mod output;
mod session;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Arguments;
use crate::console::Console;
use crate::error::{is_bad_usage, is_closed_pipe};

fn main() -> ExitCode {
    memory::share_arenas();
    let arguments = Arguments::parse();
    let console = Console::new(arguments.global.quiet, arguments.global.verbose);
    let outcome = commands::run(&arguments, &console);
    console.end_progress();
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console.error(format_args!("{error:#}"));
            ExitCode::from(if is_bad_usage(&error) { 2 } else { 1 })
        }
    }
}
