//! The `idm` command: arguments, readers, writers and plots around [`idm_core`].
//!
//! A run goes one way through the modules. [`arguments`] are parsed; [`read`] decodes the files;
//! [`corpus`] turns them into a text with named records; [`input`] adds the dictionary; one of the
//! [`commands`] builds its structure and streams [`windows`] through it into the [`output`].

mod arguments;
mod commands;
mod console;
mod corpus;
mod error;
mod input;
mod memory;
mod output;
mod read;
mod windows;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Arguments;
use crate::console::Console;
use crate::error::{BadUsage, is_closed_pipe};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let console = Console::new(arguments.global.quiet);
    let outcome = commands::run(&arguments, &console);
    console.end_progress();
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console.error(&error);
            ExitCode::from(if error.is::<BadUsage>() { 2 } else { 1 })
        }
    }
}
