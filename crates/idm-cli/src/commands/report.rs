//! `idm report`

use std::ops::Range;

use anyhow::Result;
use idm_core::{DistinctReporter, Reporter};

use super::Context;
use crate::arguments::Query;
use crate::corpus::Corpus;
use crate::input::Input;
use crate::output::Destination;
use crate::windows::Windows;

const TITLES: [&str; 6] = ["record", "window_start", "window_end", "start", "end", "pattern"];

pub(super) fn run(
    query: &Query,
    is_distinct: bool,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let Input { corpus, dictionary, .. } = &Input::read_with_dictionary(&query.subject, context)?;
    let windows = Windows::open(query, corpus, &context.console)?;
    let listing = Listing { corpus, windows, has_header: query.table.header, output, context };
    if is_distinct {
        let reporter = DistinctReporter::new(dictionary)?;
        listing.print(|window| reporter.report(window))
    } else {
        let reporter = Reporter::new(dictionary)?;
        listing.print(|window| reporter.report(window))
    }
}

struct Listing<'a> {
    corpus: &'a Corpus,
    windows: Windows,
    has_header: bool,
    output: Destination,
    context: &'a Context,
}

impl Listing<'_> {
    /// One window may have any number of occurrences, so each is printed as it is found.
    fn print<I>(self, occurrences_in: impl Fn(Range<usize>) -> I) -> Result<()>
    where
        I: Iterator<Item = Range<usize>>,
    {
        let Self { corpus, windows, has_header, output, context } = self;
        let mut table = context.table(output);
        if has_header {
            table.header(&TITLES)?;
        }
        context.console.expect_windows(windows.total());
        let mut pattern = Vec::new();
        for chunk in windows {
            for window in chunk?.windows() {
                let place = corpus.records.locate(window);
                let name = corpus.records.name(place.record);
                let origin = corpus.records.span(place.record).start;
                for occurrence in occurrences_in(window.clone()) {
                    table.text(name).number(place.start).number(place.end);
                    table.number(occurrence.start - origin).number(occurrence.end - origin);
                    pattern.clear();
                    corpus.spelling.write(corpus.text.letters(occurrence), &mut pattern);
                    table.escaped(&pattern).end_row()?;
                }
                context.console.advance(1);
            }
        }
        table.commit()
    }
}
