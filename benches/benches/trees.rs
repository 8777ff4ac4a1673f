//! Suffix trees, weighted ancestors and the link sweep.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use criterion::Criterion;
use idm_benches::{Group, QUERIES, SIZE, ranges, texts};
use trees::{LinkSweep, ModifiedSuffixTree, SuffixIndex, SuffixTree};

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

criterion::criterion_group!(benches, suffix_trees);
criterion::criterion_main!(benches);
