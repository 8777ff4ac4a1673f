//! A dictionary that changes, on `motifs-1m`. The parameter is k, the updates between rebuilds.

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use idm_core::{CountDistinct, Index, Links, Occurrences};
use idm_dynamic::{Dynamic, Options};

use super::script::{Answered, Script};
use super::{Entry, Suite, each_parameter};
use crate::bench::meter::Meter;
use crate::bench::settings::Size;
use crate::bench::timing::{self, timed};
use crate::results::{Case, Figure};

pub(super) const SUITE: Suite = Suite::new("dynamic", entries, measure);

const WORKLOAD: &str = "motifs-1m";

/// The queries in one cycle of k updates, when they are timed apart.
const QUERIES_IN_CYCLE: usize = 64;

/// The background mode is watched for so many times k updates: four times its longest backlog.
const BACKGROUND_CYCLES: usize = 16;

/// The seconds after which a rebuild that has not come is a fault.
const LONGEST_CYCLE: f64 = 60.0;

fn entries(size: Size) -> Vec<Entry> {
    // A cycle must be shorter than a script's round, or its updates would cancel.
    let fitting = |all: &[usize]| -> Vec<usize> {
        all.iter().copied().filter(|&period| period <= size.scaled(12_500)).collect()
    };
    let middle = fitting(&[4, 256]).pop();
    [
        each_parameter(WORKLOAD, "exact", fitting(&[1, 4, 16, 64, 256, 1_024, 4_096])),
        each_parameter(WORKLOAD, "approx", fitting(&[4, 256, 4_096])),
        each_parameter(WORKLOAD, "approx-10d", middle),
        each_parameter(WORKLOAD, "background-occurrences", middle),
        each_parameter(WORKLOAD, "background-links", middle),
        vec![(WORKLOAD, "mix", None)],
    ]
    .concat()
}

fn measure(case: &Case, meter: &mut Meter) -> Result<()> {
    let script = Script::new(&meter.inputs(), if case.method == "approx-10d" { 10 } else { 1 })?;
    let dictionary = script.workload.dictionary(meter.settings.memory_budget)?;
    meter.put_one("letters", script.workload.letters.len() as f64);
    meter.put_one("patterns", dictionary.pattern_count()? as f64);
    let every = |period| {
        Ok::<_, anyhow::Error>(
            Options::new().rebuild_every(NonZeroUsize::new(period).context("k is 0")?),
        )
    };
    let exact = |options| {
        Dynamic::<Index>::new(&dictionary, options).map(|index| Player::new(index, &script, 1))
    };

    match (case.method.as_str(), case.parameter) {
        ("exact", Some(period)) => exact(every(period)?)?.cycles(period, meter),
        ("approx" | "approx-10d", Some(period)) => {
            Player::new(Dynamic::approx(&dictionary, every(period)?)?, &script, 2)
                .cycles(period, meter)
        }
        ("background-occurrences", Some(period)) => {
            let index = Dynamic::<Occurrences>::new(&dictionary, every(period)?.background(true))?;
            Player::new(index, &script, 1).unpaced(period, meter)
        }
        ("background-links", Some(period)) => {
            let index = Dynamic::<Links>::new(&dictionary, every(period)?.background(true))?;
            Player::new(index, &script, 1).unpaced(period, meter)
        }
        ("mix", None) => {
            let time = meter.settings.size.repeat_time();
            meter.put("operation", exact(Options::new())?.even_mix(time)?);
            meter.put("operation-at-k-1", exact(every(1)?)?.even_mix(time)?);
            Ok(())
        }
        _ => bail!("no case `{case}`"),
    }
}

/// Plays a script on a dynamic index, and logs the answers to check them afterwards.
struct Player<'a, M: CountDistinct + 'static> {
    index: Dynamic<M>,
    script: &'a Script,
    factor: u64,
    updates: usize,
    log: Vec<Answered>,
}

impl<'a, M: CountDistinct + 'static> Player<'a, M> {
    fn new(index: Dynamic<M>, script: &'a Script, factor: u64) -> Self {
        Self { index, script, factor, updates: 0, log: Vec::new() }
    }

    /// Makes the next update, and returns its seconds.
    fn update(&mut self) -> Result<f64> {
        let (fragment, inserts) = self.script.update(self.updates);
        let (changed, seconds) =
            timed(
                || if inserts { self.index.insert(fragment) } else { self.index.remove(fragment) },
            );
        ensure!(changed?, "update {} changed nothing", self.updates);
        self.updates += 1;
        self.index.take_rebuild_error().map_or(Ok(seconds), |error| Err(error.into()))
    }

    /// Puts the next query, and returns its seconds.
    fn query(&mut self) -> f64 {
        let window = self.script.window(self.log.len());
        let (answer, seconds) = timed(|| self.index.count_distinct(window));
        self.log.push(Answered { updates: self.updates, answer });
        seconds
    }

    /// Builds whatever the first correction needs, outside the timed part.
    fn warm_up(&mut self) -> Result<()> {
        self.update()?;
        self.query();
        Ok(self.index.rebuild()?)
    }

    /// Each sample is k updates, one of which rebuilds, with queries spread evenly among them.
    fn cycles(mut self, period: usize, meter: &mut Meter) -> Result<()> {
        self.warm_up()?;
        let (mut queries, mut rebuilds) = (Vec::new(), Vec::new());
        let update = timing::repeat(meter.settings.size.repeat_time(), 2, || {
            let (mut updating, mut querying, mut asked) = (0.0, 0.0, 0);
            for step in 1..=period {
                let before = self.index.rebuilds();
                let seconds = self.update()?;
                updating += seconds;
                rebuilds.extend((self.index.rebuilds() > before).then_some(seconds));
                while asked * period < step * QUERIES_IN_CYCLE {
                    querying += self.query();
                    asked += 1;
                }
            }
            queries.push(querying / asked as f64);
            Ok(updating / period as f64)
        })?;
        ensure!(
            rebuilds.len() == update.samples,
            "{} rebuilds in {} cycles",
            rebuilds.len(),
            update.samples
        );
        meter.put("update", update);
        meter.put("query", Figure::of(queries));
        meter.put("rebuild", Figure::of(rebuilds));
        self.script.check(&self.log, self.factor)
    }

    /// The seconds for each operation when updates and queries alternate. A sample ends with a rebuild.
    fn even_mix(mut self, time: Duration) -> Result<Figure> {
        self.warm_up()?;
        let figure = timing::repeat(time, 3, || {
            let (rebuilds, first) = (self.index.rebuilds(), self.updates);
            let mut seconds = 0.0;
            while self.index.rebuilds() == rebuilds {
                ensure!(seconds < LONGEST_CYCLE, "no rebuild in {LONGEST_CYCLE} s");
                seconds += self.update()? + self.query();
            }
            Ok(seconds / (2 * (self.updates - first)) as f64)
        })?;
        self.script.check(&self.log, self.factor).map(|()| figure)
    }

    /// Sends updates back to back, with no query or pause that a rebuild could hide behind.
    fn unpaced(mut self, period: usize, meter: &mut Meter) -> Result<()> {
        self.warm_up()?;
        let rebuild = timing::repeat(Duration::ZERO, 3, || {
            self.update()?;
            let (outcome, seconds) = timed(|| self.index.rebuild());
            Ok(outcome.map(|()| seconds)?)
        })?;
        let (before, count) = (self.index.rebuilds(), BACKGROUND_CYCLES * period);
        let updates = (0..count).map(|_| self.update()).collect::<Result<Vec<_>>>()?;
        ensure!(self.index.rebuilds() > before, "no rebuild in {count} updates");
        for _ in 0..QUERIES_IN_CYCLE {
            self.query();
        }
        meter.put("rebuild", rebuild);
        meter.put_one("update", updates.iter().sum::<f64>() / count as f64);
        meter.put_one("slowest-update", Figure::of(updates).high);
        self.script.check(&self.log, self.factor)
    }
}
