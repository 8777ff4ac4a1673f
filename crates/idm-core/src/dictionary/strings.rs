//! Literal strings, found in the text through its suffix array.

use std::ops::Range;

use rayon::prelude::*;
use strutil::SuffixIndex;

use crate::{Dictionary, Error, Text, memory, text::Direction};

impl Dictionary {
    /// Those of `strings` that occur in the text; [`absent_count`](Self::absent_count) counts the
    /// others. Each takes a binary search of the suffix array.
    ///
    /// # Errors
    ///
    /// If a string is empty.
    pub fn from_strings<L: Copy + Into<u32>>(
        text: &Text,
        strings: impl IntoIterator<Item: AsRef<[L]>>,
    ) -> Result<Self, Error> {
        let mut letters = 0;
        let mut widened = |string: &[L]| {
            letters += string.len() as u64;
            text.check_footprint("the dictionary", memory::strings(letters))?;
            let string: Vec<u32> = string.iter().map(|&letter| letter.into()).collect();
            if string.is_empty() { Err(Error::EmptyPattern) } else { Ok(string) }
        };
        let strings =
            Self::gather(text, strings.into_iter().map(|string| widened(string.as_ref())))?;
        let index = text.suffix_index(Direction::Forward)?;
        let (found, mut absent): (Vec<Range<usize>>, Vec<Vec<u32>>) =
            strings.into_par_iter().partition_map(|string| match find(text, index, &string) {
                Some(fragment) => rayon::iter::Either::Left(fragment),
                None => rayon::iter::Either::Right(string),
            });
        absent.sort_unstable();
        absent.dedup();
        Ok(Self { absent: absent.into(), ..Self::from_fragments(text, found)? })
    }

    /// How many distinct strings given to [`from_strings`](Self::from_strings) occur nowhere; after
    /// [`both_strands`](Self::both_strands), on neither strand.
    pub fn absent_count(&self) -> usize {
        self.absent.len()
    }
}

pub(super) fn find(text: &Text, index: &SuffixIndex, string: &[u32]) -> Option<Range<usize>> {
    let codes: Vec<u32> =
        string.iter().map(|&letter| text.code_of(letter)).collect::<Option<_>>()?;
    let compare = |&start: &u32| {
        let prefix = (start as usize..text.len()).take(codes.len());
        prefix.map(|position| text.code(position)).cmp(codes.iter().copied())
    };
    let start = index.suffixes()[index.suffixes().binary_search_by(compare).ok()?] as usize;
    Some(start..start + codes.len())
}
