//! What the command should print for one window of DNA, by programs too simple to be wrong.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

/// Each IUPAC code, at the index whose bits are its bases: A is 1, C 2, G 4 and T 8.
const CODES: &[u8; 16] = b"-ACMGRSVTWYHKDBN";

pub(super) enum Definition {
    /// The distinct substrings of these lengths.
    Substrings(RangeInclusive<usize>),
    /// The distinct squares.
    Squares,
    /// The places where each of these motifs matches, on either strand.
    Sites(Vec<Vec<u8>>),
    /// The linguistic, Trifonov's and the substring complexity, over all lengths.
    Complexity,
}

impl Definition {
    /// The letters are A, C, G, T and N. NaN stands for no value.
    pub(super) fn values(&self, window: &[u8]) -> Vec<f64> {
        match self {
            Self::Substrings(lengths) => {
                let spectrum = spectrum(window, *lengths.end());
                let wanted = spectrum.iter().filter(|kmers| lengths.contains(&kmers.k));
                vec![wanted.map(|kmers| kmers.distinct).sum::<usize>() as f64]
            }
            Self::Squares => vec![squares(window) as f64],
            Self::Sites(motifs) => {
                let bases: Vec<u8> = window.iter().map(|&letter| bases_of(letter) % 15).collect();
                vec![motifs.iter().map(|motif| sites(&bases, motif)).sum::<usize>() as f64]
            }
            Self::Complexity => complexity(&spectrum(window, usize::MAX)),
        }
    }

    /// The relative error of a value as it is printed.
    pub(super) fn tolerance(&self) -> f64 {
        if matches!(self, Self::Complexity) { 1e-5 } else { 0.0 }
    }
}

fn without_gaps(window: &[u8]) -> impl Iterator<Item = &[u8]> {
    window.split(|&letter| letter == b'N')
}

struct Kmers {
    k: usize,
    distinct: usize,
    occurrences: usize,
}

/// The k-mers of each length that has any, up to `longest`. In sorted order, a suffix is the first
/// with each of its prefixes that the one before it lacks.
fn spectrum(window: &[u8], longest: usize) -> Vec<Kmers> {
    let mut suffixes: Vec<&[u8]> = without_gaps(window)
        .flat_map(|stretch| (0..stretch.len()).map(move |start| &stretch[start..]))
        .map(|suffix| &suffix[..suffix.len().min(longest)])
        .collect();
    suffixes.sort_unstable();
    let lengths = 1..=suffixes.iter().map(|suffix| suffix.len()).max().unwrap_or(0);
    let mut spectrum: Vec<_> = lengths.map(|k| Kmers { k, distinct: 0, occurrences: 0 }).collect();
    let mut previous: &[u8] = &[];
    for suffix in suffixes {
        let shared = suffix.iter().zip(previous).take_while(|(one, other)| one == other).count();
        for kmers in &mut spectrum[..suffix.len()] {
            kmers.distinct += usize::from(kmers.k > shared);
            kmers.occurrences += 1;
        }
        previous = suffix;
    }
    spectrum
}

fn complexity(spectrum: &[Kmers]) -> Vec<f64> {
    if spectrum.is_empty() {
        return vec![f64::NAN; 3];
    }
    let distinct = |kmers: &Kmers| kmers.distinct as f64;
    let most = |kmers: &Kmers| 4f64.powi(kmers.k as i32).min(kmers.occurrences as f64);
    vec![
        spectrum.iter().map(distinct).sum::<f64>() / spectrum.iter().map(most).sum::<f64>(),
        spectrum.iter().map(|kmers| distinct(kmers) / most(kmers)).product(),
        spectrum.iter().map(|kmers| distinct(kmers) / kmers.k as f64).fold(0.0, f64::max),
    ]
}

fn squares(window: &[u8]) -> usize {
    let mut found = FxHashSet::default();
    for stretch in without_gaps(window) {
        for half in 1..=stretch.len() / 2 {
            found.extend(stretch.windows(2 * half).filter(|both| both[..half] == both[half..]));
        }
    }
    found.len()
}

/// `bases` has the bit of each letter of the window, and none for an `N`.
fn sites(bases: &[u8], motif: &[u8]) -> usize {
    let strands = [motif, &reverse_complement(motif)]
        .map(|strand| strand.iter().map(|&code| bases_of(code)).collect::<Vec<_>>());
    let fits =
        |site: &[u8], codes: &[u8]| site.iter().zip(codes).all(|(base, code)| base & code != 0);
    bases.windows(motif.len()).filter(|site| strands.iter().any(|codes| fits(site, codes))).count()
}

fn bases_of(code: u8) -> u8 {
    CODES.iter().position(|&known| known == code).unwrap_or(0) as u8
}

pub(super) fn reverse_complement(motif: &[u8]) -> Vec<u8> {
    let complement = |&code: &u8| CODES[usize::from(bases_of(code).reverse_bits() >> 4)];
    motif.iter().rev().map(complement).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_windows_have_the_values_found_by_hand() {
        assert_eq!(Definition::Substrings(2..=3).values(b"ACACNCAT"), [6.0]);
        assert_eq!(Definition::Substrings(1..=usize::MAX).values(b"AAC"), [5.0]);
        assert_eq!(Definition::Squares.values(b"AACACNNAA"), [2.0]);
        let motifs = Definition::Sites(vec![b"GANTC".to_vec(), b"AAR".to_vec()]);
        assert_eq!(motifs.values(b"GAATCTTGANTC"), [2.0]);
        assert_eq!(reverse_complement(b"ARNBK"), b"MVNYT");
        assert_eq!(Definition::Complexity.values(b"AAC"), [5.0 / 6.0, 2.0 / 3.0, 2.0]);
        assert!(Definition::Complexity.values(b"NN")[0].is_nan());
    }
}
