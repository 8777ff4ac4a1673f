//! Files of regions that count from 1, or have more than one place in a row, or strands.

use idm_io::{Coordinates, Options, Result};

use crate::support::{assert_holds, regions, rows};
use crate::wanted::assert_is_previewed;

const NAMES: [&str; 3] = ["1", "2", "hap#1"];

const BLAST: &str = "qseqid\tsseqid\tpident\tlength\tmismatch\tgapopen\tqstart\tqend\t\
    sstart\tsend\tevalue\tbitscore";
const REPEAT_MASKER: &str = "   SW  perc perc perc  query  position in query  matching repeat  \
    position in repeat\nscore  div. del. ins.  sequence begin end (left) repeat class/family begin \
    end (left) ID\n\n";
const VCF: &str = "##fileformat=VCFv4.5\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";

/// `name:range`, with `-` after one on the minus strand, for each row; and then the warnings.
fn places(content: &str, options: &Options) -> String {
    assert_is_previewed(&NAMES, content.as_bytes(), options);
    let read = || -> Result<_> {
        let (mut file, mut shown) = (regions(&NAMES, content, options)?, Vec::new());
        while let Some(row) = file.next_row(&mut String::new())? {
            let strand = if file.is_minus() { "-" } else { "" };
            shown.push(format!("{}:{:?}{strand}", NAMES[row.record()], row.range()));
        }
        shown.extend(file.take_warnings().iter().map(|warning| format!("!{warning}")));
        Ok(shown.join(" "))
    };
    read().unwrap_or_else(|error| error.to_string())
}

#[test]
fn titles_show_the_tables_that_count_from_one() {
    let hit = "read\t2\t90.0\t6\t1\t1\t1\t6\t10\t5\t1e-3\t37";
    let fields = "# BLASTN 2.15.0+\n# Fields: query acc.ver, subject acc.ver, % identity, \
        alignment length, mismatches, gap opens, q. start, q. end, s. start, s. end, evalue, \
        bit score\n# 1 hits";
    let biomart =
        "Gene stable ID\tChromosome/scaffold name\tGene start (bp)\tGene end (bp)\tStrand";
    let maf = "#version 2.4\nHugo_Symbol\tChromosome\tStart_Position\tEnd_Position\tStrand";
    let seqkit = "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched";
    for (kind, titles, row) in [
        ("BioMart", biomart, "G\t2\t5\t10\t-1"),
        ("BioMart", "chromosome_name,start_position,end_position,strand", "2,5,10,-1"),
        ("BioMart", "Gene end (bp),Strand,Chromosome/scaffold name,Gene start (bp)", "10,-1,2,5"),
        ("SAF", "GeneID\tChr\tStart\tEnd\tStrand", "1\t2\t5\t10\t-"),
        ("MAF", maf, "A\t2\t5\t10\t-"),
        ("RepeatMasker", REPEAT_MASKER, "  41  9.9  0.0  0.0  2  5  10 (30) C L1 LINE (0) 6 1 1 *"),
        ("seqkit", seqkit, "2\t1\tGA\t-\t5\t10\tGA"),
        ("BLAST", BLAST, hit),
        ("BLAST", fields, hit),
        ("BLAST", "", hit),
        ("BLAST", BLAST, "2\tprotein\t90.0\t6\t1\t1\t10\t5\t1\t2\t1e-3\t37"),
        ("BLAST", "# Fields: query id, score, q. start, q. end, evalue", "2\t7\t10\t5\t0.1"),
    ] {
        let content = format!("{titles}\n{row}");
        assert_eq!(places(&content, &Options::new()), "2:4..10", "{content}");
        assert_eq!(places(&content, &Options::new().stranded(true)), "2:4..10-", "{content}");
        let from_zero = Options::new().coordinates(Coordinates::FromZero);
        assert_eq!(places(&content, &from_zero), "2:5..10", "{content}");
        let mut file = regions(&NAMES, &content, &Options::new()).unwrap();
        file.next_row(&mut String::new()).unwrap();
        let reading = file.reading().unwrap();
        assert_eq!(reading.coordinates(), Coordinates::FromOne);
        assert_holds(reading, "by its titles");
        assert_holds(reading, kind);
    }
}

#[test]
fn exactly_one_set_of_coordinates_must_name_a_record() {
    for (names, fault) in [("1\t2", "both name records"), ("x\ty", "neither names a record")] {
        let content = format!("{BLAST}\n{names}\t90.0\t6\t1\t1\t1\t6\t5\t10\t1e-3\t37");
        assert_holds(places(&content, &Options::new()), "line 2: the table has two sets");
        assert_holds(places(&content, &Options::new()), fault);
    }
}

#[test]
fn the_user_overrules_any_reading() {
    let [zero, one] = [Coordinates::FromZero, Coordinates::FromOne];
    for (content, coordinates, expected) in [
        ("2\t5\t10", one, "2:4..10"),
        ("scaffold,begin,stop\n2,5,10", one, "2:4..10"),
        ("scaffold,begin,stop\n2,5,10", zero, "2:5..10"),
        ("chrom,start,end,width\n2,5,10,6", zero, "2:5..10"),
        ("2\tx\tgene\t5\t10\t.\t+\t.\t.", zero, "2:5..10"),
        ("2:0-10", zero, "2:0..10"),
        (&format!("{VCF}2\t5\t.\tAC\tA\t.\t.\t."), zero, "2:5..7"),
        ("2\t0\t10", one, "test: line 1: positions in this file count from 1, not 0"),
    ] {
        assert_eq!(places(content, &Options::new().coordinates(coordinates)), expected);
    }
}

#[test]
fn titles_that_show_nothing_get_one_warning() {
    for titles in ["scaffold,begin,stop", "chr,from,to", "seqid,start,end", "target,tstart,tend"] {
        assert_eq!(
            places(&format!("{titles}\n2,5,10\n1,0,1"), &Options::new()),
            "2:5..10 1:0..1 !test: line 2: the titles do not show how the table counts, so it is \
             read from 0, as BED is; say `coordinates: 0` or `coordinates: 1`"
        );
    }
    for titles in ["#chr,from,to", "Contig,Start,Stop", "chrom1,start1,end1"] {
        assert_eq!(places(&format!("{titles}\n2,5,10"), &Options::new()), "2:5..10");
    }
}

#[test]
fn a_variant_reaches_as_far_as_its_kind_says() {
    for (rest, range) in [
        ("<DEL>\t.\t.\tSVLEN=20", "19..40"),
        ("<DUP:TANDEM>,<INS>,<INV>\t.\t.\tSVLEN=-5,90,7", "19..27"),
        ("<CN0>,<CN2>\t.\t.\tSVLEN=20", "19..40"),
        ("<DEL>\t.\t.\tSVLEN=20;END=30", "19..30"),
        ("<DEL>\t.\t.\tSVLEN=.", "19..20"),
        ("<INS>\t.\t.\tSVLEN=20", "19..20"),
        ("<*>\t.\t.\t.\tGT:LEN\t0/0:4\t0/0\t0/0:9", "19..28"),
        ("G[2:5[\t.\t.\tEND=5", "19..20"),
        ("G.\t.\t.\tEND=500", "19..20"),
        ("<TRA>\t.\t.\tEND=5", "19..20"),
        ("N\t.\t.\tSVTYPE=BND;END=500", "19..20"),
        ("<INV>\t.\t.\tCHR2=2;END=500", "19..20"),
        ("<INV>\t.\t.\tCHR2=1;END=500", "19..500"),
    ] {
        let content = format!("{VCF}1\t20\t.\tG\t{rest}");
        assert_eq!(places(&content, &Options::new()), format!("1:{range}"), "{rest}");
    }
}

#[test]
fn names_in_gff_are_decoded_unless_a_record_has_them() {
    let row = |name: &str| format!("{name}\tx\tgene\t1\t9\t.\t+\t.\tID=g");
    assert_eq!(places(&row("hap%231"), &Options::new()), "hap#1:0..9");
    assert_holds(rows(regions(&["a b", "a%20b"], row("a%20b"), &Options::new())), "=1:0..9;");
    assert_holds(rows(regions(&["5%é,"], row("5%é%2c"), &Options::new())), "=0:0..9;");
}

#[test]
fn aligned_columns_are_bed() {
    let expected = "2\t5\t10\tx=1:5..10;";
    for content in ["2\t\t5\t\t\t10\t\tx", "chrom\t\tstart\tend\n2\t\t\t5\t10\tx"] {
        assert_eq!(rows(regions(&NAMES, content, &Options::new())), expected);
    }
    assert_eq!(rows(regions(&NAMES, "2\t5\t10\t\tx", &Options::new())), "2\t5\t10\t\tx=1:5..10;");
}

#[test]
fn rows_that_may_be_positions_get_a_warning() {
    let read = |content| rows(regions(&["1"], content, &Options::new()));
    assert_holds(
        read("1\t50\n1\t70"),
        "=0:1..70; !test: line 1: each row starts with the record's",
    );
    assert!(!read("1\t50\n50\t70").contains('!') && !read("start end\n1 50").contains('!'));
}

#[test]
fn strands_come_from_their_column() {
    for (content, expected) in [
        ("1\t0\t5\ta\t0\t-\n1 0 5 a 0 +\n1\t0\t5\ta\t0\t.", "1:0..5- 1:0..5 1:0..5"),
        ("chrom,start,end,strand\n1,0,5,-1\n1,0,5,1\n1,0,5,*", "1:0..5- 1:0..5 1:0..5"),
        ("1\tx\tgene\t1\t5\t.\t?\t.\t.\n1\tx\tgene\t1\t5\t.\t-\t.\t.", "1:0..5 1:0..5-"),
        ("@HD\tVN:1.6\n1\t1\t5\t-\tx", "1:0..5-"),
        (
            "1\t0\t5\ta\t0\t+\n1\t0\t5\ta\t0\tC",
            "test: line 2: the strand, \"C\", is none of + - 1 -1 . * ?",
        ),
        ("1\t0\t5\ta\t0\t+\n1\t0\t5", "test: line 2: the row has no strand column"),
    ] {
        assert_eq!(places(content, &Options::new().stranded(true)), expected);
    }
    for content in ["1\t0\t5", "1:1-5", &format!("{VCF}1\t5\t.\tA\tC\t.\t.\t.")] {
        assert_holds(places(content, &Options::new().stranded(true)), "needs a strand column");
    }
    assert_eq!(places("1\t0\t5\ta\t0\tx", &Options::new()), "1:0..5");
}
