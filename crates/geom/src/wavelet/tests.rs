//! The portable kernels and the dispatched ones, each against a scan, at every depth of tree.

use super::{Descent, Walk, Wavelet, neighbors, walk_all, walk_one, walk_pair};

fn random_below(state: &mut u64, bound: usize) -> usize {
    *state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
    (*state >> 33) as usize % bound
}

fn check(values: &[u32], state: &mut u64) {
    let len = values.len();
    let weights: Vec<u8> = (0..len).map(|_| 255 - random_below(state, 3) as u8).collect();
    let plain = Wavelet::new(values.to_vec(), vec![]);
    let weighted = (len > 0).then(|| Wavelet::new(values.to_vec(), weights.clone()));
    let coordinate = |state: &mut u64| {
        let rounded = random_below(state, 17);
        (random_below(state, len + len / 8 + 1) >> rounded << rounded).min(len)
    };
    for _ in 0..(4_000_000 / (len + 1)).clamp(12, 150) {
        let (prefix, bound) = (coordinate(state), coordinate(state));
        let inside = || (0..prefix).filter(|&at| (values[at] as usize) < bound);
        let walk = Walk::new(prefix, bound);
        let (mut portable, mut dispatched) = ([walk], [walk]);
        plain.walk_all::<false>(&mut portable);
        walk_all::<false>(&plain, &mut dispatched);
        let singles = [plain.walk_one::<false>(walk), walk_one::<false>(&plain, prefix, bound)];
        let count = [inside().count() as u64; 2];
        assert_eq!([singles, [portable[0].total, dispatched[0].total]], [count; 2]);

        let (trees, walks) = ([&plain; 2], [walk, Walk::new(len, bound)]);
        assert_eq!(
            [Wavelet::walk_pair(trees, walks), walk_pair(trees, walks)],
            [[count[0], bound as u64]; 2]
        );

        if let Some(tree) = &weighted {
            let (mut portable, mut dispatched) = ([walk], [walk]);
            tree.walk_all::<true>(&mut portable);
            walk_all::<true>(tree, &mut dispatched);
            let singles = [tree.walk_one::<true>(walk), walk_one::<true>(tree, prefix, bound)];
            let sum = [inside().map(|at| u64::from(weights[at])).sum(); 2];
            assert_eq!([singles, [portable[0].total, dispatched[0].total]], [sum; 2]);
        }

        let range = prefix - (random_below(state, prefix + 1) >> random_below(state, 12))..prefix;
        let in_range = || values[range.clone()].iter().map(|&value| value as usize);
        let below = in_range().filter(|&value| value < bound).max();
        let above = in_range().filter(|&value| value >= bound).min();
        let mut descents = [Descent::new(range.clone(), bound), Descent::new(range.clone(), bound)];
        plain.neighbors(&mut descents[..1]);
        neighbors(&plain, &mut descents[1..]);
        assert_eq!(descents.map(|found| (found.below, found.at_or_above)), [(below, above); 2]);
    }
}

#[test]
fn both_kernels_agree_with_a_scan() {
    let state = &mut 1;
    for len in [0, 1, 255, 256, 257, 5000, 16_384, 65_535, 65_536, 200_000, 1_100_000] {
        let mut values: Vec<u32> = (0..len).collect();
        check(&values, state);
        values.reverse();
        check(&values, state);
        for at in 1..values.len() {
            values.swap(at, random_below(state, at + 1));
        }
        check(&values, state);
    }
}

#[test]
fn three_unweighted_levels_agree_with_a_scan() {
    let len: u64 = (1 << 24) + 3;
    let values: Vec<u32> = (0..len).map(|at| (at * 4099 % len) as u32).collect();
    let tree = Wavelet::new(values.clone(), vec![]);
    assert_eq!(tree.levels.len(), 3);
    let state = &mut 2;
    for _ in 0..12 {
        let (prefix, bound) =
            (random_below(state, values.len()), random_below(state, values.len()));
        let count = values[..prefix].iter().filter(|&&value| (value as usize) < bound).count();
        assert_eq!(walk_one::<false>(&tree, prefix, bound), count as u64);

        let range = prefix.saturating_sub(1 << random_below(state, 14))..prefix;
        let above = values[range.clone()].iter().filter(|&&value| value as usize >= bound).min();
        let mut descents = [Descent::new(range, bound)];
        neighbors(&tree, &mut descents);
        assert_eq!(descents[0].at_or_above, above.map(|&value| value as usize));
    }
}
