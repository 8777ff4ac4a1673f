//! A workload's text, in either of the two widths that the benchmarks use.

use anyhow::Result;
use idm_core::Text;
use libsais::SuffixArrayConstruction;

pub(super) enum Letters {
    Bytes(Vec<u8>),
    /// Numbered from zero with few gaps.
    Tokens(Vec<u32>),
}

impl From<Vec<u8>> for Letters {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Bytes(bytes)
    }
}

impl From<Vec<u32>> for Letters {
    fn from(tokens: Vec<u32>) -> Self {
        Self::Tokens(tokens)
    }
}

/// Evaluates `$then` with `libsais`'s sorted suffixes, whose type depends on the letters' width.
macro_rules! with_sorted {
    ($letters:expr, |$sorted:ident| $then:expr) => {
        match $letters {
            Letters::Bytes(bytes) => {
                let construction = SuffixArrayConstruction::for_text(bytes);
                let $sorted = construction.in_owned_buffer32().single_threaded().run()?;
                $then
            }
            Letters::Tokens(tokens) => {
                let mut signed: Vec<i32> = tokens.iter().map(|&token| token as i32).collect();
                let construction = SuffixArrayConstruction::for_text_mut(&mut signed);
                let $sorted = construction.in_owned_buffer32().single_threaded().run()?;
                $then
            }
        }
    };
}

impl Letters {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Tokens(tokens) => tokens.len(),
        }
    }

    pub(super) fn text(&self) -> Result<Text, idm_core::Error> {
        match self {
            Self::Bytes(bytes) => Text::new(bytes),
            Self::Tokens(tokens) => Text::new(tokens),
        }
    }

    pub(super) fn widened(&self) -> Vec<u32> {
        match self {
            Self::Bytes(bytes) => bytes.iter().map(|&byte| byte.into()).collect(),
            Self::Tokens(tokens) => tokens.clone(),
        }
    }

    pub(super) fn reversed(&self) -> Self {
        match self {
            Self::Bytes(bytes) => Self::Bytes(bytes.iter().rev().copied().collect()),
            Self::Tokens(tokens) => Self::Tokens(tokens.iter().rev().copied().collect()),
        }
    }

    /// For bytes: each letter's rank among the letters that occur, and how many those are.
    pub(super) fn byte_ranks(&self) -> Option<(Vec<u8>, usize)> {
        let Self::Bytes(bytes) = self else { return None };
        let mut occurs = [false; 256];
        bytes.iter().for_each(|&byte| occurs[usize::from(byte)] = true);
        let rank = |byte: usize| occurs[..byte].iter().filter(|&&occurs| occurs).count();
        let ranks: [u8; 256] = std::array::from_fn(|byte| rank(byte) as u8);
        Some((bytes.iter().map(|&byte| ranks[usize::from(byte)]).collect(), rank(256)))
    }

    pub(super) fn suffix_array(&self) -> Result<Vec<i32>> {
        Ok(with_sorted!(self, |sorted| sorted.into_vec()))
    }

    /// The suffix array, and each suffix's common prefix with the one before it.
    pub(super) fn suffix_array_with_lcp(&self) -> Result<(Vec<i32>, Vec<i32>)> {
        let permuted =
            with_sorted!(self, |sorted| sorted.plcp_construction().single_threaded().run()?);
        let (suffixes, common, ..) =
            permuted.lcp_construction().single_threaded().run()?.into_parts();
        Ok((suffixes, common))
    }
}
