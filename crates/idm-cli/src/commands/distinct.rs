//! `idm distinct`

use anyhow::Result;
use idm_core::{CountDistinct, Method};

use super::Context;
use super::pipeline::Pipeline;
use crate::arguments::method::MethodArguments;
use crate::arguments::{PlotArguments, Query};
use crate::input::Input;
use crate::output::Destination;

pub(super) fn run(
    query: &Query,
    method: &MethodArguments,
    plot: &PlotArguments,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let input = Input::read_with_dictionary(&query.subject, context)?;
    let is_estimate = input.method_or(method.method) == Method::Approx;
    let quantity = if is_estimate { "distinct (estimate)" } else { "distinct patterns" };
    input.warn_of_estimates(method.method, &context.console);
    let pipeline =
        Pipeline::start(query, "distinct", &input.corpus, context)?.with_plot(plot, quantity)?;
    let index = input.index(method)?;
    pipeline.answer(output, |windows| index.count_distinct_many(windows))
}
