//! Dictionaries that the text itself defines. None holds a separator or a barrier.

use super::{Complement, Lengths, Patterns};
use crate::{
    Dictionary, Error, Text,
    internal::LeftmostCopies,
    memory::{self, Footprint},
    text::{Direction, with_codes},
};

impl Dictionary {
    /// All substrings of `k` letters. They are not listed.
    ///
    /// # Errors
    ///
    /// If `k` is zero.
    pub fn kmers(text: &Text, k: usize) -> Result<Self, Error> {
        if k == 0 {
            return Err(Error::EmptyPattern);
        }
        Self::substrings(text)?.with_lengths(k..=k)
    }

    /// All substrings. They are not listed, also after [`with_lengths`](Self::with_lengths),
    /// except by the methods that need a list: `approx`, `canonical` and `path-sets`.
    ///
    /// # Errors
    ///
    /// If the text alone passes its memory budget.
    pub fn substrings(text: &Text) -> Result<Self, Error> {
        text.check_footprint("the text", Footprint::default())?;
        let lengths = Lengths::all(text);
        Ok(Self::with_patterns(text, Patterns::Implicit { lengths, both_strands: false }))
    }

    /// All squares `UU`, also called tandem repeats. There are O(n) (Fact 6.1 of the paper), found
    /// in O(n log n) time.
    ///
    /// # Errors
    ///
    /// If that would pass the memory budget.
    pub fn squares(text: &Text) -> Result<Self, Error> {
        let runs = text.runs()?;
        text.check_footprint("finding the squares", memory::squares(text, runs.len() as u64))?;
        let squares = strutil::distinct_squares(text.suffix_index(Direction::Forward)?, &runs);
        drop(runs);
        let mut dictionary = Self::from_fragments(text, squares)?;
        if let Patterns::Listed(listed) = &mut dictionary.patterns {
            listed.is_all_squares = true;
        }
        Ok(dictionary)
    }

    /// All strings equal to their reverse, single letters included. O(n log n) time.
    ///
    /// # Errors
    ///
    /// If that would pass the memory budget.
    pub fn palindromes(text: &Text) -> Result<Self, Error> {
        Self::mirrored(text, |code| code)
    }

    /// All strings equal to their reverse complement, as [`both_strands`](Self::both_strands)
    /// defines it. O(n log n) time.
    ///
    /// # Errors
    ///
    /// If that would pass the memory budget.
    pub fn dna_palindromes(text: &Text) -> Result<Self, Error> {
        let complement = Complement::new(text);
        Self::mirrored(text, |code| complement.of_code(code))
    }

    fn mirrored(text: &Text, mirror: impl Fn(u32) -> u32) -> Result<Self, Error> {
        fn longest<C: Copy + Into<u32>>(
            codes: &[C],
            mirrors: impl Fn(u32, u32) -> bool,
        ) -> Vec<u32> {
            strutil::longest_palindromic_suffixes(codes, |&one, &other| {
                mirrors(one.into(), other.into())
            })
        }
        text.check_footprint("finding the palindromes", memory::palindromes(text))?;
        let mirrors =
            |one, other| mirror(one) == other && !text.is_barrier(one) && !text.is_barrier(other);
        let lengths = with_codes!(text, codes => longest(codes, mirrors));
        let copies = LeftmostCopies::of(text)?;
        let suffixes = (1..).zip(lengths).map(|(end, len)| end - len as usize..end);
        let is_leftmost = |suffix: &std::ops::Range<usize>| {
            !suffix.is_empty() && copies.reach(suffix.start) < suffix.len()
        };
        Self::from_fragments(text, suffixes.filter(is_leftmost))
    }
}
