//! The two ways to absorb changes: build anew, or refresh the 2-approximation.

use std::collections::BTreeSet;

use idm_core::{Dictionary, DynamicApprox, Error, FragmentIndex, FragmentKey, Text};

use crate::changes::Changes;

/// Gives the structure with these changes to the one that it gave last. A failure changes nothing.
pub(crate) type Rebuild<M> = Box<dyn FnMut(&Changes) -> Result<M, Error> + Send>;

/// Turns patterns back into dictionaries of one text, whose shared structures so serve every build.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) text: Text,
    pub(crate) fragments: FragmentIndex,
}

impl Source {
    pub(crate) fn dictionary<'a>(
        &self,
        patterns: impl IntoIterator<Item = &'a FragmentKey>,
    ) -> Result<Dictionary, Error> {
        let fragments = patterns.into_iter().map(|&pattern| self.fragments.fragment(pattern));
        Dictionary::from_fragments(&self.text, fragments)
    }

    pub(crate) fn building_anew<M>(
        self,
        mut patterns: BTreeSet<FragmentKey>,
        mut build: impl FnMut(&Dictionary) -> Result<M, Error> + Send + 'static,
    ) -> Rebuild<M> {
        Box::new(move |changes| {
            let mut changed = patterns.clone();
            changed.extend(&changes.inserted);
            for pattern in &changes.deleted {
                changed.remove(pattern);
            }
            let built = build(&self.dictionary(&changed)?)?;
            patterns = changed;
            Ok(built)
        })
    }

    pub(crate) fn refreshing(self, mut approx: DynamicApprox) -> Rebuild<DynamicApprox> {
        Box::new(move |changes| {
            approx = approx.refreshed(
                &self.dictionary(&changes.inserted)?,
                &self.dictionary(&changes.deleted)?,
            )?;
            Ok(approx.clone())
        })
    }
}
