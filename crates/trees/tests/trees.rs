//! Each tree against its definition.

use std::{collections::BTreeSet, ops::Range};

use proptest::{collection::vec, prelude::*};
use testkit::{all_ranges, all_strings, starts_of};
use trees::{
    Error, LinkSweep, Locus, ModifiedSuffixTree, SplitSweep, StartOrder, SuffixIndex, SuffixTree,
    WeightedTree,
};

fn modified(text: &[u8], patterns: &[Range<usize>]) -> ModifiedSuffixTree {
    ModifiedSuffixTree::new(&SuffixIndex::new(text).unwrap(), patterns.iter().cloned()).unwrap()
}

/// From the root down to `node`.
fn path(tree: &WeightedTree, node: usize) -> Vec<usize> {
    let up = |&node: &usize| Some(tree.parent(node)).filter(|&parent| parent != node);
    let mut path: Vec<usize> = std::iter::successors(Some(node), up).collect();
    path.reverse();
    path
}

#[test]
fn the_figure_of_the_paper() {
    let text = b"adaaaabaabbaac";
    let tree = modified(text, &[2..4, 2..6, 8..12, 13..14]);
    let word = |node| str::from_utf8(&text[tree.pattern(node)]).unwrap();
    let drawn = |node| {
        let leaves =
            (1..).zip(tree.suffix_parents()).filter(|&(_, &parent)| parent as usize == node);
        (word(node), word(tree.nodes().parent(node)), leaves.map(|(leaf, _)| leaf).collect())
    };
    let figure: [(&str, &str, Vec<usize>); 5] = [
        ("", "", vec![1, 2, 6, 7, 10, 11, 13]),
        ("aa", "", vec![4, 5, 8, 12]),
        ("aaaa", "aa", vec![3]),
        ("abba", "", vec![9]),
        ("c", "", vec![14]),
    ];
    assert_eq!((0..tree.nodes().len()).map(drawn).collect::<Vec<_>>(), figure);
}

#[test]
fn graphviz_shows_labels_as_text() {
    let dot =
        modified(b"aba", &[0..1, 0..2]).to_graphviz(|pattern| "\"\\N&\n".repeat(pattern.len() - 1));
    let expected = r#"digraph {
  n0 [shape=point];
  n1 [label="\n2", color=red];
  n0 -> n1;
  n2 [label="\"\\N&amp;\\n", color=red];
  n1 -> n2;
  s0 [label="0", shape=plain];
  n2 -> s0;
  s1 [label="1", shape=plain];
  n0 -> s1;
}
"#;
    assert_eq!(dot, expected);
}

#[test]
fn bad_input_is_a_typed_error() {
    assert_eq!(WeightedTree::new([(1, 0), (1, 0)]).unwrap_err(), Error::ParentAfterChild(0));
    assert_eq!(WeightedTree::new([(0, 0), (0, 5), (1, 4)]).unwrap_err(), Error::BadWeight(2));
    assert_eq!(WeightedTree::new([(0, 1)]).unwrap_err(), Error::BadWeight(0));
    let index = SuffixIndex::new(b"ab").unwrap();
    for pattern in [1..1, 1..3] {
        let refused = ModifiedSuffixTree::new(&index, [pattern.clone()]);
        assert_eq!(refused.unwrap_err(), Error::BadPattern(pattern));
    }
}

#[test]
fn a_path_of_a_million_nodes() {
    let tree =
        WeightedTree::new((0..1_000_000u32).map(|node| (node.saturating_sub(1), node))).unwrap();
    for weight in 0..1_000_000 {
        assert_eq!(tree.deepest_within(999_999, weight), weight as usize);
    }
}

fn check_modified(text: &[u8], fragments: &[Range<usize>]) {
    let tree = modified(text, fragments);
    let word = |node| &text[tree.pattern(node)];
    let patterns = BTreeSet::from_iter(fragments.iter().map(|fragment| &text[fragment.clone()]));
    assert!(tree.pattern_nodes().map(word).eq(patterns.iter().copied()));
    let prefixes = |of: Range<usize>| {
        let of = &text[of];
        (0..tree.nodes().len()).filter(move |&node| of.starts_with(word(node)))
    };
    for node in tree.pattern_nodes() {
        let starts = starts_of(word(node), text);
        assert_eq!((tree.pattern(node).start, tree.occurrences(node)), (starts[0], starts.len()));
        assert_eq!(path(tree.nodes(), node), Vec::from_iter(prefixes(tree.pattern(node))));
        assert_eq!(tree.depth(node), path(tree.nodes(), node).len() - 1);
    }
    for range in all_ranges(text.len()) {
        assert_eq!(Some(tree.longest_prefix(range.clone())), prefixes(range.clone()).next_back());
        assert_eq!(tree.find(range.clone()).is_some(), patterns.contains(&text[range.clone()]));
        let locus = prefixes(range.start..text.len()).find(|&node| word(node).len() >= range.len());
        assert_eq!(tree.locus(range.clone()), locus.map_or(Locus::Leaf(range.start), Locus::Node));
    }
    for least_size in 1..6 {
        let mut rest = BTreeSet::from_iter(tree.pattern_nodes());
        for path_set in tree.path_sets(least_size) {
            assert!(path_set.len() >= least_size && path_set.iter().all(|node| rest.remove(node)));
            assert!(path_set.windows(2).all(|pair| word(pair[1]).starts_with(word(pair[0]))));
        }
        let left_above =
            |&node| prefixes(tree.pattern(node)).filter(|node| rest.contains(node)).count();
        assert!(rest.iter().map(left_above).all(|size| size < least_size));
    }
}

fn check_suffix_tree(text: &[u8]) {
    let tree = SuffixTree::new(&SuffixIndex::new(text).unwrap());
    let shared =
        |a: usize, b: usize| text[a..].iter().zip(&text[b..]).take_while(|(a, b)| a == b).count();
    let path_of = |start: usize| path(tree.nodes(), tree.suffix_parents()[start] as usize);
    let mut branching = BTreeSet::from([&text[..0]]);
    for range in all_ranges(text.len()).filter(|range| !range.is_empty() && range.end < text.len())
    {
        let common =
            path_of(range.start).into_iter().rfind(|node| path_of(range.end).contains(node));
        let depth = shared(range.start, range.end);
        assert_eq!(tree.nodes().weight(common.unwrap()) as usize, depth);
        branching.insert(&text[range.start..][..depth]);
    }
    assert_eq!(tree.nodes().len(), branching.len());
}

#[test]
fn every_short_string() {
    for (seed, text) in all_strings(b"ab", 9).enumerate() {
        let fragments = all_ranges(text.len()).filter(|range| !range.is_empty());
        check_modified(&text, &fragments.skip(seed % 5).step_by(1 + seed % 4).collect::<Vec<_>>());
        check_suffix_tree(&text);
    }
}

/// Forests from paths to bushes, with some edges of weight zero.
fn forests() -> impl Strategy<Value = WeightedTree> {
    (vec((any::<u32>(), 0..3u32), 1..400), 0..10u32).prop_map(|(choices, spread)| {
        let mut nodes: Vec<(u32, u32)> = Vec::new();
        for (node, (choice, step)) in (0u32..).zip(choices) {
            let parent = node.checked_sub(1 + choice % (1 << spread));
            nodes
                .push(parent.map_or((node, 0), |parent| (parent, nodes[parent as usize].1 + step)));
        }
        WeightedTree::new(nodes).unwrap()
    })
}

proptest! {
    #![proptest_config(testkit::config(80))]

    #[test]
    fn structured_strings((text, fragments) in testkit::texts_with_fragments(70, 150)) {
        check_modified(&text, &fragments);
        check_suffix_tree(&text);
    }

    #[test]
    fn weighted_ancestors(tree in forests(), choices in vec(any::<(usize, u32)>(), 200)) {
        let query = |&(node, weight): &(usize, u32)| (node % tree.len(), weight % (tree.weight(node % tree.len()) + 2));
        let mut batch: Vec<_> = choices.iter().map(query).collect();
        tree.deepest_within_each(&mut batch);
        for ((node, weight), (batched, _)) in choices.iter().map(query).zip(batch) {
            let path = || path(&tree, node).into_iter();
            prop_assert_eq!(tree.highest_reaching(node, weight), path().find(|&node| tree.weight(node) >= weight));
            prop_assert_eq!(Some(batched), path().rfind(|&node| tree.weight(node) <= weight));
            prop_assert_eq!(tree.deepest_within(node, weight), batched);
        }
    }

    #[test]
    fn links_are_maximal_stretches_of_one_last_visitor(tree in forests(), choices in vec(any::<u32>(), 0..300)) {
        let visits: Vec<u32> = choices.iter().map(|choice| choice % tree.len() as u32).collect();
        let mut last_visitors = vec![None; tree.len()];
        let mut expected: Vec<(u32, u32, Range<u32>)> = Vec::new();
        for (later, &node) in (0..).zip(&visits) {
            for node in path(&tree, node as usize) {
                let weights = tree.weight(tree.parent(node))..tree.weight(node);
                match (last_visitors[node].replace(later), expected.last_mut()) {
                    (Some(earlier), Some(link)) if (link.0, link.1) == (earlier, later) => link.2.end = weights.end,
                    (Some(earlier), _) if !weights.is_empty() => expected.push((earlier, later, weights)),
                    _ => {}
                }
            }
        }
        let mut sweep = LinkSweep::new(&tree, |node| tree.weight(node)).unwrap();
        for _ in 0..2 {
            let mut links = Vec::new();
            sweep.run(&visits, |link| links.push((link.earlier(), link.later(), link.weights())));
            prop_assert_eq!(&links, &expected);
        }
    }
}

/// Both ways to run `split` give the links of one sweep of `tree` along `visits`.
fn check_split(mut split: SplitSweep, mut whole: LinkSweep, visits: &[u32], parts: usize) {
    let (mut expected, mut links) = (Vec::new(), Vec::new());
    whole.run(visits, |link| expected.push(link));
    split.run(|link| links.push(link));
    assert_eq!(links, expected);

    let by_part = split.fold_parts(visits.len() / 2, Vec::new, Vec::push);
    assert!(by_part.len() <= parts);
    let mut links = by_part.concat();
    links.sort_by_key(|link| link.later());
    expected.retain(|link| (link.later() as usize) < visits.len() / 2);
    assert_eq!(links, expected);
}

proptest! {
    #![proptest_config(testkit::config(100))]

    #[test]
    fn a_split_sweep_gives_the_links_of_the_whole_tree(
        (text, patterns) in testkit::texts_with_fragments(80, 40),
        least in 0..3u32,
        most in 1..90u32,
        parts in 1..6usize,
    ) {
        let index = SuffixIndex::new(&text).unwrap();
        let (tree, weight) = (SuffixTree::new(&index), |len: u32| len.saturating_sub(least).min(most));
        let whole = LinkSweep::new(tree.nodes(), |node| weight(tree.nodes().weight(node))).unwrap();
        let split = SplitSweep::of_suffixes(index.clone(), 0..text.len(), weight, StartOrder::Falling, parts).unwrap();
        check_split(split, whole, &Vec::from_iter(tree.suffix_parents().iter().rev().copied()), parts);

        let tree = modified(&text, &patterns);
        let whole = LinkSweep::new(tree.nodes(), |node| tree.depth(node) as u32).unwrap();
        let split = SplitSweep::of_patterns(&tree, StartOrder::Rising, parts).unwrap();
        check_split(split, whole, tree.suffix_parents(), parts);
    }
}
