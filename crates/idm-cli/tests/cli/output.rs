//! Headers, escapes, output files and pipes.

use std::io::{Read, Write};

use crate::sandbox::{Sandbox, gzip};

/// More rows than any queue or pipe holds.
fn many_rows() -> String {
    "one\t0\t10\n".repeat(400_000)
}

#[test]
fn a_header_has_a_title_for_each_column() {
    let sandbox = Sandbox::new().with("w.bed", "one 0 5 x +\n").with("t", "aa");
    let sandbox = sandbox.with("pairs", "0 1\n").with("empty", "");
    for (arguments, header) in [
        ("distinct g.fa --kmers 2", "#record start end distinct"),
        ("count g.fa --kmers 2 --regions w.bed", "#record start end column4 column5 count"),
        ("exists t --kmers 2 --regions pairs", "#start end exists"),
        ("exists t --kmers 2 --regions empty -q", "#record start end exists"),
        ("report g.fa --kmers 2", "#record window_start window_end start end pattern"),
        ("runs g.fa", "#record start end period"),
    ] {
        let expected = format!("{}\n{}", header.replace(' ', "\t"), sandbox.rows(arguments));
        assert_eq!(sandbox.rows(&format!("{arguments} --header")), expected);
    }
}

#[test]
fn a_pattern_stays_in_its_column() {
    let sandbox = Sandbox::new().with("t", "\t\r\n\\");
    assert_eq!(sandbox.rows("report t --kmers 4 --unit byte"), "text\t0\t4\t0\t4\t\\t\\r\\n\\\\\n");
}

#[test]
fn an_output_file_is_written_whole_or_not_at_all() {
    let sandbox = Sandbox::new().with("out", "old").with("w.bed", many_rows() + "one\t9\t1\n");
    let files = sandbox.file_count();
    sandbox.assert_fails("count g.fa -p A --regions w.bed -o out --plot p.svg", &["line 400001"]);
    assert_eq!((sandbox.read("out"), sandbox.file_count()), ("old".into(), files));
    sandbox.assert_fails("count g.fa -p A -o nowhere/out", &["cannot write nowhere/out"]);
    assert_eq!(sandbox.rows("count g.fa -p A -o out"), "");
    assert_eq!(sandbox.read("out"), "one\t0\t10\t4\ntwo\t0\t8\t2\n");
}

#[test]
fn a_killed_run_leaves_the_output_file_as_it_was() {
    let sandbox = Sandbox::new().with("out", "old");
    let mut child = sandbox.command("count g.fa -p A --regions - -o out").spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(many_rows().as_bytes()).unwrap();
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(sandbox.read("out"), "old");
}

#[cfg(target_os = "linux")]
#[test]
fn links_and_devices_are_written_through() {
    let sandbox = Sandbox::new().with("target", "old");
    std::os::unix::fs::symlink("target", sandbox.path("link")).unwrap();
    sandbox.rows("runs g.fa -o link");
    assert_eq!(sandbox.read("target"), sandbox.rows("runs g.fa -o /dev/stdout"));
    sandbox.assert_fails("count g.fa -p A -o /dev/full --plot p.svg", &["/dev/full", "space"]);
    assert!(!sandbox.path("p.svg").exists());

    std::os::unix::fs::symlink("new", sandbox.path("dangling")).unwrap();
    sandbox.rows("runs g.fa -o dangling");
    assert!(sandbox.path("dangling").is_symlink() && sandbox.read("new") == sandbox.read("target"));
    std::os::unix::fs::symlink("loop", sandbox.path("loop")).unwrap();
    sandbox.assert_fails("runs g.fa -o loop", &["cannot write loop"]);
    sandbox.assert_fails("runs g.fa -o folder/", &["cannot write folder/"]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_file_behind_standard_input_is_not_overwritten() {
    let sandbox = Sandbox::new();
    let input = std::fs::File::open(sandbox.path("g.fa")).unwrap();
    let output = sandbox.command("runs - -o g.fa").stdin(input).output().unwrap();
    assert_eq!((output.status.code(), &*sandbox.read("g.fa")), (Some(2), crate::sandbox::GENOME));
}

#[test]
fn a_name_that_ends_in_gz_is_compressed() {
    let (sandbox, mut rows) = (Sandbox::new(), String::new());
    sandbox.rows("runs g.fa -o runs.gz");
    let file = std::fs::File::open(sandbox.path("runs.gz")).unwrap();
    flate2::read::GzDecoder::new(file).read_to_string(&mut rows).unwrap();
    assert_eq!(rows, sandbox.rows("runs g.fa"));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::new().with("t", "ab".repeat(100_000));
    for arguments in ["count t -p a -w 1", "report t -p a", "index t -p a -o -"] {
        let mut child = sandbox.command(arguments).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]), "{arguments}");
    }
}

#[test]
fn a_late_fault_in_the_input_leaves_the_output_file_as_it_was() {
    let mut damaged = [gzip(">a\n"), gzip("ACGT".repeat(1 << 18)).repeat(20)].concat();
    damaged.truncate(damaged.len() - 100);
    let sandbox = Sandbox::new().with("out", "old").with("late", damaged);
    sandbox.assert_fails("count late -p TAC -w 100k -o out", &["late: ", "truncated"]);
    assert_eq!(sandbox.read("out"), "old");
}

#[test]
fn verbose_says_whether_an_index_was_built() {
    let sandbox = Sandbox::new();
    let said = |options| sandbox.run(&format!("distinct g.fa --kmers 3 -v {options}")).stderr;
    let (direct, indexed) = (said("-w 5"), said("--method links"));
    assert!(direct.contains("direct") && !direct.contains("links"), "{direct}");
    assert!(indexed.contains("links") && !indexed.contains("direct"), "{indexed}");
}
