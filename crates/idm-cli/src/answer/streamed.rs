//! Tiles and whole records: reading, counting and printing all stream.

use anyhow::Result;
use idm_scan::{Scanner, Tiling};

use super::printer::Printer;
use crate::input::Feed;

pub(super) fn run(
    mut feed: Feed,
    scanner: &Scanner,
    tiling: Tiling,
    printer: &mut Printer,
) -> Result<()> {
    let mut stream = scanner.stream(tiling)?;
    printer.header(None)?;
    let mut has_more = true;
    while has_more {
        has_more = feed.pour(&mut stream, |_| Ok(()))?;
        while let Some(batch) = stream.next_batch()? {
            if printer.is_list() {
                let spelling = feed.reader.spelling();
                batch.list(|name, window, found| {
                    printer.occurrence(name, window, 0, &found, spelling)
                })?;
                continue;
            }
            for (row, (name, window)) in batch.windows().enumerate() {
                printer.place(name, window).values(batch.values(), row)?;
                printer.plot(|| (name, window), batch.values(), row);
            }
        }
    }
    feed.finish();
    Ok(())
}
