//! Where the letters are: in memory, or in files.

mod feed;

use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use idm_io::{Catalog, Metadata, Options, Reader, Source, Spelling, Unit};
use idm_scan::Saved;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

pub(crate) use self::feed::Feed;
use crate::error::{Error, Result};

#[pyclass(frozen, module = "idm._native")]
#[derive(Clone, Debug)]
pub(crate) struct Input(Origin);

#[derive(Clone, Debug)]
enum Origin {
    Files { first: PathBuf, more: Vec<PathBuf>, options: Options },
    Memory(Arc<Held>),
}

#[derive(Debug)]
pub(crate) struct Held {
    /// The records, end to end.
    letters: Letters,
    metadata: Metadata,
    is_rna: bool,
}

#[derive(Debug)]
enum Letters {
    Narrow(Vec<u8>),
    Wide(Vec<u32>),
}

#[derive(FromPyObject)]
enum Array<'py> {
    Narrow(PyReadonlyArray1<'py, u8>),
    Wide(PyReadonlyArray1<'py, u32>),
}

/// The arguments of `idm.File`.
#[derive(FromPyObject)]
struct Reading {
    format: Option<String>,
    alphabet: Option<String>,
    unit: Option<String>,
    encoding: Option<String>,
    case_sensitive: bool,
    ignore_case: bool,
}

#[pymethods]
impl Input {
    #[staticmethod]
    fn files(first: PathBuf, more: Vec<PathBuf>, reading: Reading) -> Result<Self> {
        let options = Options::new()
            .format(parse("format", reading.format)?)
            .alphabet(parse("alphabet", reading.alphabet)?)
            .unit(parse("unit", reading.unit)?)
            .encoding(parse("encoding", reading.encoding)?)
            .case_sensitive(reading.case_sensitive)
            .ignore_case(reading.ignore_case);
        Ok(Self(Origin::Files { first, more, options }))
    }

    /// One record. Letter i of tokens stands for entry i of `vocabulary`.
    #[staticmethod]
    fn text(
        letters: Array<'_>,
        unit: &str,
        vocabulary: &str,
        alphabet: &str,
        is_rna: bool,
    ) -> Result<Self> {
        let mut spelling = Spelling::new(Some(unit.parse::<Unit>()?), false);
        spelling.spell(vocabulary.as_bytes(), &mut Vec::new())?;
        let (letters, mut catalog) = (letters.to_letters(), Catalog::new());
        catalog.push("text", letters.len() as u64);
        Self::held(letters, Metadata::new(spelling, alphabet.parse()?, catalog), is_rna)
    }

    /// What a pickled `Dynamic` has kept.
    #[staticmethod]
    fn restored(letters: Array<'_>, metadata: &[u8]) -> Result<Self> {
        Self::held(letters.to_letters(), Metadata::decode(metadata, [])?, false)
    }
}

impl Input {
    fn held(letters: Letters, metadata: Metadata, is_rna: bool) -> Result<Self> {
        let catalog = metadata.catalog();
        let total: u64 = (0..catalog.len()).map(|record| catalog.length(record)).sum();
        if total != letters.len() as u64 {
            return Err(Error::value("the records contradict their letters"));
        }
        Ok(Self(Origin::Memory(Arc::new(Held { letters, metadata, is_rna }))))
    }

    pub(crate) fn open(self, pairs_bases: bool, budget: u64) -> Result<Feed> {
        match self.0 {
            Origin::Memory(held) => Ok(Feed::Memory(held.metadata.spelling().clone(), held)),
            Origin::Files { first, more, options } => {
                let options = options.pairs_bases(pairs_bases).memory_budget(budget);
                let mut source = Source::open(first, &options)?;
                if source.starts_with(&Saved::MAGIC)? {
                    let error = Error::value("this is a saved index; open it with idm.load");
                    return Err(error.of(source.name()));
                }
                Ok(Feed::Files(Box::new(Reader::open(source, &more, &options)?)))
            }
        }
    }
}

fn parse<T: FromStr<Err = idm_io::Error>>(name: &str, value: Option<String>) -> Result<Option<T>> {
    value.map(|value| value.parse().map_err(|error| Error::from(error).of(name))).transpose()
}

impl Array<'_> {
    fn to_letters(&self) -> Letters {
        match self {
            Self::Narrow(letters) => Letters::Narrow(letters.as_array().to_vec()),
            Self::Wide(letters) => Letters::Wide(letters.as_array().to_vec()),
        }
    }
}

impl Letters {
    fn len(&self) -> usize {
        match self {
            Self::Narrow(letters) => letters.len(),
            Self::Wide(letters) => letters.len(),
        }
    }
}
