//! The measures against another implementation of them.

use idm_scan::{Alphabet, Complexity, Job, Measure, Patterns, Question, Scanner};
use proptest::prelude::*;
use universalmotif::complexity::{ComplexityMethod, complexity};

use crate::drive::{on_every_route, stream, tiles};
use crate::oracle::rounded;

proptest! {
    #![proptest_config(testkit::config(60))]

    #[test]
    fn the_values_are_those_of_universalmotif(text in testkit::texts(120), longest in 1..14_usize) {
        let dna: String = text.iter().map(|&letter| ['A', 'C', 'G', 'T'][usize::from(letter) % 4]).collect();
        let question = Question::Complexity(Complexity::new([Measure::Linguistic, Measure::Trifonov]));
        let job = Job::new(Patterns::substrings().with_lengths(..=longest), question);
        for job in on_every_route(&job.with_alphabet(Alphabet::DNA)) {
            let (scanner, records) = (Scanner::new(job).unwrap(), [dna.clone().into_bytes()]);
            for (window, answer) in stream(&scanner, tiles(40, 9), &records, 50).unwrap() {
                let expected = [ComplexityMethod::TrifonovFast, ComplexityMethod::Trifonov]
                    .map(|method| rounded(complexity(&dna[window.range()], method, Some("ACGT"), longest)));
                prop_assert_eq!(answer.measures, expected);
            }
        }
    }
}
