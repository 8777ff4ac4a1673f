//! Every reader, on noise and on near misses: an answer that holds together, or a named error.

use std::io::Cursor;
use std::sync::Arc;

use anyhow::Result;
use clap::Parser;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any, prop_oneof, proptest};
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::allowance::Allowance;
use super::bed::BedReader;
use super::lines::Lines;
use super::patterns::Patterns;
use super::region::parse_region;
use super::source::Source;
use crate::arguments::input::InputArguments;
use crate::console::Console;
use crate::corpus::Corpus;
use crate::corpus::records::Records;
use crate::corpus::spelling::{Spelling, Unit};

/// Pieces that mean something to one reader or another, with `|` between them.
const PIECES: &[u8] = b"\n|\n|\r|\t|\t| |,|;|\"|>|@|+|#|:|-|{|}|a|a|b|AC|0|1|25|1,000|k|e|.|track\
    |99999999999999999999|\xc3\xa9|\xcc\x81|\xef\xbb\xbf|\xc2\xa0|a\t1\t2|>a\n|@a\nAC\n+\nII\n";

fn content() -> impl Strategy<Value = Vec<u8>> {
    let pieces: Vec<_> = PIECES.split(|&byte| byte == b'|').collect();
    let marks = select(vec![&b""[..], b"\xff\xfe", b"\xfe\xff", b"\x1f\x8b\x08\0"]);
    prop_oneof![
        3 => vec(select(pieces), 0..16).prop_map(|pieces| pieces.concat()),
        1 => (marks, vec(any::<u8>(), 0..64)).prop_map(|(mark, noise)| [mark, &noise].concat()),
    ]
}

fn source(bytes: &[u8]) -> Result<Source> {
    Source::new("test", Cursor::new(bytes.to_vec()))
}

fn allowance() -> Allowance {
    Allowance::new(1 << 20)
}

fn assert_names_the_file_if_it_fails(read: impl FnOnce() -> Result<()>) {
    if let Err(error) = read() {
        let message = format!("{error:#}");
        assert!(message.starts_with("test") && !message.contains('\n'), "{message}");
    }
}

#[derive(Parser)]
struct Reading {
    #[command(flatten)]
    options: InputArguments,
}

proptest! {
    #![proptest_config(Config {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn input(
        bytes in content(),
        option in select(&[
            "-i", "--format=fasta", "--format=fastq", "--format=text", "--unit=word", "--unit=line",
            "--unit=byte", "--encoding=shift_jis",
        ][..]),
    ) {
        let Reading { options } = Reading::parse_from(["idm", "test", option]);
        assert_names_the_file_if_it_fails(|| {
            let corpus = Corpus::read(source(&bytes)?, &options, allowance(), &Console::new(true))?;
            let (restored, _) = Corpus::restore(corpus.text.clone(), &corpus.metadata("")).unwrap();
            assert_eq!(restored.spelling, corpus.spelling);
            Ok(())
        });
    }

    #[test]
    fn patterns(
        bytes in content(),
        unit in select(&[None, Some(Unit::Char), Some(Unit::Word), Some(Unit::Line), Some(Unit::Byte)][..]),
    ) {
        let spelling = Spelling::new(unit, true);
        let mut patterns = Patterns::new(&spelling);
        assert_names_the_file_if_it_fails(|| patterns.add_file(source(&bytes)?, None, allowance()));
        assert!(patterns.iter().all(|pattern| !pattern.is_empty()));
    }

    #[test]
    fn bed(bytes in content()) {
        let records = Arc::new(Records::of(&[("a", 20)]));
        assert_names_the_file_if_it_fails(|| {
            let mut reader = BedReader::new(Lines::streamed(source(&bytes)?, None)?, records);
            let mut columns = String::new();
            while let Some(interval) = reader.next_row(&mut columns)? {
                assert!(interval.start <= interval.end && !columns.contains(['\n', '\r']));
            }
            Ok(())
        });
    }

    #[test]
    fn region(bytes in content()) {
        let records = Records::of(&[("a", 20)]);
        match parse_region(&String::from_utf8_lossy(&bytes), &records) {
            Ok(interval) => assert!(interval.start <= interval.end),
            Err(error) => assert!(!error.to_string().contains('\n')),
        }
    }

    #[test]
    fn lines_do_not_depend_on_where_blocks_end(bytes in content()) {
        let read = |source: Result<Source>| -> Result<Vec<String>> {
            let mut lines = Lines::streamed(source?, Some(encoding_rs::UTF_8))?;
            std::iter::from_fn(|| {
                lines.next_line().map(|line| line.map(|line| line.text.to_owned())).transpose()
            })
            .collect()
        };
        assert_eq!(read(source(&bytes)).ok(), read(Source::trickling(bytes)).ok());
    }
}
