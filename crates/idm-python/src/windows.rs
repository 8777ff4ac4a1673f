//! Positions and records as Python gives them, checked against the records that there are.

use idm_io::Catalog;
use idm_scan::Window;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::error::{Error, Result};

/// A record's name or number, or `None` for the only one.
#[derive(Debug, FromPyObject)]
pub(crate) enum Key {
    Name(String),
    Number(i64),
}

/// A copy of some windows, not yet checked.
#[derive(Debug, FromPyObject)]
pub(crate) struct Request {
    #[pyo3(from_py_with = copy)]
    starts: Vec<i64>,
    #[pyo3(from_py_with = copy)]
    ends: Vec<i64>,
    keys: Vec<Option<Key>>,
    /// For each window, the place of its key; empty if there is one for all.
    #[pyo3(from_py_with = copy)]
    choices: Vec<i64>,
}

fn copy(array: &Bound<'_, PyAny>) -> PyResult<Vec<i64>> {
    Ok(array.extract::<PyReadonlyArray1<'_, i64>>()?.as_array().to_vec())
}

impl Request {
    pub(crate) fn windows(&self, catalog: &Catalog) -> Result<Vec<Window>> {
        self.checked(catalog, "window")
    }

    /// Windows that must not be empty.
    pub(crate) fn fragments(&self, catalog: &Catalog) -> Result<Vec<Window>> {
        let fragments = self.checked(catalog, "fragment")?;
        match fragments.iter().map(Window::range).find(|range| range.is_empty()) {
            Some(empty) => {
                Err(Error::value(format_args!("the fragment {0}:{0} is empty", empty.end)))
            }
            None => Ok(fragments),
        }
    }

    fn checked(&self, catalog: &Catalog, noun: &str) -> Result<Vec<Window>> {
        let records = self.keys.iter().map(|key| find(key.as_ref(), catalog));
        let records = records.collect::<Result<Vec<_>>>()?;
        let window = |(row, (&start, &end))| {
            let record = records[self.choices.get(row).map_or(0, |&choice: &i64| choice as usize)];
            check(catalog, record, start, end, noun)
        };
        self.starts.iter().zip(&self.ends).enumerate().map(window).collect()
    }
}

pub(crate) fn find(key: Option<&Key>, catalog: &Catalog) -> Result<usize> {
    let count = catalog.len();
    match key {
        Some(Key::Name(name)) => Ok(catalog.find(name)?),
        Some(&Key::Number(number)) => {
            usize::try_from(number).ok().filter(|&record| record < count).ok_or_else(|| {
                Error::Index(format!("there is no record {number}; the input has {count}, from 0"))
            })
        }
        None if count == 1 => Ok(0),
        None => Err(Error::value(format_args!("name a record, since the input has {count}"))),
    }
}

/// [`find`] for a single call, which copies no name and leaves it to `find` to say what is wrong.
#[inline]
pub(crate) fn find_quickly(key: &Bound<'_, PyAny>, catalog: &Catalog) -> Option<usize> {
    if key.is_none() {
        (catalog.len() == 1).then_some(0)
    } else if let Ok(name) = key.cast::<PyString>() {
        catalog.find(name.to_str().ok()?).ok()
    } else {
        key.extract().ok()
    }
}

#[inline]
pub(crate) fn check(
    catalog: &Catalog,
    record: usize,
    start: i64,
    end: i64,
    noun: &str,
) -> Result<Window> {
    let length = catalog.length(record);
    let fault = |fault: &str| format!("the {noun} {start}:{end} {fault}");
    if start < 0 || end < 0 {
        Err(Error::Index(fault("has a negative position")))
    } else if start > end {
        Err(Error::Value(fault("ends before it starts")))
    } else if end as u64 > length {
        Err(Error::Index(fault(&format!(
            "is out of range: {:?} ends at {length}",
            catalog.name(record)
        ))))
    } else {
        Ok(Window::new(record, start as usize..end as usize))
    }
}
