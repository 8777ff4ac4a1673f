//! The distinct k-mers of one window whose table would not fit the cache.
//!
//! The k-mers are dealt into buckets by their hash, and each bucket is counted alone. Where they
//! do not all fit the budget, each of several passes takes a share of the hashes.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::keys::{Packed, for_each_block, mix};
use crate::coded::{Code, Coded};

/// The keys of one bucket, whose hash set then stays in the second-level cache.
const BUCKET_KEYS: usize = 1 << 14;

/// Dealing into more buckets than this misses the cache itself.
const MOST_BUCKETS: usize = 1 << 10;

/// A key, and the room that its bucket leaves for chance.
pub(crate) const BYTES_PER_KEY: u64 = 9;

pub(super) fn distinct<C: Code>(
    coded: &Coded<C>,
    k: usize,
    window: &Range<usize>,
    budget: u64,
) -> u64 {
    let mut keys =
        Packed::new(coded, k).expect("the planner partitions only k-mers that fit a word");
    let passes = (window.len() as u64 * BYTES_PER_KEY).div_ceil(budget).max(1);
    let per_pass = window.len() / passes as usize;
    let count = per_pass.div_ceil(BUCKET_KEYS).clamp(1, MOST_BUCKETS);
    let capacity = per_pass / count * BYTES_PER_KEY as usize / size_of::<u64>() + 16;
    let mut buckets: Vec<Vec<u64>> = (0..count).map(|_| Vec::with_capacity(capacity)).collect();
    let (mut set, mut distinct) = (FxHashSet::default(), 0);
    let shares = u128::from(passes) * count as u128;
    for first_share in (0..shares as usize).step_by(count) {
        for_each_block(coded, k, window.clone(), &mut keys, |_, block, _| {
            for &key in block {
                let share = ((u128::from(mix(key)) * shares) >> u64::BITS) as usize;
                if let Some(bucket) = buckets.get_mut(share.wrapping_sub(first_share)) {
                    if bucket.len() == bucket.capacity() {
                        make_room(bucket);
                    }
                    bucket.push(key);
                }
            }
        });
        for bucket in &mut buckets {
            set.clear();
            for key in bucket.drain(..) {
                set.insert(key);
            }
            distinct += set.len() as u64;
        }
    }
    distinct
}

/// A bucket overflows when repeats pile up in it.
#[cold]
fn make_room(bucket: &mut Vec<u64>) {
    bucket.sort_unstable();
    bucket.dedup();
    bucket.reserve_exact(bucket.len() / 4 + 1);
}
