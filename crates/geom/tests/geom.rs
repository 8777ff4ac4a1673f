//! Every public structure against a scan of its points.

use std::collections::HashSet;

use geom::{
    ColoredCounter, ColoredSweep, DynamicRangeCounter, Error, Neighbors, Quadrant, RangeCounter,
    RangeSuccessor, WeightedSums,
};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

type Point = (u32, u32, u32);

fn check(points: &[Point], corners: &[(u32, u32)]) {
    let plain = || points.iter().map(|&(x, y, _)| (x, y));
    let successor = RangeSuccessor::new(plain()).unwrap();
    let counter = successor.counter();
    let mut batch = vec![0; corners.len()];
    for quadrant in Quadrant::ALL {
        let expected = |fold: fn(Vec<u32>) -> u64| -> Vec<u64> {
            let inside =
                |corner| points.iter().filter(move |p| quadrant.contains(corner, (p.0, p.1)));
            corners.iter().map(|&corner| fold(inside(corner).map(|p| p.2).collect())).collect()
        };
        let each = |query: &dyn Fn((u32, u32)) -> u64| -> Vec<u64> {
            corners.iter().map(|&corner| query(corner)).collect()
        };

        counter.count_quadrant_into(quadrant, corners, &mut batch);
        assert_eq!(batch, expected(|inside| inside.len() as u64));
        assert_eq!(batch, each(&|corner| counter.count_quadrant(quadrant, corner)));

        let sums = WeightedSums::new(quadrant, points.iter().copied()).unwrap();
        sums.sum_into(corners, &mut batch);
        assert_eq!(batch, expected(|inside| inside.into_iter().map(u64::from).sum()));
        assert_eq!(batch, each(&|corner| sums.sum(corner)));

        let colors = ColoredCounter::new(quadrant, points.iter().copied()).unwrap();
        colors.count_into(corners, &mut batch);
        assert_eq!(batch, expected(|inside| HashSet::<u32>::from_iter(inside).len() as u64));
        assert_eq!(batch, each(&|corner| colors.count(corner)));
    }

    let pairs = || corners.iter().zip(corners.iter().rev());
    let rectangles: Vec<_> = pairs().map(|(a, b)| (a.0..b.0, a.1..=b.1)).collect();
    counter.count_into(&rectangles, &mut batch);
    for ((xs, ys), batched) in rectangles.into_iter().zip(batch) {
        let inside = plain().filter(|(x, y)| xs.contains(x) && ys.contains(y)).count() as u64;
        assert_eq!((counter.count(xs, ys), batched), (inside, inside));
    }
    assert_eq!(counter.count(.., ..), points.len() as u64);

    let queries: Vec<_> = pairs().map(|(a, b)| (a.0..=b.0, a.1)).collect();
    let mut batch = vec![Neighbors::default(); queries.len()];
    successor.neighbors_into(&queries, &mut batch);
    for ((xs, bound), batched) in queries.into_iter().zip(batch) {
        let ys = || plain().filter(|(x, _)| xs.contains(x)).map(|(_, y)| y);
        assert_eq!(batched.predecessor(), ys().filter(|&y| y < bound).max());
        assert_eq!(batched.successor(), ys().filter(|&y| y >= bound).min());
        assert_eq!(batched, successor.neighbors(xs, bound));
    }
}

#[test]
fn every_two_coloring_of_a_small_grid() {
    let corners: Vec<_> = (0..4).flat_map(|x| (0..3).map(move |y| (x, y))).collect();
    for code in 0..3u32.pow(6) {
        let cells = (0..6).map(|cell| (cell % 3, cell / 3, code / 3u32.pow(cell) % 3));
        check(&cells.filter(|point| point.2 > 0).collect::<Vec<_>>(), &corners);
    }
}

#[test]
fn bad_input_is_a_typed_error() {
    let unequal = RangeCounter::from_coordinates(vec![1], vec![]);
    assert_eq!(unequal.unwrap_err(), Error::UnequalLengths);
    let mut sweep = ColoredSweep::new(Quadrant::LowerRight, 2);
    sweep.push((1, 1), 0);
    sweep.push((2, 1), 0);
    assert_eq!(sweep.finish().unwrap_err(), Error::OutOfOrder);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn points_at_any_density(
        points in vec(any::<Point>(), 0..900),
        corners in vec(any::<(u32, u32)>(), 40),
        shifts in [0..32u32, 0..32u32, 0..32u32],
        is_banded: bool,
    ) {
        let place = |x: u32, y: u32| {
            let (x, y) = (x >> shifts[0], y >> shifts[1]);
            (x, if is_banded { x.saturating_add(y % 9) } else { y })
        };
        let points: Vec<Point> =
            points.iter().map(|&(x, y, z)| (place(x, y).0, place(x, y).1, z >> shifts[2])).collect();
        let mut corners: Vec<_> = corners.iter().map(|&(x, y)| place(x, y)).collect();
        corners.extend(points.iter().take(20).map(|&(x, y, _)| (x, y)));
        corners.extend([(0, 0), (u32::MAX, 0), (0, u32::MAX), (u32::MAX, u32::MAX)]);
        check(&points, &corners);
    }

    #[test]
    fn a_dynamic_counter_follows_a_list(steps in vec((0..12u32, 0..12u32, 0..100u32), 0..1200)) {
        let mut counter = DynamicRangeCounter::new();
        let mut list = Vec::new();
        let half = steps.len() / 2;
        for (step, (x, y, choice)) in steps.into_iter().enumerate() {
            let (snapshot, len) = (counter.clone(), list.len());
            if choice < if step < half { 80 } else { 10 } {
                counter.insert((x, y)).unwrap();
                list.push((x, y));
            } else {
                let found = list.iter().position(|&point| point == (x, y));
                prop_assert_eq!(counter.remove((x, y)), found.map(|at| list.swap_remove(at)).is_some());
            }
            let quadrant = Quadrant::ALL[step % 4];
            let inside = list.iter().filter(|&&point| quadrant.contains((y, x), point)).count();
            prop_assert_eq!(counter.count_quadrant(quadrant, (y, x)), inside as u64);
            let inside = list.iter().filter(|point| (y..x).contains(&point.0) && point.1 > 2).count();
            prop_assert_eq!(counter.count(y..x, 3..), inside as u64);
            prop_assert_eq!((counter.len(), snapshot.count(.., ..)), (list.len(), len as u64));
        }
    }
}
