//! `idm count`

use anyhow::Result;
use idm_scan::Question;

use crate::answer::{Columns, Form, answer};
use crate::arguments::{PlotArguments, Query};
use crate::context::Context;
use crate::output::Destination;
use crate::output::plot::Series;
use crate::session::Opened;

pub(super) fn run(
    query: &Query,
    is_by_pattern: bool,
    plot: &PlotArguments,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let mut opened = Opened::new(&query.subject, context)?;
    let (question, titles) = if is_by_pattern {
        (Question::CountByPattern, opened.dictionary.titles(&mut opened.input))
    } else {
        (Question::Count, vec!["count".to_owned()])
    };
    let series = titles
        .into_iter()
        .map(|title| Series { has_legend: is_by_pattern, ..Series::counts(title, "occurrences") });
    let form =
        Form { plot: Some(plot), ..Form::new(query, Columns::Values(series.collect()), output) };
    answer(opened.ask(question, context)?, form)
}
