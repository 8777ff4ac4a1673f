//! Windows on kept letters: read on one thread, answered on this one, printed on a third.

use std::sync::mpsc;
use std::thread;

use anyhow::{Context as _, Result};
use idm_scan::{Shelf, Tiling, Values};

use super::chunks::{Chunk, Chunks, Origin};
use super::printer::Printer;
use crate::console::Console;
use crate::input::{Kept, Places};
use crate::session::Session;

/// How many answered chunks may wait to be printed.
const QUEUE_LENGTH: usize = 4;

pub(super) fn run(
    kept: &Kept,
    origin: Origin,
    tiling: Option<Tiling>,
    session: &Session<'_>,
    printer: &mut Printer,
) -> Result<()> {
    let (console, places) = (&session.context.console, &*kept.places);
    let (mut chunks, titles) =
        Chunks::open(origin, tiling, session.scanner.job().columns(), session.context)?;
    printer.header(titles)?;
    let mut shelf = kept.shelf(&session.scanner);
    if !printer.is_list() {
        return print_values(chunks, &mut shelf, places, printer, console);
    }
    while let Some(chunk) = chunks.next(&mut shelf)? {
        shelf.list(&chunk.windows, |row, found| {
            let (name, window) = places.locate(chunk.windows[row]);
            let origin = window.range().start - chunk.windows[row].range().start;
            printer.occurrence(name, window, origin, &found, &kept.spelling)
        })?;
        console.count_windows(chunk.windows.len());
    }
    Ok(())
}

fn print_values(
    mut chunks: Chunks,
    shelf: &mut Shelf,
    places: &Places,
    printer: &mut Printer,
    console: &Console,
) -> Result<()> {
    thread::scope(|scope| {
        let (sender, answered) = mpsc::sync_channel::<(Chunk, Values)>(QUEUE_LENGTH);
        let recycle = chunks.recycler();
        let print_all = move || {
            answered.into_iter().try_for_each(|(chunk, values)| {
                print(&chunk, &values, places, printer)?;
                console.count_windows(chunk.windows.len());
                recycle(chunk);
                anyhow::Ok(())
            })
        };
        let printing = thread::Builder::new()
            .spawn_scoped(scope, print_all)
            .context("cannot start a thread")?;
        while let Some(chunk) = chunks.next(shelf)? {
            let values = shelf.values(&chunk.windows)?;
            if sender.send((chunk, values)).is_err() {
                break;
            }
        }
        drop(sender);
        printing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn print(chunk: &Chunk, values: &Values, places: &Places, printer: &mut Printer) -> Result<()> {
    for (row, &window) in chunk.windows.iter().enumerate() {
        if let Some(label) = chunk.label(row) {
            printer.label(label)
        } else {
            let (name, window) = places.locate(window);
            printer.place(name, window)
        }
        .values(values, row)?;
        printer.plot(|| places.locate(window), values, row);
    }
    Ok(())
}
