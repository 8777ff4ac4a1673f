//! Suffix arrays, range minima, runs and rotations.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use criterion::Criterion;
use idm_benches::{Group, QUERIES, SIZE, points, ranges, texts};
use strutil::{MinimalRotations, RangeMin, RunIndex, SuffixIndex};

fn strings(criterion: &mut Criterion) {
    let (pairs, fragments) = (points(1, QUERIES), ranges(2, QUERIES, SIZE));
    for (name, text) in texts() {
        let mut group = Group::new(criterion, &format!("strutil/{name}"));

        let index = group.build("SuffixIndex/new", || SuffixIndex::new(&text).unwrap());
        group.each("SuffixIndex/common_extension", &pairs, |(first, second)| {
            index.common_extension(first as usize, second as usize)
        });
        group.each("SuffixIndex/rank_range", &fragments, |fragment| index.rank_range(fragment));
        group.build("previous_factors", || strutil::previous_factors(&index));

        let minima = group.build("RangeMin/new", || RangeMin::new(index.lcp().to_vec()));
        group.each("RangeMin/min", &fragments, |range| minima.min(range));

        let runs = group.build("runs", || strutil::runs(&text, &index));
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
