//! Lyndon words: those that are less than each of their proper suffixes.

use std::{cmp::Ordering, iter, ops::Range};

use crate::SuffixIndex;

/// For each start, the length of the longest Lyndon word there, in O(n) time.
///
/// That word reaches exactly to the next smaller suffix.
///
/// ```
/// let index = strutil::SuffixIndex::new(b"banana")?;
/// assert_eq!(strutil::lyndon_array(&index), [1, 2, 1, 2, 1, 1]);
/// # Ok::<(), strutil::Error>(())
/// ```
pub fn lyndon_array(index: &SuffixIndex) -> Vec<u32> {
    let ranks = index.ranks();
    let mut lengths: Vec<u32> = store::zeroed_vec(ranks.len());
    for start in (0..ranks.len()).rev() {
        // A word that is swallowed here is never visited again.
        let mut end = start + 1;
        while ranks.get(end).is_some_and(|&rank| rank > ranks[start]) {
            end += lengths[end] as usize;
        }
        lengths[start] = (end - start) as u32;
    }
    lengths
}

/// The Lyndon factorisation: the one way to cut `text` into Lyndon words that never increase.
///
/// This is Duval's algorithm, in O(n) time for all factors and O(1) space.
///
/// ```
/// assert!(strutil::lyndon_factors(b"banana").eq([0..1, 1..3, 3..5, 5..6]));
/// ```
pub fn lyndon_factors<L: Ord>(text: &[L]) -> impl Iterator<Item = Range<usize>> {
    // `start..end` is some copies of a Lyndon word of `period` letters, and then a prefix of it.
    let (mut start, mut end, mut period) = (0, 0, 1);
    iter::from_fn(move || {
        if start == text.len() {
            return None;
        }
        if end - start < period {
            (end, period) = (start + 1, 1);
            while let Some(letter) = text.get(end) {
                match letter.cmp(&text[end - period]) {
                    Ordering::Less => break,
                    Ordering::Equal => {}
                    Ordering::Greater => period = end + 1 - start,
                }
                end += 1;
            }
        }
        start += period;
        Some(start - period..start)
    })
}
