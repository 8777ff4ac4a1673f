//! A refresh with so many occurrences that the tables are adjusted through their links.

use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use idm_core::{Approx, CountDistinct, Dictionary, DynamicApprox, Text};

const LEN: usize = 2000;

/// The powers of `a` with these lengths.
fn powers(text: &Text, lengths: &[usize]) -> Dictionary {
    Dictionary::from_fragments(text, lengths.iter().map(|&len| 0..len)).unwrap()
}

fn check(approx: &DynamicApprox, text: &Text, lengths: &[usize]) {
    let fresh = Approx::build(&powers(text, lengths)).unwrap();
    let fitting =
        |part: &Range<usize>| lengths.iter().filter(|&&len| len <= part.len()).count() as u64;
    for window in
        (0..=LEN).flat_map(|len| [0, (LEN - len) / 3, LEN - len].map(|start| start..start + len))
    {
        let all = fitting(&window);
        let expected =
            approx.estimated_parts(window.clone()).map_or([0, 0, all], |[prefix, suffix]| {
                [fitting(&prefix), fitting(&suffix), all - fitting(&prefix)]
            });
        let found =
            [approx.estimate(window.clone()).parts(), fresh.estimate(window.clone()).parts()];
        assert_eq!(found, [expected; 2], "{window:?}");
    }
}

#[test]
fn sixty_powers_leave_and_come_back() {
    let sweeps = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&sweeps);
    let text = Text::new(&[b'a'; LEN]).unwrap().with_progress(move |stage| {
        counter.fetch_add(usize::from(stage == "sweeping for links"), Relaxed);
    });
    let refreshed = |approx: &DynamicApprox, inserted: &[usize], deleted: &[usize]| {
        let before = sweeps.load(Relaxed);
        let approx = approx.refreshed(&powers(&text, inserted), &powers(&text, deleted)).unwrap();
        assert_eq!(sweeps.load(Relaxed), before + 1, "the change must go through links");
        approx
    };
    let all = Vec::from_iter(1..200);
    let (gone, kept): (Vec<usize>, Vec<usize>) =
        all.iter().partition(|&&len| len % 3 == 0 && len <= 180);
    assert_eq!(gone.len(), 60);

    let fewer = refreshed(&DynamicApprox::build(&powers(&text, &all)).unwrap(), &[], &gone);
    check(&fewer, &text, &kept);
    check(&refreshed(&fewer, &gone, &[]), &text, &all);
}
