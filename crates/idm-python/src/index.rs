//! What `idm.Index` calls.

mod files;
mod shelves;

use std::path::PathBuf;
use std::sync::Arc;

use idm_core::Method;
use idm_scan::Window;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use self::shelves::{Letters, Shelves};
use crate::dictionary::{self, Dictionary};
use crate::error::{Error, Result};
use crate::input::Input;
use crate::kept::{Kept, Notes};
use crate::means::Means;
use crate::threads::{guarded, run, run_borrowing};
use crate::windows::{self, Key, Request};

#[pyclass(frozen, module = "idm._native")]
pub(crate) struct Index(Arc<Shelves>);

type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// Starts, ends, groups, and the strings end to end with where each ends.
type Report<'py> =
    (Array<'py, i64>, Array<'py, i64>, Array<'py, i64>, Bound<'py, PyBytes>, Array<'py, i64>);

/// A question is named by its place in [`shelves::QUESTIONS`].
#[pymethods]
impl Index {
    #[staticmethod]
    fn build(
        py: Python<'_>,
        input: &Input,
        dictionary: Dictionary,
        means: Means,
    ) -> Result<(Self, Notes)> {
        let input = input.clone();
        run(py, move |stop| {
            let (Kept { records, metadata }, job, notes) =
                Kept::prepare(input, &dictionary, &means, stop)?;
            let shelves = Shelves::new(
                Letters::Read(records),
                metadata,
                job,
                means.method()?,
                means.budget(),
            )?;
            if shelves.metadata.catalog().len() == 1 {
                stop.check()?;
                shelves.build(0, 0)?;
            }
            Ok((Self(Arc::new(shelves)), notes))
        })
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf, means: Means) -> Result<Self> {
        run(py, move |_| Ok(Self(Arc::new(files::load(&path, &means)?))))
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, bytes: &[u8], means: Means) -> Result<Self> {
        run_borrowing(py, |_| Ok(Self(Arc::new(files::from_bytes(bytes, &means)?))))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        let shelves = self.0.clone();
        run(py, move |stop| files::save(&shelves, &path, stop))
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyBytes>> {
        let shelves = self.0.clone();
        Ok(PyBytes::new(py, &run(py, move |stop| files::to_bytes(&shelves, stop))?))
    }

    /// The answer for one good window whose index is at hand, with the interpreter's lock held.
    fn one(
        &self,
        question: usize,
        start: &Bound<'_, PyAny>,
        end: &Bound<'_, PyAny>,
        record: &Bound<'_, PyAny>,
    ) -> Result<Option<u64>> {
        let answer = || {
            let window = start.extract().ok()?..end.extract().ok()?;
            let record = windows::find_quickly(record, self.0.metadata.catalog())?;
            self.0.at_hand(question, record)?.count(window).ok()
        };
        guarded(|| Ok(answer()))
    }

    /// Answers windows of one record, reading and writing the arrays in place.
    fn fill(
        &self,
        py: Python<'_>,
        question: usize,
        record: Option<Key>,
        starts: PyReadonlyArray1<'_, i64>,
        ends: PyReadonlyArray1<'_, i64>,
        mut counts: PyReadwriteArray1<'_, u64>,
    ) -> Result<()> {
        let record = windows::find(record.as_ref(), self.0.metadata.catalog())?;
        let (starts, ends) =
            (starts.as_slice().map_err(Error::value)?, ends.as_slice().map_err(Error::value)?);
        let counts = counts.as_slice_mut().map_err(Error::value)?;
        let shelves = self.0.clone();
        let index = match shelves.at_hand(question, record) {
            Some(index) => index,
            None => {
                // A bad window should not wait for a build.
                self.0.check(record, starts, ends)?;
                run(py, move |_| shelves.build(question, record))?
            }
        };
        run_borrowing(py, |stop| self.0.fill(&index, record, starts, ends, counts, stop))
    }

    /// Answers windows of any records: row after row.
    fn values<'py>(
        &self,
        py: Python<'py>,
        question: usize,
        request: Request,
    ) -> Result<Array<'py, u64>> {
        let shelves = self.0.clone();
        let counts = run(py, move |stop| {
            shelves.values(question, &request.windows(shelves.metadata.catalog())?, stop)
        })?;
        Ok(counts.into_pyarray(py))
    }

    fn report<'py>(
        &self,
        py: Python<'py>,
        question: usize,
        request: Request,
    ) -> Result<Report<'py>> {
        let shelves = self.0.clone();
        let rows = run(py, move |stop| {
            let windows: Vec<Window> = request.windows(shelves.metadata.catalog())?;
            shelves.report(question, &windows, stop)
        })?;
        let [starts, ends, groups, cuts] =
            [rows.starts, rows.ends, rows.groups, rows.cuts].map(|column| column.into_pyarray(py));
        Ok((starts, ends, groups, PyBytes::new(py, &rows.strings), cuts))
    }

    fn records(&self) -> Vec<(&str, u64)> {
        let catalog = self.0.metadata.catalog();
        (0..catalog.len()).map(|record| (catalog.name(record), catalog.length(record))).collect()
    }

    fn pattern_names(&self) -> Vec<Vec<u8>> {
        dictionary::names(self.0.job.patterns(), self.0.metadata.spelling())
    }

    #[getter]
    fn has_variants(&self) -> bool {
        self.0.job.patterns().has_variants()
    }

    #[getter]
    fn method(&self) -> &'static str {
        Method::name(self.0.method)
    }

    #[getter]
    fn description(&self) -> &str {
        self.0.metadata.dictionary()
    }

    #[getter]
    fn unit(&self) -> &'static str {
        self.0.metadata.spelling().unit_name()
    }
}
