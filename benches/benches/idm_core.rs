//! The static indexes, on a text whose own structures are already built.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use criterion::Criterion;
use idm_benches::{Group, QUERIES, SIZE, dna, ranges, texts};
use idm_core::{
    Approx, Boundary, CountDistinct, Dictionary, DistinctReporter, InternalMatcher, Links,
    OccurrenceCounter, Occurrences, Reporter, Text,
};

fn fragments(text: &Text) -> Dictionary {
    Dictionary::from_fragments(text, ranges(1, SIZE / 8, 1_000)).unwrap()
}

fn method<M: CountDistinct>(criterion: &mut Criterion, name: &str, dictionary: &Dictionary) {
    let mut group = Group::new(criterion, &format!("idm_core/{name}"));
    let windows = ranges(2, QUERIES, SIZE);
    let index = group.build("build", || M::build(dictionary).unwrap());
    group.each("count_distinct", &windows, |window| index.count_distinct(window));
    group.batch("count_distinct_into", &windows, |all, counts| {
        index.count_distinct_into(all, counts)
    });
}

fn methods(criterion: &mut Criterion) {
    let text = Text::new(&dna()).unwrap();
    let dictionary = fragments(&text);
    method::<Occurrences>(criterion, "Occurrences", &dictionary);
    method::<Links>(criterion, "Links", &dictionary);
    method::<Approx>(criterion, "Approx", &dictionary);
    method::<Boundary>(criterion, "Boundary", &Dictionary::squares(&text).unwrap());
}

fn other_queries(criterion: &mut Criterion) {
    let mut group = Group::new(criterion, "idm_core");
    let dictionary = fragments(&Text::new(&dna()).unwrap());
    let (windows, short_windows) = (ranges(2, QUERIES, SIZE), ranges(3, QUERIES / 16, 100));

    let counter =
        group.build("OccurrenceCounter/new", || OccurrenceCounter::new(&dictionary).unwrap());
    group.each("OccurrenceCounter/count", &windows, |window| counter.count(window));
    group.batch("OccurrenceCounter/count_into", &windows, |all, counts| {
        counter.count_into(all, counts)
    });

    let reporter = group.build("Reporter/new", || Reporter::new(&dictionary).unwrap());
    group.each("Reporter/exists", &windows, |window| reporter.exists(window));
    group.each("Reporter/report", &short_windows, |window| reporter.report(window).count());

    let distinct =
        group.build("DistinctReporter/new", || DistinctReporter::new(&dictionary).unwrap());
    group.each("DistinctReporter/report", &short_windows, |window| distinct.report(window).count());
}

fn queries_on_fragments(criterion: &mut Criterion) {
    let (patterns, windows) = (ranges(1, QUERIES / 16, 1_000), ranges(2, QUERIES / 16, SIZE));
    let pairs: Vec<_> = patterns.into_iter().zip(windows.iter().cloned()).collect();
    for (name, letters) in texts().into_iter().chain([("unary", vec![b'a'; SIZE])]) {
        let mut group = Group::new(criterion, &format!("idm_core/InternalMatcher/{name}"));
        let matcher = group.build("new_with_suffix_sort", || {
            InternalMatcher::new(&Text::new(&letters).unwrap()).unwrap()
        });
        group.each("count", &pairs, |(pattern, window)| matcher.count(pattern, window));
        group.each("occurrences/first_16", &pairs, |(pattern, window)| {
            matcher.occurrences(pattern, window).take(16).last()
        });
        group.each("periods", &windows, |fragment| matcher.periods(fragment).last());
        group.each("lz77/first_16", &windows, |fragment| matcher.lz77(fragment).take(16).last());
    }
}

criterion::criterion_group!(benches, methods, other_queries, queries_on_fragments);
criterion::criterion_main!(benches);
