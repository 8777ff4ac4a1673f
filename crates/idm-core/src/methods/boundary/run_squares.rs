//! `RunSquares` and `BSq`: the squares that a periodic fragment induces, in constant time.
//!
//! Squares of one length are equal exactly if they start at the same *phase*, their offset modulo
//! the period `p`. In a fragment `F`, phase `q` starts `floor((|F| - q) / 2p)` distinct squares.

/// The paper's `RunSquares` (Section 6): the distinct squares that a fragment of `len` letters and
/// shortest `period` induces, in O(1) time.
///
/// Those are its squares whose length is a multiple of `2 * period`, so there are none unless it is
/// periodic.
///
/// ```
/// assert_eq!(idm_core::run_squares(7, 3), 2); // abcabca holds abcabc and bcabca
/// ```
#[inline]
pub fn run_squares(len: usize, period: usize) -> u64 {
    if is_periodic(len, period) { before_phase(len, period, period) } else { 0 }
}

/// The paper's `BSq` (Lemma 6.5): those of the [`run_squares`] that have an occurrence which starts
/// in the fragment's first `prefix` letters or ends in its last `suffix` letters. O(1) time.
///
/// The paper's reduction assumes that the suffix's phases wrap round the period, which they need
/// not. So this takes the union of the two ranges of phases directly.
///
/// ```
/// assert_eq!(idm_core::bounded_squares(7, 3, 0, 1), 1); // bcabca ends abcabca
/// ```
#[inline]
pub fn bounded_squares(len: usize, period: usize, prefix: usize, suffix: usize) -> u64 {
    if !is_periodic(len, period) {
        return 0;
    }
    // One period holds every phase, and a square ends at the phase at which it starts.
    let (prefix, suffix) = (prefix.min(period), suffix.min(period));
    let first = (len - suffix).saturating_add(1) % period;
    let from_zero = prefix.max((first + suffix).saturating_sub(period));
    let rest = first.max(from_zero)..(first + suffix).clamp(from_zero, period);
    before_phase(len, period, from_zero) + before_phase(len, period, rest.end)
        - before_phase(len, period, rest.start)
}

fn is_periodic(len: usize, period: usize) -> bool {
    (1..=len / 2).contains(&period)
}

/// `BSq'`: the squares that start at a phase below `phase`.
fn before_phase(len: usize, period: usize, phase: usize) -> u64 {
    let (longest, spare) = (len / (2 * period), len % (2 * period));
    (phase * longest - phase.saturating_sub(spare + 1)) as u64
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::{bounded_squares, run_squares};

    #[test]
    fn both_agree_with_their_definitions() {
        for (period, len) in
            (1..7).flat_map(|period| (2 * period..7 * period).map(move |len| (period, len)))
        {
            let fragment: Vec<usize> = (0..len).map(|at| at % period).collect();
            let count = |prefix: usize, suffix: usize| {
                let squares = testkit::all_ranges(len)
                    .filter(|square| !square.is_empty() && square.len() % (2 * period) == 0)
                    .filter(|square| square.start < prefix || square.end > len - suffix);
                BTreeSet::from_iter(squares.map(|square| &fragment[square])).len() as u64
            };
            assert_eq!(run_squares(len, period), count(len, 0));
            for (prefix, suffix) in
                (0..=period).flat_map(|prefix| (0..=period).map(move |suffix| (prefix, suffix)))
            {
                assert_eq!(bounded_squares(len, period, prefix, suffix), count(prefix, suffix));
            }
        }
    }
}
