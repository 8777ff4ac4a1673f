//! What the windows of each record have cost, which decides when it is indexed or swept.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::RecordStrand;
use super::indexes::Indexes;
use crate::piece::Shape;
use crate::planner::{ADVANCE, Cost, DIRECT_STRIDE};
use crate::records::place;
use crate::source::{Sharing, Source};
use crate::worker::Worker;
use crate::{Charge, Route, Window};

/// A shorter record gets no account: its index could not save what it costs to keep.
const SHORT: usize = 256;

/// So many windows are sorted at a time, to see how they slide.
const SORTED_WINDOWS: usize = 1 << 14;

/// If pieces would take this many times as long, a sweep is tried even where it is not thought to fit.
/// It may, on one thread and in small batches.
const HOPELESS: f64 = 100.0;

#[derive(Debug)]
pub(super) struct Accounts {
    worker: Arc<Worker>,
    source: Arc<dyn Source>,
    sharing: Sharing,
    /// A bit for each record. Its first window is free, so a record with only one needs no account.
    has_had_window: Vec<u64>,
    accounts: FxHashMap<RecordStrand, Account>,
    /// The strands that were indexed or swept since the accounts were settled.
    spent: Vec<RecordStrand>,
    /// How many times slower the direct route has proved than the planner thinks.
    slowdown: f64,
    has_warned: bool,
    charge: Charge,
}

#[derive(Clone, Copy, Debug, Default)]
struct Account {
    /// Its windows since it was last indexed or swept.
    shape: Shape,
    /// They would pay for an index, so the later ones need not be counted.
    is_due: bool,
    /// Its index, and its sweep, has proved too large.
    refuses_index: bool,
    refuses_sweep: bool,
    swept_nanos: f64,
}

/// How some windows of one strand are best answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    Pieces,
    Index,
    Sweep,
}

impl Accounts {
    pub(super) fn new(worker: Arc<Worker>, source: Arc<dyn Source>) -> Self {
        let (has_had_window, accounts, spent) = Default::default();
        let charge = worker.job.budget().record(0);
        let sharing = source.sharing(&worker.job);
        Self {
            worker,
            source,
            sharing,
            has_had_window,
            accounts,
            spent,
            slowdown: 1.0,
            has_warned: false,
            charge,
        }
    }

    /// Whether no window can be due anything but a piece.
    pub(super) fn are_empty(&self) -> bool {
        self.accounts.is_empty()
            && matches!(self.worker.job.route(), None | Some(Route::Direct | Route::Pieces))
            && self.sharing == Sharing::None
    }

    /// Counts windows that are to come, in the positions of their records.
    pub(super) fn add(&mut self, windows: &[Window], indexes: &Indexes) {
        if self.worker.job.route().is_some() {
            return;
        }
        self.has_had_window.resize(self.source.ends().len().div_ceil(64), 0);
        let mut counted = Vec::new();
        for windows in windows.chunks(SORTED_WINDOWS) {
            counted.clear();
            for windows in
                windows.chunk_by(|&one, &next| RecordStrand::of(one) == RecordStrand::of(next))
            {
                self.select(windows, &mut counted);
            }
            // Sorting would take longer than an index that is at hand takes to answer.
            let is_sorted_later =
                |&window: &Window| indexes.get(RecordStrand::of(window)).is_none();
            if !self.worker.job.question.is_list() && counted.first().is_some_and(is_sorted_later) {
                counted.sort_unstable();
            }
            for windows in
                counted.chunk_by(|&one, &next| RecordStrand::of(one) == RecordStrand::of(next))
            {
                self.add_to_strand(windows);
            }
        }
        let table = self.accounts.capacity() * size_of::<(RecordStrand, Account)>();
        self.charge.record((table + size_of_val(&self.has_had_window[..])) as u64);
    }

    /// Keeps those of one strand's windows that count.
    fn select(&mut self, mut windows: &[Window], counted: &mut Vec<Window>) {
        let (strand, ends) = (RecordStrand::of(windows[0]), self.source.ends());
        if strand.record >= ends.len()
            || self.is_shared(strand)
            || self.source.length(strand.record) < SHORT
        {
            return;
        }
        let (word, bit) = (&mut self.has_had_window[strand.record / 64], 1 << (strand.record % 64));
        if *word & bit == 0 {
            *word |= bit;
            windows = &windows[1..];
        }
        if !windows.is_empty() && !self.accounts.get(&strand).is_some_and(|account| account.is_due)
        {
            counted.extend(windows.iter().filter(|&&window| place(ends, window).is_ok()));
        }
    }

    fn add_to_strand(&mut self, windows: &[Window]) {
        let strand = RecordStrand::of(windows[0]);
        let mut account = self.accounts.get(&strand).copied().unwrap_or_default();
        let mut previous = None;
        for range in windows.iter().map(Window::range) {
            account.shape.add(&range, previous.replace(range.clone()).as_ref());
        }
        account.is_due = self.pays_for_index(strand, &account);
        self.accounts.insert(strand, account);
    }

    /// The way for so many `rows` of a strand with no index at hand, of which `window` is one.
    /// `are_known` if they were announced, and few more were.
    pub(super) fn way(&self, window: Window, rows: usize, are_known: bool) -> Way {
        let (strand, worker) = (RecordStrand::of(window), &self.worker);
        if self.is_shared(strand) {
            return Way::Index;
        }
        let letters = self.source.length(strand.record);
        match (worker.forced_route(letters), self.accounts.get(&strand)) {
            (Some(Route::Sweep), _) if worker.planner().offline(letters, rows).is_some() => {
                Way::Sweep
            }
            // A short record that is one window is indexed in a piece with others.
            (Some(Route::Record | Route::Sweep), _)
                if letters >= SHORT || window.range().len() < letters =>
            {
                Way::Index
            }
            (Some(_), _) | (None, None) => Way::Pieces,
            (None, Some(account)) => self.cheapest_way(strand, account, rows, are_known),
        }
    }

    /// Sweeps are rented and an index is bought: it is built once they have cost as much.
    fn cheapest_way(
        &self,
        strand: RecordStrand,
        account: &Account,
        rows: usize,
        are_known: bool,
    ) -> Way {
        let (planner, letters) = (self.worker.planner(), self.source.length(strand.record));
        let room = self.worker.job.budget().available();
        let sweep = planner.offline(letters, rows);
        let direct = || planner.direct(self.at_hand(strand, account), room);
        let is_tried =
            |sweep: &Cost| sweep.bytes <= room || direct().nanos > HOPELESS * sweep.nanos;
        let sweep = sweep.filter(|sweep| !account.refuses_sweep && is_tried(sweep));
        let index = planner.index(letters, rows);
        let index = index.filter(|index| index.bytes <= room && !account.refuses_index);
        let is_due = index.is_some() && (account.is_due || self.pays_for_index(strand, account));
        let is_swept = sweep.is_some_and(|sweep| {
            let direct = direct();
            let beats_pieces = sweep.nanos < direct.nanos * self.slowdown || direct.bytes > room;
            let beats_index = index
                .is_none_or(|index| are_known && account.swept_nanos + sweep.nanos < index.nanos);
            beats_index && (beats_pieces || account.is_due)
        });
        match (is_swept, is_due) {
            (true, _) => Way::Sweep,
            (false, true) => Way::Index,
            (false, false) => Way::Pieces,
        }
    }

    /// Warns if pieces are a hopeless way for so many `rows` of a strand that could not be swept.
    pub(super) fn leave_to_pieces(&mut self, strand: RecordStrand, rows: usize) {
        let (job, planner) = (&self.worker.job, self.worker.planner());
        if let (Some(warn), false) = (&job.slow_route, self.has_warned)
            && let Some(account) = self.accounts.get(&strand).filter(|it| it.refuses_sweep)
            && let Some(sweep) = planner.offline(self.source.length(strand.record), rows)
        {
            let direct = planner.direct(self.at_hand(strand, account), job.budget().available());
            if direct.nanos > HOPELESS * sweep.nanos {
                warn();
                self.has_warned = true;
            }
        }
    }

    fn is_shared(&self, strand: RecordStrand) -> bool {
        self.sharing.records(strand.record, strand.is_minus).is_some()
    }

    fn pays_for_index(&self, strand: RecordStrand, account: &Account) -> bool {
        let (letters, shape) = (self.source.length(strand.record), self.at_hand(strand, account));
        let room = self.worker.job.budget().available();
        !account.refuses_index
            && self.worker.planner().prefers_record_index(letters, shape, self.slowdown, room)
    }

    /// The shape of an account, with the letters of one piece.
    fn at_hand(&self, strand: RecordStrand, Account { shape, .. }: &Account) -> Shape {
        let piece = DIRECT_STRIDE.max((ADVANCE + 1).saturating_mul(shape.longest));
        Shape { letters: shape.letters.min(piece).min(self.source.length(strand.record)), ..*shape }
    }

    /// Notes that a strand has been indexed or swept for so many rows.
    pub(super) fn spend(&mut self, strand: RecordStrand, way: Way, rows: usize) {
        let Some(account) = self.accounts.get_mut(&strand) else { return };
        if way == Way::Sweep {
            let sweep = self.worker.planner().offline(self.source.length(strand.record), rows);
            account.swept_nanos += sweep.map_or(0.0, |sweep| sweep.nanos);
        }
        self.spent.push(strand);
    }

    /// Notes that a way has passed a limit. Returns whether another may be taken.
    pub(super) fn refuse(&mut self, strand: RecordStrand, way: Way) -> bool {
        let Some(account) = self.accounts.get_mut(&strand) else { return false };
        account.refuses_index |= way == Way::Index;
        account.refuses_sweep |= way == Way::Sweep;
        true
    }

    /// Another sweep, or an index in place of an evicted one, must be paid for by later windows.
    /// So this waits until all that were announced are answered.
    pub(super) fn settle(&mut self) {
        for strand in self.spent.drain(..) {
            self.accounts.entry(strand).and_modify(|account| {
                (account.shape, account.is_due) = (Shape::default(), false);
            });
        }
    }

    /// Returns whether that makes indexes more attractive than they were.
    pub(super) fn learn(&mut self, slowdown: f64) -> bool {
        slowdown > std::mem::replace(&mut self.slowdown, slowdown)
    }
}
