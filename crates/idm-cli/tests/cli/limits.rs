//! Input past a limit is refused, with the limit.

use crate::sandbox::{Sandbox, gzip};

#[test]
fn a_small_file_that_expands_to_gigabytes_is_refused() {
    let bomb =
        |head: &str, filler: &str| [gzip(head), gzip(filler.repeat(1 << 20)).repeat(2048)].concat();
    let sandbox = Sandbox::new().with("line", bomb(">a\n", "A")).with("lines", bomb("", "\n"));
    for arguments in [
        "distinct line --kmers 2",
        "distinct line --kmers 2 --format text --unit byte",
        "distinct lines --kmers 2 --unit line",
        "distinct g.fa --patterns lines",
    ] {
        let arguments = format!("{arguments} --max-memory 16M");
        sandbox.assert_fails(&arguments, &["line", "passes 1.00 MiB", "--max-memory"]);
    }
    sandbox.write("row", bomb("one", "1"));
    sandbox.assert_fails("count g.fa -p A --regions row", &["row: line 1", "limit of 16.00 MiB"]);
}

#[test]
fn a_structure_past_the_budget_is_refused_with_one_that_fits() {
    let fragments: String = (1..10_000).map(|end| format!("0 {end}\n")).collect();
    let sandbox = Sandbox::new().with("t", "a".repeat(20_000)).with("d.bed", fragments);
    let query = "distinct t --fragments d.bed --max-memory 64M";
    sandbox.assert_fails(&format!("{query} --method occurrences"), &["memory", "links"]);
    assert_eq!(sandbox.values(query), "9999");
}
