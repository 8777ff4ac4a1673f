use std::ops::Range;

use store::Array;

use crate::{Text, text::with_codes};

/// The maximal fragments that hold no separator or barrier, in order.
#[derive(Clone, Debug)]
pub(crate) struct Segments {
    bounds: Array<[u32; 2]>,
}

store::stored!(Segments { bounds });

impl Segments {
    pub(crate) fn of(text: &Text) -> Self {
        if (0..text.alphabet().len() as u32).any(|code| text.is_barrier(code)) {
            return with_codes!(text, codes => Self::between_barriers(text, codes));
        }
        let records = (0..text.record_count()).map(|record| text.record(record));
        let bounds = records.filter(|it| !it.is_empty()).map(|it| [it.start as u32, it.end as u32]);
        Self { bounds: bounds.collect() }
    }

    fn between_barriers<C: Copy + Into<u32>>(text: &Text, codes: &[C]) -> Self {
        let (mut bounds, mut start) = (Vec::new(), 0);
        for segment in codes.split(|&code| text.is_barrier(code.into())) {
            let end = start + segment.len() as u32;
            bounds.extend((start < end).then_some([start, end]));
            start = end + 1;
        }
        Self { bounds: bounds.into() }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Range<usize>> {
        self.bounds.iter().map(|&[start, end]| start as usize..end as usize)
    }

    /// How many segments end at or before `position`, and the segment after those.
    #[inline]
    pub(crate) fn locate(&self, position: usize) -> (usize, Option<Range<usize>>) {
        let before = self.bounds.partition_point(|&[_, end]| end as usize <= position);
        (before, self.bounds.get(before).map(|&[start, end]| start as usize..end as usize))
    }

    /// How many letters from `start` on lie in its segment.
    pub(crate) fn room(&self, start: usize) -> usize {
        let segment = self.locate(start).1.filter(|segment| segment.start <= start);
        segment.map_or(0, |segment| segment.end - start)
    }

    pub(crate) fn holds(&self, fragment: &Range<usize>) -> bool {
        fragment.len() <= self.room(fragment.start)
    }

    /// Each position inside a segment, with its [`room`](Self::room).
    pub(crate) fn rooms(&self) -> impl Iterator<Item = (usize, usize)> {
        self.iter().flat_map(|Range { start, end }| (start..end).map(move |at| (at, end - at)))
    }
}
