//! Hands any alphabet to `libsais` in the narrowest type that holds it.

use libsais::SuffixArrayConstruction;
use rayon::slice::ParallelSliceMut;
use zerocopy::transmute_mut;

use crate::{Error, lcp::Arrays};

pub(crate) fn sort<L: Copy + Into<u32>>(text: &[L]) -> Result<Arrays, Error> {
    let mut suffixes: Vec<u32> = store::zeroed_vec(text.len());
    let letters = || text.iter().map(|&letter| -> u32 { letter.into() });

    // The builder's type differs for each width of letter, so this cannot be a function.
    macro_rules! run {
        ($construction:expr) => {{
            let sorted: &mut [i32] = transmute_mut!(&mut suffixes[..]);
            let sorted = $construction.in_borrowed_buffer(sorted).single_threaded().run();
            sorted.map_err(|_| Error::OutOfMemory)?;
        }};
    }
    Ok(match letters().max() {
        None => Arrays::new::<u8>(Vec::new(), suffixes),
        Some(..=0xFF) => {
            let mut narrow: Vec<u8> = store::vec_with_capacity(text.len());
            narrow.extend(letters().map(|letter| letter as u8));
            run!(SuffixArrayConstruction::for_text(&narrow));
            Arrays::new(narrow, suffixes)
        }
        Some(..=0xFFFF) if text.len() > 0xFFFF => {
            let narrow: Vec<u16> = letters().map(|letter| letter as u16).collect();
            run!(SuffixArrayConstruction::for_text(&narrow));
            Arrays::new(narrow, suffixes)
        }
        Some(_) => {
            let mut alphabet: Vec<u32> = letters().collect();
            alphabet.par_sort_unstable();
            alphabet.dedup();
            let rank = |letter| alphabet.partition_point(|&other| other < letter) as i32;
            let mut ranked: Vec<i32> = letters().map(rank).collect();
            run!(SuffixArrayConstruction::for_text_mut(&mut ranked));
            Arrays::new(ranked, suffixes)
        }
    })
}
