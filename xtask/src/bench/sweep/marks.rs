//! Two ways to keep the sweep's marks.

/// Counts of marks at places `0..len`. Place 0 has an endless supply.
pub(crate) trait Marks {
    fn new(len: usize) -> Self;

    /// Moves one mark.
    fn shift(&mut self, from: usize, to: usize);

    /// The marks strictly after `place`.
    fn after(&self, place: usize) -> u32;

    /// Starts loading what a [`shift`](Self::shift) from `place` reads.
    fn prefetch_shift(&self, place: usize);

    /// Starts loading what [`after`](Self::after) reads.
    fn prefetch_after(&self, place: usize);
}

/// A tree of counts with 64 children a node, which suits a sweep's many updates and few sums: an
/// update is one addition a level with no branch, and a sum is one vectorised scan a level.
pub(crate) struct WideTree {
    levels: Vec<Vec<u32>>,
}

const FAN_OUT: usize = 64;

impl Marks for WideTree {
    fn new(len: usize) -> Self {
        let widths = std::iter::successors(Some(len), |&width| {
            (width > FAN_OUT).then(|| width.div_ceil(FAN_OUT))
        });
        Self {
            levels: widths
                .map(|width| store::zeroed_vec(width.next_multiple_of(FAN_OUT)))
                .collect(),
        }
    }

    #[inline]
    fn shift(&mut self, mut from: usize, mut to: usize) {
        for level in &mut self.levels {
            level[from] = level[from].wrapping_sub(1);
            level[to] = level[to].wrapping_add(1);
            (from, to) = (from / FAN_OUT, to / FAN_OUT);
        }
    }

    #[inline]
    fn after(&self, mut place: usize) -> u32 {
        let mut sum = 0;
        for level in &self.levels {
            let parent = place / FAN_OUT;
            sum += level[place + 1..(parent + 1) * FAN_OUT].iter().sum::<u32>();
            place = parent;
        }
        sum
    }

    #[inline]
    fn prefetch_shift(&self, place: usize) {
        store::prefetch(&self.levels[0], place);
    }

    #[inline]
    fn prefetch_after(&self, place: usize) {
        const CACHE_LINE: usize = 16;
        for line in 0..=FAN_OUT / CACHE_LINE {
            store::prefetch(
                &self.levels[0],
                (place + line * CACHE_LINE).min(place | (FAN_OUT - 1)),
            );
        }
    }
}

/// The textbook Fenwick tree, mirrored to give sums of suffixes.
pub(super) struct FenwickTree {
    sums: Vec<u32>,
}

impl FenwickTree {
    fn add(&mut self, mut place: usize, amount: i32) {
        while place > 0 {
            self.sums[place] = self.sums[place].wrapping_add_signed(amount);
            place &= place - 1;
        }
    }
}

impl Marks for FenwickTree {
    fn new(len: usize) -> Self {
        Self { sums: store::zeroed_vec(len) }
    }

    #[inline]
    fn shift(&mut self, from: usize, to: usize) {
        self.add(from, -1);
        self.add(to, 1);
    }

    #[inline]
    fn after(&self, place: usize) -> u32 {
        let (mut node, mut sum) = (place + 1, 0);
        while let Some(part) = self.sums.get(node) {
            sum += part;
            node += 1 << node.trailing_zeros();
        }
        sum
    }

    #[inline]
    fn prefetch_shift(&self, place: usize) {
        // The lowest nodes share a cache line, and the highest stay in the cache.
        for bits in [0, 5, 6, 7, 8] {
            store::prefetch(&self.sums, place >> bits << bits);
        }
    }

    #[inline]
    fn prefetch_after(&self, place: usize) {
        for bits in [0, 4, 5, 6, 7, 8] {
            store::prefetch(&self.sums, ((place >> bits) + 1) << bits);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agrees_with_a_list<M: Marks>(len: usize) {
        let mut random = fastrand::Rng::with_seed(2);
        let (mut marks, mut places) = (M::new(len), [0; 50]);
        for _ in 0..2_000 {
            let (to, asked) = (random.usize(1..len), random.usize(..len));
            marks.shift(std::mem::replace(&mut places[random.usize(..50)], to), to);
            assert_eq!(
                marks.after(asked) as usize,
                places.iter().filter(|&&at| at > asked).count()
            );
        }
    }

    #[test]
    fn both_trees_count_across_their_levels() {
        for len in [2, 64, 65, 4_096, 4_097, 300_000] {
            agrees_with_a_list::<WideTree>(len);
            agrees_with_a_list::<FenwickTree>(len);
        }
    }
}
