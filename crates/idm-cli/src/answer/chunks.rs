//! Windows in chunks, which another thread reads ahead. Memory does not grow with their number.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use anyhow::{Context as _, Result};
use idm_io::Regions;
use idm_scan::{Shelf, Tiling, Window};

use crate::context::Context;
use crate::input::Places;

/// Enough for every thread of a batched query to have work, and few enough to stay in cache.
const MOST_WINDOWS: usize = 1 << 14;
const MOST_VALUES: usize = 1 << 18;
const MOST_LABEL_BYTES: usize = 1 << 20;

/// The further the shelf sees ahead, the sooner it builds an index that will pay.
const MOST_AHEAD: u64 = 32;

/// The memory budget that allows one more chunk ahead.
const BUDGET_PER_CHUNK: u64 = 32 << 20;

type Windows = Box<dyn Iterator<Item = Window> + Send>;

pub(super) enum Origin {
    Rows(Box<Regions>),
    Listed(Windows),
}

impl Origin {
    pub(super) fn listed(windows: Vec<Window>) -> Self {
        Self::Listed(Box::new(windows.into_iter()))
    }
}

/// Consecutive windows.
#[derive(Default)]
pub(super) struct Chunk {
    pub(super) windows: Vec<Window>,
    labels: String,
    /// Empty unless the windows are rows of a file.
    label_ends: Vec<usize>,
}

impl Chunk {
    /// The row's own columns.
    #[inline]
    pub(super) fn label(&self, row: usize) -> Option<&str> {
        let end = *self.label_ends.get(row)?;
        Some(&self.labels[row.checked_sub(1).map_or(0, |previous| self.label_ends[previous])..end])
    }
}

pub(super) struct Chunks {
    receiver: Receiver<Result<Chunk>>,
    /// Those that the shelf has been told of.
    announced: VecDeque<Result<Chunk>>,
    ahead: usize,
    spent: Sender<Chunk>,
    /// Not a scoped thread: a run that fails must not wait for one that is blocked on a pipe.
    reader: Option<JoinHandle<()>>,
}

impl Chunks {
    /// Reads the first chunk at once, so that a wrong file or record name is refused before any
    /// index is built. Also returns the titles of the rows' own columns, if those are printed.
    pub(super) fn open(
        origin: Origin,
        tiling: Option<Tiling>,
        columns: usize,
        context: &Context,
    ) -> Result<(Self, Option<Vec<String>>)> {
        let most = (MOST_VALUES / columns.max(1)).clamp(1, MOST_WINDOWS);
        let mut producer = Producer { origin, tiling, tiles: Box::new(std::iter::empty()), most };
        let mut next = Ok(producer.fill(Chunk::default())?);
        let titles = match &producer.origin {
            Origin::Rows(rows) if tiling.is_none() => Some(rows.titles()),
            _ => None,
        };
        let ahead = (context.memory_budget / BUDGET_PER_CHUNK).clamp(1, MOST_AHEAD) as usize;
        let ((sender, receiver), (spent, spares)) =
            (mpsc::sync_channel(ahead / 2), mpsc::channel());
        let console = context.console.clone();
        let read_ahead = move || {
            while let Some(chunk) = next.transpose() {
                let has_failed = chunk.is_err();
                if sender.send(chunk).is_err() || has_failed {
                    return;
                }
                next = producer.fill(spares.try_recv().unwrap_or_default());
            }
            if let Origin::Rows(rows) = &mut producer.origin {
                console.warn_of(rows.take_warnings());
            }
        };
        let reader = thread::Builder::new().spawn(read_ahead).context("cannot start a thread")?;
        Ok((
            Self { receiver, announced: VecDeque::new(), ahead, spent, reader: Some(reader) },
            titles,
        ))
    }

    /// Announces to `shelf` the chunks that are ready, and returns the first.
    pub(super) fn next(&mut self, shelf: &mut Shelf) -> Result<Option<Chunk>> {
        while self.announced.len() < self.ahead {
            let chunk = if self.announced.is_empty() {
                self.receiver.recv().ok()
            } else {
                self.receiver.try_recv().ok()
            };
            let Some(chunk) = chunk else { break };
            self.announced.push_back(chunk.inspect(|chunk| shelf.announce(&chunk.windows)));
        }
        // A reader that died must not pass for the end of the file.
        if self.announced.is_empty()
            && let Some(Err(panic)) = self.reader.take().map(JoinHandle::join)
        {
            std::panic::resume_unwind(panic);
        }
        self.announced.pop_front().transpose()
    }

    /// Takes back used chunks, whose memory then serves again.
    pub(super) fn recycler(&self) -> impl Fn(Chunk) + Send + use<> {
        let spent = self.spent.clone();
        move |chunk| drop(spent.send(chunk))
    }
}

struct Producer {
    origin: Origin,
    tiling: Option<Tiling>,
    /// The rest of the present region's windows.
    tiles: Windows,
    most: usize,
}

impl Producer {
    /// Puts the next windows in place of the chunk's. `None` when there are no more.
    fn fill(&mut self, mut chunk: Chunk) -> Result<Option<Chunk>> {
        chunk.windows.clear();
        chunk.labels.clear();
        chunk.label_ends.clear();
        while chunk.windows.len() < self.most && chunk.labels.len() < MOST_LABEL_BYTES {
            if self.tiling.is_some()
                && let Some(tile) = self.tiles.next()
            {
                chunk.windows.push(tile);
                continue;
            }
            let region = match &mut self.origin {
                Origin::Rows(rows) => rows.next_row(&mut chunk.labels)?.map(Places::window),
                Origin::Listed(windows) => windows.next(),
            };
            let Some(region) = region else { break };
            if let Some(tiling) = self.tiling {
                chunk.labels.clear();
                let tiles = tiling.windows(region.range());
                self.tiles = Box::new(tiles.map(move |range| Window::new(region.record(), range)));
            } else {
                chunk.windows.push(region);
                chunk
                    .label_ends
                    .extend(matches!(self.origin, Origin::Rows(_)).then_some(chunk.labels.len()));
            }
        }
        Ok((!chunk.windows.is_empty()).then_some(chunk))
    }
}
