//! Branch-free scans of one line, written so that the compiler vectorises them at any width.

use store::Line;

pub(super) const LANES: usize = Line::BYTES;
pub(super) const CACHE_LINE: usize = 64;

/// Ones, zeros, ones: every prefix mask and every suffix mask is a stretch of this.
static MASKS: [[u8; LANES]; 3] = [[u8::MAX; LANES], [0; LANES], [u8::MAX; LANES]];

/// The part of a line that a scan looks at.
#[derive(Clone, Copy)]
pub(super) struct Lanes(&'static [u8; LANES]);

impl Lanes {
    /// The lanes before `offset`, or else those from it on.
    #[inline(always)]
    pub(super) fn split(offset: usize, before: bool) -> Self {
        let start = (2 - usize::from(before)) * LANES - offset;
        Self(MASKS.as_flattened()[start..].first_chunk().expect("an offset lies inside its line"))
    }

    /// How many digits are less than `digit`.
    #[inline(always)]
    pub(super) fn below(self, digits: &[u8; LANES], digit: u8) -> u64 {
        self.count(digits, |other| other < digit)
    }

    /// How many digits equal `digit`.
    #[inline(always)]
    pub(super) fn equal(self, digits: &[u8; LANES], digit: u8) -> u64 {
        self.count(digits, |other| other == digit)
    }

    #[inline(always)]
    fn count(self, digits: &[u8; LANES], is_counted: impl Fn(u8) -> bool) -> u64 {
        let mut count: u8 = 0;
        for (&lane, &digit) in self.0.iter().zip(digits) {
            count = count.wrapping_sub(lane & all_if(is_counted(digit)));
        }
        count.into()
    }

    /// The total weight of the digits that are less than `digit`.
    #[inline(always)]
    pub(super) fn weight_below(
        self,
        digits: &[u8; LANES],
        weights: &[u8; LANES],
        digit: u8,
    ) -> u64 {
        let mut total: u16 = 0;
        for lane in 0..LANES {
            let kept = self.0[lane] & all_if(digits[lane] < digit);
            total = total.wrapping_add((weights[lane] & kept).into());
        }
        total.into()
    }
}

#[inline(always)]
pub(super) fn all_if(condition: bool) -> u8 {
    u8::from(condition).wrapping_neg()
}

/// Starts loading what a scan from `start` reads.
#[inline(always)]
pub(super) fn prefetch(bytes: &[u8], start: usize) {
    store::prefetch(bytes, start);
    store::prefetch(bytes, start + CACHE_LINE);
}
