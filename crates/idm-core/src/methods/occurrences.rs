mod build;
mod families;
mod spans;
mod starts;
mod substrings;
mod suffixes;
#[cfg(test)]
mod tests;
mod words;

use std::ops::Range;

use store::{Section, SectionReader, Stored};

use self::{families::PairFamilies, spans::ListedSpans, substrings::SubstringPairs};
pub(crate) use self::{substrings::substring_pairs, words::Words};
use crate::{
    ChosenOccurrences, CountDistinct, Dictionary, Error, Method,
    batch::{BATCH, batches},
    memory::{self, Footprint},
};

/// Exact CountDistinct from a list of all occurrences: the fastest method, where they fit.
///
/// The answer is the occurrences inside the window, less the pairs of consecutive occurrences of
/// one pattern inside it. That is the paper's `CountDistinct_S` with every occurrence chosen, as in
/// its Lemma 5.2. It is the only method that counts colors.
///
/// On both strands no other method can stand in where repeats make the occurrences too many. There
/// it keeps equal pairs once, as the string that they span, and the pairs of long substrings in
/// families. A perfect repeat then takes O(n) space.
///
/// Space O(n + occ); build O(n + occ log occ); query O(log occ).
#[derive(Clone, Debug)]
pub struct Occurrences {
    kind: Kind,
}

store::stored!(Occurrences { kind });

#[derive(Clone, Debug)]
enum Kind {
    Listed(Box<ChosenOccurrences>),
    Substrings(Box<SubstringPairs>),
    Spans(Box<ListedSpans>),
    Families(Box<PairFamilies>),
    Sum(Sum),
}

/// A dictionary in several terms, of which at least one is added.
#[derive(Clone, Debug)]
struct Sum {
    added: Vec<Occurrences>,
    subtracted: Vec<Occurrences>,
}

store::stored!(Sum { added, subtracted });

impl Sum {
    fn count_distinct_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
        let mut counts = [0; BATCH];
        for (windows, answers) in batches(windows, answers) {
            let counts = &mut counts[..windows.len()];
            answers.fill(0);
            for term in &self.added {
                term.count_distinct_into(windows, counts);
                answers.iter_mut().zip(&*counts).for_each(|(answer, count)| *answer += count);
            }
            for term in &self.subtracted {
                term.count_distinct_into(windows, counts);
                answers.iter_mut().zip(&*counts).for_each(|(answer, count)| *answer -= count);
            }
        }
    }
}

impl Occurrences {
    /// The memory of a build with a point for each occurrence: for substrings, a guess from above.
    pub(crate) fn footprint(dictionary: &Dictionary) -> Result<Footprint, Error> {
        let occurrences = dictionary.occurrence_count()?;
        Ok(match dictionary.implicit() {
            Some(substrings) => {
                SubstringPairs::footprint(dictionary.text(), &substrings, occurrences)
            }
            None => memory::chosen_occurrences(dictionary, occurrences),
        })
    }

    /// Whether such a build fits the budget.
    pub(crate) fn check_memory(dictionary: &Dictionary) -> Result<(), Error> {
        let text = dictionary.text();
        match dictionary.implicit() {
            Some(substrings) => SubstringPairs::check_memory(text, &substrings, None),
            None => text.check_footprint(Method::Occurrences.title(), Self::footprint(dictionary)?),
        }
    }
}

impl CountDistinct for Occurrences {
    fn build(dictionary: &Dictionary) -> Result<Self, Error> {
        build::any(dictionary)
    }

    fn text_len(&self) -> usize {
        match &self.kind {
            Kind::Listed(chosen) => chosen.text_len(),
            Kind::Substrings(pairs) => pairs.text_len,
            Kind::Spans(spans) => spans.occurrences.text_len(),
            Kind::Families(families) => families.text_len,
            Kind::Sum(sum) => sum.added.first().map_or(0, Self::text_len),
        }
    }

    fn bytes(&self) -> usize {
        Stored::array_bytes(self)
    }

    #[inline]
    fn count_distinct(&self, window: Range<usize>) -> u64 {
        match &self.kind {
            Kind::Listed(chosen) => chosen.count_distinct(window),
            Kind::Substrings(pairs) => pairs.count_distinct(window),
            Kind::Spans(spans) => spans.count_distinct(window),
            Kind::Families(families) => families.count_distinct(window),
            Kind::Sum(sum) => {
                let count = |term: &Self| term.count_distinct(window.clone());
                sum.added.iter().map(count).sum::<u64>()
                    - sum.subtracted.iter().map(count).sum::<u64>()
            }
        }
    }

    fn count_distinct_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
        match &self.kind {
            Kind::Listed(chosen) => chosen.count_distinct_into(windows, answers),
            Kind::Substrings(pairs) => pairs.count_distinct_into(windows, answers),
            Kind::Sum(sum) => sum.count_distinct_into(windows, answers),
            Kind::Spans(_) | Kind::Families(_) => {
                assert_eq!(windows.len(), answers.len(), "one answer for each query");
                for (window, answer) in windows.iter().zip(answers) {
                    *answer = self.count_distinct(window.clone());
                }
            }
        }
    }
}

impl Stored for Kind {
    fn write(&self, section: &mut Section) {
        fn tagged(section: &mut Section, tag: u64, structure: &impl Stored) {
            section.put(&tag);
            section.put(structure);
        }
        match self {
            Self::Substrings(pairs) => tagged(section, 0, pairs),
            Self::Listed(chosen) => tagged(section, 1, chosen),
            Self::Spans(spans) => tagged(section, 2, spans),
            Self::Families(families) => tagged(section, 3, families),
            Self::Sum(sum) => tagged(section, 4, sum),
        }
    }

    fn read(section: &mut SectionReader) -> Result<Self, store::Error> {
        match section.take::<u64>()? {
            0 => section.take().map(Self::Substrings),
            1 => section.take().map(Self::Listed),
            2 => section.take().map(Self::Spans),
            3 => section.take().map(Self::Families),
            4 => section.take().map(Self::Sum),
            _ => Err(store::Error::Damaged("the occurrences are of an unknown kind")),
        }
    }
}
