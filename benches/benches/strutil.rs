//! Suffix arrays, searches, range minima, Lyndon words, runs and rotations.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use criterion::Criterion;
use idm_benches::{Group, QUERIES, SIZE, points, ranges, texts};
use strutil::{BackwardIndex, MinimalRotations, RangeMin, RunIndex, SuffixIndex};

fn strings(criterion: &mut Criterion) {
    let (pairs, fragments) = (points(1, QUERIES), ranges(2, QUERIES, SIZE));
    let patterns = ranges(3, QUERIES, 1_000);
    for (name, text) in texts() {
        let mut group = Group::new(criterion, &format!("strutil/{name}"));

        let index = group.build("SuffixIndex/new", || SuffixIndex::new(&text).unwrap());
        group.each("SuffixIndex/common_extension", &pairs, |(first, second)| {
            index.common_extension(first as usize, second as usize)
        });
        group.each("SuffixIndex/rank_range", &fragments, |fragment| index.rank_range(fragment));
        group.build("previous_factors", || strutil::previous_factors(&index));
        group.each("SuffixIndex/search", &patterns, |pattern| index.search(&text, &text[pattern]));
        group.build("lyndon_array", || strutil::lyndon_array(&index));
        group.build("lyndon_factors", || strutil::lyndon_factors(&text).count());

        let backward = group.build("BackwardIndex/new", || BackwardIndex::new(&text).unwrap());
        group.each("BackwardIndex/common_extension", &pairs, |(first, second)| {
            backward.common_extension(first as usize, second as usize)
        });

        let minima = group.build("RangeMin/new", || RangeMin::new(index.lcp().to_vec()));
        group.each("RangeMin/min", &fragments, |range| minima.min(range));

        let runs = group.build("runs", || strutil::runs(&text, &index));
        group.build("runs_by_comparison", || strutil::runs_by_comparison(&text));
        group.build("distinct_squares", || strutil::distinct_squares(&index, &runs));
        let periods = group.build("RunIndex/new", || RunIndex::new(&index, &runs).unwrap());
        group.each("RunIndex/form", &fragments, |fragment| periods.form(fragment));

        group.build("minimal_rotation", || strutil::minimal_rotation(&text));
        let rotations = group.build("MinimalRotations/new", || MinimalRotations::new(&index));
        group.each("MinimalRotations/of", &fragments, |fragment| rotations.of(fragment));
        group.build("palindromes", || strutil::longest_palindromic_suffixes(&text, u8::eq));
    }
}

criterion::criterion_group!(benches, strings);
criterion::criterion_main!(benches);
