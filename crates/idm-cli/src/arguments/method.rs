//! The choice of a structure for counting distinct patterns.

use std::num::NonZeroUsize;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use idm_core::Method;

use super::values;

#[derive(Debug, Args)]
#[command(next_help_heading = "Method")]
pub(crate) struct MethodArguments {
    /// The structure that answers; all but approx are exact [default: auto, or a saved index's]
    #[arg(long, value_name = "NAME", value_parser = parser())]
    pub(crate) method: Option<Method>,
    /// The m of canonical and path-sets: a larger one is smaller and slower
    #[arg(long, value_name = "M", value_parser = values::positive)]
    pub(crate) tradeoff: Option<NonZeroUsize>,
}

pub(super) fn parser() -> impl TypedValueParser<Value = Method> {
    let names = Method::ALL.iter().map(|method| method.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Method>())
}
