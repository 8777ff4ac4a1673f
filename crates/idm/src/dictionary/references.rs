//! Filters: which generated patterns to keep, by how often they occur in references.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use idm_io::{Event, Spelling};
use idm_scan::filter::{Filter, PackedRecords, Role, Rule, Side};
use idm_scan::{Charge, Patterns};

use super::prepared::{Cache, Prepared};
use crate::error::require;
use crate::input::{Bases, Feed, Kept, Opened, pack};
use crate::{Conflict, ErrorKind, Input, Progress, Result, Setting, Warning};

#[derive(Clone, Debug, Default)]
pub(super) struct References {
    pub(super) found_in: Vec<Input>,
    pub(super) not_in: Vec<Input>,
    pub(super) min_count: Option<u64>,
    pub(super) max_count: Option<u64>,
}

/// The making of one filter.
struct Filtering<'a> {
    references: &'a References,
    rule: Rule,
    input: &'a Input,
    bases: Bases,
    /// For each reference that has been read, whether that has warned that it is empty.
    is_warned: Vec<bool>,
}

impl References {
    /// `None` if nothing is filtered.
    pub(super) fn first_setting(&self) -> Option<Setting> {
        let settings = [
            (Setting::FoundIn, !self.found_in.is_empty()),
            (Setting::NotIn, !self.not_in.is_empty()),
            (Setting::MinCount, self.min_count.is_some()),
            (Setting::MaxCount, self.max_count.is_some()),
        ];
        settings.into_iter().find_map(|(setting, is_given)| is_given.then_some(setting))
    }

    pub(super) fn description(&self) -> impl Iterator<Item = String> {
        let found_in = self.found_in.iter().map(|it| format!("in {}", it.name()));
        let least = self.min_count.map(|count| format!("min-count {count}"));
        let greatest = self.max_count.map(|count| format!("max-count {count}"));
        let not_in = self.not_in.iter().map(|it| format!("not-in {}", it.name()));
        found_in.chain(least).chain(greatest).chain(not_in)
    }

    pub(super) fn check(&self, is_generated: bool) -> Result<()> {
        if let Some(setting) = self.first_setting() {
            require(is_generated, Conflict::NeedsGenerated(setting))?;
        }
        let (least, greatest) = (self.min_count.unwrap_or(1), self.max_count.unwrap_or(u64::MAX));
        let settings = [Setting::MinCount, Setting::MaxCount];
        require(least <= greatest, Conflict::Reversed { settings, least, greatest })
    }

    /// Holds the smaller side, and streams the other past it. References that are used a second
    /// time are held whatever their size, if they fit, since they then serve every later input.
    pub(super) fn prepare(
        &self,
        patterns: Patterns,
        input: &Input,
        mut feed: Feed,
        cache: &Cache,
        is_stranded: bool,
    ) -> Result<(Arc<Prepared>, Opened)> {
        self.each().try_for_each(|(_, reference)| reference.check_present())?;
        let (bases, context) = (feed.bases(), &input.context);
        // What the minus strand holds need not occur in the input at all.
        let is_own_of_minus = is_stranded && self.found_in.is_empty();
        let least = self.min_count.unwrap_or(if is_own_of_minus { 0 } else { 1 });
        let rule = Rule::new(&patterns, bases.for_scan())?
            .with_counts(least..=self.max_count.unwrap_or(u64::MAX))?
            .with_budget(context.budget().clone())
            .with_progress(context.stages());
        let (has_in, filtered) = (!self.found_in.is_empty(), |filter| Prepared {
            filter: Some(filter),
            ..Prepared::of(patterns)
        });
        let size: Option<u64> = self.each().map(|(_, it)| it.likely_letters()).sum();
        let needs_input = rule.needs_input(has_in) || is_own_of_minus && least > 0;
        let prefers_references = cache.was_used.swap(true, Relaxed)
            || rule.side_to_hold(has_in, input.likely_letters(), size) == Side::References;
        let mut filtering = Filtering { references: self, rule, input, bases, is_warned: vec![] };
        if !needs_input && (prefers_references || is_stranded) {
            let mut spelling = feed.spelling().with_empty_vocabulary();
            match filtering.hold_references(None, &mut spelling) {
                Ok(filter) => {
                    let prepared = cache.keep(filtered(filter), spelling, input, &mut feed);
                    return Ok((prepared, Opened::Streamed(Box::new(feed))));
                }
                // They can be read again, and the input may fit where they did not.
                Err(error)
                    if error.kind() == ErrorKind::Limit && size.is_some() && !is_stranded => {}
                Err(error) => return Err(error),
            }
        }
        let (mut kept, letters) = Kept::read_packed(feed)?;
        let _memory = context.budget().charge_once(&letters, letters.bytes());
        let spelling = Arc::make_mut(&mut kept.spelling);
        let filter = if is_stranded {
            filtering.hold_references(Some(letters), spelling)?
        } else {
            filtering.hold_input(letters, spelling)?
        };
        Ok((Arc::new(filtered(filter)), Opened::Kept(Box::new(kept))))
    }

    fn each(&self) -> impl Iterator<Item = (Role, &Input)> {
        let found_in = self.found_in.iter().map(|reference| (Role::In, reference));
        found_in.chain(self.not_in.iter().map(|reference| (Role::NotIn, reference)))
    }
}

impl Filtering<'_> {
    /// `own` are the letters of the input, if the counts are its own.
    fn hold_references(
        &mut self,
        own: Option<Arc<PackedRecords>>,
        spelling: &mut Spelling,
    ) -> Result<Filter> {
        let (mut held, mut memory) = (Vec::new(), Vec::<Charge>::new());
        for (role, reference) in self.references.each() {
            let mut letters = PackedRecords::new(self.bases.for_scan());
            let mut charge = self.input.context.budget().charge("keeping a reference", 0)?;
            self.read(reference, spelling, |event| {
                pack(event, &mut letters);
                Ok(charge.resize(letters.bytes())?)
            })?;
            held.push((role, Arc::new(letters)));
            memory.push(charge);
        }
        held.extend(own.map(|letters| (Role::In, letters)));
        Ok(self.announce(self.rule.hold_references(&held)?))
    }

    fn hold_input(
        &mut self,
        letters: Arc<PackedRecords>,
        spelling: &mut Spelling,
    ) -> Result<Filter> {
        self.is_warned.clear();
        let mut builder = self.rule.hold_input(letters)?;
        // Words that the input lacks are all alike, and take no memory.
        spelling.set_vocabulary_closed(true);
        for (role, reference) in self.references.each() {
            builder.begin_reference(role)?;
            self.read(reference, spelling, |event| {
                match event {
                    Event::Record(_) => builder.begin_record(),
                    Event::Bytes(letters) => builder.push(letters)?,
                    Event::Wide(letters) => builder.push(letters)?,
                }
                Ok(())
            })?;
        }
        spelling.set_vocabulary_closed(false);
        Ok(self.announce(builder.finish()?))
    }

    fn read(
        &mut self,
        reference: &Input,
        spelling: &mut Spelling,
        take: impl FnMut(Event<'_>) -> Result<()>,
    ) -> Result<()> {
        self.input.context.show(Progress::Stage("reading a reference"));
        let alphabet = self.bases.alphabet;
        self.is_warned.push(reference.read_as_reference(self.input, alphabet, spelling, take)?);
        Ok(())
    }

    fn announce(&self, filter: Filter) -> Filter {
        let context = &self.input.context;
        for (number, (_, reference)) in self.references.each().enumerate() {
            if filter.empty_references().contains(&number) && !self.is_warned[number] {
                context.warn(Warning::EmptyReference(reference.name()));
            }
        }
        for phase in filter.phases() {
            let (name, time, bytes) = (phase.name(), phase.time(), phase.bytes());
            context.show(Progress::Phase { name, time, bytes });
        }
        filter
    }
}
