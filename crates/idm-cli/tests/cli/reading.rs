//! Files as they come give the clean file's answer, or an error that names the cause.

use crate::sandbox::{GENOME, Sandbox, gzip};

/// The same text as other programs would save it.
fn resaved(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let (first, second) = text.as_bytes().split_at(text.len() / 2);
    vec![
        text.into(),
        text.replace('\n', "\r").into(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        gzip(&windows),
        windows.into(),
        [gzip(first), gzip(second)].concat(),
    ]
}

#[test]
fn every_reader_takes_every_encoding_line_end_and_compression() {
    let sandbox = Sandbox::new().with("t", "été\nhiver\n");
    let fastq = "@one\nACGACGACGA\n+\nIIIIIIIIII\n@two\nggaattcc\n+\n@IIIIIII\n";
    for (content, arguments, values) in [
        (GENOME, "distinct f --kmers 3", "3 6"),
        (fastq, "distinct f --kmers 3", "3 6"),
        ("one\t0\t10\ntwo\t1\t7\n", "distinct g.fa --kmers 3 --regions f", "3 4"),
        ("one\t0\t2\ntwo\t0\t1\n", "count g.fa --fragments f", "6 2"),
        ("acg\n\nGA\n", "count g.fa --patterns f", "6 1"),
        (">p\nac\ng\n>p\nGA\n", "count g.fa --patterns f", "6 1"),
        ("e\u{301}\nver\n", "count t --patterns f", "3"),
        ("caf\u{e9}\ncafe\u{301}\n", "count f --kmers 1", "10"),
    ] {
        for bytes in resaved(content) {
            sandbox.write("f", &bytes);
            assert_eq!(sandbox.values(arguments), values, "{}", bytes.escape_ascii());
            let piped = sandbox.feed(&format!("{arguments} -q").replace(" f ", " - "), &bytes);
            assert_eq!(piped.stdout, sandbox.rows(arguments));
        }
    }
}

#[test]
fn soft_masking_is_ignored_unless_asked_for() {
    let sandbox = Sandbox::new().with("m.fa", ">m\nacgACG\n");
    assert_eq!(sandbox.values("count m.fa -p Acg"), "2");
    assert_eq!(sandbox.values("report m.fa --kmers 3 --case-sensitive"), "acg cgA gAC ACG");
}

#[test]
fn unknown_bases_stop_generated_patterns_in_dna_only() {
    let sandbox = Sandbox::new().with("n.fa", ">n\nACNNNNRGTA\n>none\n").with("p.fa", ">p\nMNNK\n");
    assert_eq!(sandbox.rows("distinct n.fa --kmers 2"), "n\t0\t10\t3\nnone\t0\t0\t0\n");
    assert_eq!(sandbox.rows("runs n.fa"), "");
    assert_eq!(sandbox.values("count n.fa -p NN"), "3 0");
    assert_eq!(sandbox.values("distinct n.fa --kmers 2 --alphabet any"), "7 0");
    assert_eq!(sandbox.rows("runs p.fa"), "p\t1\t3\t1\n");
}

#[test]
fn the_unit_decides_what_a_coordinate_is() {
    let sandbox = Sandbox::new().with("t", "Ça va,\r\n\r\nça va,\r\n日");
    for (options, row) in [
        ("char", "16\t8"),
        ("char -i", "16\t7"),
        ("word", "5\t4"),
        ("word -i", "5\t3"),
        ("line", "4\t4"),
        ("line -i", "4\t3"),
        ("byte", "23\t12"),
    ] {
        let rows = sandbox.rows(&format!("distinct t --kmers 1 --unit {options}"));
        assert_eq!(rows, format!("text\t0\t{row}\n"), "{options}");
    }
    assert_eq!(sandbox.values("report t --unit word -i -p ÇA/VA"), "ça va ça va");
    assert_eq!(sandbox.values("report t -p 日"), "日");
}

#[test]
fn a_legacy_encoding_must_be_named() {
    let sandbox = Sandbox::new().with("t", b"ok\ncaf\xe9\n").with("p", b"\xe9\r\n");
    sandbox.assert_fails("count t -p a", &["t: line 2", "--encoding"]);
    assert_eq!(sandbox.values("report t --patterns p --encoding latin-1"), "é");
    assert_eq!(sandbox.values("count t --patterns p --unit byte"), "1");
}

#[test]
fn a_space_that_ends_a_pattern_counts_with_a_warning() {
    let outcome = Sandbox::new().with("t", "a a").with("p", "a\na \n").run("count t --patterns p");
    assert_eq!(outcome.stdout, "text\t0\t3\t3\n");
    assert!(outcome.stderr.contains("p: line 2: white space"), "{}", outcome.stderr);
}

#[test]
fn format_overrides_content() {
    let rows = Sandbox::new().rows("count g.fa --format text -p >");
    assert_eq!(rows, format!("text\t0\t{}\t2\n", GENOME.len()));
}

#[test]
fn windows_past_the_end_are_clipped_with_one_warning() {
    let sandbox = Sandbox::new().with("w.bed", "one\t0\t3\ntwo\t4\t99\tx y\ntwo\t50\t60\n");
    let outcome = sandbox.run("distinct g.fa --kmers 3 --regions w.bed");
    assert_eq!(outcome.stdout, "one\t0\t3\t1\ntwo\t4\t99\tx y\t2\ntwo\t50\t60\t0\n");
    assert_eq!(
        outcome.stderr,
        "idm: warning: w.bed: line 2: the window reaches 99, past the end of \"two\" at 8, and is \
         clipped (2 windows in all)\n"
    );
    assert_eq!(sandbox.rows("distinct g.fa --kmers 3 -r two:5-99 -q"), "two\t4\t8\t2\n");
}

#[test]
fn a_fault_is_named_with_its_file_and_line() {
    let sandbox = Sandbox::new();
    let (input, fragments) = ("distinct f --kmers 2", "count g.fa --fragments f");
    let regions = "count g.fa -p A --regions f";
    for (content, arguments, message) in [
        (&gzip(GENOME)[..20], input, "f: damaged or truncated gzip data"),
        (b"\x28\xb5\x2f\xfd....", input, "f: damaged or truncated zstd data"),
        (b">a\nAC\n>b\nAC\n>a x\n", "distinct f --kmers 2 -r a", "named \"a\""),
        (b"one 0 1\none 3 3\n", fragments, "f: line 2: the fragment is empty"),
        (b"two 0 9\n", fragments, "f: line 1: the fragment reaches 9, past the end"),
        (
            b"#\nchrone 0 5\n",
            regions,
            "f: line 2: no record is named \"chrone\"; did you mean \"one\"?",
        ),
        (b"0 5\n", regions, "f: line 1: a record name is needed"),
        (b">p\nAC\n>q\n", "count g.fa --patterns f", "f: line 3: the pattern holds no letters"),
        (b"a b", "count f --unit word -p ...", "--pattern \"...\": the pattern holds no words"),
        (b"ab", "count f -p a -r 2-1", "--region \"2-1\": the region is reversed"),
        (b"", "distinct missing --kmers 2", "missing: "),
    ] {
        sandbox.write("f", content);
        sandbox.assert_fails(arguments, &[message]);
    }
}

#[test]
fn a_doubtful_reading_gets_a_warning() {
    let (sandbox, dna) = (Sandbox::new().with("t", "a >= b"), "ACGT".repeat(30));
    let input = "distinct f --kmers 2";
    for (content, arguments, warning, remedy) in [
        ("> To be\nor not to be\n", input, "f: line 2: spaces in a", "--format text"),
        (
            ">a\nACGT\nAC#GT\n",
            input,
            "f: line 3: a sequence holds '#'",
            "--format fasta --alphabet any",
        ),
        (&format!(">a\n{dna}{}", "-".repeat(30)), input, "f: under 90%", "--alphabet dna"),
        (&format!("{dna}\n{dna}\n"), input, "f: this looks like DNA", "--format text"),
        (">a\nAAUU\n>b\nT\n", "count f --dna-palindromes", "both T and U", "-q"),
        (">=\n<=\n", "count t --patterns f", "f: line 2: a sequence holds '<'", "-q"),
        ("GAA\nGAA TTC\n", "count g.fa --patterns f", "f: line 2: white space is dropped", "-q"),
        ("GAA\nGAA\nTTT\nTTT\n", "count g.fa --patterns f", "1 of 2 patterns occurs nowhere", "-q"),
        ("", "count g.fa --kmers 3 --min-length 4", "leaves no pattern", "-q"),
        ("", "count g.fa -p A -r two:90", "the window lies past the end", "-q"),
    ] {
        sandbox.write("f", content);
        let outcome = sandbox.run(arguments);
        assert!(
            outcome.status == Some(0) && outcome.stderr.contains(warning),
            "{}",
            outcome.stderr
        );
        sandbox.rows(&format!("{arguments} {remedy}"));
    }
}
