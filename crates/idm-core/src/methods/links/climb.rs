//! The links of a shallow tree: each visit climbs to the root, and meets each pattern's last visitor.
//!
//! That is O(occ) time. With a few occurrences a letter it is faster than heavy paths are, and takes a
//! fraction of their memory.

use std::hint::select_unpredictable;

use trees::ModifiedSuffixTree;

use super::sweep::Linked;

/// The longest patterns are the rare ones: they are fetched in so many stages, the sooner the higher.
const STAGES: usize = 4;
/// The starts between two stages.
const STAGE: usize = 4;

/// Reports the links by their later start.
pub(super) fn for_each_link(tree: &ModifiedSuffixTree, mut report: impl FnMut(Linked)) {
    let (nodes, longest_at) = (tree.nodes(), tree.suffix_parents());
    // Each node's parent, and one more than the start of its latest occurrence.
    let mut cells: Vec<[u32; 2]> = store::vec_with_capacity(nodes.len());
    cells.extend((0..nodes.len()).map(|node| [nodes.parent(node) as u32, 0]));
    // The stretches of one climb. The first is that of the patterns that have not occurred yet.
    let height = tree.pattern_nodes().map(|node| tree.depth(node)).max().unwrap_or(0);
    let mut stretches = vec![(0, 0); height + 1];
    for (later, &longest) in (0..).zip(longest_at) {
        for climbs in 0..STAGES {
            let coming = longest_at.get(later as usize + (STAGES - climbs) * STAGE).unwrap_or(&0);
            let node = (0..climbs).fold(*coming, |node, _| cells[node as usize][0]);
            store::prefetch(&cells, node as usize);
        }
        let (mut node, mut last, mut visitor, mut patterns) = (longest, 0, 0, 0);
        while node != 0 {
            let [parent, latest] = cells[node as usize];
            cells[node as usize][1] = later + 1;
            last += usize::from(latest != visitor);
            patterns = select_unpredictable(latest == visitor, patterns, 0) + 1;
            stretches[last] = (latest, patterns);
            (node, visitor) = (parent, latest);
        }
        for &(latest, patterns) in stretches[1..=last].iter().rev() {
            report(Linked { earlier: latest - 1, later, patterns });
        }
    }
}
