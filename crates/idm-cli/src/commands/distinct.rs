//! `idm distinct`

use anyhow::Result;
use idm_core::Method;

use crate::answer::{Columns, Form, answer};
use crate::arguments::method::MethodArguments;
use crate::arguments::{PlotArguments, Query};
use crate::context::Context;
use crate::output::Destination;
use crate::output::plot::Series;
use crate::session::Opened;

pub(super) fn run(
    query: &Query,
    method: &MethodArguments,
    plot: &PlotArguments,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let opened = Opened::new(&query.subject, context)?;
    opened.warn_of_estimates(method.method, context);
    let is_estimate = opened.method_or(method.method) == Method::Approx;
    let quantity = if is_estimate { "distinct (estimate)" } else { "distinct patterns" };
    let columns = Columns::Values(vec![Series::counts("distinct", quantity)]);
    let form = Form { plot: Some(plot), ..Form::new(query, columns, output) };
    answer(opened.ask_distinct(method, context)?, form)
}
