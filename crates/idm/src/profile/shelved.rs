//! Windows in any order, answered on letters that are kept.

use std::collections::VecDeque;
use std::sync::Arc;

use idm_io::{Interval, Source, Wanted};
use idm_scan::{Shelf, Window};

use super::chunks::{Chunk, Chunks, RegionSource};
use super::joined_rows::{JoinedRows, Parts};
use super::{Batch, Hit, Speller};
use crate::input::{Feed, Kept, Opened, Places};
use crate::plan::Plan;
use crate::windows::Regions;
use crate::{Error, Input, Result, Windows};

/// A file of regions is read before the input if it is this many times smaller, or under a
/// mebibyte. More rows than that leave few letters unasked.
const INPUT_BYTES_PER_ROW_BYTE: u64 = 32;

/// A larger input is not searched for absent patterns beyond its regions, so that it can be skipped.
const MOST_SEARCHED_BYTES: u64 = 64 << 20;

const LEAST_AHEAD: usize = 2;

pub(super) struct Shelved {
    kept: Kept,
    shelf: Shelf,
    chunks: Chunks,
    /// Those that the shelf has been told of. An error waits for the rows before it.
    announced: VecDeque<Result<Chunk>>,
    answered: Option<Parts>,
}

impl Shelved {
    /// Also returns the titles of the labels, if there are any.
    pub(super) fn new(
        input: &Input,
        opened: Opened,
        plan: &Plan,
        windows: &Windows,
    ) -> Result<(Self, Option<Vec<String>>)> {
        let options = input.options().stranded(windows.is_stranded);
        let mut rows = match &windows.regions {
            Regions::File(path) => Some(Source::open(path, &options)?),
            Regions::Records | Regions::Named(_) | Regions::Listed(_) => None,
        };
        let kept = match opened {
            Opened::Kept(kept) => *kept,
            Opened::Streamed(feed) => {
                let most_bytes = (feed.size().unwrap_or(0) / INPUT_BYTES_PER_ROW_BYTE).max(1 << 20);
                let wanted = match (&windows.regions, &mut rows) {
                    (_, Some(rows)) => Wanted::of_file(rows, most_bytes, &options)?,
                    (Regions::Named(regions), _) => Some(Wanted::of_regions(regions)),
                    (Regions::Listed(list), _) if list.len() as u64 * 16 <= most_bytes => {
                        list.wanted()
                    }
                    _ => None,
                };
                keep(*feed, wanted, plan)?
            }
        };
        let (places, context) = (kept.places.clone(), &plan.context);
        let regions = match rows {
            Some(rows) => {
                let rows = idm_io::Regions::new(rows, places.catalog().clone(), &options)?;
                RegionSource::Rows(Box::new(rows), places)
            }
            None => listed(windows, places, plan)?,
        };
        let columns = plan.scanner.job().columns();
        let (chunks, titles) = Chunks::open(regions, windows.tiling()?, columns, context)?;
        let (shelf, announced, answered) = (kept.shelf(&plan.scanner), [].into(), None);
        Ok((Self { kept, shelf, chunks, announced, answered }, titles))
    }

    pub(super) fn next_batch(&mut self, plan: &Plan) -> Result<Option<Batch>> {
        loop {
            let places = self.kept.places.clone();
            if let Some((rows, values)) = self.answered.as_mut().and_then(Parts::next) {
                return Ok(Some(Batch::shelved(rows, values, places)));
            }
            self.answered = None;
            let Some(joined) = self.next_rows(plan)? else { return Ok(None) };
            let values = self.shelf.values(&joined.rows.windows);
            let values = values.map_err(|error| plan.blame(error))?;
            if joined.is_one_chunk() {
                return Ok(Some(Batch::shelved(joined.rows, values, places)));
            }
            self.answered = Some(Parts::new(joined, values));
        }
    }

    pub(super) fn list<E: From<Error>>(
        &mut self,
        plan: &Plan,
        mut take: impl FnMut(Hit<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let speller = Speller::new(plan);
        while let Some(joined) = self.next_rows(plan)? {
            let (rows, Kept { places, spelling, .. }) = (&joined.rows, &self.kept);
            let place_of = |row| rows.place(row, places);
            speller.list(&mut self.shelf, &rows.windows, spelling, place_of, &mut take)?;
        }
        Ok(())
    }

    /// At least one chunk while there is any, and more while the shelf gains by more rows at
    /// once. Those after them that are ready are announced too.
    fn next_rows(&mut self, plan: &Plan) -> Result<Option<JoinedRows>> {
        plan.context.check_wanted()?;
        self.announce_at_least(1);
        let Some(first) = self.announced.pop_front().transpose()? else { return Ok(None) };
        let chunk_rows = first.windows.len();
        let mut joined = JoinedRows::new(first, self.shelf.rows_at_once());
        while joined.has_room_for(chunk_rows) {
            self.announce_at_least(1);
            match self.announced.front() {
                Some(Ok(next)) if joined.append(next, plan.context.budget()) => {}
                Some(_) | None => break,
            }
            self.announced.pop_front();
        }
        joined.close().map_err(|error| plan.blame(error))?;
        // A shelf that has heard of no more rows takes these for the last, and would sweep for them.
        self.announce_at_least(LEAST_AHEAD);
        while self.announced.len() + 1 < self.chunks.ahead
            && let ready @ Some(_) = self.chunks.next_ready()
        {
            self.announce(ready);
        }
        Ok(Some(joined))
    }

    /// Waits until so many `chunks` are announced, or there are no more.
    fn announce_at_least(&mut self, chunks: usize) {
        while self.announced.len() < chunks
            && let next @ Some(_) = self.chunks.next()
        {
            self.announce(next);
        }
    }

    fn announce(&mut self, chunk: Option<Result<Chunk>>) {
        let announce = |chunk: &Chunk| self.shelf.announce(&chunk.windows);
        self.announced.extend(chunk.map(|chunk| chunk.inspect(announce)));
    }
}

fn keep(feed: Feed, wanted: Option<Wanted>, plan: &Plan) -> Result<Kept> {
    let Some(wanted) = wanted else { return plan.keep(Opened::Streamed(Box::new(feed))) };
    let is_searched = plan.seeks_absent() && feed.size().is_none_or(|it| it <= MOST_SEARCHED_BYTES);
    let kept = Kept::read_wanted(feed, &wanted, is_searched.then_some(&plan.scanner))?;
    if is_searched {
        plan.warn_of_absence(&kept.spelling);
    }
    Ok(kept)
}

/// Regions that are not in a file.
fn listed(windows: &Windows, places: Arc<Places>, plan: &Plan) -> Result<RegionSource> {
    let catalog = places.catalog().clone();
    let listed: Result<Vec<_>> = match &windows.regions {
        Regions::Named(regions) => {
            let (intervals, warnings) = catalog.regions(regions)?;
            plan.context.warn_of(warnings);
            intervals.into_iter().map(|interval| Ok(places.window(interval)?)).collect()
        }
        Regions::Listed(list) => {
            let keep = |(row, window): (usize, Window)| {
                let range = window.range().start as u64..window.range().end as u64;
                let kept = places.window(Interval::new(window.record(), range))?;
                Ok(kept.on_minus_strand(windows.is_stranded && list.is_minus(row)))
            };
            list.windows(&catalog, &plan.context)?.into_iter().enumerate().map(keep).collect()
        }
        Regions::Records | Regions::File(_) => {
            let records = 0..catalog.len();
            let whole = move |record| Window::new(record, 0..catalog.length(record) as usize);
            return Ok(RegionSource::Listed(Box::new(records.map(whole))));
        }
    };
    Ok(RegionSource::Listed(Box::new(listed?.into_iter())))
}
