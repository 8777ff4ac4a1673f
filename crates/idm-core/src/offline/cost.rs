//! Which sweep serves a dictionary, and what it takes.

use std::ops::RangeInclusive;

use super::{links::PASSES, words::PAIRED_TOGETHER};
use crate::{
    dictionary::Lengths,
    memory::{self, Footprint},
    methods::Words,
};

// Estimated nanoseconds of one thread, on a text of millions of letters.
const PAIR_BY_TABLE: f64 = 4.0;
const PAIR_BY_BUCKET: f64 = 30.0;
const OCCURRENCE: f64 = 10.0;
/// For each letter: sorting the suffixes, which threads do not share, and sweeping the links.
const SUFFIX: f64 = 60.0;
const LINKS: f64 = 80.0;
/// For each letter of an index that is built instead.
const INDEXED_LETTER: f64 = 1000.0;
/// For each window: sorting it, and reading its sums in one sweep.
const SORTED_WINDOW: f64 = 30.0;
const SUMMED_WINDOW: f64 = 70.0;
const INDEXED_WINDOW: f64 = 600.0;

/// The peak of an index's build on a genome.
const INDEX_BYTES_PER_LETTER: u64 = 200;

/// Whether so many occurrences are swept sooner than an index is built that does not list them.
pub(super) fn is_swept(letters: usize, occurrences: u64) -> bool {
    occurrences as f64 * OCCURRENCE <= 2.0 * letters as f64 * INDEXED_LETTER
}

/// All substrings of some lengths, by their sizes alone.
#[derive(Clone, Copy)]
pub(super) struct Substrings {
    pub(super) letters: usize,
    pub(super) letter_bits: u32,
    pub(super) lengths: Lengths,
    pub(super) both_strands: bool,
}

/// The way to answer for substrings.
pub(super) enum Route {
    Words,
    Links,
    Index,
    /// The short ones by words, and the others in their own way.
    Split {
        short: Substrings,
        long: Substrings,
    },
}

impl Substrings {
    pub(super) fn route(self) -> Route {
        let Self { letters, letter_bits, lengths, both_strands } = self;
        let longest_word = (u64::BITS / letter_bits) as usize;
        let by_words = || WordLengths::new(letters, letter_bits, lengths).nanoseconds();
        if lengths.count() == 0
            || lengths.longest <= longest_word && (both_strands || by_words() <= SUFFIX + LINKS)
        {
            return Route::Words;
        }
        // While there are fewer words than letters, nearly every occurrence is a link of its own,
        // and a table finds it many times sooner than the suffix tree does.
        let is_crowded = |&len: &usize| {
            Words::places_in(letters, letter_bits, len).is_some_and(|places| places <= letters)
        };
        let longest_short =
            if both_strands { longest_word } else { (1..).take_while(is_crowded).count() };
        if (lengths.shortest..lengths.longest).contains(&longest_short) {
            let short = Self { lengths: lengths.narrowed(0, longest_short), ..self };
            let long = Self { lengths: lengths.narrowed(longest_short + 1, usize::MAX), ..self };
            Route::Split { short, long }
        } else if both_strands {
            Route::Index
        } else {
            Route::Links
        }
    }

    pub(super) fn cost(self) -> Cost {
        let Self { letters, letter_bits, lengths, .. } = self;
        match self.route() {
            Route::Words => {
                Cost::of_words(letters, &WordLengths::new(letters, letter_bits, lengths))
            }
            Route::Links => {
                let parts = rayon::current_num_threads();
                Cost {
                    // Shares are seldom quite even.
                    memory: memory::swept_shares(letters, letters / (PASSES - 1), parts),
                    memory_of_window: memory::row(parts),
                    nanoseconds: letters as f64 * (SUFFIX + LINKS / parts as f64),
                    nanoseconds_of_window: SORTED_WINDOW + SUMMED_WINDOW,
                }
            }
            Route::Index => Cost::of_index(letters),
            Route::Split { short, long } => {
                let (short, long) = (short.cost(), long.cost());
                Cost {
                    memory: short.memory.max(long.memory),
                    memory_of_window: short.memory_of_window.max(long.memory_of_window)
                        + memory::answers(2),
                    nanoseconds: short.nanoseconds + long.nanoseconds,
                    nanoseconds_of_window: short.nanoseconds_of_window + long.nanoseconds_of_window,
                }
            }
        }
    }
}

/// How many lengths have a table, how large those are together, and how many have none.
struct WordLengths {
    tables: usize,
    places: usize,
    others: usize,
}

impl WordLengths {
    fn new(letters: usize, letter_bits: u32, lengths: Lengths) -> Self {
        let sizes =
            lengths.up_to(letters).map_while(|len| Words::places_in(letters, letter_bits, len));
        let (tables, places) = (sizes.clone().count(), sizes.sum());
        Self { tables, places, others: lengths.count() - tables }
    }

    /// For each letter.
    fn nanoseconds(&self) -> f64 {
        self.tables as f64 * PAIR_BY_TABLE + self.others as f64 * PAIR_BY_BUCKET
    }
}

/// A rough forecast for [`count_distinct`](super::count_distinct) on the current `rayon` pool, from
/// sizes that are known before a text or a dictionary is built.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    memory: Footprint,
    memory_of_window: Footprint,
    nanoseconds: f64,
    nanoseconds_of_window: f64,
}

impl Cost {
    /// For the substrings of these `lengths`, in a text with `alphabet_len` different letters that are
    /// no barriers.
    pub fn of_substrings(
        letters: usize,
        alphabet_len: usize,
        lengths: RangeInclusive<usize>,
        both_strands: bool,
    ) -> Self {
        let letter_bits = (alphabet_len.clamp(2, 1 << 31) - 1).ilog2() + 1;
        let lengths =
            Lengths { shortest: 1, longest: letters }.narrowed(*lengths.start(), *lengths.end());
        Substrings { letters, letter_bits, lengths, both_strands }.cost()
    }

    /// For so many listed `patterns` with so many `occurrences`. The memory includes the dictionary;
    /// the time leaves out its build.
    pub fn of_list(letters: usize, patterns: u64, occurrences: u64) -> Self {
        let parts = rayon::current_num_threads();
        let memory = memory::swept_list(letters, patterns, parts);
        if !is_swept(letters, occurrences) {
            let index = Self::of_index(letters);
            return Self { memory: memory + index.memory, ..index };
        }
        Self {
            memory,
            memory_of_window: memory::row(parts),
            nanoseconds: (occurrences + letters as u64) as f64 * OCCURRENCE / parts as f64,
            nanoseconds_of_window: SORTED_WINDOW + SUMMED_WINDOW / parts as f64,
        }
    }

    /// A budget, beside the text, that lets all threads take all `windows` in one batch. A smaller one
    /// may do, with fewer threads or several batches. For long substrings a larger one saves passes,
    /// and a text that is mostly one repeat needs twice as much.
    pub fn bytes(&self, windows: usize) -> u64 {
        (self.memory + self.memory_of_window * windows as u64 + memory::answers(windows)).bytes()
    }

    /// The time from start to end, for so many `windows`.
    pub fn nanoseconds(&self, windows: usize) -> f64 {
        self.nanoseconds + self.nanoseconds_of_window * windows as f64
    }

    fn of_words(letters: usize, lengths: &WordLengths) -> Self {
        let threads = rayon::current_num_threads();
        let parts = threads.min(lengths.tables).max(1);
        let by_tables = lengths.tables as f64 * PAIR_BY_TABLE / parts as f64;
        let by_buckets = lengths.others as f64 * PAIR_BY_BUCKET / threads as f64;
        let together = lengths.others.min(PAIRED_TOGETHER);
        let hashed = Words::hash_tables(letters) * together.min(1) as u64;
        let sweeps = lengths.tables.min(1) + lengths.others.div_ceil(PAIRED_TOGETHER);
        Self {
            memory: memory::swept_words(letters, lengths.places, together, parts) + hashed,
            memory_of_window: memory::row(parts),
            nanoseconds: letters as f64 * (by_tables + by_buckets),
            nanoseconds_of_window: SORTED_WINDOW + sweeps as f64 * SUMMED_WINDOW,
        }
    }

    fn of_index(letters: usize) -> Self {
        Self {
            memory: Footprint::from_bytes(INDEX_BYTES_PER_LETTER) * letters as u64,
            memory_of_window: Footprint::default(),
            nanoseconds: letters as f64 * INDEXED_LETTER,
            nanoseconds_of_window: INDEXED_WINDOW / rayon::current_num_threads() as f64,
        }
    }
}
