//! The nearest earlier matches of each position in turn.
//!
//! They are the links of the reversed text's suffix tree. Where that tree is bushy, nearly every
//! length has a link of its own, and a table of all words finds it many times sooner. So the tree is
//! swept only below those lengths.

use std::mem;

use strutil::SuffixIndex;
use trees::{SplitSweep, StartOrder};

use super::match_list::Match;
use crate::{Direction, Error, Text};

/// So many positions are looked up at a time, so that their cache misses overlap.
const CHUNK: usize = 256;
/// A table of more places is not in the cache unless it is asked for.
const CACHED_PLACES: usize = 1 << 16;

pub(super) struct NearestMatches<'a> {
    /// Visit `i` is the reverse of the prefix that ends at `i + 1`.
    sweep: SplitSweep,
    short: ShortMatches<'a>,
}

impl<'a> NearestMatches<'a> {
    /// For `text` or its reverse.
    pub(super) fn new(text: &'a Text, direction: Direction) -> Result<Self, Error> {
        let opposite = match direction {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        };
        let (index, parts) = (text.passing_suffix_index(opposite)?, rayon::current_num_threads());
        let short = ShortMatches::new(text, direction, &index);
        let longest_short = short.tables.len() as u32;
        let weight = |len: u32| len.saturating_sub(longest_short);
        let sweep =
            SplitSweep::of_suffixes(index, 0..text.len(), weight, StartOrder::Falling, parts);
        Ok(Self { sweep: sweep.map_err(Error::too_large)?, short })
    }

    /// Hands over the list of each end from 1 on. Distances and lengths rise along it.
    pub(super) fn for_each(self, mut take: impl FnMut(&[Match])) {
        let Self { mut sweep, mut short } = self;
        let (text_len, longest_short) = (short.text.len(), short.tables.len() as u32);
        let (mut visit, mut long, mut list) = (0, Vec::new(), Vec::new());
        let mut finish_before = |later: usize, long: &mut Vec<Match>| {
            while visit < later {
                short.list(visit, long.first(), &mut list);
                list.append(long);
                take(&list);
                visit += 1;
            }
        };
        sweep.run(|link| {
            finish_before(link.later() as usize, &mut long);
            let distance = link.later() - link.earlier();
            long.push(Match { distance, len: longest_short + link.weights().end });
        });
        finish_before(text_len, &mut long);
    }
}

/// The nearest earlier copy of the last 1, 2, 3 ... letters at each position.
struct ShortMatches<'a> {
    text: &'a Text,
    direction: Direction,
    /// A word is a number in this base, whose lowest digit is its last letter.
    base: usize,
    /// By length, from 1.
    tables: Vec<Table>,
}

struct Table {
    /// The latest end of each word, or 0.
    latest: Vec<u32>,
    /// For each position of the present chunk, the distance back to its word, or 0.
    distances: [u32; CHUNK],
}

impl<'a> ShortMatches<'a> {
    fn new(text: &'a Text, direction: Direction, index: &SuffixIndex) -> Self {
        let base = text.alphabet().len() + usize::from(text.record_count() > 1);
        let table = |len| Table { latest: store::zeroed_vec(base.pow(len)), distances: [0; CHUNK] };
        Self {
            text,
            direction,
            base,
            tables: (1..=bushy_lengths(index, base)).map(table).collect(),
        }
    }

    /// Writes the short matches of a `visit`, but for one that goes on as the `first_long` one. Visits
    /// come in order.
    #[inline]
    fn list(&mut self, visit: usize, first_long: Option<&Match>, list: &mut Vec<Match>) {
        if visit.is_multiple_of(CHUNK) {
            self.look_up(visit);
        }
        list.resize(self.tables.len() + 1, Match::default());
        let (mut count, mut last) = (0, Match::default());
        let distances = self.tables.iter().map(|table| table.distances[visit % CHUNK]);
        for (distance, len) in distances.zip(1..) {
            count += usize::from((distance != last.distance) & (len > 1));
            last = Match { distance, len };
            list[count] = last;
        }
        let is_own = last.distance != 0 && first_long.is_none_or(|it| it.distance != last.distance);
        list.truncate(count + usize::from(is_own));
    }

    /// Looks up the chunk that begins at the visit `first`.
    fn look_up(&mut self, first: usize) {
        let (text, before) = (self.text, self.tables.len());
        let size = CHUNK.min(text.len() - first);
        let code =
            |visit: usize| text.code(self.direction.orient(visit..visit + 1, text.len()).start);
        let letters =
            (first..first + before + size).map(|at| at.checked_sub(before).map_or(0, code));
        let (letters, mut words, mut digit) = (Vec::from_iter(letters), [0; CHUNK], 1);
        for (back, table) in self.tables.iter_mut().enumerate() {
            words
                .iter_mut()
                .zip(&letters[before - back..])
                .for_each(|(word, at)| *word += at * digit);
            digit = digit.wrapping_mul(self.base as u32);
            table.distances = words;
            if table.latest.len() > CACHED_PLACES {
                words.iter().for_each(|&word| store::prefetch(&table.latest, word as usize));
            }
        }
        for (back, Table { latest, distances }) in self.tables.iter_mut().enumerate() {
            let too_early = back.saturating_sub(first).min(size);
            distances[..too_early].fill(0);
            for (word, end) in distances[..size].iter_mut().zip(first as u32 + 1..).skip(too_early)
            {
                let earlier = mem::replace(&mut latest[*word as usize], end);
                *word = (end - earlier) * u32::from(earlier != 0);
            }
        }
    }
}

/// The lengths from 1 on that each have half as many substrings again as the one before, and no more
/// possible words than the text has letters.
fn bushy_lengths(index: &SuffixIndex, base: usize) -> u32 {
    let longest = index.len().checked_ilog(base).unwrap_or(0);
    // A suffix that shares `len` letters with the one before adds a substring to each longer length.
    let mut added = vec![0_u64; longest as usize + 1];
    index.lcp().iter().for_each(|&shared| added[shared.min(longest) as usize] += 1);
    let mut substrings = 0;
    let is_bushy = |&&added: &&u64| {
        substrings += added;
        3 * added >= substrings
    };
    added[..longest as usize].iter().take_while(is_bushy).count() as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lists_agree_with_a_comparison_at_every_distance() {
        for (family, letters) in testkit::families(2 * CHUNK + 9) {
            let records = [&letters[..40], &letters[40..]];
            for text in [Text::new(&letters), Text::from_records(records)].map(Result::unwrap) {
                for direction in [Direction::Forward, Direction::Backward] {
                    let code = |at| text.code(direction.orient(at..at + 1, text.len()).start);
                    let (mut end, mut shared) = (0, vec![0; text.len()]);
                    NearestMatches::new(&text, direction).unwrap().for_each(|list| {
                        let mut expected = Vec::<(u32, u32)>::new();
                        for (distance, len) in shared.iter_mut().enumerate().take(end + 1).skip(1) {
                            *len = if code(end) == code(end - distance) { *len + 1 } else { 0 };
                            if *len > expected.last().map_or(0, |&(_, longest)| longest) {
                                expected.push((distance as u32, *len));
                            }
                        }
                        let found = Vec::from_iter(list.iter().map(|it| (it.distance, it.len)));
                        assert_eq!(found, expected, "{family} at {end}");
                        end += 1;
                    });
                    assert_eq!(end, text.len());
                }
            }
        }
    }
}
