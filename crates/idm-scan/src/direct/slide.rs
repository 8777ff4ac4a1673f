//! The distinct k-mers of every window of a piece, in one pass.
//!
//! An occurrence counts for the windows that hold it and start after the previous occurrence of its
//! k-mer. As neither starts nor ends ever fall, those windows are consecutive, so the occurrence
//! adds 1 to a range of a difference array. O(n + windows) time, however the windows overlap.
//!
//! A filter keeps all occurrences of a k-mer or none, so it only turns that 1 into 0.

use std::ops::Range;

use super::keys::{Hashed, Keys, Packed};
use super::spans::Kmers;
use super::tables::{Span, Table, Tables};
use crate::coded::Code;

pub(super) fn distinct<C: Code>(kmers: &Kmers<'_, C>, tables: &mut Tables) -> Vec<u64> {
    let (coded, k, longest) = (kmers.coded, kmers.k, kmers.longest_window());
    match Packed::new(coded, k) {
        Some(keys) if Tables::are_addresses(k, coded.bits, longest) => {
            let table = tables.stamps(keys.bits(), kmers.windows.len());
            slide(kmers, keys, table)
        }
        Some(keys) => slide(kmers, keys, tables.chains(longest, coded.codes.len())),
        None => slide(kmers, Hashed::new(coded, k), tables.chains(longest, coded.codes.len())),
    }
}

fn slide<C: Code>(kmers: &Kmers<'_, C>, keys: impl Keys, table: impl Table) -> Vec<u64> {
    // Each window's count less that of the one before, modulo 2⁶⁴.
    let mut changes: Vec<u64> = store::zeroed_vec(kmers.windows.len() + 1);
    kmers.for_each_span(keys, table, |span, holders, keys, table| {
        let (start, all) = (span.start, span.len as u64);
        let count = kmers.kept.map_or(all, |kept| kept.count(start..start + span.len));
        if count == all {
            add(span, holders, count, keys, table, &mut changes, |_| 1);
        } else if let (Some(kept), 1..) = (kmers.kept, count) {
            add(span, holders, count, keys, table, &mut changes, |at| kept.get(start + at).into());
        }
    });
    changes.pop();
    changes.iter_mut().fold(0, |sum: u64, count| {
        *count = sum.wrapping_add(*count);
        *count
    });
    changes
}

/// Each k-mer counts from the first of the `holders` on, unless the stamp of the one before it
/// moves it to a later one. Their weights add up to `total`.
#[inline]
fn add(
    span: Span<'_>,
    holders: Range<usize>,
    total: u64,
    keys: &mut impl Keys,
    table: &mut impl Table,
    changes: &mut [u64],
    weight: impl Fn(usize) -> u64,
) {
    let Range { start: first, end } = holders;
    let (changes, mut moved) = (&mut changes[..=end], 0);
    if end - first == 1 {
        table.record(span, keys, |at, stamp| {
            moved += weight(at) & u64::from(stamp as usize > first);
        });
        changes[end] = changes[end].wrapping_add(moved);
    } else {
        table.record(span, keys, |at, stamp| {
            let change = &mut changes[first.max(stamp as usize)];
            (*change, moved) = (change.wrapping_add(weight(at)), moved + weight(at));
        });
    }
    changes[first] = changes[first].wrapping_add(total - moved);
    changes[end] = changes[end].wrapping_sub(total);
}
