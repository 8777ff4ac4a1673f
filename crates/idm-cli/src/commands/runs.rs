//! `idm runs`

use anyhow::Result;

use super::Context;
use crate::arguments::TableArguments;
use crate::arguments::input::InputArguments;
use crate::input::Input;
use crate::output::Destination;

pub(super) fn run(
    input: &InputArguments,
    options: &TableArguments,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let corpus = Input::read_corpus(input, context)?;
    let runs = corpus.text.runs()?;
    let mut table = context.table(output);
    if options.header {
        table.header(&["record", "start", "end", "period"])?;
    }
    for run in runs.iter() {
        let place = corpus.records.locate(&run.range());
        table.text(corpus.records.name(place.record)).number(place.start).number(place.end);
        table.number(run.period()).end_row()?;
    }
    table.commit()
}
