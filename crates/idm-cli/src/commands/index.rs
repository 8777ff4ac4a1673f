//! `idm index`

use std::io::{BufWriter, Write};

use anyhow::Result;

use super::Context;
use crate::arguments::Subject;
use crate::arguments::method::MethodArguments;
use crate::error::ensure_usage;
use crate::input::Input;
use crate::output::Destination;

pub(super) fn run(
    subject: &Subject,
    method: &MethodArguments,
    mut output: Destination,
    context: &Context,
) -> Result<()> {
    ensure_usage!(!output.is_terminal(), "an index is binary; send it to a file or a pipe");
    let input = Input::read_with_dictionary(subject, context)?;
    let index = input.index(method)?;
    context.console.stage("saving the index");
    let mut writer = BufWriter::new(&mut output);
    index.write_to(&mut writer, &input.corpus.metadata(&input.description))?;
    writer.flush()?;
    drop(writer);
    output.commit()
}
