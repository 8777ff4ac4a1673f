//! `idm dynamic`

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Context as _, Result, bail, ensure};
use idm_core::{CountDistinct, Index, Method};
use idm_dynamic::{Dynamic, Options};

use super::Context;
use crate::arguments::Subject;
use crate::console::Console;
use crate::corpus::records::Records;
use crate::error::{BadLine, ensure_usage, quoted};
use crate::input::Input;
use crate::output::{Destination, Table};
use crate::read::lines::{Line, Lines};
use crate::read::region::parse_region;
use crate::read::source::Source;

const NO_BOTH_STRANDS: &str =
    "--both-strands cannot be served by `idm dynamic`, which adds and removes single strings";

pub(super) fn run(
    subject: &Subject,
    method: Option<Method>,
    rebuild_every: Option<NonZeroUsize>,
    output: Destination,
    context: &Context,
) -> Result<()> {
    ensure_usage!(
        method != Some(Method::Boundary),
        "--method boundary serves only the unchanged --squares, not a dictionary that changes"
    );
    ensure_usage!(!subject.dictionary.both_strands, "{NO_BOTH_STRANDS}");
    let input = Input::read(subject, context)?;
    ensure_usage!(!input.dictionary.has_colors(), "{NO_BOTH_STRANDS}; the index was saved with it");
    input.warn_of_estimates(method, &context.console);
    let options = rebuild_every.map_or(Options::new(), |count| Options::new().rebuild_every(count));
    let records = &input.corpus.records;
    let method = match input.method_or(method) {
        Method::Approx => {
            return serve(Dynamic::approx(&input.dictionary, options)?, records, output, context);
        }
        Method::Boundary => Method::Auto,
        method => method,
    };
    let build = move |dictionary: &_| Index::with_method(dictionary, method);
    serve(Dynamic::with_builder(&input.dictionary, options, build)?, records, output, context)
}

fn serve<M: CountDistinct + 'static>(
    mut index: Dynamic<M>,
    records: &Records,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let console = &context.console;
    console.end_progress();
    let mut table = Table::new(output);
    let mut lines = Lines::streamed(Source::open(Path::new("-"))?, None)?;
    let mut bad_lines = 0_u64;
    while let Some(line) = lines.next_line().transpose() {
        let answer = line.and_then(|line| {
            obey(&line, &mut index, records, console).map_err(|cause| line.place.error(cause))
        });
        match answer {
            Ok(None) => {}
            Ok(Some(count)) => {
                table.number(count).end_row()?;
                table.flush()?;
            }
            Err(error) if error.is::<BadLine>() => {
                console.error(&error);
                bad_lines += 1;
            }
            Err(error) => return Err(error),
        }
        if let Some(error) = index.take_rebuild_error() {
            let place = lines.place();
            console.warn(format!("{place}: {error}; answers stay right, but slow down"));
        }
    }
    table.commit()?;
    ensure!(bad_lines == 0, "standard input: bad lines that changed nothing: {bad_lines}");
    Ok(())
}

/// Carries out one line, and returns its answer if it is a query.
fn obey<M: CountDistinct + 'static>(
    line: &Line<'_>,
    index: &mut Dynamic<M>,
    records: &Records,
    console: &Console,
) -> Result<Option<u64>> {
    let mut words = line.text.split_whitespace();
    let Some(verb) = words.next().filter(|verb| !verb.starts_with('#')) else { return Ok(None) };
    let region = words.next().filter(|_| words.next().is_none());
    let interval =
        || parse_region(region.with_context(|| format!("`{verb}` takes one region"))?, records);
    match verb {
        "add" => index.insert(records.fragment(interval()?)?)?,
        "remove" => index.remove(records.fragment(interval()?)?)?,
        "distinct" => {
            let interval = interval()?;
            if records.overruns(interval) {
                console.warn(format!("{}: {}", line.place, records.describe_clipping(interval)));
            }
            return Ok(Some(index.count_distinct(records.clip(interval))));
        }
        _ => bail!("{} is not a command; expected add, remove or distinct", quoted(verb)),
    };
    Ok(None)
}
