//! Windows in chunks, which another thread reads ahead. Memory does not grow with their number.

use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::{iter, mem, panic};

use idm_io::Regions;
use idm_scan::{Charge, Tiling, Window};

use super::Place;
use crate::input::Places;
use crate::{Context, Error, Progress, Result};

/// Enough for every thread of a batched query to have work, and few enough to stay in cache.
const MOST_WINDOWS: usize = 1 << 14;

/// A chunk takes this share of the budget, within these bounds: half for its windows and their
/// values, and half for its labels.
const CHUNKS_PER_BUDGET: u64 = 256;
const LEAST_CHUNK_BYTES: u64 = 16 << 10;
const MOST_CHUNK_BYTES: u64 = 2 << 20;

/// The further the shelf sees ahead, the sooner it builds an index that will pay.
const MOST_AHEAD: u64 = 32;

/// The memory budget that allows one more chunk ahead.
const BUDGET_PER_CHUNK_AHEAD: u64 = 64 << 20;

/// The chunks that are being filled, announced, answered or printed.
const CHUNKS_IN_USE: u64 = 9;

type WindowIterator = Box<dyn Iterator<Item = Window> + Send>;

/// Regions, in the positions of the kept letters.
pub(super) enum RegionSource {
    Rows(Box<Regions>, Arc<Places>),
    Listed(WindowIterator),
}

/// Consecutive windows. Once dropped, its memory serves a later chunk.
#[derive(Debug, Default)]
pub(super) struct Chunk {
    pub(super) windows: Vec<Window>,
    labels: String,
    /// Empty unless the windows are rows of a file.
    label_ends: Vec<usize>,
    spares: Option<Sender<Chunk>>,
}

pub(super) struct Chunks {
    receiver: Receiver<Result<Chunk>>,
    /// How many chunks may wait beside the one that is answered.
    pub(super) ahead: usize,
    /// Not a scoped thread: a run that fails must not wait for one that is blocked on a pipe.
    reader: Option<JoinHandle<()>>,
    _memory: Charge,
}

impl Chunk {
    #[inline]
    pub(super) fn place<'a>(&'a self, row: usize, places: &'a Places) -> Place<'a> {
        let label = self.label_ends.get(row).map(|&end| &self.labels[self.label_start(row)..end]);
        places.place(self.windows[row]).with_label(label)
    }

    /// What its rows take, without the room for more.
    pub(super) fn bytes(&self) -> u64 {
        (size_of_val(&self.windows[..]) + self.labels.len() + size_of_val(&self.label_ends[..]))
            as u64
    }

    pub(super) fn append(&mut self, more: &Self) {
        self.windows.extend(&more.windows);
        self.label_ends.extend(more.label_ends.iter().map(|end| self.labels.len() + end));
        self.labels.push_str(&more.labels);
    }

    /// A copy of some of its rows, whose memory serves no later chunk.
    pub(super) fn part(&self, rows: Range<usize>) -> Self {
        let label_ends = self.label_ends.get(rows.clone()).unwrap_or_default();
        let labels = label_ends.last().map_or(0..0, |&end| self.label_start(rows.start)..end);
        Self {
            windows: self.windows[rows].to_vec(),
            label_ends: label_ends.iter().map(|end| end - labels.start).collect(),
            labels: self.labels[labels].to_owned(),
            spares: None,
        }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.windows.shrink_to_fit();
        self.labels.shrink_to_fit();
        self.label_ends.shrink_to_fit();
    }

    #[inline]
    fn label_start(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.label_ends[before])
    }
}

impl Drop for Chunk {
    fn drop(&mut self) {
        if let Some(spares) = self.spares.take() {
            // The reader may have ended.
            _ = spares.send(mem::take(self));
        }
    }
}

impl Chunks {
    /// Reads the first chunk at once, so that a wrong file or record name is refused before any
    /// index is built. Also returns the titles of the labels, if there are any.
    pub(super) fn open(
        regions: RegionSource,
        tiling: Option<Tiling>,
        columns: usize,
        context: &Context,
    ) -> Result<(Self, Option<Vec<String>>)> {
        let budget = context.budget();
        let bytes = (budget.total() / CHUNKS_PER_BUDGET).clamp(LEAST_CHUNK_BYTES, MOST_CHUNK_BYTES);
        let ahead = (budget.total() / BUDGET_PER_CHUNK_AHEAD).clamp(1, MOST_AHEAD);
        let memory = budget.charge("the windows", (CHUNKS_IN_USE + ahead * 3 / 2) * bytes)?;
        let (half, row_bytes) = (bytes as usize / 2, size_of::<Window>() + 8 + 8 * columns);
        let mut filler = Filler {
            regions,
            tiling,
            tiles: Box::new(iter::empty()),
            most_windows: (half / row_bytes).clamp(1, MOST_WINDOWS),
            most_label_bytes: half * 3 / 4,
        };
        let mut next = Ok(filler.fill(Chunk::default())?);
        let mut titles = None;
        if let RegionSource::Rows(rows, _) = &filler.regions {
            titles = tiling.is_none().then(|| rows.titles());
            rows.reading().iter().for_each(|it| context.show(Progress::Reading(&it.to_string())));
        }
        let (sender, receiver) = mpsc::sync_channel(ahead as usize / 2);
        let ((spent, spares), context) = (mpsc::channel(), context.clone());
        let read_ahead = move || {
            while let Some(mut chunk) = next.transpose() {
                let has_failed = chunk.as_mut().map(|it| it.spares = Some(spent.clone())).is_err();
                if sender.send(chunk).is_err() || has_failed {
                    return;
                }
                next = filler.fill(spares.try_recv().unwrap_or_default());
            }
            if let RegionSource::Rows(rows, _) = &mut filler.regions {
                context.warn_of(rows.take_warnings());
            }
        };
        let reader = Some(thread::Builder::new().spawn(read_ahead).map_err(Error::NoThread)?);
        Ok((Self { receiver, ahead: ahead as usize, reader, _memory: memory }, titles))
    }

    /// Waits for the next chunk.
    pub(super) fn next(&mut self) -> Option<Result<Chunk>> {
        let chunk = self.receiver.recv().ok();
        // A reader that died must not pass for the end of the file.
        if chunk.is_none()
            && let Some(Err(cause)) = self.reader.take().map(JoinHandle::join)
        {
            panic::resume_unwind(cause);
        }
        chunk
    }

    /// The next chunk, if it has been read.
    pub(super) fn next_ready(&mut self) -> Option<Result<Chunk>> {
        self.receiver.try_recv().ok()
    }
}

struct Filler {
    regions: RegionSource,
    tiling: Option<Tiling>,
    /// The rest of the present region's windows.
    tiles: WindowIterator,
    most_windows: usize,
    most_label_bytes: usize,
}

impl Filler {
    /// Puts the next windows in place of the chunk's. `None` when there are no more.
    fn fill(&mut self, mut chunk: Chunk) -> Result<Option<Chunk>> {
        chunk.windows.clear();
        chunk.labels.clear();
        chunk.label_ends.clear();
        while chunk.windows.len() < self.most_windows && chunk.labels.len() < self.most_label_bytes
        {
            if self.tiling.is_some()
                && let Some(tile) = self.tiles.next()
            {
                chunk.windows.push(tile);
                continue;
            }
            let Some(region) = self.next_region(&mut chunk.labels)? else { break };
            if let Some(tiling) = self.tiling {
                chunk.labels.clear();
                self.tiles = Box::new(tiling.windows(region.range()).map(move |range| {
                    Window::new(region.record(), range).on_minus_strand(region.is_minus())
                }));
            } else {
                chunk.windows.push(region);
                if matches!(self.regions, RegionSource::Rows(..)) {
                    chunk.label_ends.push(chunk.labels.len());
                }
            }
        }
        Ok((!chunk.windows.is_empty()).then_some(chunk))
    }

    #[inline]
    fn next_region(&mut self, labels: &mut String) -> idm_io::Result<Option<Window>> {
        match &mut self.regions {
            RegionSource::Listed(windows) => Ok(windows.next()),
            RegionSource::Rows(rows, places) => {
                let Some(interval) = rows.next_row(labels)? else { return Ok(None) };
                Ok(Some(places.window(interval)?.on_minus_strand(rows.is_minus())))
            }
        }
    }
}
