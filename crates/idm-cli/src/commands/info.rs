//! `idm info`

use std::path::Path;

use anyhow::{Result, anyhow};

use crate::context::Context;
use crate::input::Input;
use crate::output::Destination;

pub(super) fn run(file: &Path, output: Destination, context: &Context) -> Result<()> {
    let kept = Input::open_saved(file, context)?;
    let (saved, catalog) =
        (kept.saved().expect("the input is a saved index"), &kept.places.catalog);
    let index = &saved.index;
    let is_current = index.verify().map_err(|error| anyhow!("{}: {error}", saved.name))?;

    let mut table = context.table(output);
    table.text("format_version").number(index.format_version()).end_row()?;
    table.text("layout").text(if is_current { "current" } else { "other" }).end_row()?;
    table.text("method").text(index.method().name()).end_row()?;
    if let Some(tradeoff) = index.tradeoff() {
        table.text("tradeoff").number(tradeoff.get()).end_row()?;
    }
    table.text("dictionary").escaped(saved.dictionary.as_bytes()).end_row()?;
    for (key, value) in saved.settings {
        table.text(key).text(value).end_row()?;
    }
    if index.format_version() > 1 {
        table.text("parts").number(index.part_count()).end_row()?;
    }
    table.text("letters").number(index.lengths().sum::<usize>()).end_row()?;
    table.text("records").number(catalog.len()).end_row()?;
    for record in 0..catalog.len() {
        table.text("record").text(catalog.name(record)).number(catalog.length(record)).end_row()?;
    }
    table.commit()
}
