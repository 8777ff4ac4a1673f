//! Packed integers against plain vectors, and archives against every kind of damage.

use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use store::{Archive, Array, Error, Line, NearbyInts, PackedInts, Section, Stored};

#[derive(Debug)]
struct Sample {
    number: i64,
    values: Array<u32>,
    shared: Option<Array<u32>>,
    lines: Vec<Array<Line>>,
}
store::stored!(Sample { number, values, shared, lines });

fn sample() -> Sample {
    let values: Array<u32> = (0..50).collect();
    let lines = vec![Array::default(), store::zeroed_vec(2).into()];
    Sample { number: -7, shared: Some(values.clone()), values, lines }
}

fn sections() -> [Section; 2] {
    let mut section = Section::new(9);
    section.put(&sample());
    [section, Section::new(3)]
}

fn file() -> Vec<u8> {
    let mut file = Vec::new();
    Archive::write(&mut file, &sections()).unwrap();
    file
}

#[test]
fn a_saved_structure_maps_back_with_its_arrays_still_shared() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sample");
    Archive::save(&path, &sections()).unwrap();
    let archive = Archive::open(&path).unwrap();
    Archive::save(&path, &[]).unwrap();
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);

    let mut section = archive.section(0).unwrap();
    let opened: Sample = section.take().unwrap();
    assert_eq!((section.layout(), opened.number), (9, -7));
    assert_eq!(*opened.values, *sample().values);
    assert_eq!((opened.array_bytes(), sample().array_bytes()), (456, 456));
    assert!(section.take::<u64>().is_err());
    assert_eq!(archive.section(1).unwrap().layout(), 3);
    assert!(archive.section(2).is_err());
}

#[test]
fn a_folder_is_never_replaced() {
    let folder = tempfile::tempdir().unwrap();
    assert!(matches!(Archive::save(&folder, &sections()), Err(Error::Io(_))));
    assert!(folder.path().is_dir());
}

#[test]
fn every_flipped_bit_and_every_cut_is_caught() {
    let file = file();
    assert!(Archive::from_bytes(&file).is_ok());
    for at in 0..file.len() {
        for bit in 0..8 {
            let mut damaged = file.clone();
            damaged[at] ^= 1 << bit;
            assert!(Archive::from_bytes(&damaged).is_err(), "byte {at}, bit {bit}");
        }
        let cut = Archive::from_bytes(&file[..at]);
        assert!(matches!((at, cut), (0, Err(Error::NotAnArchive)) | (_, Err(Error::Truncated))));
    }
    let longer = [file, vec![0; 128]].concat();
    assert!(matches!(Archive::from_bytes(&longer), Err(Error::Damaged(_))));
}

#[test]
fn a_later_format_is_named() {
    let mut file = file();
    file[8] = 2;
    assert!(matches!(Archive::from_bytes(&file), Err(Error::TooNew { found: 2, .. })));
}

#[test]
#[should_panic(expected = "wider")]
fn a_value_that_does_not_fit_is_refused() {
    PackedInts::new(7, [1, 8]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn integers_read_back(values in vec(any::<u64>(), 0..300), shift in 0..=64u32, base: u32) {
        let values: Vec<u64> = values.iter().map(|v| v.checked_shr(shift).unwrap_or(0)).collect();
        let packed = PackedInts::new(values.iter().copied().max().unwrap_or(0), values.clone());
        prop_assert_eq!(&(0..packed.len()).map(|at| packed.get(at)).collect::<Vec<_>>(), &values);

        let values: Vec<u64> = values.iter().map(|v| v.saturating_add(base.into())).collect();
        let nearby = NearbyInts::new(&values);
        prop_assert_eq!((0..nearby.len()).map(|at| nearby.get(at)).collect::<Vec<_>>(), values);
    }

    #[test]
    fn sums_read_back_whatever_their_steps(
        steps in vec(0..1u64 << 52, 0..2000),
        shift in 0..=52u32,
        leap: (usize, u32),
    ) {
        let step = |(at, step): (usize, &u64)| {
            (step >> shift) + if at == leap.0 % 4000 { leap.1.into() } else { 0 }
        };
        let add = |sum: &mut u64, step| Some(std::mem::replace(sum, *sum + step));
        let sums: Vec<u64> = steps.iter().enumerate().map(step).scan(7, add).collect();
        let nearby = NearbyInts::new(&sums);
        prop_assert_eq!((0..nearby.len()).map(|at| nearby.get(at)).collect::<Vec<_>>(), sums);
    }

    #[test]
    fn arbitrary_bytes_are_refused(tail in vec(any::<u8>(), 0..600), kept in 0..40usize) {
        prop_assert!(Archive::from_bytes(&[&file()[..kept], &tail].concat()).is_err());
    }
}
