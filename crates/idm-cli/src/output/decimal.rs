//! Measures to six significant digits, as `%g` writes them.

use std::io::Write;

const DIGITS: usize = 6;

/// The formatting machinery would take longer than the measure did, so the usual range is by hand.
pub(super) fn write(value: f64, output: &mut Vec<u8>) {
    const POWERS: [u32; 10] =
        [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000];
    if value.is_nan() {
        return output.extend_from_slice(b"NA");
    }
    if value == 0.0 {
        return output.push(b'0');
    }
    let scaled =
        POWERS.iter().enumerate().map(|(decimals, &power)| (decimals, value * f64::from(power)));
    let (least, most) = (f64::from(POWERS[DIGITS - 1]) - 0.05, f64::from(POWERS[DIGITS]) - 0.5);
    let Some((decimals, digits)) =
        scaled.into_iter().find(|(_, digits)| (least..most).contains(digits))
    else {
        let text = format!("{value:.*e}", DIGITS - 1);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let exponent: i32 = exponent.parse().unwrap_or(0);
        let mantissa = mantissa.trim_end_matches('0').trim_end_matches('.');
        return write!(output, "{mantissa}e{exponent:+03}").expect("a vector takes any bytes");
    };
    let (digits, power) = (digits.round_ties_even() as u32, POWERS[decimals]);
    output.extend_from_slice(itoa::Buffer::new().format(digits / power).as_bytes());
    if !digits.is_multiple_of(power) {
        output.push(b'.');
        let mut buffer = itoa::Buffer::new();
        let after_a_one = &buffer.format(power + digits % power)[1..];
        output.extend_from_slice(after_a_one.trim_end_matches('0').as_bytes());
    }
}

#[cfg(test)]
mod tests {
    fn text(value: f64) -> String {
        let mut output = Vec::new();
        super::write(value, &mut output);
        String::from_utf8(output).unwrap()
    }

    #[test]
    fn forms_are_those_of_printf() {
        let values = [
            f64::NAN,
            0.0,
            1.0,
            0.07,
            2.0 / 3.0,
            0.999_999_6,
            0.999_999_4,
            32.6,
            1e-4,
            8.767_792e-7,
            999_999.6,
            123_456.4,
        ];
        let expected = "NA 0 1 0.07 0.666667 1 0.999999 32.6 0.0001 8.76779e-07 1e+06 123456";
        assert_eq!(values.map(text).join(" "), expected);
    }

    #[test]
    fn every_magnitude_keeps_six_digits() {
        for value in (0..4000).map(|step| 1.234_567_8e-9 * 1.01_f64.powi(step)) {
            assert_eq!(text(value).parse::<f64>(), format!("{value:.5e}").parse(), "{value}");
        }
    }
}
