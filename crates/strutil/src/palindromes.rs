/// For each prefix of `text` but the empty one, the length of its longest palindromic suffix.
///
/// `mirrors(a, b)` says whether two letters may face each other: equality for plain palindromes,
/// being complements for those of DNA. It must be symmetric, and letters that mirror one letter
/// must mirror the same ones. A letter that mirrors nothing lies in no palindrome.
///
/// The leftmost occurrence of any palindrome is such a suffix, so there are at most n distinct
/// ones. This is Manacher's algorithm, in O(n) time.
///
/// ```
/// assert_eq!(strutil::longest_palindromic_suffixes(b"abba", |a, b| a == b), [1, 1, 2, 4]);
/// ```
///
/// # Panics
///
/// If the text has more than [`MAX_LEN`](crate::MAX_LEN) letters.
pub fn longest_palindromic_suffixes<L>(text: &[L], mirrors: impl Fn(&L, &L) -> bool) -> Vec<u32> {
    assert!(text.len() <= crate::MAX_LEN, "the text is too long");
    let mut longest: Vec<u32> = store::zeroed_vec(text.len());
    // The centre of `start..end` is `start + end`.
    let mut len_at: Vec<u32> = store::zeroed_vec(2 * text.len());
    let (mut leader, mut frontier) = (0, 0);
    for centre in 1..2 * text.len() {
        if centre % 2 == 1 && !mirrors(&text[centre / 2], &text[centre / 2]) {
            continue;
        }
        let mut end = centre.div_ceil(2);
        if end < frontier {
            end = frontier.min((centre + len_at[2 * leader - centre] as usize) / 2);
        }
        while end < text.len().min(centre) && mirrors(&text[centre - end - 1], &text[end]) {
            end += 1;
        }
        len_at[centre] = (2 * end - centre) as u32;
        if end > frontier {
            // No earlier centre reached these ends, and a later one gives a shorter palindrome.
            for end in (frontier + 1).max(centre.div_ceil(2))..=end {
                longest[end - 1] = (2 * end - centre) as u32;
            }
            (leader, frontier) = (centre, end);
        }
    }
    longest
}
