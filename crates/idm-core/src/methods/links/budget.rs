//! Whether the links fit the budget. Their number is guessed, and counted only if that may help.

use super::sweep::Sweep;
use crate::{
    Dictionary, Error, Method,
    internal::SuffixRepeats,
    memory::{self, Footprint},
    queries::SubstringCounter,
};

/// The memory of a build, before anything is swept: a guess from above.
fn guess(dictionary: &Dictionary) -> Result<Footprint, Error> {
    let len = dictionary.text().len() as u64;
    let most = len * u64::from(len.max(2).ilog2());
    Ok(memory::links(dictionary, most.min(dictionary.occurrence_count()?), most))
}

/// The memory of a build that shares the budget with something `beside` it.
pub(crate) fn footprint(dictionary: &Dictionary, beside: Footprint) -> Result<Footprint, Error> {
    let text = dictionary.text();
    let counter = |substrings| SubstringCounter::footprint(text, &substrings);
    let filtered = dictionary.implicit().map(counter).unwrap_or_default();
    let (guess, beside) = (guess(dictionary)?, beside + filtered);
    if text.fits(guess + beside) || !text.fits(memory::links(dictionary, 0, 0) + beside) {
        return Ok(guess + filtered);
    }
    let repeats = SuffixRepeats::count(text)?;
    Ok(memory::links(dictionary, Sweep::new(dictionary)?.count(), repeats) + filtered)
}

pub(crate) fn check_memory(dictionary: &Dictionary) -> Result<(), Error> {
    let title = Method::Links.title();
    dictionary.refuse_colors(title)?;
    dictionary.text().check_footprint(title, footprint(dictionary, Footprint::default())?)
}
