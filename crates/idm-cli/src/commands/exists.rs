//! `idm exists`

use anyhow::Result;
use idm_scan::Question;

use crate::answer::{Columns, Form, answer};
use crate::arguments::Query;
use crate::context::Context;
use crate::output::Destination;
use crate::output::plot::Series;
use crate::session::Opened;

pub(super) fn run(query: &Query, output: Destination, context: &Context) -> Result<()> {
    let opened = Opened::new(&query.subject, context)?;
    let columns = Columns::Values(vec![Series::counts("exists", "exists")]);
    answer(opened.ask(Question::Exists, context)?, Form::new(query, columns, output))
}
