//! Children, common ancestors and the full suffix tree, each against its definition.

use std::{collections::BTreeSet, iter::successors, ops::Range};

use proptest::{collection::vec, prelude::*};
use testkit::{all_ranges, all_strings, starts_of};
use trees::{Children, CommonAncestors, Error, FullSuffixTree, SuffixIndex, WeightedTree};

/// Stands for the unique letter that ends each leaf's word. It sorts before all others.
const END: u8 = 0;

fn check_forest(parents: &[usize]) {
    let tree = WeightedTree::new(parents.iter().map(|&parent| (parent as u32, 0))).unwrap();
    let (children, ancestors) = (Children::new(&tree), CommonAncestors::new(&tree));
    let upwards = |node| successors(Some(node), |&at| Some(parents[at]).filter(|&up| up != at));
    for node in 0..parents.len() {
        let expected = (node + 1..parents.len()).filter(|&child| parents[child] == node);
        assert!(children.of(node).iter().map(|&child| child as usize).eq(expected));
        let above: BTreeSet<usize> = upwards(node).collect();
        for other in 0..parents.len() {
            assert_eq!(ancestors.lowest(node, other), upwards(other).find(|at| above.contains(at)));
        }
    }
}

/// The words of the root, of the branching nodes and of the leaves, in order.
fn words_of_nodes(text: &[u8]) -> Vec<Vec<u8>> {
    let suffixes: Vec<_> = (0..text.len()).map(|at| [&text[at..], &[END]].concat()).collect();
    let pairs = suffixes.iter().flat_map(|one| suffixes.iter().map(move |other| (one, other)));
    let shared = pairs.map(|(one, other)| common_prefix(one, other).to_vec());
    Vec::from_iter(shared.chain([vec![]]).collect::<BTreeSet<_>>())
}

fn common_prefix<'a>(one: &'a [u8], other: &[u8]) -> &'a [u8] {
    &one[..one.iter().zip(other).take_while(|(a, b)| a == b).count()]
}

fn check_suffix_tree(text: &[u8]) {
    let index = SuffixIndex::new(text).unwrap();
    let (tree, words) = (FullSuffixTree::new(text, &index).unwrap(), words_of_nodes(text));
    let topmost = |prefix: &[u8]| words.iter().position(|word| word.starts_with(prefix));
    assert_eq!(tree.nodes().len(), words.len());
    for (node, word) in words.iter().enumerate() {
        let label = word.strip_suffix(&[END]).unwrap_or(word);
        assert_eq!(&text[tree.label(node)], label);
        let parent = words[..node].iter().rposition(|above| word.starts_with(above));
        assert_eq!(tree.nodes().parent(node), parent.unwrap_or(0));

        let below = |letter: u8| topmost(&[word, &[letter][..]].concat());
        let children = [END, b'a', b'b', b'c', b'd'].into_iter().filter_map(below);
        assert!(tree.children(node).iter().map(|&child| child as usize).eq(children));
        (b'a'..=b'e').for_each(|letter| assert_eq!(tree.child(node, letter), below(letter)));

        let starts = index.suffixes()[tree.leaf_interval(node)].iter().map(|&at| at as usize);
        let mut expected = starts_of(word, &[text, &[END]].concat());
        expected.retain(|&start| start < text.len());
        assert_eq!(Vec::from_iter(BTreeSet::from_iter(starts)), expected);
        assert_eq!(tree.leaf(text.len() - label.len()) == Some(node), word.ends_with(&[END]));

        let link = word.get(1..).map(|rest| if rest == [END] { &[] } else { rest });
        assert_eq!(tree.suffix_link(node).map(|link| &words[link][..]), link);
        for (other, its_word) in words.iter().enumerate() {
            let ancestor = tree.lowest_common_ancestor(node, other);
            assert_eq!(words[ancestor], common_prefix(word, its_word));
        }
    }
    for fragment in all_ranges(text.len()) {
        assert_eq!(Some(tree.locus(fragment.clone())), topmost(&text[fragment.clone()]));
        for pattern in [&text[fragment.clone()], &[&text[fragment], b"b"].concat()] {
            assert_eq!(tree.find(pattern), topmost(pattern));
        }
    }
}

#[test]
fn every_small_forest() {
    for len in 0..=6 {
        for code in 0..(1..=len).product() {
            let parent = |node: usize| code / (1..=node).product::<usize>() % (node + 1);
            check_forest(&(0..len).map(parent).collect::<Vec<_>>());
        }
    }
}

#[test]
fn every_short_string() {
    all_strings(b"ab", 9).chain(all_strings(b"abc", 6)).for_each(|text| check_suffix_tree(&text));
}

#[test]
fn a_long_path_needs_no_deep_stack() {
    let text = vec![b'a'; 300_000];
    let tree = FullSuffixTree::new(&text, &SuffixIndex::new(&text).unwrap()).unwrap();
    let deepest = tree.find(&text[1..]).unwrap();
    assert_eq!((tree.children(deepest).len(), tree.leaf_interval(deepest).len()), (2, 2));
    assert_eq!(successors(Some(deepest), |&node| tree.suffix_link(node)).count(), text.len());
}

#[test]
fn bad_input_is_a_typed_error() {
    let index = SuffixIndex::new(b"ab").unwrap();
    assert_eq!(FullSuffixTree::new(b"abc", &index).unwrap_err(), Error::ForeignIndex);
    let tree = FullSuffixTree::new(b"ab", &index).unwrap();
    for fragment in [1..3, 3..3, Range { start: 2, end: 1 }] {
        assert_eq!(tree.try_locus(fragment.clone()), Err(Error::BadFragment(fragment)));
    }
}

proptest! {
    #![proptest_config(testkit::config(40))]

    #[test]
    fn forests_of_any_height(draws in vec(any::<u8>(), 0..250), shift in 0..8u32) {
        let parent = |(node, &draw): (usize, &u8)| {
            if draw == 0 { node } else { node.saturating_sub(1 + usize::from(draw >> shift)) }
        };
        check_forest(&draws.iter().enumerate().map(parent).collect::<Vec<_>>());
    }

    #[test]
    fn structured_strings(text in testkit::texts(90)) {
        check_suffix_tree(&text);
    }
}
