use crate::ModifiedSuffixTree;

impl ModifiedSuffixTree {
    /// A maximal family of disjoint path-sets with at least `least_size` patterns each, in O(d) time
    /// (Lemma 5.3 of the paper).
    ///
    /// A path-set is a set of patterns that are all prefixes of its longest; each is returned as
    /// nodes, shortest first. Among the patterns left over, every path-set is smaller than
    /// `least_size`.
    pub fn path_sets(&self, least_size: usize) -> Vec<Vec<usize>> {
        let mut family = Vec::new();
        // Whatever is taken has all its ancestors taken, so a count describes the current path.
        let mut taken_above = 0;
        for node in self.pattern_nodes() {
            let depth = self.depth(node);
            taken_above = taken_above.min(depth - 1);
            let is_bottom = node + 1 == self.nodes().len() || self.depth(node + 1) <= depth;
            if is_bottom && depth - taken_above >= least_size {
                let upwards =
                    std::iter::successors(Some(node), |&node| Some(self.nodes().parent(node)));
                let mut path_set: Vec<usize> = upwards.take(depth - taken_above).collect();
                path_set.reverse();
                family.push(path_set);
                taken_above = depth;
            }
        }
        family
    }
}
