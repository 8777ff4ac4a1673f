//! The definitions, by brute force.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Range, RangeInclusive};

use idm_scan::{Alphabet, Fraction, Measure, Patterns, Question, Times};

pub(crate) const MEASURES: [Measure; 4] =
    [Measure::Linguistic, Measure::Trifonov, Measure::Delta, Measure::Entropy];

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Substrings,
    Squares,
    Palindromes,
    DnaPalindromes,
    Strings(Vec<Vec<u8>>),
    /// Each string with the number of its group, which count up from 0.
    Groups {
        rows: Vec<(usize, Vec<u8>)>,
        are_motifs: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Spec {
    pub(crate) kind: Kind,
    pub(crate) lengths: RangeInclusive<usize>,
    pub(crate) both_strands: bool,
    pub(crate) is_dna: bool,
    pub(crate) is_rna: bool,
    /// The only patterns, if there is a filter.
    pub(crate) kept: Option<BTreeSet<Class>>,
}

/// A pattern: a string, or a group.
pub(crate) type Class = (Vec<u8>, Option<usize>);

/// What a window gets: its values, or its list of ranges with their groups.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Answer {
    pub(crate) counts: Vec<u64>,
    /// Rounded, so that the order of the arithmetic does not matter.
    pub(crate) measures: Vec<String>,
    pub(crate) list: Vec<(usize, usize, Option<usize>)>,
}

pub(crate) fn rounded(value: f64) -> String {
    format!("{:.5e}", value * std::f64::consts::E)
}

fn counts_of(all: impl IntoIterator<Item = (usize, usize, Class)>) -> BTreeMap<Class, u64> {
    let mut counts = BTreeMap::new();
    all.into_iter().for_each(|(_, _, class)| *counts.entry(class).or_default() += 1);
    counts
}

impl Spec {
    pub(crate) fn new(kind: Kind) -> Self {
        Self {
            kind,
            lengths: 1..=usize::MAX,
            both_strands: false,
            is_dna: true,
            is_rna: false,
            kept: None,
        }
    }

    pub(crate) fn patterns(&self) -> Patterns {
        let patterns = match &self.kind {
            Kind::Substrings => Patterns::substrings(),
            Kind::Squares => Patterns::squares(),
            Kind::Palindromes => Patterns::palindromes(),
            Kind::DnaPalindromes => Patterns::dna_palindromes(),
            Kind::Strings(strings) => Patterns::strings(strings).unwrap(),
            Kind::Groups { rows, are_motifs } => {
                let groups = Patterns::groups(
                    rows.iter().map(|(group, string)| (group.to_string(), string)),
                )
                .unwrap();
                if *are_motifs { groups.with_wildcards().unwrap() } else { groups }
            }
        };
        let patterns = patterns.with_lengths(self.lengths.clone());
        if self.both_strands { patterns.both_strands() } else { patterns }
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        if self.is_dna { Alphabet::DNA } else { Alphabet::ANY }.with_uracil(self.is_rna)
    }

    fn opposite(&self, string: &[u8]) -> Option<Vec<u8>> {
        let (from, to) = if self.is_rna { (b"ACGUN", b"UGCAN") } else { (b"ACGTN", b"TGCAN") };
        string
            .iter()
            .rev()
            .map(|letter| Some(to[from.iter().position(|other| other == letter)?]))
            .collect()
    }

    /// The string, and its reverse complement if that is the same pattern.
    fn strands(&self, string: &[u8]) -> Vec<Vec<u8>> {
        [string.to_vec()]
            .into_iter()
            .chain(self.opposite(string).filter(|_| self.both_strands))
            .collect()
    }

    fn is_generated(&self, string: &[u8]) -> bool {
        let half = string.len() / 2;
        (!self.is_dna || string.iter().all(|letter| b"ACGTU".contains(letter)))
            && match self.kind {
                Kind::Squares => string[..half] == string[half..],
                Kind::Palindromes => string.iter().eq(string.iter().rev()),
                Kind::DnaPalindromes => {
                    self.opposite(string).is_some_and(|opposite| opposite == string)
                }
                _ => true,
            }
    }

    fn classes(&self, string: &[u8]) -> BTreeSet<Class> {
        let strands = self.strands(string);
        let canonical = (strands.iter().min().unwrap().clone(), None);
        match &self.kind {
            Kind::Strings(strings) => strands
                .iter()
                .any(|one| strings.contains(one))
                .then_some(canonical)
                .into_iter()
                .collect(),
            Kind::Groups { rows, are_motifs } => {
                let is_match = |pattern: &[u8]| {
                    if *are_motifs {
                        self.fits(pattern, string)
                    } else {
                        strands.iter().any(|one| one == pattern)
                    }
                };
                rows.iter()
                    .filter(|(_, pattern)| is_match(pattern))
                    .map(|&(group, _)| (vec![], Some(group)))
                    .collect()
            }
            _ => self.is_generated(string).then_some(canonical).into_iter().collect(),
        }
    }

    fn fits(&self, motif: &[u8], string: &[u8]) -> bool {
        let bases = |code: u8| match code {
            b'A' => "A",
            b'C' => "C",
            b'G' => "G",
            b'T' | b'U' => "T",
            b'R' => "AG",
            b'Y' => "CT",
            b'S' => "CG",
            b'W' => "AT",
            b'K' => "GT",
            b'M' => "AC",
            b'B' => "CGT",
            b'D' => "AGT",
            b'H' => "ACT",
            b'V' => "ACG",
            _ => "ACGT",
        };
        let as_dna: Vec<u8> =
            string.iter().map(|&letter| if letter == b'U' { b'T' } else { letter }).collect();
        let strands = Self { is_rna: false, ..self.clone() }.strands(&as_dna);
        let matches = |one: &Vec<u8>| {
            motif.iter().zip(one).all(|(&code, &letter)| bases(code).contains(letter as char))
        };
        motif.len() == string.len() && strands.iter().any(matches)
    }

    fn occurrences(&self, record: &[u8], window: Range<usize>) -> Vec<(usize, usize, Class)> {
        let longest = match &self.kind {
            Kind::Strings(strings) => strings.iter().map(Vec::len).max().unwrap_or(0),
            Kind::Groups { rows, .. } => {
                rows.iter().map(|(_, string)| string.len()).max().unwrap_or(0)
            }
            _ => window.len(),
        };
        let mut all = Vec::new();
        for start in window.clone() {
            for length in
                *self.lengths.start()..=longest.min(*self.lengths.end()).min(window.end - start)
            {
                let classes = self.classes(&record[start..start + length]);
                let is_kept =
                    |class: &Class| self.kept.as_ref().is_none_or(|kept| kept.contains(class));
                all.extend(
                    classes.into_iter().filter(is_kept).map(|class| (start, start + length, class)),
                );
            }
        }
        all
    }

    /// How often each pattern occurs in these records.
    pub(crate) fn counts_in(&self, records: &[Vec<u8>]) -> BTreeMap<Class, u64> {
        counts_of(records.iter().flat_map(|record| self.occurrences(record, 0..record.len())))
    }

    pub(crate) fn answer(
        &self,
        question: &Question,
        record: &[u8],
        window: Range<usize>,
    ) -> Answer {
        let all = self.occurrences(record, window.clone());
        let covered = || all.iter().flat_map(|one| one.0..one.1).collect::<BTreeSet<_>>();
        let listed = |(start, end, class): &(usize, usize, Class)| (*start, *end, class.1);
        let count = |count: usize| Answer { counts: vec![count as u64], ..Answer::default() };
        match question {
            Question::Distinct => {
                count(all.iter().map(|one| &one.2).collect::<BTreeSet<_>>().len())
            }
            Question::Count => count(all.len()),
            Question::Exists => count(all.len().min(1)),
            Question::Report => {
                Answer { list: all.iter().map(listed).collect(), ..Answer::default() }
            }
            Question::DistinctTimes(times) => {
                count(counts_of(all).into_values().filter(|&count| times.admits(count)).count())
            }
            Question::Cover => count(covered().len()),
            Question::ReportMerged => {
                let covered: Vec<_> = covered().into_iter().collect();
                let stretches = covered.chunk_by(|one, next| one + 1 == *next);
                let list = stretches.map(|all| (all[0], all[0] + all.len(), None)).collect();
                Answer { list, ..Answer::default() }
            }
            Question::DistinctByPattern(times) => Answer {
                counts: self.strings_of_groups(*times, record, window),
                ..Answer::default()
            },
            Question::Fraction(fraction) => {
                let value =
                    |spec: &Self, question| spec.answer(question, record, window.clone()).counts[0];
                let question = match *fraction {
                    Fraction::Distinct(times) => Question::DistinctTimes(times),
                    Fraction::Count => Question::Count,
                    _ => Question::Cover,
                };
                let whole = match question {
                    Question::Cover => window.len() as u64,
                    _ => value(&Self { kept: None, ..self.clone() }, &question),
                };
                let measures = vec![rounded(value(self, &question) as f64 / whole as f64)];
                Answer { measures, ..Answer::default() }
            }
            Question::ReportDistinct | Question::ReportCounts => {
                let keeps_strands = !matches!(self.kind, Kind::Substrings | Kind::Groups { .. });
                let key = |one: &(usize, usize, Class)| {
                    (one.2.clone(), keeps_strands.then(|| &record[one.0..one.1]))
                };
                let last: BTreeMap<_, _> = all.iter().map(|one| (key(one), one)).collect();
                let mut last: Vec<_> = last.into_values().collect();
                last.sort();
                let mut seen = BTreeSet::new();
                last.retain(|one| seen.insert(&one.2));
                let counts = counts_of(all.clone());
                let counted = last.iter().filter(|_| *question == Question::ReportCounts);
                let counts = counted.map(|one| counts[&one.2]).collect();
                Answer { list: last.into_iter().map(listed).collect(), counts, ..Answer::default() }
            }
            Question::CountByPattern => {
                let columns: Vec<Class> = match &self.kind {
                    Kind::Strings(strings) => {
                        strings.iter().flat_map(|string| self.classes(string)).collect()
                    }
                    Kind::Groups { rows, .. } => (0..=rows.iter().map(|row| row.0).max().unwrap())
                        .map(|group| (vec![], Some(group)))
                        .collect(),
                    _ => unreachable!(),
                };
                let count = |class| all.iter().filter(|one| &one.2 == class).count() as u64;
                Answer { counts: columns.iter().map(count).collect(), ..Answer::default() }
            }
            _ => {
                let mut measures = self.measures(&all).map(rounded).to_vec();
                measures.truncate(idm_scan::Job::new(self.patterns(), question.clone()).columns());
                Answer { measures, ..Answer::default() }
            }
        }
    }

    /// For each group, how many of its different strings occur so many times.
    fn strings_of_groups(&self, times: Times, record: &[u8], window: Range<usize>) -> Vec<u64> {
        let (rows, are_motifs) = match &self.kind {
            Kind::Strings(strings) => (strings.iter().cloned().enumerate().collect(), false),
            Kind::Groups { rows, are_motifs } => (rows.clone(), *are_motifs),
            _ => unreachable!(),
        };
        let mut found = vec![BTreeSet::new(); rows.iter().map(|row| row.0 + 1).max().unwrap()];
        for (group, string) in rows {
            let kind = Kind::Groups { rows: vec![(0, string.clone())], are_motifs };
            let all = Self { kind, ..self.clone() }.occurrences(record, window.clone());
            if times.admits(all.len() as u64) {
                let strands =
                    if are_motifs { self.strands_of_motif(&string) } else { self.strands(&string) };
                found[group].insert(strands.into_iter().min());
            }
        }
        found.iter().map(|strings| strings.len() as u64).collect()
    }

    fn strands_of_motif(&self, motif: &[u8]) -> Vec<Vec<u8>> {
        let translate = |to: &[u8; 16]| {
            let place = |code| b"ACGTURYSWKMBDHVN".iter().position(|other| other == code).unwrap();
            motif.iter().map(|code| to[place(code)]).collect::<Vec<_>>()
        };
        let opposite = translate(b"TGCAAYRSWMKVHDBN").into_iter().rev().collect();
        [translate(b"ACGTTRYSWKMBDHVN")]
            .into_iter()
            .chain(self.both_strands.then_some(opposite))
            .collect()
    }

    /// Those of [`MEASURES`].
    fn measures(&self, all: &[(usize, usize, Class)]) -> [f64; MEASURES.len()] {
        let mut by_length: BTreeMap<usize, Vec<&Class>> = BTreeMap::new();
        all.iter()
            .for_each(|(start, end, class)| by_length.entry(end - start).or_default().push(class));
        let (mut sums, mut product, mut delta) = ([0.0; 2], 1.0, 0.0_f64);
        for (&k, classes) in &by_length {
            let distinct = classes.iter().collect::<BTreeSet<_>>().len() as f64;
            let mut possible = if self.is_dna { 4_f64.powi(k as i32) } else { f64::INFINITY };
            if self.both_strands {
                possible = (possible + if k % 2 == 0 { possible.sqrt() } else { 0.0 }) / 2.0;
            }
            let most = possible.min(classes.len() as f64);
            sums = [sums[0] + distinct, sums[1] + most];
            (product, delta) = (product * distinct / most, delta.max(distinct / k as f64));
        }
        let shares =
            counts_of(all.to_vec()).into_values().map(|count| count as f64 / all.len() as f64);
        let entropy = shares.fold(0.0, |sum, share| sum + share * (1.0 / share).log2());
        if all.is_empty() { [f64::NAN; 4] } else { [sums[0] / sums[1], product, delta, entropy] }
    }

    /// The groups and given strings that no record holds.
    pub(crate) fn absent(&self, records: &[Vec<u8>]) -> Vec<usize> {
        let all = records.iter().flat_map(|record| self.occurrences(record, 0..record.len()));
        let mut known: BTreeSet<Class> = all.map(|one| one.2).collect();
        let is_kept = |string: &Vec<u8>| self.lengths.contains(&string.len());
        let mut absent: Vec<usize> = match &self.kind {
            Kind::Strings(strings) => (0..strings.len())
                .filter(|&at| {
                    is_kept(&strings[at]) && known.is_disjoint(&self.classes(&strings[at]))
                })
                .collect(),
            Kind::Groups { rows, .. } => (rows.iter())
                .filter(|(group, string)| is_kept(string) && known.insert((vec![], Some(*group))))
                .map(|row| row.0)
                .collect(),
            _ => vec![],
        };
        absent.sort_unstable();
        absent
    }
}
