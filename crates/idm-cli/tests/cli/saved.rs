//! `idm index`, `idm info`, and saved indexes as INPUT.

use std::fs;

use crate::sandbox::{Sandbox, gzip};

#[test]
fn a_saved_index_answers_like_a_fresh_one() {
    let sandbox = Sandbox::new();
    for method in ["auto", "occurrences", "links", "approx", "canonical", "path-sets", "boundary"] {
        sandbox.rows(&format!("index g.fa --squares --method {method} -o g.idm"));
        let fresh = sandbox.rows(&format!("distinct g.fa --squares --method {method} -w 7 -s 1"));
        let saved = sandbox.run("distinct g.idm -w 7 -s 1");
        assert_eq!((saved.status, saved.stdout), (Some(0), fresh), "{method}");
        assert_eq!(saved.stderr.contains("gives estimates"), method == "approx");
    }
    for command in ["count", "exists", "report", "distinct --method links"] {
        let fresh = sandbox.rows(&format!("{command} g.fa --squares"));
        assert_eq!(sandbox.rows(&format!("{command} g.idm")), fresh, "{command}");
    }
    assert_eq!(sandbox.rows("runs g.idm"), sandbox.rows("runs g.fa"));
    assert_eq!(sandbox.feed("dynamic g.idm", "remove two:1-2\ndistinct two").stdout, "3\n");
    let compressed = gzip(fs::read(sandbox.path("g.idm")).unwrap());
    assert_eq!(sandbox.feed("distinct -", compressed).stdout, sandbox.rows("distinct g.idm"));
}

#[test]
fn a_saved_index_brings_its_own_options() {
    let sandbox = Sandbox::new();
    sandbox.rows("index g.fa --kmers 3 --both-strands -o g.idm");
    assert_eq!(sandbox.values("distinct g.idm"), "3 3");
    for (arguments, option) in
        [("count g.idm --kmers 4", "--kmers"), ("runs g.idm -i", "--ignore-case")]
    {
        let outcome = sandbox.run(arguments);
        assert_eq!(outcome.status, Some(2));
        assert!(outcome.stderr.contains(&format!("leave out {option}")), "{}", outcome.stderr);
    }
    let outcome = sandbox.run("dynamic g.idm");
    assert!(outcome.stderr.contains("--both-strands cannot be served"), "{}", outcome.stderr);
}

#[test]
fn info_describes_the_file() {
    let sandbox = Sandbox::new();
    sandbox.rows("index g.fa --kmers 2-4 --min-length 3 --method canonical --tradeoff 2 -o g.idm");
    assert_eq!(
        sandbox.rows("info g.idm"),
        "format_version\t1\nlayout\tcurrent\nmethod\tcanonical\ntradeoff\t2\n\
         dictionary\t--kmers 2-4 --min-length 3\nunit\tsequence\ncase\tfolded\nalphabet\tdna\n\
         letters\t18\nrecords\t2\nrecord\tone\t10\nrecord\ttwo\t8\n"
    );
    sandbox.assert_fails("info g.fa", &["g.fa: this is not a saved index"]);
}

#[test]
fn damage_anywhere_is_an_error_that_names_the_file() {
    let sandbox = Sandbox::new();
    sandbox.rows("index g.fa --kmers 3 -o g.idm");
    let intact = fs::read(sandbox.path("g.idm")).unwrap();
    for position in (8..intact.len()).step_by(intact.len() / 40).chain([intact.len() - 1]) {
        let mut flipped = intact.clone();
        flipped[position] ^= 0x10;
        for damaged in [&flipped, &intact[..position]] {
            sandbox.write("bad.idm", damaged);
            sandbox.assert_fails("distinct bad.idm", &["bad.idm"]);
        }
    }
}

/// The fixture is never written again: it stands for the files that users already have. It holds
/// `The cat saw the Café; the cat left.`, indexed with `--unit word -i --kmers 2`.
#[test]
fn a_file_of_format_version_one_still_opens() {
    let sandbox = Sandbox::new().with("old.idm", include_bytes!("../fixtures/words-v1.idm"));
    assert_eq!(sandbox.rows("distinct old.idm"), "text\t0\t8\t6\n");
    assert_eq!(sandbox.values("report old.idm -r 3-5"), "saw the the café");
    assert!(sandbox.rows("info old.idm").contains("unit\tword\ncase\tfolded\n"));
    sandbox.rows("index old.idm -o new.idm");
    assert_eq!(sandbox.values("distinct new.idm -w 4"), "3 3");
}
