/// The lengths `floor((10/9)^p)` for `p >= 1` that are at most `longest`, without repeats.
pub(super) fn basic_lengths(longest: usize) -> Vec<u32> {
    let powers = std::iter::successors(Some(10.0 / 9.0_f64), |power| Some(power * 10.0 / 9.0));
    let floors = powers.take_while(|&power| power < longest as f64 + 1.0).map(|power| power as u32);
    let mut lengths: Vec<u32> = floors.collect();
    lengths.dedup();
    lengths
}

#[cfg(test)]
mod tests {
    use super::basic_lengths;

    /// `floor(10^p / 9^p)`, by long division of decimal digits.
    fn exact(p: usize) -> u64 {
        let mut digits = [vec![1], vec![0; p]].concat();
        for _ in 0..p {
            let mut remainder = 0;
            for digit in &mut digits {
                let value = 10 * remainder + *digit;
                (*digit, remainder) = (value / 9, value % 9);
            }
        }
        digits.iter().fold(0, |value, digit| 10 * value + digit)
    }

    #[test]
    fn floating_point_gives_the_exact_lengths_for_every_text() {
        let limit = crate::Text::MAX_LEN;
        let mut expected: Vec<u64> =
            (1..).map(exact).take_while(|&len| len <= limit as u64).collect();
        expected.dedup();
        let lengths = basic_lengths(limit);
        assert!(lengths.iter().map(|&len| u64::from(len)).eq(expected));
        assert_eq!(lengths[11..19], [12, 13, 15, 17, 19, 21, 23, 26]);
        // So the sides of any window are at most an eighth of its middle.
        assert!(
            lengths.windows(2).all(|pair| 9 * u64::from(pair[1] - 1) <= 10 * u64::from(pair[0]))
        );
        assert!(9 * limit as u64 <= 10 * u64::from(lengths[lengths.len() - 1]));
    }
}
