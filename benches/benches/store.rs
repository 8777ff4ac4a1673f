//! Packed integers and archives.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use criterion::Criterion;
use idm_benches::{Group, QUERIES, SIZE, numbers};
use store::{Archive, Array, NearbyInts, PackedInts, Section};

fn integers(criterion: &mut Criterion) {
    let mut group = Group::new(criterion, "store");
    let (mut values, places) = (numbers(1, SIZE), numbers(2, QUERIES));
    values.sort_unstable();

    let plain = Array::from(values.clone());
    group.each("Array/get", &places, |place| plain[place as usize]);
    let widened = || values.iter().map(|&value| u64::from(value));
    let packed = group.build("PackedInts/new", || PackedInts::new(SIZE as u64, widened()));
    group.each("PackedInts/get", &places, |place| packed.get(place as usize));
    let nearby = group.build("NearbyInts/new", || NearbyInts::new(&values));
    group.each("NearbyInts/get", &places, |place| nearby.get(place as usize));
}

fn archives(criterion: &mut Criterion) {
    let mut group = Group::new(criterion, "store/Archive");
    let mut section = Section::new(1);
    section.put(&Array::from(numbers(1, SIZE)));
    let bytes = group.build("write", || {
        let mut bytes = Vec::new();
        Archive::write(&mut bytes, std::slice::from_ref(&section)).unwrap();
        bytes
    });
    group.build("from_bytes", || Archive::from_bytes(&bytes).unwrap());
}

criterion::criterion_group!(benches, integers, archives);
criterion::criterion_main!(benches);
