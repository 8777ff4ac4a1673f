//! From a session and the options for windows to rows.

mod chunks;
mod printer;
mod shelved;
mod streamed;

use anyhow::Result;
use idm_io::Source;
use idm_scan::Window;

use self::chunks::Origin;
pub(crate) use self::printer::Columns;
use self::printer::Printer;
use crate::arguments::windows::WindowArguments;
use crate::arguments::{PlotArguments, Query, TableArguments};
use crate::input::{Input, Letters, Places};
use crate::output::Destination;
use crate::output::plot::Plot;
use crate::session::Session;

/// How the answers are shown.
pub(crate) struct Form<'a> {
    pub(crate) windows: &'a WindowArguments,
    pub(crate) table: &'a TableArguments,
    pub(crate) plot: Option<&'a PlotArguments>,
    pub(crate) columns: Columns,
    pub(crate) output: Destination,
}

impl<'a> Form<'a> {
    pub(crate) fn new(query: &'a Query, columns: Columns, output: Destination) -> Self {
        Self { windows: &query.windows, table: &query.table, plot: None, columns, output }
    }
}

pub(crate) fn answer((session, input): (Session<'_>, Input), form: Form<'_>) -> Result<()> {
    session.finish(run(&session, input, form))
}

fn run(session: &Session<'_>, mut input: Input, form: Form<'_>) -> Result<()> {
    let (context, windows, tiling) = (session.context, form.windows, form.windows.tiling());
    let rows =
        windows.regions.as_deref().map(|path| Source::open(path, &session.options)).transpose()?;
    let plot = match (form.plot.and_then(|plot| plot.path.as_deref()), &form.columns) {
        (Some(path), Columns::Values(series)) => {
            Some(Plot::open(path, series, input.spelling().unit_name(), windows.window)?)
        }
        _ => None,
    };
    let mut printer =
        Printer::new(context.table(form.output), form.columns, form.table.header, plot);
    let (kept, origin) = match input {
        Input::Streamed(feed) if rows.is_none() && windows.region.is_empty() => {
            streamed::run(*feed, &session.scanner, tiling, &mut printer)?;
            return printer.commit(&context.console);
        }
        Input::Streamed(feed) if rows.is_none() => {
            let (kept, regions) =
                feed.keep_regions(&windows.region, &session.scanner, &session.options, context)?;
            (kept, Origin::listed(regions))
        }
        input => {
            let kept = input.keep(context)?;
            let origin = origin(rows, windows, &kept.places, session)?;
            if let (Letters::Read(records), Some(_)) = (&kept.letters, &session.dictionary.given) {
                session.scanner.search_records(records)?;
            }
            (kept, origin)
        }
    };
    shelved::run(&kept, origin, windows.window.map(|_| tiling), session, &mut printer)?;
    printer.commit(&context.console)
}

fn origin(
    rows: Option<Source>,
    windows: &WindowArguments,
    places: &Places,
    session: &Session<'_>,
) -> Result<Origin> {
    let catalog = places.catalog.clone();
    if let Some(source) = rows {
        return Ok(Origin::Rows(Box::new(idm_io::Regions::new(
            source,
            catalog,
            &session.options,
        )?)));
    }
    if windows.region.is_empty() {
        let whole = move |record| Window::new(record, 0..catalog.length(record) as usize);
        return Ok(Origin::Listed(Box::new((0..places.catalog.len()).map(whole))));
    }
    let (intervals, warnings) = catalog.regions(&windows.region)?;
    session.context.console.warn_of(warnings);
    Ok(Origin::listed(intervals.into_iter().map(Places::window).collect()))
}
