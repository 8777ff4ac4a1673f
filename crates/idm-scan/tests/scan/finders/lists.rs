//! Literal strings: their packing, their table, and the automaton that may take over.

use std::collections::HashSet;

use idm_scan::{
    Alphabet, Error, Job, Patterns, PatternsBuilder, Question, Route, Scanner, Values, Window,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use rustc_hash::FxHashSet;

use super::{Search, count, opposite, saved};
use crate::cases::random_dna;
use crate::drive::keep;

proptest! {
    #![proptest_config(testkit::config(60))]

    #[test]
    fn long_lists_agree_with_a_comparison(
        text in testkit::texts(150),
        letters in select(vec![*b"ACGT", *b"TACG", *b"ANTG", *b"AUCG", *b"AtaT", *b"A\0T\xff"]),
        picks in vec((any::<Index>(), 0..70_usize, any::<bool>()), 1..40),
        (shortest, spread) in select(vec![(1, 1), (31, 1), (32, 1), (33, 1), (1, 5), (1, 32), (8, 70)]),
        groups in prop_oneof![Just(None), (1..5_usize).prop_map(Some)],
        (both_strands, is_rna) in any::<(bool, bool)>(),
    ) {
        let half: Vec<_> = text.iter().map(|&letter| letters[usize::from(letter) % 4]).collect();
        let text = [&half[..], b"N", &opposite(&half), &half].concat();
        let pick = |&(start, more, is_opposite): &(Index, usize, bool)| {
            let string = half.iter().cycle().skip(start.index(half.len())).take(shortest + more % spread);
            let string: Vec<_> = string.copied().collect();
            if is_opposite { opposite(&string) } else { string }
        };
        // Too many letters for bit planes.
        let strings = picks.iter().cycle().take(picks.len().max(257 / shortest + 1)).map(pick).collect();
        let alphabet = Alphabet::DNA.with_uracil(is_rna);
        let search = Search { groups, both_strands, alphabet, ..Search::new(strings) };
        search.check(&text, &[0..text.len(), half.len() / 2..2 * half.len()]);
    }

    #[test]
    fn strings_come_back_as_they_were_given(
        strings in select(vec![
            vec![65, 67, 71, 84], vec![65, 67, 71, 85], vec![65, 84, 85], vec![65, 69, 0, 255], vec![71, 71, 321, u32::MAX],
        ]).prop_flat_map(|letters| vec(vec(select(letters), 1..70), 0..12)),
        bases in 0..4_usize,
    ) {
        let strings = [vec![vec![u32::from(b'C'); 33]; bases], strings].concat();
        let rows = strings.iter().enumerate().map(|(at, string)| ((at % 3).to_string(), string));
        let (plain, named) = (Patterns::strings(&strings).unwrap(), Patterns::groups(rows).unwrap());
        prop_assert!((0..=strings.len()).flat_map(|at| plain.spell_group(at)).eq(strings.clone()));
        for group in 0..3 {
            let members = || strings.iter().skip(group).step_by(3);
            prop_assert!(named.spell_group(group).eq(members().cloned()));
            prop_assert!(named.group_strings(group).eq(members()));
        }
    }
}

#[test]
fn every_short_string_is_found_in_a_list_of_all() {
    let strings: Vec<_> = testkit::all_strings(b"ACT", 4).skip(1).collect();
    let text = testkit::all_strings(b"ATGN", 3).collect::<Vec<_>>().concat();
    for groups in [None, Some(7)] {
        let search = Search { groups, ..Search::new(strings.clone()) };
        assert!(search.check(&text, &[0..text.len(), 9..20]).contains("keys"));
    }
}

#[test]
fn a_list_that_threads_share_is_small_and_exact() {
    let genome = random_dna(90_000);
    let text = [&genome[..25_000], &opposite(&genome[20_000..40_000]), &genome[75_000..]].concat();
    for k in [9, 31, 40] {
        let listed = || genome[10_000..80_000].windows(k);
        let patterns = Patterns::strings(listed()).unwrap().both_strands();
        let prepared = Scanner::new(Job::new(patterns.clone(), Question::Distinct)).unwrap();
        let charged = prepared.job().budget().used();
        assert!(patterns.bytes() < charged && charged < 34 * listed().len() as u64);
        let canonical = |kmer: &[u8]| opposite(kmer).min(kmer.to_vec());
        let known: HashSet<_> = listed().map(canonical).collect();
        let found: HashSet<_> = text.windows(k).map(canonical).collect();
        let expected = Values::Counts(vec![found.intersection(&known).count() as u64]);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        let job = Job::new(patterns, Question::Distinct);
        let mut shelf =
            pool.install(|| Scanner::new(job)).unwrap().shelf(keep(std::slice::from_ref(&text)));
        assert_eq!(shelf.values(&[Window::new(0, 0..text.len())]).unwrap(), expected);
    }
}

#[test]
fn an_automaton_takes_over_where_it_pays_and_fits() {
    let words: Vec<u32> = random_dna(300_000).iter().map(|&base| u32::from(base) << 9).collect();
    let phrases: Vec<_> = (0..190).map(|at| &words[9 * at..][..1 + at % 7]).collect();
    let different: FxHashSet<_> = phrases.iter().collect();
    let fragments = (1..=7).flat_map(|length| words.windows(length));
    let expected = fragments.filter(|fragment| different.contains(fragment)).count();
    let expected = Values::Counts(vec![expected as u64]);
    let records = keep(std::slice::from_ref(&words));
    for (budget, method) in [(1 << 30, "automaton"), (5 << 20, "keys")] {
        let job = Job::new(Patterns::strings(&phrases).unwrap(), Question::Count);
        let job = job.with_route(Route::Direct).with_memory_budget(budget);
        let run = || {
            let scanner = Scanner::new(job.clone()).unwrap();
            let values = scanner.shelf(records.clone()).values(&[Window::new(0, 0..words.len())]);
            assert_eq!(values.unwrap(), expected);
            scanner.work()[0].method()
        };
        // The first run changes over on its way, and the second shares what it built.
        run();
        assert_eq!(run(), method);
    }
}

#[test]
fn clones_with_other_settings_do_not_share_a_search() {
    let (text, patterns) = (b"AACAAGTTGUU", Patterns::strings([&b"AAC"[..], b"AA"]).unwrap());
    let both = patterns.clone().both_strands();
    assert_eq!(count(patterns.clone(), Alphabet::DNA, text), 3);
    assert_eq!(count(both.clone(), Alphabet::DNA, &text[..9]), 5);
    assert_eq!(count(both, Alphabet::DNA.with_uracil(true), &text[..9]), 3);
    assert_eq!(count(patterns.with_lengths(3..), Alphabet::DNA, text), 1);
}

#[test]
fn strings_are_spelled_with_the_thymine_of_the_input() {
    let given = [&b"AAUAAA"[..], b"GGAC", b"cT", b"uA"];
    let (rna, patterns) = (Alphabet::DNA.with_uracil(true), Patterns::strings(given).unwrap());
    let spelled = |alphabet| patterns.clone().spelled_for(alphabet);
    assert_eq!(count(spelled(Alphabet::DNA), Alphabet::DNA, b"GGAcTAATAAAGGACtA"), 4);
    assert_eq!(count(spelled(rna), rna, b"GGAcUAAUAAAGGACuA"), 4);
    assert_eq!(count(spelled(Alphabet::ANY), Alphabet::ANY, b"GGAcTAATAAAGGACtA"), 2);
    assert_eq!(spelled(Alphabet::DNA).spell_group(0).next().unwrap(), b"AAUAAA".map(u32::from));
}

#[test]
fn a_builder_refuses_a_mixed_list_and_foresees_its_bytes() {
    let mut builder = PatternsBuilder::new();
    for (at, string) in random_dna(9000).windows(21).enumerate() {
        let peak = builder.peak_bytes();
        builder.push_named(&(at / 2).to_string(), string).unwrap();
        assert!(at < 500 || builder.bytes() <= peak);
    }
    assert!(matches!(builder.push(b"ACGT"), Err(Error::Unsupported(_))));
    assert!(matches!(builder.push_named("empty", b""), Err(Error::EmptyPattern)));
    assert_eq!((builder.len(), builder.finish().group_count()), (8980, 4490));
}

#[test]
fn a_long_list_is_saved_packed() {
    let genome = random_dna(1_100_000);
    let shifted =
        |shift| genome.iter().map(move |&base| u32::from(base) << shift).collect::<Vec<_>>();
    for (letters, length) in [(shifted(0), 1000), (shifted(1), 999), (shifted(9), 1000)] {
        let patterns =
            Patterns::groups(letters.chunks(length).map(|string| ("all", string))).unwrap();
        let saved = saved(Job::new(patterns.clone(), Question::Distinct), b"ACGT");
        assert!(saved.patterns() == &patterns);
    }
}

#[test]
fn nested_strings_on_both_strands_of_a_repeat_fit_a_small_budget() {
    let repeat = b"AT".repeat(10_000);
    let nested = (1..=500).flat_map(|length| [&repeat[..length], &repeat[1..=length]]);
    let job = Job::new(Patterns::strings(nested).unwrap().both_strands(), Question::Distinct);
    let windows = [Window::new(0, 0..20_000), Window::new(0, 1..6)];
    for route in [Route::Pieces, Route::Record, Route::Sweep] {
        let scanner = Scanner::new(job.clone().with_route(route).with_memory_budget(32 << 20));
        let values = scanner.unwrap().shelf(keep(std::slice::from_ref(&repeat))).values(&windows);
        // Of an odd length the two strings are one pattern, and of an even length they are two.
        assert_eq!(values.unwrap(), Values::Counts(vec![750, 7]), "{route:?}");
    }
}
