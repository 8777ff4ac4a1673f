//! `idm runs`

use anyhow::Result;
use idm_scan::{Patterns, Question};

use crate::answer::{Columns, Form, answer};
use crate::arguments::TableArguments;
use crate::arguments::input::InputArguments;
use crate::arguments::windows::WindowArguments;
use crate::context::Context;
use crate::output::Destination;
use crate::session::Opened;

pub(super) fn run(
    input: &InputArguments,
    table: &TableArguments,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let opened = Opened::with_patterns(input, Patterns::substrings(), context)?;
    let form = Form {
        windows: &WindowArguments::default(),
        table,
        plot: None,
        columns: Columns::Runs,
        output,
    };
    answer(opened.ask(Question::Runs, context)?, form)
}
