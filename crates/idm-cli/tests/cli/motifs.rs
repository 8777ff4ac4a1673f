//! `--iupac`, `--groups` and `--by-pattern`.

use crate::sandbox::Sandbox;

/// `EcoRI` is at 0, `HinfI` at 6 and 11, and the reverse complement of `BsaI` at 21.
fn digest() -> Sandbox {
    let enzymes = "EcoRI\tGAATTC\nHinfI\tGANTC\nBsaI\tGGTCTC\nany\tGAATTC\nany\tGATTC\n";
    Sandbox::new().with("d.fa", ">d\nGAATTCGAGTCGATTCGANTCGAGACC\n").with("enzymes", enzymes)
}

#[test]
fn codes_are_wildcards_only_when_asked_for() {
    let sandbox = digest();
    assert_eq!(sandbox.rows("report d.fa -p GANTC"), "d\t0\t27\t16\t21\tGANTC\n");
    assert_eq!(
        sandbox.rows("report d.fa -p GANTC --iupac"),
        "d\t0\t27\t6\t11\tGAGTC\tGANTC\nd\t0\t27\t11\t16\tGATTC\tGANTC\n"
    );
    assert_eq!(sandbox.values("distinct d.fa -p GANTC --iupac"), "1");
}

#[test]
fn a_long_gap_is_not_spelled_out() {
    let sandbox = Sandbox::new().with("long.fa", format!(">long\n{}\n", "ACGT".repeat(20)));
    let motif = format!("A{}T", "N".repeat(30));
    assert_eq!(sandbox.values(&format!("count long.fa --iupac -p {motif}")), "13");
}

#[test]
fn each_group_has_a_column_fresh_or_saved() {
    let (sandbox, dictionary) = (digest(), "--groups enzymes --iupac --both-strands");
    sandbox.rows(&format!("index d.fa {dictionary} -o d.idm"));
    for input in [&format!("d.fa {dictionary}"), "d.idm"] {
        assert_eq!(
            sandbox.rows(&format!("count {input} --by-pattern --header")),
            "#record\tstart\tend\tEcoRI\tHinfI\tBsaI\tany\nd\t0\t27\t1\t2\t1\t2\n"
        );
        assert_eq!(sandbox.values(&format!("distinct {input} -r d -r d:2-16 -r d:7-11")), "4 2 1");
    }
}

#[test]
fn a_bad_motif_or_group_is_named_with_its_line() {
    let sandbox = digest();
    for (content, options, phrases) in [
        ("GAATTC\nGAXTC\n", "--iupac --patterns", ["f: line 2", "IUPAC"]),
        ("a\tGAATTC\n\tGATC\n", "--groups", ["f: line 2", "name"]),
        ("a\tGAATTC\nb\t\n", "--groups", ["f: line 2", "no letters"]),
    ] {
        sandbox.write("f", content);
        sandbox.assert_fails(&format!("count d.fa {options} f"), &phrases);
    }
    let outcome = sandbox.with("t", "some words").run("count t --iupac -p N");
    assert!(outcome.status != Some(0) && outcome.stderr.contains("DNA"), "{}", outcome.stderr);
}
