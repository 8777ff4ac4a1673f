//! The results file: one line of JSON for each case, with times in seconds and sizes in bytes.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fmt, fs};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

/// What one process measures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Case {
    pub(crate) suite: String,
    pub(crate) workload: String,
    pub(crate) method: String,
    /// The value that the suite varies: m, k, a window length or a percentage of the size.
    pub(crate) parameter: Option<usize>,
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {} {}", self.suite, self.workload, self.method)?;
        self.parameter.map_or(Ok(()), |parameter| write!(out, " {parameter}"))
    }
}

/// The median and the extremes of some samples.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Figure {
    pub(crate) median: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) samples: usize,
}

impl Figure {
    /// Panics if there is no sample.
    pub(crate) fn of(mut samples: Vec<f64>) -> Self {
        samples.sort_by(f64::total_cmp);
        let count = samples.len();
        let median = samples[(count - 1) / 2].midpoint(samples[count / 2]);
        Self { median, low: samples[0], high: samples[count - 1], samples: count }
    }

    /// The median, then half the range of the samples as a share of it.
    pub(crate) fn show(&self, format: impl Fn(f64) -> String) -> String {
        if self.samples == 1 {
            return format(self.median);
        }
        format!("{} ±{:.0}%", format(self.median), 50.0 * (self.high - self.low) / self.median)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Outcome {
    /// Every timed answer was right. `notes` says, for instance, what checked them.
    Measured { figures: BTreeMap<String, Figure>, notes: BTreeMap<String, String> },
    /// The method does not serve the workload, or not within the limits.
    Refused(String),
    /// A wrong answer, a crash or an unexpected error.
    Failed(String),
}

/// What two records must share for their figures to be compared.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setup {
    pub(crate) machine: String,
    pub(crate) compiler: String,
    pub(crate) size: String,
    pub(crate) genome: String,
    pub(crate) book: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) case: Case,
    pub(crate) outcome: Outcome,
    /// How long the case took, its inputs and checks included.
    #[serde(default)]
    pub(crate) seconds: f64,
    pub(crate) revision: String,
    pub(crate) setup: Setup,
}

impl Record {
    /// The figures by name; none unless the case was measured.
    pub(crate) fn figures(&self) -> impl Iterator<Item = (&str, Figure)> {
        let figures = match &self.outcome {
            Outcome::Measured { figures, .. } => Some(figures),
            _ => None,
        };
        figures.into_iter().flatten().map(|(name, figure)| (name.as_str(), *figure))
    }

    pub(crate) fn figure(&self, name: &str) -> Option<Figure> {
        self.figures().find(|(other, _)| *other == name).map(|(_, figure)| figure)
    }

    pub(crate) fn median(&self, name: &str) -> Option<f64> {
        self.figure(name).map(|figure| figure.median)
    }

    /// One figure in units of another, such as `build` in `sa`.
    pub(crate) fn ratio(&self, name: &str, unit: &str) -> Option<f64> {
        Some(self.median(name)? / self.median(unit)?)
    }

    /// The figures named `family/LENGTH`, by length.
    pub(crate) fn by_length(&self, family: &str) -> Vec<(f64, f64)> {
        let point = |(name, figure): (&str, Figure)| {
            let length: usize = name.strip_prefix(family)?.strip_prefix('/')?.parse().ok()?;
            Some((length as f64, figure.median))
        };
        let mut points: Vec<_> = self.figures().filter_map(point).collect();
        points.sort_by(|left, right| left.0.total_cmp(&right.0));
        points
    }

    pub(crate) fn note(&self, name: &str) -> Option<&str> {
        match &self.outcome {
            Outcome::Measured { notes, .. } => notes.get(name).map(String::as_str),
            _ => None,
        }
    }
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Results {
    pub(crate) records: Vec<Record>,
}

impl Results {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        let name = path.display();
        let content = fs::read_to_string(path).with_context(|| format!("cannot read {name}"))?;
        let parse = |(line, number): (&str, usize)| {
            serde_json::from_str(line).with_context(|| format!("{name}:{number}: not a record"))
        };
        Ok(Self { records: content.lines().zip(1..).map(parse).collect::<Result<_>>()? })
    }

    /// Replaces the file in one step, so that an interrupted run keeps what it had finished.
    pub(crate) fn save(&self, path: &Path) -> Result<()> {
        let mut content = String::new();
        for record in &self.records {
            content += &(serde_json::to_string(record)? + "\n");
        }
        let partial = path.with_extension("partial");
        fs::write(&partial, content)
            .and_then(|()| fs::rename(&partial, path))
            .with_context(|| format!("cannot write {}", path.display()))
    }

    /// Adds a record, in the place of an older one of its case.
    pub(crate) fn put(&mut self, record: Record) {
        match self.records.iter_mut().find(|old| old.case == record.case) {
            Some(old) => *old = record,
            None => self.records.push(record),
        }
    }

    pub(crate) fn suite(&self, suite: &str) -> impl Iterator<Item = &Record> {
        self.records.iter().filter(move |record| record.case.suite == suite)
    }

    pub(crate) fn find(&self, suite: &str, workload: &str, method: &str) -> Option<&Record> {
        self.suite(suite)
            .find(|Record { case, .. }| case.workload == workload && case.method == method)
    }

    /// A suite's measured records, grouped by workload and method, each group by parameter.
    pub(crate) fn curves(&self, suite: &str) -> Vec<Vec<&Record>> {
        let mut curves = BTreeMap::<_, Vec<&Record>>::new();
        for record in self.suite(suite).filter(|record| record.figures().next().is_some()) {
            let curve = curves.entry((&record.case.method, &record.case.workload)).or_default();
            curve.push(record);
            curve.sort_by_key(|record| record.case.parameter);
        }
        curves.into_values().collect()
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    pub(crate) fn record([suite, workload, method]: [&str; 3], figures: &[(&str, f64)]) -> Record {
        let [suite, workload, method] = [suite, workload, method].map(String::from);
        let figures = figures.iter().map(|&(name, value)| (name.into(), Figure::of(vec![value])));
        Record {
            case: Case { suite, workload, method, parameter: None },
            outcome: Outcome::Measured { figures: figures.collect(), notes: BTreeMap::new() },
            seconds: 0.0,
            revision: String::new(),
            setup: Setup::default(),
        }
    }

    pub(crate) fn noted(mut record: Record, name: &str, note: &str) -> Record {
        if let Outcome::Measured { notes, .. } = &mut record.outcome {
            notes.insert(name.into(), note.into());
        }
        record
    }

    #[test]
    fn a_figure_is_the_median_with_its_spread() {
        assert_eq!(Figure::of(vec![9.0, 1.0, 2.0]).median, 2.0);
        assert_eq!(Figure::of(vec![11.0, 9.0]).show(|value| value.to_string()), "10 ±10%");
    }

    #[test]
    fn a_rerun_replaces_only_its_own_record() -> Result<()> {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("results.jsonl");
        let links = |build| record(["queries", "dense", "links"], &[("build", build)]);
        let other = record(["queries", "dense", "auto"], &[("build", 3.0)]);
        Results { records: vec![links(1.0), other.clone()] }.save(&path)?;
        let mut results = Results::load(&path)?;
        results.put(links(2.0));
        assert_eq!(results.records, [links(2.0), other]);

        fs::write(&path, "{}\n")?;
        assert!(Results::load(&path).unwrap_err().to_string().ends_with(":1: not a record"));
        Ok(())
    }
}
