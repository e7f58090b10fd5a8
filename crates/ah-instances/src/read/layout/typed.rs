//! Recognising what is laid out for the eye: Markdown, counts beside sizes, and aligned columns.

use super::{Head, Verdict, split::Split};
use crate::read::{
    roles::names,
    rows::{
        aligned::{self, Aligned},
        counted::{self, Counted},
        lines::Cut,
        markdown,
    },
};

pub(in crate::read) fn markdown(head: &Head<'_>) -> Option<Verdict> {
    let header = markdown::header(&head.raw).filter(|_| !head.is_delimited())?;
    let has_rows = head.is_final || head.raw.len() > header + 2;
    Some(if has_rows { Verdict::Lines(Cut::Markdown, header) } else { Verdict::Wait })
}

pub(in crate::read) fn counted(head: &Head<'_>) -> Option<Verdict> {
    let lines = &head.lines[..head.raw.len()];
    (!head.is_delimited() && counted::prevail(lines, head.split().apart > 0))
        .then(|| as_counted(head))
}

pub(super) fn as_counted(head: &Head<'_>) -> Verdict {
    Verdict::Lines(Cut::Counted(Counted::new(head.options)), counted::titles(&head.lines))
}

pub(in crate::read) fn wide(head: &Head<'_>) -> Option<Verdict> {
    let found = may_be_aligned(head, true).then(|| aligned::headed(&head.raw, head.options))??;
    found.0.is_wide().then(|| verdict(head, found))
}

pub(in crate::read) fn headed(head: &Head<'_>) -> Option<Verdict> {
    let found = may_be_aligned(head, true).then(|| aligned::headed(&head.raw, head.options))??;
    Some(verdict(head, found))
}

pub(in crate::read) fn headless(head: &Head<'_>) -> Option<Verdict> {
    let found =
        may_be_aligned(head, false).then(|| aligned::headless(&head.raw, head.options))??;
    Some(verdict(head, found))
}

pub(super) fn as_aligned(head: &Head<'_>) -> Option<Verdict> {
    let found = aligned::headed(&head.raw, head.options);
    found.or_else(|| aligned::headless(&head.raw, head.options)).map(|found| verdict(head, found))
}

/// Whether no delimiter explains the lines. Commas between digits may belong to the numbers.
fn may_be_aligned(head: &Head<'_>, has_header: bool) -> bool {
    let (split, apart) = (head.split(), head.split().apart);
    let header = split.rows.iter().find(|row| row.len() > 1);
    let is_explained = 2 * apart >= head.raw.len()
        || split.rows.iter().all(|row| row.len() > 1)
        || (apart > 0 && header.is_some_and(|row| row.cells().any(names::is_usual_for_size)));
    let is_in_number =
        |three: &[u8]| three[1] != b',' || (three[0].is_ascii_digit() && three[2].is_ascii_digit());
    let has_decimal_commas = split.delimiter == b','
        && (has_header || apart == 0)
        && head.bytes.windows(3).all(is_in_number);
    !head.is_delimited() && head.bytes.contains(&b' ') && (!is_explained || has_decimal_commas)
}

/// Where single spaces give the same cells, they are a delimiter like any other.
fn verdict(head: &Head<'_>, (aligned, titles): (Aligned, usize)) -> Verdict {
    let split = Split::at(b' ', head);
    let is_even =
        split.rows.iter().all(|row| row.len() == aligned.width() && row.filled() == row.len());
    match is_even && titles == 0 && head.options.format.is_none() {
        true => split.table(),
        false => Verdict::Lines(Cut::Aligned(aligned), titles),
    }
}
