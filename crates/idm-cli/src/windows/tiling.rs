//! Windows of one length at regular steps along each record.

use std::num::NonZeroUsize;

use crate::corpus::records::Interval;

/// Starts at 0, `step`, 2 `step` and so on below each length, cut at the end of the record.
pub(super) fn tile(
    lengths: Vec<usize>,
    width: NonZeroUsize,
    step: NonZeroUsize,
) -> impl Iterator<Item = Interval> {
    lengths.into_iter().enumerate().flat_map(move |(record, length)| {
        (0..length).step_by(step.get()).map(move |start| Interval {
            record,
            start: start as u64,
            end: start.saturating_add(width.get()).min(length) as u64,
        })
    })
}

/// How many windows [`tile`] gives.
pub(super) fn count(lengths: &[usize], step: NonZeroUsize) -> u64 {
    lengths.iter().map(|length| length.div_ceil(step.get()) as u64).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_overlap_and_are_cut_at_each_end() {
        let [width, step] = [4, 2].map(|number| NonZeroUsize::new(number).unwrap());
        let tiles =
            tile(vec![5, 0, 2], width, step).map(|tile| (tile.record, tile.start..tile.end));
        assert_eq!(tiles.collect::<Vec<_>>(), [(0, 0..4), (0, 2..5), (0, 4..5), (2, 0..2)]);
        assert_eq!(count(&[5, 0, 2], step), 4);
    }
}
