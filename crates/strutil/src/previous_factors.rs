use crate::SuffixIndex;

/// The factor of a suffix is fetched this many ranks before its turn.
const AHEAD: usize = 16;

/// The longest prefix of a suffix that also starts earlier in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PreviousFactor {
    source: u32,
    reach: u32,
}

impl PreviousFactor {
    /// The length of that prefix.
    #[inline]
    pub fn reach(&self) -> usize {
        self.reach as usize
    }

    /// Where that prefix occurs leftmost; the suffix's own start if the prefix is empty.
    #[inline]
    pub fn source(&self) -> usize {
        self.source as usize
    }
}

/// A suffix-tree node whose subtree is being visited.
struct Open {
    depth: u32,
    leftmost: u32,
    /// Where its part of the list of beaten suffixes begins.
    first_beaten: usize,
}

/// The longest previous factor at each position, in O(n) time.
///
/// A suffix is the leftmost of its subtree up to some node of the suffix tree. That node's depth
/// is its reach, and that node's leftmost suffix is its source.
pub fn previous_factors(index: &SuffixIndex) -> Vec<PreviousFactor> {
    let mut factors = store::vec_with_capacity(index.len());
    factors.extend((0..index.len() as u32).map(|source| PreviousFactor { source, reach: 0 }));
    let mut open: Vec<Open> = Vec::new();
    let mut beaten: Vec<u32> = Vec::new();
    for (rank, &start) in index.suffixes().iter().enumerate() {
        let depth = index.lcp().get(rank + 1).copied().unwrap_or(0);
        let mut leftmost = start;
        index
            .suffixes()
            .get(rank + AHEAD)
            .inspect(|&&start| store::prefetch(&factors, start as usize));
        while let Some(node) = open.pop_if(|node| node.depth > depth) {
            beaten.push(node.leftmost.max(leftmost));
            leftmost = node.leftmost.min(leftmost);
            for start in beaten.drain(node.first_beaten..) {
                factors[start as usize] = PreviousFactor { source: leftmost, reach: node.depth };
            }
        }
        match open.last_mut() {
            Some(node) if node.depth == depth => {
                beaten.push(node.leftmost.max(leftmost));
                node.leftmost = node.leftmost.min(leftmost);
            }
            _ if depth > 0 => open.push(Open { depth, leftmost, first_beaten: beaten.len() }),
            _ => {}
        }
    }
    factors
}
