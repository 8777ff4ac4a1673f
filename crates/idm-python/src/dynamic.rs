//! What `idm.Dynamic` calls.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use idm_core::{DynamicApprox, Index, Method, Text};
use idm_dynamic::Options;
use idm_io::Metadata;
use idm_scan::{Scanner, Window};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::dictionary::Dictionary;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::kept::{Kept, Notes};
use crate::means::Means;
use crate::threads::{Stop, lock, run};
use crate::windows::Request;

/// So many windows are answered between two looks at the [`Stop`].
const ROUND: usize = 1 << 14;

#[pyclass(frozen, module = "idm._native")]
pub(crate) struct Dynamic(Arc<Shared>);

struct Shared {
    text: Text,
    metadata: Metadata,
    structure: Mutex<Structure>,
}

enum Structure {
    Exact(Box<idm_dynamic::Dynamic<Index>>),
    Approx(Box<idm_dynamic::Dynamic<DynamicApprox>>),
}

/// Locks the structure, and evaluates an expression on whichever it is.
macro_rules! with_structure {
    ($shared:expr, $dynamic:ident => $body:expr) => {
        match &mut *lock(&$shared.structure) {
            Structure::Exact($dynamic) => $body,
            Structure::Approx($dynamic) => $body,
        }
    };
}

type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// Answers, and why a rebuild failed if one did.
type Answers<'py, T> = (Array<'py, T>, Option<String>);

#[pymethods]
impl Dynamic {
    #[staticmethod]
    fn build(
        py: Python<'_>,
        input: &Input,
        dictionary: Dictionary,
        means: Means,
        rebuild_every: Option<NonZeroUsize>,
        background: bool,
    ) -> Result<(Self, Notes)> {
        let (input, method) = (input.clone(), means.method()?);
        if method == Method::Boundary {
            return Err(Error::value("the method boundary serves only squares that never change"));
        }
        let options = rebuild_every.into_iter().fold(Options::new(), Options::rebuild_every);
        let options = options.background(background);
        run(py, move |stop| {
            let (Kept { records, metadata }, job, notes) =
                Kept::prepare(input, &dictionary, &means, stop)?;
            let first = Scanner::new(job)?.shelf(records).dictionary()?;
            stop.check()?;
            let structure = Mutex::new(if method == Method::Approx {
                Structure::Approx(idm_dynamic::Dynamic::approx(&first, options)?.into())
            } else {
                let build = move |dictionary: &_| Index::with_method(dictionary, method);
                Structure::Exact(idm_dynamic::Dynamic::with_builder(&first, options, build)?.into())
            });
            Ok((Self(Arc::new(Shared { text: first.text().clone(), metadata, structure })), notes))
        })
    }

    /// Says of each fragment whether it changed the dictionary.
    fn update<'py>(
        &self,
        py: Python<'py>,
        request: Request,
        is_insertion: bool,
    ) -> Result<Answers<'py, bool>> {
        self.answer(py, move |shared, stop| {
            let fragments = shared.place(request.fragments(shared.metadata.catalog())?);
            with_structure!(shared, dynamic => {
                let update = |fragment| {
                    stop.check()?;
                    Ok(if is_insertion { dynamic.insert(fragment) } else { dynamic.remove(fragment) }?)
                };
                fragments.into_iter().map(update).collect()
            })
        })
    }

    fn distinct<'py>(&self, py: Python<'py>, request: Request) -> Result<Answers<'py, u64>> {
        self.answer(py, move |shared, stop| {
            let windows = shared.place(request.windows(shared.metadata.catalog())?);
            let mut counts = Vec::with_capacity(windows.len());
            with_structure!(shared, dynamic => for round in windows.chunks(ROUND) {
                stop.check()?;
                counts.extend(dynamic.count_distinct_many(round));
            });
            Ok(counts)
        })
    }

    fn pattern_count(&self, py: Python<'_>) -> Result<usize> {
        let shared = self.0.clone();
        run(py, move |_| Ok(with_structure!(shared, dynamic => dynamic.len())))
    }

    /// The letters, the metadata, and the record, start and end of each pattern.
    fn state<'py>(&self, py: Python<'py>) -> Result<(Array<'py, u32>, Vec<u8>, Array<'py, i64>)> {
        let shared = self.0.clone();
        let (letters, metadata, fragments) = run(py, move |_| {
            let Shared { text, metadata, .. } = &*shared;
            let records: Vec<_> =
                (0..metadata.catalog().len()).map(|record| text.record(record)).collect();
            let letters: Vec<_> =
                records.iter().flat_map(|record| text.letters(record.clone())).collect();
            let locate = |Range { start, end }| {
                let record = records.partition_point(|record| record.end < end);
                let origin = records[record].start;
                [record, start - origin, end - origin].map(|number| number as i64)
            };
            let patterns = with_structure!(shared, dynamic => dynamic.dictionary())?.patterns()?;
            Ok((
                letters,
                metadata.encode(),
                patterns.into_iter().flat_map(locate).collect::<Vec<_>>(),
            ))
        })?;
        Ok((letters.into_pyarray(py), metadata, fragments.into_pyarray(py)))
    }

    #[getter]
    fn size(&self) -> (u64, &'static str) {
        let catalog = self.0.metadata.catalog();
        let letters = (0..catalog.len()).map(|record| catalog.length(record)).sum();
        (letters, self.0.metadata.spelling().unit_name())
    }
}

impl Dynamic {
    /// Any call may run into a rebuild, so none runs on the caller's thread.
    fn answer<'py, T: numpy::Element + 'static>(
        &self,
        py: Python<'py>,
        work: impl FnOnce(&Shared, &Stop) -> Result<Vec<T>> + Send + 'static,
    ) -> Result<Answers<'py, T>> {
        let shared = self.0.clone();
        let (answers, failure) = run(py, move |stop| {
            Ok((
                work(&shared, stop)?,
                with_structure!(shared, dynamic => dynamic.take_rebuild_error()),
            ))
        })?;
        Ok((answers.into_pyarray(py), failure.map(|error| error.to_string())))
    }
}

impl Shared {
    fn place(&self, windows: Vec<Window>) -> Vec<Range<usize>> {
        let place = |window: Window| {
            let origin = self.text.record(window.record()).start;
            origin + window.range().start..origin + window.range().end
        };
        windows.into_iter().map(place).collect()
    }
}
