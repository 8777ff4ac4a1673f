//! Counts the distinct patterns by listing them.

use std::ops::Range;

use idm_core::{CountDistinct, Dictionary, DistinctReporter, Error};

use super::{Method, Role};

inventory::submit!(Method::of::<Reported>("reported", Role::Exact));

struct Reported {
    reporter: DistinctReporter,
    text_len: usize,
}

impl CountDistinct for Reported {
    fn build(dictionary: &Dictionary) -> Result<Self, Error> {
        let text_len = dictionary.text().len();
        Ok(Self { reporter: DistinctReporter::new(dictionary)?, text_len })
    }

    fn text_len(&self) -> usize {
        self.text_len
    }

    fn bytes(&self) -> usize {
        self.reporter.bytes()
    }

    fn count_distinct(&self, window: Range<usize>) -> u64 {
        self.reporter.report(window).count() as u64
    }
}
