use std::ops::ControlFlow;

/// So many occurrences are handed over at a time.
const HANDFUL: usize = 256;

/// An occurrence. Two have one label exactly if they are of one pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) label: u32,
}

/// Takes what a search finds, and stops it once it has taken too many steps.
pub(super) struct Collector<'a> {
    hits: Vec<Hit>,
    steps_left: u64,
    take: &'a mut dyn FnMut(&[Hit]),
}

impl<'a> Collector<'a> {
    pub(super) fn new(steps: u64, take: &'a mut dyn FnMut(&[Hit])) -> Self {
        Self { hits: Vec::with_capacity(HANDFUL), steps_left: steps, take }
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> ControlFlow<()> {
        let Some(left) = self.steps_left.checked_sub(steps as u64) else {
            return ControlFlow::Break(());
        };
        self.steps_left = left;
        ControlFlow::Continue(())
    }

    #[inline]
    pub(super) fn push(&mut self, hit: Hit) -> ControlFlow<()> {
        if self.hits.len() == HANDFUL {
            self.flush();
        }
        self.hits.push(hit);
        self.spend(1)
    }

    pub(super) fn flush(&mut self) {
        (self.take)(&self.hits);
        self.hits.clear();
    }
}
