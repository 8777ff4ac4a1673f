//! Answers for windows that are all known, from the sweeps of `idm-core`. No index is kept.

use std::borrow::Cow;

use idm_core::offline::count_distinct;

use super::dictionary_of;
use super::spectrum::Scale;
use crate::error::check_memory;
use crate::find::Finder;
use crate::measures::Gauge;
use crate::piece::Piece;
use crate::{Error, Job, Question, Values};

/// A window's gauge, beside what a sweep takes.
pub(crate) const GAUGE_BYTES: u64 = size_of::<Gauge>() as u64;

/// Distinct patterns or complexity. The windows of a piece of one stretch may come in any order.
pub(crate) fn sweep(
    job: &Job,
    finder: Option<&Finder>,
    piece: &Piece<'_>,
    budget: u64,
) -> Result<Values, Error> {
    let whole = &Piece { windows: &[], ..*piece };
    let windows = match piece.ends {
        [_] => Cow::Borrowed(piece.windows),
        _ => piece.placed(|separators| separators).collect(),
    };
    let Question::Complexity(complexity) = &job.question else {
        let dictionary = dictionary_of(job, finder, whole, budget)?;
        return Ok(Values::Counts(count_distinct(dictionary, &windows)?));
    };
    let gauge_bytes = GAUGE_BYTES * windows.len() as u64;
    check_memory("the measures of the windows", gauge_bytes, budget)?;
    let all = dictionary_of(job, finder, whole, budget - gauge_bytes)?;
    let scale = Scale::new(job, complexity, piece, &all);
    scale.check(&windows)?;
    let mut gauges = vec![Gauge::EMPTY; windows.len()];
    for part in 0..scale.parts() {
        let distinct = count_distinct(scale.dictionary(part, &all)?, &windows)?;
        scale.add(part, &windows, &distinct, &mut gauges);
    }
    Ok(Values::Measures(scale.read(&gauges).collect()))
}
