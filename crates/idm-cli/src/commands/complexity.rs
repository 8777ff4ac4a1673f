//! `idm complexity`

use anyhow::Result;
use idm_scan::{Complexity, Measure, Patterns, Question};

use crate::answer::{Columns, Form, answer};
use crate::arguments::complexity::ComplexityArguments;
use crate::context::Context;
use crate::output::Destination;
use crate::output::plot::{Scale, Series};
use crate::session::Opened;

pub(super) fn run(
    arguments: &ComplexityArguments,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let ComplexityArguments {
        input,
        kmers,
        measure,
        alphabet_size,
        both_strands,
        windows,
        table,
        plot,
    } = arguments;
    let patterns = Patterns::substrings().with_lengths(kmers.clone().unwrap_or(1..=usize::MAX));
    let opened = Opened::with_patterns(
        input,
        if *both_strands { patterns.both_strands() } else { patterns },
        context,
    )?;
    let complexity = Complexity::new(measure.iter().copied());
    let complexity = alphabet_size
        .iter()
        .fold(complexity, |complexity, &size| complexity.with_alphabet_size(size));
    let columns = Columns::Values(measure.iter().copied().map(series).collect());
    answer(
        opened.ask(Question::Complexity(complexity), context)?,
        Form { windows, table, plot: Some(plot), columns, output },
    )
}

fn series(measure: Measure) -> Series {
    let (quantity, scale) = match measure {
        Measure::Delta => ("substring complexity", Scale::Real),
        _ => ("complexity", Scale::Fraction),
    };
    Series { title: measure.name().to_owned(), quantity, scale, has_legend: true }
}
