//! The distinct k-mers of every window of a piece, in one pass.
//!
//! An occurrence counts for the windows that hold it and start after the previous occurrence of its
//! k-mer. As neither starts nor ends ever fall, those windows are consecutive, so the occurrence
//! adds 1 to a range of a difference array. O(n + windows) time, however the windows overlap.

use std::ops::Range;

use super::keys::{Hashed, Keys, Packed, for_each_block};
use super::tables::{Span, Table, Tables};
use crate::coded::{Code, Coded};

pub(super) fn distinct<C: Code>(
    coded: &Coded<C>,
    k: usize,
    windows: &[Range<usize>],
    tables: &mut Tables,
) -> Vec<u64> {
    let longest = windows.iter().map(Range::len).max().unwrap_or(0);
    let sweep = Sweep { windows, k, started: 0, ended: 0, changes: vec![0; windows.len() + 1] };
    match Packed::new(coded, k) {
        Some(keys) if Tables::are_addresses(keys.bits() as usize, longest) => {
            let table = tables.stamps(keys.bits(), windows.len());
            sweep.run(coded, keys, table)
        }
        Some(keys) => sweep.run(coded, keys, tables.chains(longest, coded.codes.len())),
        None => sweep.run(coded, Hashed::new(coded, k), tables.chains(longest, coded.codes.len())),
    }
}

struct Sweep<'a> {
    windows: &'a [Range<usize>],
    k: usize,
    /// The present k-mer lies in the windows `ended..started`.
    started: usize,
    ended: usize,
    /// Each window's count less that of the one before, modulo 2⁶⁴.
    changes: Vec<u64>,
}

impl Sweep<'_> {
    fn run<C: Code>(
        mut self,
        coded: &Coded<C>,
        mut keys: impl Keys,
        mut table: impl Table,
    ) -> Vec<u64> {
        for touching in self.windows.chunk_by(|one, next| next.start <= one.end) {
            let covered = touching[0].start..touching[touching.len() - 1].end;
            for_each_block(coded, self.k, covered, &mut keys, |first, block, keys| {
                table.warm_up(block);
                self.add(first, block, keys, &mut table);
            });
        }
        let mut counts = self.changes;
        counts.pop();
        counts.iter_mut().fold(0, |sum: u64, count| {
            *count = sum.wrapping_add(*count);
            *count
        });
        counts
    }

    /// Takes the k-mers that start at `first` and after, in spans that lie in the same windows.
    #[inline]
    fn add(&mut self, first: usize, block: &[u64], keys: &mut impl Keys, table: &mut impl Table) {
        let mut done = 0;
        while done < block.len() {
            let (start, rest) = (first + done, &block[done..]);
            let len = rest.len().min(self.move_to(start) - start);
            let (started, ended) = (self.started, self.ended);
            done += len;
            if ended >= started {
                continue;
            }
            let (stamp, floor) = (started as u32, self.windows[ended].start);
            let span = Span { keys: rest, len, start, stamp, floor };
            // Each counts from the window `ended` on, unless its stamp moves it to a later one.
            let (changes, mut moved) = (&mut self.changes[..=started], 0);
            if started - ended == 1 {
                table.record(span, keys, |stamp| moved += u64::from(stamp as usize > ended));
                changes[started] = changes[started].wrapping_add(moved);
            } else {
                table.record(span, keys, |stamp| {
                    let change = &mut changes[ended.max(stamp as usize)];
                    (*change, moved) = (change.wrapping_add(1), moved + 1);
                });
            }
            changes[ended] = changes[ended].wrapping_add(len as u64 - moved);
            changes[started] = changes[started].wrapping_sub(len as u64);
        }
    }

    /// Finds the windows of the k-mer at `start`, and returns the next start that has others.
    #[inline]
    fn move_to(&mut self, start: usize) -> usize {
        let next_start = loop {
            match self.windows.get(self.started) {
                Some(window) if window.start <= start => self.started += 1,
                window => break window.map_or(usize::MAX, |window| window.start),
            }
        };
        loop {
            match self.windows.get(self.ended) {
                Some(window) if window.end < start + self.k => self.ended += 1,
                Some(window) => return next_start.min(window.end + 1 - self.k),
                None => return next_start,
            }
        }
    }
}
