use store::Array;

use crate::Error;

/// Up to this height, climbing parent by parent is as fast as jumping, and saves half the space.
const LOW_HEIGHT: u32 = 40;
/// A node's parent is fetched this many nodes before its turn.
const AHEAD: usize = 32;

/// A rooted tree, or a forest, whose weights never fall from a root down.
///
/// Nodes are numbered from 0, each after its parent; a root is its own parent and weighs 0. In a
/// tall tree each node also has one jump pointer, in Myers's skew-binary pattern, which finds any
/// ancestor in O(log n) steps whatever the shape. It stands in for Theorem 3.1 of the paper.
///
/// Space 8 or 16 bytes a node; build O(n); query O(log n).
#[derive(Clone, Debug)]
pub struct WeightedTree {
    /// Each node's parent and its own weight.
    nodes: Array<[u32; 2]>,
    /// Each node's jump target and the weight of that. Empty for a low tree.
    jumps: Array<[u32; 2]>,
}

store::stored!(pub WeightedTree { nodes, jumps });

impl WeightedTree {
    /// Builds the tree from each node's `(parent, weight)`.
    ///
    /// # Errors
    ///
    /// If a node comes before its parent or has a bad weight, or there are 2³² nodes or more.
    pub fn new(nodes: impl IntoIterator<Item = (u32, u32)>) -> Result<Self, Error> {
        let nodes: Array<[u32; 2]> = nodes.into_iter().map(<[u32; 2]>::from).collect();
        u32::try_from(nodes.len()).map_err(|_| Error::TooManyNodes)?;
        let mut depths: Vec<u32> = store::zeroed_vec(nodes.len());
        for (node, &[parent, weight]) in nodes.iter().enumerate() {
            if let Some(&[coming, _]) = nodes.get(node + AHEAD) {
                store::prefetch(&nodes, coming as usize);
                store::prefetch(&depths, coming as usize);
            }
            let parent = parent as usize;
            if parent > node {
                return Err(Error::ParentAfterChild(node));
            }
            if weight < nodes[parent][1] || (parent == node && weight != 0) {
                return Err(Error::BadWeight(node));
            }
            depths[node] = depths[parent] + u32::from(parent != node);
        }

        let mut jumps: Vec<[u32; 2]> = Vec::new();
        if depths.iter().any(|&depth| depth > LOW_HEIGHT) {
            jumps = store::zeroed_vec(nodes.len());
            for (node, &[parent, _]) in nodes.iter().enumerate() {
                let mut target = parent as usize;
                if target != node {
                    let once = jumps[target][0] as usize;
                    let twice = jumps[once][0] as usize;
                    if depths[target] - depths[once] == depths[once] - depths[twice] {
                        target = twice;
                    }
                }
                jumps[node] = [target as u32, nodes[target][1]];
            }
        }
        Ok(Self { nodes, jumps: jumps.into() })
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether there is no node.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The parent of `node`, or a root itself. Panics if there is no such node, as every query does.
    #[inline]
    pub fn parent(&self, node: usize) -> usize {
        self.nodes[node][0] as usize
    }

    /// The weight of `node`.
    #[inline]
    pub fn weight(&self, node: usize) -> u32 {
        self.nodes[node][1]
    }

    /// The weighted ancestor: the topmost ancestor of `node`, itself included, that weighs at least
    /// `weight`.
    pub fn highest_reaching(&self, mut node: usize, weight: u32) -> Option<usize> {
        if self.weight(node) < weight {
            return None;
        }
        loop {
            let next = match self.jumps.get(node) {
                Some(&[target, its_weight]) if its_weight >= weight => target as usize,
                _ => self.parent(node),
            };
            if next == node || self.weight(next) < weight {
                return Some(node);
            }
            node = next;
        }
    }

    /// The deepest ancestor of `node`, itself included, that weighs at most `weight`.
    #[inline]
    pub fn deepest_within(&self, mut node: usize, weight: u32) -> usize {
        while let Some(next) = self.climb(node, weight) {
            node = next;
        }
        node
    }

    /// Replaces the node of each `(node, weight)` by its [`deepest_within`](Self::deepest_within),
    /// with the cache misses of the queries overlapped.
    pub fn deepest_within_each(&self, queries: &mut [(usize, u32)]) {
        for queries in queries.chunks_mut(u64::BITS as usize) {
            queries.iter().for_each(|&(node, _)| self.prefetch(node));
            let mut climbing = u64::MAX >> (u64::BITS as usize - queries.len());
            while climbing != 0 {
                let mut round = climbing;
                while round != 0 {
                    let query = round.trailing_zeros();
                    round &= round - 1;
                    let (node, weight) = &mut queries[query as usize];
                    let next = self.climb(*node, *weight);
                    climbing ^= u64::from(next.is_none()) << query;
                    *node = next.unwrap_or(*node);
                    self.prefetch(*node);
                }
            }
        }
    }

    /// One step towards the deepest ancestor within `weight`, unless `node` is that.
    #[inline]
    fn climb(&self, node: usize, weight: u32) -> Option<usize> {
        let [parent, own] = self.nodes[node];
        (own > weight).then(|| match self.jumps.get(node) {
            Some(&[target, its_weight]) if its_weight > weight => target as usize,
            _ => parent as usize,
        })
    }

    /// Starts loading `node`, ahead of a query on it.
    #[inline]
    pub fn prefetch(&self, node: usize) {
        store::prefetch(&self.nodes, node);
        if !self.jumps.is_empty() {
            store::prefetch(&self.jumps, node);
        }
    }
}
