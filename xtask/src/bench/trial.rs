//! The measurement that most suites make: build one method on one workload, then query it.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::Result;

use super::meter::Meter;
use super::methods::{BuildOptions, Method, Role};
use super::reference::Reference;
use super::subject::{Mode, Subject};
use super::timing::{self, Exam};
use super::windows::Mix;
use super::workloads::Recipe;
use crate::results::Case;

/// The windows over which an approximation's error is taken.
const ERROR_WINDOWS: usize = 200_000;

pub(super) struct Trial<'a> {
    /// The share of the workload's size to use.
    pub(super) percent: usize,
    pub(super) tradeoff: Option<usize>,
    pub(super) mixes: &'a [Mix],
    pub(super) modes: &'a [Mode],
}

impl Trial<'_> {
    /// The whole workload, with both mixes in every mode.
    pub(super) const WHOLE: Self =
        Self { percent: 100, tradeoff: None, mixes: &[Mix::Uniform, Mix::Log], modes: Mode::ALL };

    /// Records the build, the units, and a figure `MODE/MIX` for each mode that the method has.
    pub(super) fn run(&self, case: &Case, meter: &mut Meter) -> Result<()> {
        let (settings, size) = (meter.settings, meter.settings.size);
        let method = Method::named(&case.method)?;
        let workload = Recipe::generate(&case.workload, &meter.inputs().at_percent(self.percent))?;
        let options =
            BuildOptions { memory_budget: settings.memory_budget, tradeoff: self.tradeoff };
        let subject = meter.time_build(|| (method.build)(&workload, options))?;
        meter.measure_text(&workload.letters)?;
        meter.put_one("bytes", subject.bytes() as f64);
        if let Some(choice) = subject.choice() {
            meter.note("chose", choice);
        }

        let count = size.windows();
        let windows_of = |mix: &Mix| mix.windows(workload.letters.len(), count);
        let windows: Vec<_> = self.mixes.iter().flat_map(windows_of).collect();
        let question = method.role.question();
        let name = format!("{}-{}-{}-{question:?}.json", case.suite, case.workload, self.percent);
        let reference = Reference::cached(&settings.scratch.join(name), || {
            Reference::new(&workload, question, &windows)
        })?;
        meter.note("checked against", reference.source);
        meter.put_one("patterns", reference.patterns as f64);
        meter.put_one("occurrences", reference.occurrences as f64);
        meter.put_one("windows", count as f64);

        meter.measure_read();
        let all =
            Exam { queries: &windows, truths: &reference.truths, factor: method.role.factor() };
        for (index, &mix) in self.mixes.iter().enumerate() {
            let exam = all.part(index * count, count);
            for &mode in self.modes.iter().filter(|mode| subject.modes().contains(mode)) {
                let answer =
                    |windows: &[_], answers: &mut _| subject.answer(mode, windows, answers);
                let figure = if subject.is_offline() {
                    timing::repeat(size.repeat_time() / 2, 1, || exam.time_all(answer))?
                } else {
                    exam.time(size.sample_time() * mode.patience(), answer)?
                };
                meter.put(format!("{}/{mix}", mode.name()), figure);
            }
            if method.role == Role::Approximate {
                measure_error(meter, &*subject, &exam.part(0, count.min(ERROR_WINDOWS)), mix)?;
            }
        }
        Ok(())
    }
}

/// Records estimate / truth over the windows that hold a pattern: for the whole mix and, in the
/// log-uniform one, for each power of two of the length.
fn measure_error(
    meter: &mut Meter,
    subject: &dyn Subject,
    exam: &Exam<Range<usize>>,
    mix: Mix,
) -> Result<()> {
    let estimates = subject.parallel(exam.queries);
    exam.check(&estimates)?;
    let mut groups = BTreeMap::<String, Vec<f64>>::new();
    for ((window, &truth), estimate) in exam.queries.iter().zip(exam.truths).zip(estimates) {
        if truth > 0 {
            let octave = matches!(mix, Mix::Log).then(|| Mix::Length(1 << window.len().ilog2()));
            for group in octave.into_iter().chain([mix]) {
                groups.entry(group.to_string()).or_default().push(estimate as f64 / truth as f64);
            }
        }
    }
    for (group, ratios) in groups {
        let count = ratios.len() as f64;
        let exact = ratios.iter().filter(|&&ratio| ratio == 1.0).count() as f64;
        meter.put_one(format!("mean-ratio/{group}"), ratios.iter().sum::<f64>() / count);
        meter.put_one(format!("worst-ratio/{group}"), ratios.into_iter().fold(1.0, f64::max));
        meter.put_one(format!("exact-share/{group}"), exact / count);
    }
    Ok(())
}
