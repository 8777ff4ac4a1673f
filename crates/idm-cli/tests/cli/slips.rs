//! Likely slips get a hint, and what is meant as it stands gets none.

use crate::sandbox::{Outcome, Sandbox};

/// The rows of a run that succeeds, and whose first warning holds the phrase.
#[track_caller]
fn warned(sandbox: &Sandbox, arguments: &str, phrase: &str) -> String {
    let Outcome { status, stdout, stderr } = sandbox.run(arguments);
    let is_warned = stderr.lines().next().is_some_and(|line| line.contains(phrase));
    assert!(status == Some(0) && is_warned, "idm {arguments}: {stderr}");
    stdout
}

#[test]
fn a_window_shorter_than_every_pattern_is_doubted() {
    let sandbox = Sandbox::new();
    for (question, option, value) in [
        ("distinct g.fa -k 9", "--kmers", "0"),
        ("count g.fa -k 2-20 --min-length 9", "--min-length", "0"),
        ("complexity g.fa -k 9-12", "--kmers", "NA"),
    ] {
        let phrase = format!("--window 8 holds no pattern, since {option} asks for 9");
        let rows = warned(&sandbox, &format!("{question} -r two -w 8"), &phrase);
        assert_eq!(rows, format!("two\t0\t8\t{value}\n"));
    }
    assert_eq!(sandbox.values("distinct g.fa -k 8-20 -w 8"), "1 0 1");
    assert_eq!(sandbox.values("distinct g.fa -k 9 -w 8 -q"), "0 0 0");
}

#[test]
fn a_pattern_and_a_file_of_them_are_told_apart() {
    let sandbox = Sandbox::new().with("p.txt", "ACG\n").with("ACG", "").with("t", "a.b.");
    assert_eq!(warned(&sandbox, "count g.fa -p p.txt -r two", "say --patterns"), "two\t0\t8\t0\n");
    assert_eq!(sandbox.values("count g.fa -p ACG"), "3 0");
    assert_eq!(sandbox.values("count t -p ."), "2");
    sandbox.assert_fails("count g.fa --patterns GAATTC", &["GAATTC: ", "say -p"]);
    assert!(!sandbox.run("count g.fa --patterns absent.txt").stderr.contains("say -p"));
}

#[test]
fn a_region_and_a_file_of_them_are_told_apart() {
    let sandbox = Sandbox::new().with("w.bed", "one\t0\t4\n").with("a", "xy").with("b", "xyz");
    sandbox.assert_fails("count g.fa -k 2 -r w.bed", &["no record is named", "say --regions"]);
    for region in ["one", "one:1-4", "NC_1.3:1-4"] {
        sandbox.assert_fails(&format!("complexity g.fa --regions {region}"), &[region, "say -r"]);
    }
    assert_eq!(sandbox.values("count a b -k 1 -r b"), "3");
    for arguments in ["g.fa --regions absent.bed", "absent --regions one", "a b -r b -r c"] {
        let Outcome { status, stderr, .. } = sandbox.run(&format!("count {arguments} -k 1"));
        assert!(status == Some(1) && !stderr.contains("say -"), "{arguments}: {stderr}");
    }
}

#[test]
fn motifs_of_dna_that_are_read_as_proteins_are_doubted() {
    let sandbox = Sandbox::new().with("p.fa", ">p\nMRGDLEFNGTPQ\n");
    for motif in ["GANTC", "R^AATTY"] {
        let arguments = format!("count g.fa --iupac --alphabet any -r two -p {motif}");
        assert_eq!(warned(&sandbox, &arguments, "say --alphabet dna"), "two\t0\t8\t0\n");
    }
    assert_eq!(sandbox.values("count g.fa --iupac --alphabet any -p GA[AT]TTC"), "0 1");
    assert_eq!(sandbox.values("count p.fa --iupac -p NGT"), "1");
    assert_eq!(sandbox.values("count p.fa --iupac --alphabet any -p RGD"), "1");
    assert_eq!(sandbox.values("count p.fa --iupac --alphabet any -p NGT -p NXT"), "2");
}
