use std::ops::Range;

use trees::ModifiedSuffixTree;

use crate::{
    Dictionary, Error, FragmentIndex, memory,
    text::{Direction, assert_window},
};

/// Keeps CountDistinct while either end of a window moves by one letter (Lemma 4.1 of the
/// paper).
///
/// A step changes the count by the patterns that occur only at the moving end. Those are the
/// patterns there that fit in the window and are longer than a Bounded LCP query allows to recur.
///
/// Space O(n + d); a step O(log n), and O(log² n) at worst.
///
/// ```
/// use idm_core::{Dictionary, Extender, Text};
///
/// let extender = Extender::new(&Dictionary::kmers(&Text::new(b"abaab")?, 2)?)?;
/// let mut cursor = extender.cursor(0);
/// while cursor.extend_right() {}
/// assert_eq!((cursor.window(), cursor.count_distinct()), (0..5, 3));
/// # Ok::<(), idm_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Extender {
    forward: Side,
    backward: Side,
}

store::stored!(pub Extender { forward, backward });

#[derive(Clone, Debug)]
struct Side {
    tree: ModifiedSuffixTree,
    fragments: FragmentIndex,
}

store::stored!(Side { tree, fragments });

impl Side {
    /// The patterns whose only occurrence in a non-empty `window` is at its start.
    fn only_at_start(&self, window: Range<usize>) -> u64 {
        let longest = self.tree.longest_prefix(window.clone());
        let pattern = window.start..window.start + self.tree.nodes().weight(longest) as usize;
        let recurring = self.fragments.bounded_lcp(pattern, window.start + 1..window.end);
        let longest_recurring = self.tree.nodes().deepest_within(longest, recurring as u32);
        (self.tree.depth(longest) - self.tree.depth(longest_recurring)) as u64
    }
}

impl Extender {
    /// Builds the structure, in O((n + d) log(n + d)) time.
    ///
    /// # Errors
    ///
    /// If the dictionary has colors, or the build would pass the memory budget.
    pub fn new(dictionary: &Dictionary) -> Result<Self, Error> {
        let dictionary = dictionary.listed_without_colors("the cursor")?;
        dictionary.text().check_footprint("the cursor", memory::extender(&dictionary))?;
        let side = |direction| {
            let tree = dictionary.tree(direction)?.clone();
            Ok::<_, Error>(Side {
                tree,
                fragments: FragmentIndex::of(dictionary.text(), direction)?.clone(),
            })
        };
        let (forward, backward) =
            rayon::join(|| side(Direction::Forward), || side(Direction::Backward));
        Ok(Self { forward: forward?, backward: backward? })
    }

    /// The length of the text.
    pub fn text_len(&self) -> usize {
        self.forward.tree.suffix_parents().len()
    }

    /// A cursor on the empty window at `position`.
    ///
    /// # Panics
    ///
    /// If the position is past the end of the text.
    pub fn cursor(&self, position: usize) -> Cursor<'_> {
        self.resume(position..position, 0)
    }

    /// A cursor on a window whose count is already known, in O(1) time: Lemma 4.1 as it is stated.
    ///
    /// The count is not checked. If it is wrong, every later one is off by as much, modulo 2⁶⁴.
    ///
    /// # Panics
    ///
    /// If the window is reversed or ends past the text.
    pub fn resume(&self, window: Range<usize>, count_distinct: u64) -> Cursor<'_> {
        assert_window(&window, self.text_len());
        Cursor { extender: self, window, count: count_distinct }
    }
}

/// A window and its count of distinct patterns; see [`Extender`].
///
/// Each step returns `false`, and changes nothing, if the text or the window ends there.
#[derive(Clone, Debug)]
pub struct Cursor<'a> {
    extender: &'a Extender,
    window: Range<usize>,
    count: u64,
}

impl Cursor<'_> {
    /// The window.
    pub fn window(&self) -> Range<usize> {
        self.window.clone()
    }

    /// The distinct patterns in it.
    pub fn count_distinct(&self) -> u64 {
        self.count
    }

    /// Adds the letter before the window.
    pub fn extend_left(&mut self) -> bool {
        let can = self.window.start > 0;
        if can {
            self.window.start -= 1;
            self.count = self.count.wrapping_add(self.only_at_start());
        }
        can
    }

    /// Adds the letter after the window.
    pub fn extend_right(&mut self) -> bool {
        let can = self.window.end < self.extender.text_len();
        if can {
            self.window.end += 1;
            self.count = self.count.wrapping_add(self.only_at_end());
        }
        can
    }

    /// Drops the window's first letter.
    pub fn contract_left(&mut self) -> bool {
        let can = !self.window.is_empty();
        if can {
            self.count = self.count.wrapping_sub(self.only_at_start());
            self.window.start += 1;
        }
        can
    }

    /// Drops the window's last letter.
    pub fn contract_right(&mut self) -> bool {
        let can = !self.window.is_empty();
        if can {
            self.count = self.count.wrapping_sub(self.only_at_end());
            self.window.end -= 1;
        }
        can
    }

    fn only_at_start(&self) -> u64 {
        self.extender.forward.only_at_start(self.window())
    }

    fn only_at_end(&self) -> u64 {
        let reversed = Direction::Backward.orient(self.window(), self.extender.text_len());
        self.extender.backward.only_at_start(reversed)
    }
}
