//! `idm complexity`

use crate::sandbox::Sandbox;

#[test]
fn each_measure_is_a_column() {
    // ACGACGACGA has three k-mers of each length, where 4, 9 and 8 would fit.
    assert_eq!(
        Sandbox::new().rows(
            "complexity g.fa -r one --kmers 1-3 --measure delta,linguistic,trifonov --header"
        ),
        "#record\tstart\tend\tdelta\tlinguistic\ttrifonov\none\t0\t10\t3\t0.428571\t0.09375\n"
    );
}

#[test]
fn a_window_with_no_kmer_has_no_value() {
    let sandbox = Sandbox::new().with("n.fa", ">n\nACGTNNNNAAAAC\n");
    assert_eq!(sandbox.values("complexity n.fa --kmers 2 -w 4"), "1 NA 0.333333 NA");
    assert_eq!(sandbox.values("complexity n.fa --kmers 2 -w 4 --full-windows"), "1 NA 0.333333");
}

#[test]
fn one_length_on_words_is_the_type_token_ratio() {
    let sandbox = Sandbox::new().with("t", "To be, or not to be");
    let query = "complexity t --unit word -i --kmers 1";
    assert_eq!(sandbox.values(query), "0.666667");
    assert_eq!(sandbox.values(&format!("{query} --alphabet-size 5")), "0.8");
}
