//! Queries after a refresh that deletes patterns with very many occurrences.

use std::num::NonZeroUsize;

use idm_core::{Approx, CountDistinct, Dictionary, Text};
use idm_dynamic::{Dynamic, Options};

#[test]
fn sixty_removals_at_once_leave_a_fresh_approximation() {
    let text = Text::new(&[b'a'; 2000]).unwrap();
    let from =
        |shortest| Dictionary::from_fragments(&text, (shortest..200).map(|len| 0..len)).unwrap();
    let options = Options::new().rebuild_every(NonZeroUsize::new(60).unwrap());
    let mut dynamic = Dynamic::approx(&from(1), options).unwrap();
    assert!((1..=60).all(|len| dynamic.remove(0..len).unwrap()));
    assert_eq!((dynamic.rebuilds(), dynamic.pending()), (1, 0));

    let fresh = Approx::build(&from(61)).unwrap();
    for window in testkit::all_ranges(2000).step_by(97) {
        let (estimate, count) =
            (dynamic.estimate(window.clone()), window.len().clamp(60, 199) - 60);
        assert!((estimate.lower()..=estimate.upper()).contains(&(count as u64)), "{window:?}");
        assert_eq!(estimate, fresh.estimate(window));
    }
}
