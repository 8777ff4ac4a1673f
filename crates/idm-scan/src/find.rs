//! Finding every occurrence of a pattern, for the dictionaries that usually have few.

mod collector;
mod eertree;
mod given;
mod literals;
mod motifs;
mod palindromes;
mod squares;

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use self::collector::Collector;
pub(crate) use self::collector::Hit;
pub(crate) use self::eertree::Eertree;
pub(crate) use self::given::Given;
use crate::coded::{Codes, with_codes};
use crate::patterns::Kind;
use crate::piece::Piece;
use crate::{Error, Job, Question, Route};

/// Past so many steps a letter, an index that lists no occurrence is cheaper.
const STEPS_PER_LETTER: u64 = 32;

#[derive(Debug)]
pub(crate) struct Finder {
    sought: Sought,
    /// What was found and searched so far, for the planner.
    hits: AtomicU64,
    letters: AtomicU64,
}

#[derive(Debug)]
enum Sought {
    Given(Box<Given>),
    Squares,
    Palindromes { are_complementary: bool },
}

impl Finder {
    /// `None` for patterns that are not searched for.
    pub(crate) fn new(job: &Job) -> Option<Self> {
        let sought = match job.patterns.kind {
            Kind::Listed { has_wildcards, .. } => {
                Sought::Given(Box::new(Given::new(job, has_wildcards)))
            }
            Kind::Squares => Sought::Squares,
            Kind::Palindromes => Sought::Palindromes { are_complementary: false },
            Kind::DnaPalindromes => Sought::Palindromes { are_complementary: true },
            Kind::Substrings | Kind::Fragments(_) | Kind::Stored => return None,
        };
        Some(Self { sought, hits: AtomicU64::new(0), letters: AtomicU64::new(0) })
    }

    pub(crate) fn given(&self) -> Option<&Given> {
        match &self.sought {
            Sought::Given(given) => Some(given),
            _ => None,
        }
    }

    pub(crate) fn name(&self) -> &'static str {
        match &self.sought {
            Sought::Given(given) => given.name(),
            Sought::Squares => "periods",
            Sought::Palindromes { .. } => "eertree",
        }
    }

    /// The time to search one letter for patterns of at most `longest`.
    pub(crate) fn nanos_per_letter(&self, longest: usize) -> f64 {
        match &self.sought {
            Sought::Given(given) => given.nanos_per_letter(),
            Sought::Squares => 12.0 + f64::from(longest.max(1).ilog2()),
            Sought::Palindromes { .. } => 20.0,
        }
    }

    /// The occurrences a letter: a guess, which gives way to what is found.
    pub(crate) fn density(&self) -> f64 {
        (self.hits.load(Relaxed) as f64 + 100.0) / (self.letters.load(Relaxed) as f64 + 1000.0)
    }

    /// Hands over at least the occurrences inside the piece's windows; with no windows, all.
    /// Those of one label come by end. Returns false if it gives up in favour of an index.
    pub(crate) fn find(
        &self,
        job: &Job,
        piece: &Piece<'_>,
        take: &mut dyn FnMut(&[Hit]),
    ) -> Result<bool, Error> {
        let ranges = self.ranges(piece);
        let letters: usize = ranges.iter().map(Range::len).sum();
        let must_finish = job.needs_hits() || job.route() == Some(Route::Direct);
        let steps = if must_finish { u64::MAX } else { STEPS_PER_LETTER * letters as u64 };
        let mut found = 0;
        let mut pass_on = |hits: &[Hit]| {
            found += hits.len() as u64;
            if let Some(given) = self.given() {
                given.note(hits, piece);
            }
            take(hits);
        };
        let mut collector = Collector::new(steps, &mut pass_on);
        let lengths = job.patterns.lengths.within(..=piece.longest());
        let needs_labels = matches!(job.question, Question::Distinct | Question::ReportDistinct);
        let end = match &self.sought {
            Sought::Given(given) => {
                let Some(matcher) = given.matcher(letters, must_finish, job.budget)? else {
                    return Ok(false);
                };
                matcher.find(piece.letters, &ranges, &mut collector)
            }
            Sought::Squares => with_codes!(&Codes::new(piece.letters, job), coded => {
                squares::find(coded, &ranges, lengths, needs_labels, &mut collector)
            }),
            &Sought::Palindromes { are_complementary } => {
                with_codes!(&Codes::new(piece.letters, job), coded => {
                    palindromes::find(coded, &ranges, lengths, are_complementary, &mut collector)
                })
            }
        };
        collector.flush();
        self.hits.fetch_add(found, Relaxed);
        self.letters.fetch_add(letters as u64, Relaxed);
        Ok(end.is_continue())
    }

    /// Given strings are sought between the windows too: while one is yet to be seen, and where
    /// the gaps are too short to pay for a new start.
    fn ranges(&self, piece: &Piece<'_>) -> Vec<Range<usize>> {
        let covered: Vec<_> = piece.covered().collect();
        let has_short_gaps = covered.len() * motifs::BLOCK >= piece.letters.len();
        if covered.is_empty()
            || self.given().is_some_and(|given| has_short_gaps || given.has_unseen())
        {
            std::iter::once(0..piece.letters.len()).collect()
        } else {
            covered
        }
    }
}
