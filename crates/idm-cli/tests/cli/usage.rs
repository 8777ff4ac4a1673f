//! Options that cannot work end the run with status 2, and say why.

use crate::sandbox::{GENOME, Sandbox};

#[test]
fn bad_usage_is_explained() {
    let sandbox = Sandbox::new().with("t", "some words");
    for (arguments, phrase) in [
        ("distinct g.fa", "name a dictionary"),
        ("distinct g.fa --kmers 0", "at least 1"),
        ("distinct g.fa --kmers 2 --squares", "cannot be used with"),
        ("distinct g.fa -p A --palindromes", "cannot be used with"),
        ("distinct g.fa -p A --kmers 2", "cannot be used with"),
        ("distinct g.fa --kmers 2 -r one -s 5", "--window"),
        ("complexity g.fa --measure entropy", "linguistic"),
        ("distinct g.fa --kmers 2 -s 5", "--window"),
        ("distinct g.fa --kmers 2 -w 0", "at least 1"),
        ("distinct g.fa --kmers 2 --method canonical --tradeoff 0", "at least 1"),
        ("distinct g.fa --kmers 2 --method links --tradeoff 3", "not links"),
        ("distinct g.fa --kmers 2 --method boundary", "boundary serves only the dictionary of all"),
        ("distinct g.fa --kmers 2 --method links --both-strands", "the method occurrences can"),
        ("distinct g.fa --substrings --min-length 5 --max-length 4", "is above"),
        ("distinct g.fa --kmers 2 --unit word", "--format text"),
        ("distinct t --kmers 2 --unit word --both-strands", "no complement"),
        ("distinct t --kmers 2 --encoding klingon", "Encoding Standard"),
        ("distinct t --kmers 2 --plot p.png", ".svg"),
        ("distinct - --kmers 2 --regions -", "only once"),
        ("distinct g.fa --kmers 2 -o ./g.fa", "would be overwritten"),
        ("distinct g.fa --kmers 2 -o p.svg --plot p.svg", "would be overwritten"),
        ("index g.fa --kmers 2", "-o FILE"),
        ("distinct g.fa --kmers 2 --patterns t", "--in FILE"),
        ("distinct g.fa -p AC --in g.fa", "--in is for k-mers"),
        (
            "count g.fa --kmers 2 --min-count 3 --max-count 2",
            "--min-count 3 is above --max-count 2",
        ),
        ("count g.fa --kmers 2 --fraction", "without the filter"),
        ("distinct - --kmers 2 --in -", "only once"),
        ("distinct g.fa --kmers 2 --times 0", "start at 1"),
        ("distinct g.fa --kmers 2 --times 3-2", "range of times"),
        ("count g.fa --kmers 2 --mismatches 1", "--mismatches is for given patterns"),
        ("count t -p some --mismatches 1", "read as text"),
        ("count g.fa -p AC --regions t --stranded --both-strands", "cannot go with"),
        ("report g.fa --kmers 2 --counts", "--distinct"),
        ("report g.fa --kmers 2 --counts --merge", "cannot be used with"),
        ("count g.fa -p AC -r one --stranded", "cannot be used with"),
        ("distinct g.fa --kmers 2 -w 10kb", "leave out the unit, and say 10k\n"),
        ("distinct g.fa --kmers 2 -w 1k -s 150bp", "say 150\n"),
        ("distinct g.fa --kmers 2 -w 1.5Mbp", "say 1.5M\n"),
        ("distinct g.fa --kmers 2 -w kb", "expected a whole number"),
        ("runs g.fa --min-period 3 --max-period 2", "is above"),
        ("dynamic g.fa --kmers 2 --max-count 1", "filters cannot be served"),
        ("dynamic -", "only once"),
        ("dynamic g.fa --min-length 3", "name a dictionary"),
        ("dynamic g.fa --squares --method boundary", "boundary serves only"),
        ("dynamic g.fa --kmers 2 --both-strands", "--both-strands cannot be served"),
    ] {
        let outcome = sandbox.run(arguments);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(2), ""), "{arguments}");
        assert!(outcome.stderr.contains(phrase), "{arguments}: {}", outcome.stderr);
    }
    assert_eq!(sandbox.read("g.fa"), GENOME);
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(Sandbox::new().rows(&format!("completions {shell}")).contains("both-strands"));
    }
}
