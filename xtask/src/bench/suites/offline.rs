//! The library's call for windows that are known beforehand, in turns with the harness's sweep.
//! Each starts from the letters and the fragments.

use anyhow::Result;

use super::{Suite, each_method};
use crate::bench::meter::Meter;
use crate::bench::reference;
use crate::bench::sweep::{Sweep, WideTree};
use crate::bench::timing::{Exam, timed};
use crate::bench::windows::Mix;
use crate::bench::workloads::{Question, Recipe};
use crate::bench::{limits, machine};
use crate::results::{Case, Figure};

pub(super) const SUITE: Suite = Suite::new(
    "offline",
    |_| ["motifs", "dense", "fibonacci"].map(|name| each_method(name, &["offline"])).concat(),
    measure,
);

/// The sweep is not repeated if it takes longer than this.
const SLOW_SECONDS: f64 = 4.0;

fn measure(case: &Case, meter: &mut Meter) -> Result<()> {
    let settings = meter.settings;
    let workload = Recipe::generate(&case.workload, &meter.inputs())?;
    let mut windows = Mix::Uniform.windows(workload.letters.len(), settings.size.windows());
    // These are for the check of the sweep itself.
    windows.extend(Mix::Length(100).windows(workload.letters.len(), 50));
    let sweep = || Ok(Sweep::new(&workload)?.answers::<WideTree>(Question::Distinct, &windows));
    let offline = || {
        let dictionary = workload.dictionary(settings.memory_budget)?;
        Ok(idm_core::offline::count_distinct(dictionary, &windows)?)
    };

    let (mut theirs, mut ours) = (Runs::default(), Runs::default());
    // The sweep goes first, so any memory that it leaves behind counts against the library.
    let truths = theirs.add(sweep)?;
    let exam = Exam { queries: &windows, truths: &truths, factor: 1 };
    for round in 0..settings.size.fewest_runs() {
        if round > 0 && theirs.seconds[0] < SLOW_SECONDS {
            exam.check(&theirs.add(sweep)?)?;
        }
        exam.check(&limits::within(settings.build_limit, || ours.add(offline))?)?;
    }
    reference::spot_check(&workload, Question::Distinct, &windows, &truths)?;

    meter.put("total", Figure::of(ours.seconds));
    meter.put("sweep", Figure::of(theirs.seconds));
    meter.put_one("peak", ours.peaks[0]);
    meter.put_one("peak/sweep", theirs.peaks[0]);
    meter.put_one("letters", workload.letters.len() as f64);
    Ok(())
}

#[derive(Default)]
struct Runs {
    seconds: Vec<f64>,
    peaks: Vec<f64>,
}

impl Runs {
    fn add(&mut self, answer: impl FnOnce() -> Result<Vec<u64>>) -> Result<Vec<u64>> {
        machine::forget_own_peak();
        let (answers, seconds) = timed(answer);
        self.seconds.push(seconds);
        self.peaks.push(machine::own_peak()? as f64);
        answers
    }
}
