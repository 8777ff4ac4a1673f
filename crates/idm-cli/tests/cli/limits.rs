//! Input past a limit is refused, with the limit.

use crate::sandbox::{Sandbox, gzip};

#[test]
fn a_small_file_that_expands_to_gigabytes_is_refused() {
    let bomb =
        |head: &str, filler: &str| [gzip(head), gzip(filler.repeat(1 << 20)).repeat(2048)].concat();
    let sandbox = Sandbox::new().with("line", bomb(">a\n", "A")).with("lines", bomb("", "\n"));
    for arguments in [
        "distinct line --kmers 2",
        "distinct line --kmers 2 -r a",
        "distinct line --kmers 2 --format text --unit byte",
        "distinct line --kmers 2 --format text --unit line",
        "distinct lines --kmers 2 --unit line",
        "distinct g.fa --patterns line",
        "distinct g.fa --patterns lines",
        "index line --kmers 2 -o line.idm",
    ] {
        sandbox.assert_fails(&format!("{arguments} --max-memory 16M"), &["MiB", "--max-memory"]);
    }
    sandbox.write("name", bomb(">", "a"));
    sandbox.assert_fails("distinct name --kmers 2 -w 10", &["name: line 1", "64.00 KiB"]);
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

#[test]
fn an_input_larger_than_the_budget_streams() {
    let record = [gzip(">a\n"), gzip("ACGT".repeat(1 << 18)).repeat(24)].concat();
    let sandbox = Sandbox::new().with("long", record);
    let values = sandbox.values("count long -p TAC -w 262144 --max-memory 16M");
    assert_eq!(values, ["65535"; 96].join(" "));
    assert_eq!(sandbox.values("distinct long --kmers 3 -r a:20m-21m --max-memory 16M"), "4");
}
