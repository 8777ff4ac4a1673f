//! Numbers and tables as people read them.

/// Three significant digits, with thousands separated.
pub(crate) fn number(value: f64) -> String {
    if value == 0.0 || !value.is_finite() {
        return value.to_string();
    }
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    match usize::try_from(2 - rounded.log10().floor() as i32) {
        Ok(decimals) => format!("{rounded:.decimals$}"),
        Err(_) => count(rounded),
    }
}

/// A whole number in full, with thousands separated.
pub(crate) fn count(value: f64) -> String {
    let mut digits = format!("{value:.0}");
    for position in (1..digits.len().saturating_sub(2)).rev().step_by(3) {
        digits.insert(position, ',');
    }
    digits
}

pub(crate) fn seconds(value: f64) -> String {
    with_unit(value, &[(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")])
}

pub(crate) fn bytes(value: f64) -> String {
    with_unit(value, &[(1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1.0, "B")])
}

fn with_unit(value: f64, units: &[(f64, &str); 4]) -> String {
    let (size, name) = units.iter().find(|(size, _)| value >= size * 0.9995).unwrap_or(&units[3]);
    format!("{} {name}", number(value / size))
}

/// Text from outside, such as a file's name, with nothing left that Markdown would act on.
pub(crate) fn literal(text: &str) -> String {
    let escape = |letter: char| {
        let is_plain = letter.is_alphanumeric() || " ,.:;-+=/()%'".contains(letter);
        if is_plain { letter.to_string() } else { format!("&#{};", u32::from(letter)) }
    };
    text.chars().map(escape).collect()
}

/// A Markdown table, padded so that it also reads well as plain text.
pub(crate) fn table(titles: &[&str], rows: &[Vec<String>]) -> String {
    let width_of = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column)).map(String::as_str);
        cells.chain([titles[column]]).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..titles.len()).map(width_of).collect();
    let line = |row: &[String]| {
        let cell = |(column, width): (usize, &usize)| {
            let content = row.get(column).map_or("", String::as_str);
            format!("| {:width$} ", content.replace('|', "\\|").replace('\n', " "))
        };
        widths.iter().enumerate().map(cell).collect::<String>() + "|\n"
    };
    let head: [Vec<String>; 2] = [
        titles.iter().map(|title| title.to_string()).collect(),
        widths.iter().map(|&width| "-".repeat(width)).collect(),
    ];
    head.iter().chain(rows).map(|row| line(row)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_three_digits() {
        let values = [0.0, 0.012345, 0.9996, 123.4, 1234.0, 4_938_920.0];
        assert_eq!(values.map(number), ["0", "0.0123", "1.00", "123", "1,230", "4,940,000"]);
        assert_eq!([2.5e-7, 0.0125, 90.0].map(seconds), ["250 ns", "12.5 ms", "90.0 s"]);
        assert_eq!(bytes(1.5e9), "1.50 GB");
    }

    #[test]
    fn a_name_cannot_close_a_region_or_make_a_link() {
        assert_eq!(literal("é.fa<!-- end -->[a]"), "é.fa&#60;&#33;-- end --&#62;&#91;a&#93;");
    }

    #[test]
    fn short_rows_are_filled() {
        let table = table(&["a", "b"], &[vec!["long".into()]]);
        assert_eq!(table, "| a    | b |\n| ---- | - |\n| long |   |\n");
    }
}
