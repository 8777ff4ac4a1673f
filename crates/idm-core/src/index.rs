use std::ops::Range;

use store::{Section, SectionReader};

use crate::{
    Approx, Boundary, Canonical, CountDistinct, Dictionary, Error, Estimate, Links, Method,
    Occurrences, PathSets, planner,
};

/// A dictionary with one of the built-in methods, chosen at run time. It can be saved.
#[derive(Clone, Debug)]
pub struct Index {
    dictionary: Dictionary,
    structure: Structure,
}

/// Defines the enum of the methods' structures, and whatever treats them all alike.
macro_rules! structures {
    ($($name:ident),+) => {
        #[derive(Clone, Debug)]
        pub(crate) enum Structure {
            $($name(Box<$name>)),+
        }

        impl Structure {
            fn build(dictionary: &Dictionary, method: Method) -> Result<Self, Error> {
                match method {
                    Method::Auto => Self::planned(dictionary),
                    $(Method::$name => $name::build(dictionary).map(Box::new).map(Self::$name)),+
                }
            }

            fn method(&self) -> Method {
                match self { $(Self::$name(_) => Method::$name),+ }
            }

            #[inline]
            pub(crate) fn queries(&self) -> &dyn CountDistinct {
                match self { $(Self::$name(structure) => &**structure),+ }
            }

            pub(crate) fn write(&self, section: &mut Section) {
                match self { $(Self::$name(structure) => section.put(structure)),+ }
            }

            pub(crate) fn read(method: Method, section: &mut SectionReader) -> Result<Self, store::Error> {
                match method {
                    Method::Auto => Err(store::Error::Damaged("no method is named")),
                    $(Method::$name => section.take().map(Self::$name)),+
                }
            }
        }
    };
}

structures!(Occurrences, Links, Approx, Canonical, PathSets, Boundary);

impl Structure {
    /// The planner's best candidate that fits; else the refusal of the one that came closest.
    fn planned(dictionary: &Dictionary) -> Result<Self, Error> {
        let mut closest: Option<(u64, Error)> = None;
        for method in planner::candidates(dictionary)? {
            match Self::build(dictionary, method) {
                Err(refusal @ Error::OverBudget { needed, .. }) => {
                    closest =
                        closest.filter(|&(least, _)| least <= needed).or(Some((needed, refusal)));
                }
                built => return built,
            }
        }
        Err(closest.expect("some method serves any dictionary").1)
    }
}

impl Index {
    /// Builds the exact method that suits the dictionary best and fits the memory budget.
    ///
    /// # Errors
    ///
    /// If none fits.
    pub fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        Self::with_method(dictionary, Method::Auto)
    }

    /// Builds `method`, which chooses its own m if it has one.
    ///
    /// # Errors
    ///
    /// If the method cannot serve the dictionary, or would pass the memory budget.
    pub fn with_method(dictionary: &Dictionary, method: Method) -> Result<Self, Error> {
        Self::finish(dictionary, method, Structure::build(dictionary, method))
    }

    /// Builds [`Method::Canonical`] or [`Method::PathSets`] for a given m.
    ///
    /// # Errors
    ///
    /// As [`with_method`](Self::with_method); also for any other method, or if m is zero.
    pub fn with_tradeoff(dictionary: &Dictionary, method: Method, m: usize) -> Result<Self, Error> {
        let built = match method {
            Method::Canonical => {
                Canonical::with_tradeoff(dictionary, m).map(Box::new).map(Structure::Canonical)
            }
            Method::PathSets => {
                PathSets::with_tradeoff(dictionary, m).map(Box::new).map(Structure::PathSets)
            }
            _ => {
                let reason = "has no trade-off parameter; canonical and path-sets do";
                Err(Error::Unsupported { what: method.title(), reason })
            }
        };
        Self::finish(dictionary, method, built)
    }

    fn finish(
        dictionary: &Dictionary,
        method: Method,
        mut built: Result<Structure, Error>,
    ) -> Result<Self, Error> {
        if let Err(Error::OverBudget { alternative, .. }) = &mut built
            && method != Method::Auto
        {
            *alternative = planner::alternative(dictionary, method);
        }
        Ok(Self::from_parts(dictionary, built?))
    }

    pub(crate) fn from_parts(dictionary: &Dictionary, structure: Structure) -> Self {
        Self { dictionary: dictionary.detached(), structure }
    }

    /// The method that was built; never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.structure.method()
    }

    /// Its parameter m, if it has one.
    pub fn tradeoff(&self) -> Option<usize> {
        match &self.structure {
            Structure::Canonical(structure) => Some(structure.tradeoff()),
            Structure::PathSets(structure) => Some(structure.tradeoff()),
            _ => None,
        }
    }

    /// The dictionary. It does not share the original's suffix array, which can so be freed.
    pub fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }

    pub(crate) fn structure(&self) -> &Structure {
        &self.structure
    }
}

impl CountDistinct for Index {
    fn build(dictionary: &Dictionary) -> Result<Self, Error> {
        Self::new(dictionary)
    }

    fn text_len(&self) -> usize {
        self.dictionary.text().len()
    }

    fn bytes(&self) -> usize {
        self.structure.queries().bytes()
    }

    #[inline]
    fn count_distinct(&self, window: Range<usize>) -> u64 {
        self.structure.queries().count_distinct(window)
    }

    fn count_distinct_into(&self, windows: &[Range<usize>], answers: &mut [u64]) {
        self.structure.queries().count_distinct_into(windows, answers);
    }

    fn estimate(&self, window: Range<usize>) -> Estimate {
        self.structure.queries().estimate(window)
    }

    fn estimated_parts(&self, window: Range<usize>) -> Option<[Range<usize>; 2]> {
        self.structure.queries().estimated_parts(window)
    }
}
