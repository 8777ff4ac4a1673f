//! Runs from the letters alone, while comparing them stays cheap.

use crate::{MAX_LEN, Run};

/// The letters that one order may compare beyond its keys, for each letter of the text. They are
/// compared many at a time, so all of them cost less than sorting the suffixes.
const EFFORT: usize = 64;
/// How many letters are compared at once.
const CHUNK: usize = 32;
/// How many distances keep their latest long match.
const REMEMBERED: usize = 64;

/// The same as [`runs`](crate::runs), without a suffix array, in O(n) time. Returns `None` for a
/// text that is longer than [`MAX_LEN`], or so repetitive that comparing its suffixes letter by
/// letter would take longer. One long run does not make it so; neighbouring long runs of
/// one root can, since their suffixes meet at ever new distances.
///
/// It finds the Lyndon arrays of both orders from right to left. A suffix carries its leading
/// letters in a machine word, which settles nearly every comparison on natural text.
///
/// ```
/// let runs = strutil::runs_by_comparison(b"banana").unwrap();
/// assert_eq!((runs.len(), runs[0].range(), runs[0].period()), (1, 1..6, 2));
/// ```
pub fn runs_by_comparison<L: Copy + Eq + Into<u32> + Sync>(text: &[L]) -> Option<Vec<Run>> {
    if text.len() > MAX_LEN {
        return None;
    }
    let used_bits = text.iter().fold(1, |used, &letter| used | letter.into());
    let bits = (used_bits.ilog2() + 1).next_power_of_two();
    let find = |flip| Finder::new(text, bits, flip).runs();
    let (runs, others) = rayon::join(|| find(0), || find(u64::MAX));
    Some(merged(&runs?, &others?))
}

/// Two falling lists as one rising list.
fn merged(mut one: &[Run], mut other: &[Run]) -> Vec<Run> {
    let mut runs = store::vec_with_capacity(one.len() + other.len());
    while let (Some(first), Some(second)) = (one.last(), other.last()) {
        let is_first = place(first) < place(second);
        runs.push(*std::hint::select_unpredictable(is_first, first, second));
        one = &one[..one.len() - usize::from(is_first)];
        other = &other[..other.len() - usize::from(!is_first)];
    }
    runs.extend(one.iter().chain(other).rev());
    runs
}

#[inline]
fn place(run: &Run) -> u64 {
    u64::from(run.start) << 32 | u64::from(run.end)
}

#[derive(Clone, Copy)]
struct Suffix {
    start: usize,
    /// Its leading letters, from the highest bit down, and zeros past the end of the text.
    key: u64,
}

/// The letters from `start` to `end` recur `distance` later, and the one at `end` does not.
#[derive(Clone, Copy, Default)]
struct Match {
    distance: usize,
    start: usize,
    end: usize,
}

struct Finder<'a, L> {
    text: &'a [L],
    /// The bits of a letter in a key: a power of two.
    bits: u32,
    /// All zeros for the order of suffixes, and all ones for its opposite.
    flip: u64,
    /// With these, each period of a run is compared once, and not as far as the run's end.
    matches: [Match; REMEMBERED],
    effort_left: usize,
    /// By falling start and end.
    runs: Vec<Run>,
}

impl<'a, L: Copy + Eq + Into<u32>> Finder<'a, L> {
    fn new(text: &'a [L], bits: u32, flip: u64) -> Self {
        let (matches, effort_left) =
            ([Match::default(); REMEMBERED], text.len().saturating_mul(EFFORT));
        Self { text, bits, flip, matches, effort_left, runs: Vec::new() }
    }

    /// The runs with a Lyndon root that reaches exactly to the next smaller suffix.
    fn runs(mut self) -> Option<Vec<Run>> {
        // Where the Lyndon factors of the text after `start` begin, the nearest last.
        let mut factors: Vec<Suffix> = Vec::new();
        let mut key = 0;
        for (start, &letter) in self.text.iter().enumerate().rev() {
            key = key >> self.bits | u64::from(letter.into()) << (u64::BITS - self.bits);
            let suffix = Suffix { start, key };
            while let Some(&next) = factors.last() {
                let (is_smaller, shared) = self.compare(next, suffix)?;
                if is_smaller {
                    self.try_root(start, next.start - start, shared)?;
                    break;
                }
                factors.pop();
            }
            factors.push(suffix);
        }
        Some(self.runs)
    }

    /// Whether the `later` suffix is the smaller one, and how many letters the two share.
    #[inline]
    fn compare(&mut self, later: Suffix, earlier: Suffix) -> Option<(bool, usize)> {
        if later.key != earlier.key {
            let shared = (later.key ^ earlier.key).leading_zeros() >> self.bits.trailing_zeros();
            let shared = (shared as usize).min(self.text.len() - later.start);
            return Some((later.key ^ self.flip < earlier.key ^ self.flip, shared));
        }
        let shared = self.extension(earlier.start, later.start - earlier.start)?;
        let after = |suffix: Suffix| self.text.get(suffix.start + shared).map(|&at| at.into());
        Some(((after(later) < after(earlier)) == (self.flip == 0), shared))
    }

    /// How many letters from `start` on recur `distance` later. Starts must not rise.
    #[inline(never)]
    fn extension(&mut self, start: usize, distance: usize) -> Option<usize> {
        let known = &mut self.matches[distance % REMEMBERED];
        let is_known = known.distance == distance;
        let limit = if is_known { known.start } else { self.text.len() - distance };
        let compared = common_prefix(&self.text[start..limit], &self.text[start + distance..]);
        let end = if is_known && start + compared == limit { known.end } else { start + compared };
        *known = Match { distance, start, end };
        self.spend(compared)?;
        Some(end - start)
    }

    /// Keeps the run whose leftmost Lyndon root is `root..root + period`, if there is one. The
    /// period goes on for `after` letters past the root.
    #[inline]
    fn try_root(&mut self, root: usize, period: usize, after: usize) -> Option<()> {
        let needed = period.saturating_sub(after);
        let Some(latest_start) = root.checked_sub(needed) else { return Some(()) };
        // Two letters rule out nearly all candidates, at the cost of one branch.
        let repeats = |at: usize| self.text[at] == self.text[at + period];
        if !((needed == 0) | (repeats(latest_start) & repeats(root.saturating_sub(1)))) {
            return Some(());
        }
        let pairs = self.text[..root].iter().rev().zip(self.text[..root + period].iter().rev());
        let before = pairs.take(period).take_while(|(one, other)| one == other).count();
        self.spend(before)?;
        if (needed..period).contains(&before) {
            let (start, end) = (root - before, root + period + after);
            self.keep(Run { start: start as u32, end: end as u32, period: period as u32 });
        }
        Some(())
    }

    /// Only runs with a root between its start and its own root ever pass a run, so the letters
    /// spent on finding that start also pay for this insertion.
    #[inline]
    fn keep(&mut self, run: Run) {
        let mut slot = self.runs.len();
        self.runs.push(run);
        while slot > 0 && place(&self.runs[slot - 1]) < place(&run) {
            self.runs.swap(slot - 1, slot);
            slot -= 1;
        }
    }

    #[inline]
    fn spend(&mut self, letters: usize) -> Option<()> {
        self.effort_left = self.effort_left.checked_sub(letters)?;
        Some(())
    }
}

fn common_prefix<L: Eq>(one: &[L], other: &[L]) -> usize {
    let chunks = one.as_chunks::<CHUNK>().0.iter().zip(other.as_chunks::<CHUNK>().0);
    let whole = CHUNK * chunks.take_while(|(one, other)| one == other).count();
    whole + one[whole..].iter().zip(&other[whole..]).take_while(|(one, other)| one == other).count()
}
