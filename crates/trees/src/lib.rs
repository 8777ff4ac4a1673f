#![doc = include_str!("../README.md")]

mod error;
mod graphviz;
mod link_sweep;
mod modified_suffix_tree;
mod path_sets;
mod suffix_tree;
mod weighted_tree;

pub use error::Error;
pub use link_sweep::{Link, LinkSweep};
pub use modified_suffix_tree::{Locus, ModifiedSuffixTree};
pub use strutil::SuffixIndex;
pub use suffix_tree::SuffixTree;
pub use weighted_tree::WeightedTree;
