//! Each command, dictionary and kind of window gives the right rows.

use std::collections::HashSet;

use crate::sandbox::Sandbox;

const EXACT_METHODS: [&str; 7] = [
    "auto",
    "occurrences",
    "links",
    "canonical",
    "canonical --tradeoff 2",
    "path-sets",
    "path-sets --tradeoff 2",
];

/// Example 1 of the paper: the patterns are `aa`, `aaaa`, `abba` and `c`.
fn paper_example() -> Sandbox {
    Sandbox::new().with("t", "adaaaabaabbaac").with("d.bed", "2 4\n2 6\n8 12\n13 14\n")
}

#[test]
fn every_method_answers_the_papers_example() {
    let sandbox = paper_example();
    let query = "distinct t --fragments d.bed -r 5-12 -r 2-6 -r 2-12 --method";
    for method in EXACT_METHODS {
        assert_eq!(sandbox.values(&format!("{query} {method}")), "2 2 3", "{method}");
    }
    let estimates = sandbox.values(&format!("{query} approx"));
    for (estimate, exact) in estimates.split(' ').zip([2, 2, 3]) {
        assert!((exact..=2 * exact).contains(&estimate.parse().unwrap()), "{estimates}");
    }
}

#[test]
fn the_other_queries_answer_the_papers_example() {
    let sandbox = paper_example();
    assert_eq!(sandbox.values("count t --fragments d.bed -r 2-12 -r 1-3"), "6 0");
    assert_eq!(sandbox.values("exists t --fragments d.bed -r 2-12 -r 1-3"), "1 0");
    assert_eq!(sandbox.values("report t --fragments d.bed -r 2-12"), "aa aaaa aa aa aa abba");
    let distinct = sandbox.values("report t --fragments d.bed -r 2-12 --distinct");
    let mut patterns: Vec<_> = distinct.split(' ').collect();
    patterns.sort_unstable();
    assert_eq!(patterns, ["aa", "aaaa", "abba"]);
}

#[test]
fn coordinates_are_those_of_the_record() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.rows("report g.fa -p aatt -r two:2-7"), "two\t1\t7\t2\t6\tAATT\n");
    assert_eq!(
        sandbox.rows("runs g.fa"),
        "one\t0\t10\t3\ntwo\t0\t2\t1\ntwo\t2\t4\t1\ntwo\t4\t6\t1\ntwo\t6\t8\t1\n"
    );
    assert_eq!(
        sandbox.rows("count g.fa -p A -w 7 -s 5"),
        "one\t0\t7\t3\none\t5\t10\t2\ntwo\t0\t7\t2\ntwo\t5\t8\t0\n"
    );
}

#[test]
fn each_generated_dictionary_has_its_patterns() {
    let sandbox = Sandbox::new();
    for (dictionary, values) in [
        ("--kmers 3", "3 6"),
        ("--kmers 2-3", "6 13"),
        ("--kmers 2-9 --max-length 3", "6 13"),
        ("--kmers 3 --min-length 4 -q", "0 0"),
        ("--kmers 3 --both-strands", "3 3"),
        ("--substrings", "27 32"),
        ("--substrings --min-length 8", "6 1"),
        ("--squares", "3 4"),
        ("--squares --method boundary", "3 4"),
        ("--palindromes", "3 8"),
        ("--dna-palindromes", "1 4"),
    ] {
        assert_eq!(sandbox.values(&format!("distinct g.fa {dictionary}")), values, "{dictionary}");
    }
}

#[test]
fn a_self_complementary_site_counts_once() {
    assert_eq!(Sandbox::new().values("count g.fa -p GAATTC -p TCGT --both-strands"), "3 1");
}

#[test]
fn absent_patterns_are_counted_in_a_warning() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.run("count g.fa -p GAGG -p ACGA -p X");
    assert_eq!(outcome.stdout, "one\t0\t10\t3\ntwo\t0\t8\t0\n");
    let warning = "idm: warning: 2 of 3 patterns occur nowhere in the input: \"GAGG\", \"X\"\n";
    assert_eq!(outcome.stderr, warning);
    assert_eq!(sandbox.values("count g.fa -p X -q"), "0 0");
}

#[test]
fn empty_texts_dictionaries_and_windows_answer_zero() {
    let sandbox = Sandbox::new().with("empty", "").with("w.bed", "one\t4\t4\n");
    assert_eq!(sandbox.values("distinct g.fa --substrings --regions w.bed"), "0");
    // An empty file is more often a failed export than meant.
    for (arguments, rows, lacking) in [
        ("distinct empty --kmers 2", "text\t0\t0\t0\n", "characters"),
        ("distinct empty --format fasta --kmers 2", "", "letters"),
        ("distinct g.fa --patterns empty -r two", "two\t0\t8\t0\n", "patterns"),
        ("count g.fa --fragments empty -r two", "two\t0\t8\t0\n", "fragments"),
        ("distinct g.fa --substrings --regions empty", "", "windows"),
    ] {
        let outcome = sandbox.run(arguments);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(0), rows), "{arguments}");
        assert_eq!(outcome.stderr, format!("idm: warning: empty: there are no {lacking}\n"));
    }
}

#[test]
fn rows_keep_their_order_across_many_chunks() {
    let text: Vec<u8> =
        (0..300_u32).map(|index| b"abc"[(index * index / 7 % 3) as usize]).collect();
    let (mut rows, mut expected) = (String::new(), String::new());
    for row in 0..200_000 {
        let (start, end) = (row % 283, row % 283 + row % 17);
        let count = text[start..end].windows(3).collect::<HashSet<_>>().len();
        rows += &format!("text\t{start}\t{end}\t{row}\n");
        expected += &format!("text\t{start}\t{end}\t{row}\t{count}\n");
    }
    let sandbox = Sandbox::new().with("t", text).with("w.bed", rows);
    for threads in [1, 3] {
        let rows = sandbox.rows(&format!("distinct t --kmers 3 --regions w.bed -j {threads}"));
        assert!(rows == expected, "with {threads} threads");
    }
}
