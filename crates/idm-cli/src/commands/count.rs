//! `idm count`

use anyhow::Result;
use idm_core::OccurrenceCounter;

use super::Context;
use super::pipeline::Pipeline;
use crate::arguments::{PlotArguments, Query};
use crate::input::Input;
use crate::output::Destination;

pub(super) fn run(
    query: &Query,
    plot: &PlotArguments,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let input = Input::read_with_dictionary(&query.subject, context)?;
    let pipeline =
        Pipeline::start(query, "count", &input.corpus, context)?.with_plot(plot, "occurrences")?;
    let counter = OccurrenceCounter::new(&input.dictionary)?;
    pipeline.answer(output, |windows| counter.count_many(windows))
}
