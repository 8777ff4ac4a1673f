//! The three costs of a dynamic index: an update, a corrected query and a rebuild.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use std::num::NonZeroUsize;

use criterion::Criterion;
use idm_benches::{Group, SIZE, dna, ranges};
use idm_core::{Dictionary, Index, Text};
use idm_dynamic::{Dynamic, Options};

fn pending_updates(criterion: &mut Criterion) {
    let mut group = Group::new(criterion, "idm_dynamic");
    let text = Text::new(&dna()).unwrap();
    let dictionary = Dictionary::from_fragments(&text, ranges(1, SIZE / 8, 100)).unwrap();
    let only_when_asked = Options::new().rebuild_every(NonZeroUsize::MAX);
    let mut index = Dynamic::<Index>::new(&dictionary, only_when_asked).unwrap();

    // These are longer than any pattern above, so each is new.
    let fresh: Vec<_> = (0..256).map(|start| start..start + 101).collect();
    group.work("insert_and_remove", 2 * fresh.len(), || {
        for fragment in &fresh {
            assert!(
                index.insert(fragment.clone()).unwrap() && index.remove(fragment.clone()).unwrap()
            );
        }
    });
    group.work("insert_remove_and_rebuild", 2, || {
        index.insert(0..102).unwrap();
        index.rebuild().unwrap();
        index.remove(0..102).unwrap();
        index.rebuild().unwrap();
    });

    fresh.iter().for_each(|fragment| assert!(index.insert(fragment.clone()).unwrap()));
    let windows = ranges(2, 512, SIZE);
    group.each("peek/256_pending", &windows, |window| index.peek(window));
    group.work("count_distinct_many/256_pending", windows.len(), || {
        index.count_distinct_many(&windows)
    });
}

criterion::criterion_group!(benches, pending_updates);
criterion::criterion_main!(benches);
