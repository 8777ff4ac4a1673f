//! `idm dynamic`

use std::io::{BufRead, BufReader, Write};

use crate::sandbox::Sandbox;

#[test]
fn patterns_are_strings_whatever_the_method_and_the_rebuilds() {
    let sandbox = Sandbox::new();
    let script = "distinct one\nadd one:1-3\nadd one:4-6\nadd two:1-1\ndistinct one\n\
                  remove one:7-9\nremove two:3-4\ndistinct one\n\n# a remark\ndistinct two:3-8\n";
    for method in ["auto", "occurrences", "links", "canonical", "path-sets", "approx"] {
        for rebuilds in
            ["", " --rebuild-every 1", " --rebuild-every 100", " --rebuild-every 2 --background"]
        {
            let outcome =
                sandbox.feed(&format!("dynamic g.fa -p CC --method {method}{rebuilds}"), script);
            let answers = (outcome.status, outcome.stdout.as_str());
            assert_eq!(
                answers,
                (Some(0), "0\n2\n1\n1\n"),
                "{method}{rebuilds}: {}",
                outcome.stderr
            );
        }
    }
}

#[test]
fn a_bad_line_is_reported_and_changes_nothing() {
    let script =
        b"add one:1-2\nadd one:5-99\nadd one:3-1\nadd\nadd one:2-3 x\nfetch one\nadd \xff\n\
                   distinct three\ndistinct one\n";
    let outcome = Sandbox::new().feed("dynamic g.fa", script);
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), "1\n"));
    assert_eq!(outcome.stderr.lines().count(), 8, "{}", outcome.stderr);
    for (message, line) in outcome.stderr.lines().zip(2..=8) {
        assert!(message.contains(&format!("standard input: line {line}: ")), "{message}");
    }
}

#[test]
fn each_answer_comes_before_the_next_command_is_sent() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("dynamic g.fa").spawn().unwrap();
    let mut commands = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (length, line_end) in [(1, "\n"), (2, "\r"), (3, "\r\n")] {
        write!(commands, "add one:1-{length}{line_end}distinct one{line_end}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), length.to_string());
    }
    drop(commands);
    assert!(child.wait().unwrap().success());
}
