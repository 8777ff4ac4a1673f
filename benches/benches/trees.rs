//! Suffix trees, weighted ancestors and the link sweep.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use criterion::Criterion;
use idm_benches::{Group, QUERIES, SIZE, points, ranges, texts};
use trees::{
    Children, CommonAncestors, FullSuffixTree, LinkSweep, ModifiedSuffixTree, SuffixIndex,
    SuffixTree,
};

fn suffix_trees(criterion: &mut Criterion) {
    let (patterns, fragments) = (ranges(1, SIZE, 100_000), ranges(2, QUERIES, SIZE));
    for (name, text) in texts() {
        let mut group = Group::new(criterion, &format!("trees/{name}"));
        let index = SuffixIndex::new(&text).unwrap();

        let whole = group.build("SuffixTree/new", || SuffixTree::new(&index));
        group.each("WeightedTree/deepest_within", &fragments, |fragment| {
            let node = whole.suffix_parents()[fragment.start] as usize;
            whole.nodes().deepest_within(node, fragment.len() as u32)
        });

        let tree = group.build("ModifiedSuffixTree/new", || {
            ModifiedSuffixTree::new(&index, patterns.iter().cloned()).unwrap()
        });
        group.each("ModifiedSuffixTree/locus", &fragments, |fragment| tree.locus(fragment));
        group.build("ModifiedSuffixTree/path_sets", || tree.path_sets(8));
        group.build("LinkSweep/run", || {
            let mut sweep = LinkSweep::new(tree.nodes(), |node| tree.depth(node) as u32).unwrap();
            let mut links = 0u64;
            sweep.run(tree.suffix_parents(), |_| links += 1);
            links
        });
    }
}

fn navigation(criterion: &mut Criterion) {
    let patterns = ranges(1, QUERIES, 1_000);
    for (name, text) in texts() {
        let mut group = Group::new(criterion, &format!("trees/{name}"));
        let index = SuffixIndex::new(&text).unwrap();
        let tree =
            group.build("FullSuffixTree/new", || FullSuffixTree::new(&text, &index).unwrap());
        group.build("Children/new", || Children::new(tree.nodes()));
        group.build("CommonAncestors/new", || CommonAncestors::new(tree.nodes()));

        let leaf = |start: u32| tree.leaf(start as usize).unwrap();
        let pairs: Vec<_> =
            points(2, QUERIES).into_iter().map(|(one, other)| (leaf(one), leaf(other))).collect();
        let inner: Vec<_> = pairs.iter().map(|&(leaf, _)| tree.nodes().parent(leaf)).collect();
        group.each("FullSuffixTree/lowest_common_ancestor", &pairs, |(one, other)| {
            tree.lowest_common_ancestor(one, other)
        });
        group.each("FullSuffixTree/children", &inner, |node| tree.children(node)[0]);
        group.each("FullSuffixTree/child", &inner, |node| tree.child(node, text[0]));
        group.each("FullSuffixTree/leaf_interval", &inner, |node| tree.leaf_interval(node));
        group.each("FullSuffixTree/suffix_link", &inner, |node| tree.suffix_link(node));
        group.each("FullSuffixTree/locus", &patterns, |fragment| tree.locus(fragment));
        group.each("FullSuffixTree/find", &patterns, |pattern| tree.find(&text[pattern]));
    }
}

criterion::criterion_group!(benches, suffix_trees, navigation);
criterion::criterion_main!(benches);
