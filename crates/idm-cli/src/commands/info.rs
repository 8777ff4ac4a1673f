//! `idm info`

use std::path::Path;

use anyhow::Result;

use super::Context;
use crate::input::Input;
use crate::output::Destination;

pub(super) fn run(file: &Path, output: Destination, context: &Context) -> Result<()> {
    let Input { corpus, description, saved, .. } = Input::open_saved(file, context)?;
    let saved = saved.expect("the input is a saved index");
    let spans = corpus.records.spans();
    let mut table = context.table(output);
    table.text("format_version").number(saved.format_version()).end_row()?;
    table.text("layout").text(if saved.is_current() { "current" } else { "other" }).end_row()?;
    table.text("method").text(saved.method().name()).end_row()?;
    if let Some(tradeoff) = saved.tradeoff() {
        table.text("tradeoff").number(tradeoff).end_row()?;
    }
    table.text("dictionary").escaped(description.as_bytes()).end_row()?;
    for (key, value) in corpus.settings() {
        table.text(key).text(value).end_row()?;
    }
    table.text("letters").number(spans.iter().map(|span| span.len()).sum::<usize>()).end_row()?;
    table.text("records").number(spans.len()).end_row()?;
    for (record, span) in spans.iter().enumerate() {
        table.text("record").text(corpus.records.name(record)).number(span.len()).end_row()?;
    }
    table.commit()
}
