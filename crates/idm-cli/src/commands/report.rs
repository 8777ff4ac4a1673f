//! `idm report`

use anyhow::Result;
use idm_scan::Question;

use crate::answer::{Columns, Form, answer};
use crate::arguments::Query;
use crate::context::Context;
use crate::output::Destination;
use crate::session::Opened;

pub(super) fn run(
    query: &Query,
    is_distinct: bool,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let mut opened = Opened::new(&query.subject, context)?;
    let names = opened
        .dictionary
        .patterns
        .has_variants()
        .then(|| opened.dictionary.titles(&mut opened.input));
    let question = if is_distinct { Question::ReportDistinct } else { Question::Report };
    answer(opened.ask(question, context)?, Form::new(query, Columns::Occurrences(names), output))
}
