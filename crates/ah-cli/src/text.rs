//! Writing text so that it stays text, and lining it up.

use std::borrow::Cow;

use ah_core::Fraction;

/// A CSV cell that no spreadsheet takes for a formula.
pub fn csv_cell(text: &str) -> Cow<'_, str> {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let is_number = text.parse::<Fraction>().is_ok() && !text.contains('/');
    if is_formula && !is_number { format!("'{text}").into() } else { text.into() }
}

/// Without the characters that would steer a terminal or break XML.
pub fn printable(text: &str) -> String {
    text.replace(|sign: char| sign.is_control() || matches!(sign, '\u{fffe}' | '\u{ffff}'), " ")
}

/// "1 bin", "2 bins".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The capacity that all instances have, as `show` writes it.
pub fn common_capacity(
    mut capacities: impl Iterator<Item = Fraction>,
    show: impl FnOnce(&Fraction) -> String,
) -> String {
    let common = capacities.next().filter(|first| capacities.all(|other| other == *first));
    common.as_ref().map_or("as in the file".into(), show)
}

/// The words for `--gap` and `--round-up` that follow a capacity.
pub fn padding(gap: Option<String>, step: Option<String>) -> String {
    let gap = gap.map(|gap| format!(", gap {gap}"));
    let step = step.map(|step| format!(", sizes rounded up to multiples of {step}"));
    gap.into_iter().chain(step).collect()
}

/// Lines of columns. Those from `left_aligned` on are aligned right, except the last.
pub fn columns(rows: &[Vec<String>], left_aligned: usize) -> String {
    let width = |at: usize| {
        rows.iter()
            .filter_map(|row| row.get(at))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate().map(|(at, (cell, width))| {
            let padding = " ".repeat(width - cell.chars().count());
            if at < left_aligned || at + 1 == widths.len() {
                cell.clone() + &padding
            } else {
                padding + cell
            }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// Lines of a label and its value.
pub fn labelled(rows: impl IntoIterator<Item = (&'static str, String)>) -> String {
    columns(
        &rows.into_iter().map(|(label, value)| vec![label.into(), value]).collect::<Vec<_>>(),
        1,
    )
}
