//! `idm exists`

use anyhow::Result;
use idm_core::Reporter;

use super::Context;
use super::pipeline::Pipeline;
use crate::arguments::Query;
use crate::input::Input;
use crate::output::Destination;

pub(super) fn run(query: &Query, output: Destination, context: &Context) -> Result<()> {
    let input = Input::read_with_dictionary(&query.subject, context)?;
    let pipeline = Pipeline::start(query, "exists", &input.corpus, context)?;
    let reporter = Reporter::new(&input.dictionary)?;
    pipeline.answer(output, |windows| {
        windows.iter().map(|window| reporter.exists(window.clone()).into()).collect()
    })
}
