//! Branch-free scans of one line, written so that the compiler vectorises them at any width.

use std::hint::select_unpredictable;

use store::Line;

pub(super) const LANES: usize = Line::BYTES;
pub(super) const CACHE_LINE: usize = 64;

/// Ones, zeros, ones: every prefix mask and every suffix mask is a stretch of this.
static MASKS: [[u8; LANES]; 3] = [[u8::MAX; LANES], [0; LANES], [u8::MAX; LANES]];

/// The part of a line that a scan looks at.
#[derive(Clone, Copy)]
pub(super) struct Lanes(&'static [u8; LANES]);

impl Lanes {
    /// The lanes before `offset`.
    #[inline(always)]
    pub(super) fn before(offset: usize) -> Self {
        Self::at(LANES - offset)
    }

    /// Two lines are cut `rest` lanes before their end. The lanes between the cut and their middle.
    #[inline(always)]
    pub(super) fn towards_middle(rest: usize) -> Self {
        Self::at(rest)
    }

    /// Two lines are cut after `prefix` lanes. The lanes between the cut and their nearer end.
    #[inline(always)]
    pub(super) fn towards_end(prefix: usize) -> Self {
        Self::at(select_unpredictable(prefix > LANES, 3 * LANES, LANES) - prefix)
    }

    #[inline(always)]
    fn at(start: usize) -> Self {
        let mask = MASKS.as_flattened()[start.min(2 * LANES)..].first_chunk();
        Self(mask.expect("a line follows the last start"))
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
