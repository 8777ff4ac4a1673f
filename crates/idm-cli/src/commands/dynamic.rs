//! `idm dynamic`

use std::ops::Range;

use anyhow::{Context as _, Result, bail, ensure};
use idm_core::{CountDistinct, Index, Method, Text};
use idm_dynamic::{Dynamic, Options};
use idm_io::{Catalog, Interval, Lines, Source, Warning};
use idm_scan::Question;

use crate::arguments::Subject;
use crate::arguments::method::RebuildArguments;
use crate::console::Console;
use crate::context::Context;
use crate::error::ensure_usage;
use crate::input::Unread;
use crate::output::{Destination, Table};
use crate::session::Opened;

const SINGLE_STRINGS: &str =
    "cannot be served by `idm dynamic`, which adds and removes single strings";

pub(super) fn run(
    subject: &Subject,
    rebuilding: &RebuildArguments,
    output: Destination,
    context: &Context,
) -> Result<()> {
    let &RebuildArguments { method, rebuild_every, background } = rebuilding;
    ensure_usage!(
        method != Some(Method::Boundary),
        "--method boundary serves only the unchanged --squares, not a dictionary that changes"
    );
    ensure_usage!(!subject.dictionary.both_strands, "--both-strands {SINGLE_STRINGS}");
    let unread = Unread::open(&subject.input, subject.dictionary.pairs_bases(), context)?;
    let opened = Opened::begin(unread, subject, context)?;
    ensure_usage!(
        !opened.dictionary.patterns.has_variants(),
        "--groups and --iupac {SINGLE_STRINGS}"
    );
    opened.warn_of_estimates(method, context);
    let method = opened.method_or(method);
    let (session, input) = opened.ask(Question::Distinct, context)?;
    let kept = input.keep(context)?;
    let dictionary =
        session.finish(kept.shelf(&session.scanner).dictionary().map_err(Into::into))?;
    ensure_usage!(
        !dictionary.has_colors(),
        "--both-strands {SINGLE_STRINGS}; the index was saved with it"
    );

    let options = rebuild_every.map_or(Options::new(), |count| Options::new().rebuild_every(count));
    let options = options.background(background);
    let script = Script {
        catalog: &kept.places.catalog,
        text: dictionary.text(),
        console: &context.console,
    };
    let lines = || Lines::new(Source::open("-", &idm_io::Options::new())?);
    let method = match method {
        Method::Approx => {
            return script.serve(Dynamic::approx(&dictionary, options)?, lines()?, output);
        }
        Method::Boundary => Method::Auto,
        method => method,
    };
    let build = move |dictionary: &_| Index::with_method(dictionary, method);
    script.serve(Dynamic::with_builder(&dictionary, options, build)?, lines()?, output)
}

struct Script<'a> {
    catalog: &'a Catalog,
    text: &'a Text,
    console: &'a Console,
}

impl Script<'_> {
    fn serve<M: CountDistinct + 'static>(
        &self,
        mut index: Dynamic<M>,
        mut lines: Lines,
        output: Destination,
    ) -> Result<()> {
        self.console.end_progress();
        let (mut table, mut bad_lines) = (Table::new(output), 0_u64);
        while let Some(line) = lines.next_line().transpose() {
            let (number, text) = match line {
                Err(error) if error.line().is_some() => {
                    self.console.error(error);
                    bad_lines += 1;
                    continue;
                }
                line => line?,
            };
            let place = format_args!("standard input: line {number}");
            match self.obey(text, &mut index, |warning| {
                self.console.warn(format_args!("{place}: {warning}"))
            }) {
                Ok(None) => {}
                Ok(Some(count)) => {
                    table.number(count).end_row()?;
                    table.flush()?;
                }
                Err(error) => {
                    self.console.error(format_args!("{place}: {error:#}"));
                    bad_lines += 1;
                }
            }
            if let Some(error) = index.take_rebuild_error() {
                self.console
                    .warn(format_args!("{place}: {error}; answers stay right, but slow down"));
            }
        }
        table.commit()?;
        ensure!(bad_lines == 0, "standard input: bad lines that changed nothing: {bad_lines}");
        Ok(())
    }

    /// Carries out one line, and returns its answer if it is a query.
    fn obey<M: CountDistinct + 'static>(
        &self,
        line: &str,
        index: &mut Dynamic<M>,
        warn: impl Fn(Warning),
    ) -> Result<Option<u64>> {
        let mut words = line.split_whitespace();
        let Some(verb) = words.next().filter(|verb| !verb.starts_with('#')) else {
            return Ok(None);
        };
        let region = words.next().filter(|_| words.next().is_none());
        let interval = || {
            let (interval, doubt) = self
                .catalog
                .region(region.with_context(|| format!("`{verb}` takes one region"))?)?;
            doubt.into_iter().for_each(&warn);
            anyhow::Ok(interval)
        };
        match verb {
            "add" => index.insert(self.place(self.catalog.fragment(interval()?)?))?,
            "remove" => index.remove(self.place(self.catalog.fragment(interval()?)?))?,
            "distinct" => {
                let interval = interval()?;
                self.catalog.clipping(interval).into_iter().for_each(&warn);
                return Ok(Some(index.count_distinct(self.place(self.catalog.clip(interval)))));
            }
            _ => {
                let shown: String = verb.chars().take(60).collect();
                bail!("{shown:?} is not a command; expected add, remove or distinct");
            }
        };
        Ok(None)
    }

    fn place(&self, interval: Interval) -> Range<usize> {
        let (origin, range) = (self.text.record(interval.record()).start, interval.range());
        origin + range.start as usize..origin + range.end as usize
    }
}
