//! Tables with bars between their cells and a rule below their header, as in Markdown and `psql`.

use super::{Form, Row, lines::is_rule};

const BARS: [char; 3] = ['|', '│', '┃'];

/// Which of the first lines is the header.
pub(in crate::read) fn header(lines: &[&str]) -> Option<usize> {
    let first = lines.iter().position(|line| line.contains(BARS) && !is_rule(line))?;
    lines.get(first + 1).is_some_and(|below| is_rule(below)).then_some(first)
}

pub(super) fn fill(line: &str, row: &mut Row) {
    let line = without_colours(line).trim().replace("\\|", "\0");
    let inner = line.strip_prefix(BARS).unwrap_or(&line);
    for cell in inner.strip_suffix(BARS).unwrap_or(inner).split(BARS).map(str::trim) {
        let plain = ["**", "__", "`", "*"]
            .iter()
            .find_map(|mark| cell.strip_prefix(mark)?.strip_suffix(mark));
        row.push(&plain.unwrap_or(cell).replace('\0', "|"), Form::Text);
    }
}

/// The text without the codes that colour it on a terminal.
fn without_colours(line: &str) -> String {
    let mut parts = line.split("\x1b[");
    let first = parts.next().into_iter();
    first.chain(parts.map(|part| part.split_once('m').map_or(part, |pair| pair.1))).collect()
}
