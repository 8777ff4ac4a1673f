//! Lines, JSON Lines and strings in memory as records, and references.

use idm_io::{
    Alphabet, Error, ErrorKind, Format, Letters, Options, Reader, Source, Spelling, Unit,
};
use proptest::collection::vec;
use proptest::prelude::{any, proptest};
use proptest::sample::select;

use crate::arbitrary_bytes::seeded;
use crate::support::{assert_holds, drain, endless, in_unit, open, read, show, source};

fn json(unit: Unit) -> Options {
    in_unit(unit).field(Some("text"))
}

fn in_memory(spelling: &mut Spelling, documents: &[String], options: &Options) -> Vec<Vec<u32>> {
    let mut spelled = Vec::new();
    let document = |number: usize| documents[number].as_bytes();
    let outcome =
        spelling.spell_documents(documents.len(), document, options, |number, letters| {
            assert_eq!(number, spelled.len());
            spelled.push(match letters {
                Letters::Bytes(letters) => letters.iter().copied().map(u32::from).collect(),
                Letters::Wide(letters) => letters.to_vec(),
            });
            Ok::<(), Error>(())
        });
    outcome.unwrap();
    spelled
}

/// Lines, objects and memory all give what spelling one document after another gives.
#[track_caller]
fn assert_all_ways_agree(documents: &[String], unit: Unit, options: &Options) {
    let mut spelling = Spelling::new(Some(unit), true);
    let spell = |document: &String| {
        let mut letters = Vec::new();
        spelling.spell(document.as_bytes(), &mut letters).map(|()| letters).unwrap()
    };
    let expected: Vec<_> = documents.iter().map(spell).collect();
    assert!(
        in_memory(&mut spelling.with_empty_vocabulary(), documents, options) == expected,
        "{unit}"
    );
    let options = options.clone().format(Format::Text).unit(unit).ignore_case(true);
    let lines: String = documents.iter().map(|document| format!("{document}\r\n")).collect();
    let object =
        |text: &String| format!("{}\n", serde_json::json!({"a": [{"text": 1}], "text": text}));
    let objects: String = documents.iter().map(object).collect();
    for (file, options) in
        [(lines, options.clone().line_records(true)), (objects, options.field(Some("text")))]
    {
        let (names, letters): (Vec<_>, Vec<_>) =
            drain(&mut open(file, &options).unwrap()).unwrap().into_iter().unzip();
        assert!(letters == expected, "{unit}");
        assert!(names.into_iter().eq((1..=documents.len()).map(|line| line.to_string())));
    }
}

#[test]
fn threads_number_words_as_one_does() {
    let document = |number: usize| match number % 1000 {
        0 => String::new(),
        7 => format!("Ça w{number} ").repeat(if number == 7 { 30_000 } else { 1 }),
        _ => format!("The \"w{}\" and another_{}, w{number}.", number % 97, number / 50),
    };
    let documents: Vec<_> = (0..12_000).map(document).collect();
    for &unit in Unit::ALL {
        assert_all_ways_agree(&documents, unit, &Options::new().threads(3).memory_budget(16 << 20));
    }
}

#[test]
fn a_line_is_a_record_in_every_unit() {
    for &unit in Unit::ALL {
        assert_eq!(read("ab\r\n\nc\rd", &in_unit(unit).line_records(true)), "1=ab;2=;3=c;4=d;");
    }
}

#[test]
fn records_of_several_files_are_named_by_path_and_line() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "b\nc\n").unwrap();
    let (options, path) = (in_unit(Unit::Word).line_records(true), file.path().display());
    let reader = Reader::open(source("a").unwrap(), &[file.path().to_owned()], &options);
    assert_eq!(show(reader), format!("test:1=a;{path}:1=b;{path}:2=c;"));
}

#[test]
fn objects_give_their_field_and_their_name() {
    let lines = r#"{"id": "a\tb", "meta": {"text": "no"}, "text": "caf\u00e9\r\n\"\ud83d\""}

{"te\u0078t": null, "id": 12345678901234567890123}
{"id": "", "text": "x", "text": "y", "big": 1e999}"#;
    assert_eq!(
        read(lines, &json(Unit::Char).name_field(Some("id"))),
        "a b=café\n\"\u{fffd}\";12345678901234567890123=;4=y;"
    );
}

#[test]
fn a_bad_object_is_an_error_with_its_line() {
    let deep = format!(r#"{{"a": {}{}, "text": ""}}"#, "[".repeat(200), "]".repeat(200));
    for (line, cause) in [
        (r#"{"body": "b", "id": 1}"#, "the object has no field \"text\""),
        (r#"{"text": "b"}"#, "the object has no field \"id\""),
        (r#"{"text": ["b"], "id": 1}"#, "the field \"text\" is an array, not a string or null"),
        (r#"{"text": "b", "id": null}"#, "the field \"id\" is null, not a string or a number"),
        (r#"{"text": "b"#, "this is not valid JSON: EOF while parsing a string at byte 11"),
        (r#"{"text": "b", "id": 1} {}"#, "this is not valid JSON: trailing characters"),
        (r#"["b"]"#, "\"[\\\"b\\\"]\" is not a JSON object"),
        (&deep, "this is not valid JSON: nesting deeper than 128"),
    ] {
        let content = format!("{}{line}\n", "{\"text\": \"a\", \"id\": 1}\n".repeat(9000));
        let options = json(Unit::Word).name_field(Some("id")).threads(2);
        assert_holds(read(content, &options), &format!("test: line 9001: {cause}"));
    }
}

#[test]
fn an_endless_object_is_refused_and_endless_lines_stream() {
    let options = json(Unit::Word).memory_budget(16 << 20);
    for filler in ["[", "a b"] {
        let error = Reader::open(endless("{\"text\": ", filler), &[], &options).unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Limit, Some(1)));
    }
    let options = Options::new().line_records(true).memory_budget(1 << 20);
    let mut reader = Reader::open(endless("", "\n"), &[], &options).unwrap();
    assert!((0..100_000).all(|_| reader.next().unwrap().is_some()));
    assert!(reader.heap_bytes() < 2 << 20);
}

#[test]
fn options_for_documents_are_checked_and_suggested() {
    for options in [Options::new().line_records(true), Options::new().name_field(Some("id"))] {
        assert_eq!(open(">a\nAC\n", &options).unwrap_err().kind(), ErrorKind::Usage);
    }
    let (object, words) = ("{\"text\": \"a\"}\n", in_unit(Unit::Word));
    assert_holds(read(object, &words), "text=text a; !test: this looks like JSON Lines");
    assert_eq!(read(object, &words.clone().format(Format::Text)), "text=text a;");
    assert_eq!(read("{\"so\" he said}\n", &words), "text=so he said;");
}

#[test]
fn a_document_in_memory_must_be_utf8() {
    let document = |number| [&b"ac gt"[..], b"\xff"][number];
    let outcome =
        Spelling::default().spell_documents(2, document, &Options::new(), |_, letters| {
            assert_eq!(letters, Letters::Bytes(b"ACGT"));
            Ok::<(), Error>(())
        });
    assert_holds(outcome.unwrap_err(), "document 1 is not UTF-8");
}

fn reference(input: &str, content: &str, options: &Options) -> idm_io::Result<Reader> {
    let reader = open(input, options)?;
    let options = options.clone().reference(true).alphabet(reader.alphabet());
    Reader::open_with(reader.into_spelling(), source(content)?, &[], &options)
}

#[test]
fn a_reference_is_read_as_the_input_is() {
    let (words, object) = (json(Unit::Word).ignore_case(true), "{\"text\": \"to be\"}");
    for content in ["BE or To", "{\"text\": \"BE or To\"}"] {
        assert_eq!(
            drain(&mut reference(object, content, &words).unwrap()).unwrap()[0].1,
            [1, 2, 0]
        );
    }
    let fasta = Options::new().format(Format::Fasta);
    assert_eq!(show(reference(">a\nACGT", "@r\nacgu\n+\nIIII", &fasta)), "r=ACGT;");
    assert_eq!(show(reference(">a\nMKLV", ">r\nMKU", &fasta)), "r=MKU;");
    assert_eq!(show(reference(">a\nACGT", "", &fasta)), " !test: there are no letters");
    for (input, content, options) in [(">a\nAC", "so it goes", fasta), (object, ">r\nAC", words)] {
        let error = reference(input, content, &options).unwrap_err();
        assert_eq!((error.kind(), error.file()), (ErrorKind::WrongKind, Some("test")));
    }
}

#[test]
fn vocabularies_can_be_closed_and_translated() {
    let mut ours = open("a b", &in_unit(Unit::Word)).unwrap().into_spelling();
    let (mut theirs, mut map) = (ours.with_empty_vocabulary(), Vec::new());
    for words in ["c a", "b"] {
        theirs.spell(words.as_bytes(), &mut Vec::new()).unwrap();
        ours.spell_vocabulary(&theirs, &mut map);
    }
    assert_eq!(map, [2, 0, 1]);
    assert!(
        ours.has_rules_of(&theirs) && !ours.has_rules_of(&Spelling::new(Some(Unit::Word), true))
    );
    ours.set_vocabulary_closed(true);
    let options = Options::new().reference(true).alphabet(Alphabet::Any);
    let file = Source::new("test", &b"x b y"[..], &options).unwrap();
    let mut reader = Reader::open_with(ours, file, &[], &options).unwrap();
    assert_eq!(drain(&mut reader).unwrap()[0].1, [3, 1, 3]);
    assert_eq!(reader.spelling().vocabulary_len(), 3);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn arbitrary_documents_agree(
        documents in vec("[ab É1.,'_\"\\\\\t\u{301}\u{200b}中]{0,80}", 1..8),
        unit in select(Unit::ALL),
        has_threads in any::<bool>(),
    ) {
        assert_all_ways_agree(&documents, unit, &Options::new().threads(1 + usize::from(has_threads)));
    }
}
