//! The windows of a run, streamed in chunks so that memory does not grow with their number.

mod chunk;
mod producer;
mod tiling;

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use anyhow::{Context as _, Result};

pub(crate) use self::chunk::Chunk;
use self::producer::Producer;
use crate::arguments::Query;
use crate::console::Console;
use crate::corpus::Corpus;

/// How many chunks may wait between two threads.
pub(crate) const QUEUE_LENGTH: usize = 8;

/// Chunks of windows, in order, which another thread reads ahead.
pub(crate) struct Windows {
    chunks: Receiver<Result<Chunk>>,
    spent: Sender<Chunk>,
    /// Not a scoped thread: a run that fails must not wait for one that is blocked on a pipe.
    reader: Option<JoinHandle<()>>,
    total: Option<u64>,
}

impl Windows {
    /// Starts reading. The first chunk is read at once, so that a wrong file or record name is
    /// refused before any index is built.
    pub(crate) fn open(query: &Query, corpus: &Corpus, console: &Console) -> Result<Self> {
        let mut producer = Producer::new(query, corpus.records.clone(), console.clone())?;
        let total = producer.total();
        let mut next = Ok(producer.fill(Chunk::default())?);
        let (sender, chunks) = mpsc::sync_channel(QUEUE_LENGTH);
        let (spent, spares) = mpsc::channel();
        let read_ahead = move || {
            while let Some(chunk) = next.transpose() {
                let has_failed = chunk.is_err();
                if sender.send(chunk).is_err() || has_failed {
                    return;
                }
                next = producer.fill(spares.try_recv().unwrap_or_default());
            }
            producer.warn_at_end();
        };
        let reader = thread::Builder::new().spawn(read_ahead).context("cannot start a thread")?;
        Ok(Self { chunks, spent, reader: Some(reader), total })
    }

    /// The number of windows, where it is known in advance.
    pub(crate) fn total(&self) -> Option<u64> {
        self.total
    }

    /// Takes back used chunks, whose memory then serves again.
    pub(crate) fn recycler(&self) -> impl Fn(Chunk) + Send + use<> {
        let spent = self.spent.clone();
        move |chunk| drop(spent.send(chunk))
    }
}

impl Iterator for Windows {
    type Item = Result<Chunk>;

    fn next(&mut self) -> Option<Self::Item> {
        let chunk = self.chunks.recv().ok();
        // A reader that died must not pass for the end of the file.
        if chunk.is_none()
            && let Err(panic) = self.reader.take()?.join()
        {
            std::panic::resume_unwind(panic);
        }
        chunk
    }
}
