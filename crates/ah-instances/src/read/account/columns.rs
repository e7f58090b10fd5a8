//! The columns without a role. Each is a label, or is named in a note.

use crate::{
    measure::{is_missing_number, is_size},
    read::{
        Note, Options,
        error::excerpt,
        note::{Notes, listed},
        roles::{Column, Content, names},
    },
};

/// A column whose cells are all in one of these may switch rows off.
const SWITCHES: [&str; 4] = [
    "true false yes no y n on off enabled disabled wahr falsch ja nein j oui non vrai faux si sí",
    "t f",
    "✓ ✔ ✅ ☑ ✗ ✘ ❌ ☐",
    "include included exclude excluded skip active inactive",
];

/// Notes those of the `unused` columns that are no labels.
pub(in crate::read) fn remark(
    unused: &[&Column<'_>],
    size: &Column<'_>,
    has_quantity: bool,
    options: &Options,
    notes: &mut Notes,
) {
    let mut unexplained = Vec::new();
    for column in unused {
        match likely_role(column, size, has_quantity, options) {
            Some(note) => notes.add_unless_many(note),
            None if is_switch(column) => {
                unexplained.push(format!("{} (yes or no)", column.title()))
            }
            None if may_be_units(column, size) => {
                unexplained.push(format!("{} (units)", column.title()))
            }
            None if holds_numbers(column) && !is_label(column) => unexplained.push(column.title()),
            None => {}
        }
    }
    if !unexplained.is_empty() && !options.names_roles() {
        notes.add(Note::UnusedColumns(listed(unexplained)));
    }
}

/// The note on a JSON field that the first object lacks, if it holds a number, a yes or a no.
pub(in crate::read) fn late_field(name: &str, text: &str) -> Option<Note> {
    let matters =
        matches!(text, "true" | "false") || (is_size(text) && !names::is_identifier(name));
    matters.then(|| Note::UnusedColumns(format!("{:?}", excerpt(name))))
}

/// The note on a column that looks like quantities, like sizes, or like numbers in an unknown unit.
fn likely_role(
    unused: &Column<'_>,
    size: &Column<'_>,
    has_quantity: bool,
    options: &Options,
) -> Option<Note> {
    let (column, is_chosen) = (unused.title(), options.column.is_some());
    let is_doubtful =
        names::may_say_quantity(unused.name) || (unused.name.is_empty() && !unused.is_label);
    let may_count = !is_chosen
        && is_doubtful
        && unused.is_mostly_of(Content::Whole)
        && !(unused.at == 0 && is_index(unused));
    if !has_quantity && (names::says_quantity(unused.name) || may_count) {
        Some(Note::UnusedQuantity(column))
    } else if is_chosen || unused.is_label {
        None
    } else if let Some(unit) = unused.unknown_unit() {
        Some(Note::UnknownUnit { column, unit: unit.into() })
    } else {
        let may_be_size = unused.says_size || unused.is_mostly_of(Content::QuotedNumber);
        (may_be_size && !size.says_size).then_some(Note::UnusedSizes(column))
    }
}

/// Whether at least half of the cells that say anything are numbers. A clock time is rather a date.
fn holds_numbers(column: &Column<'_>) -> bool {
    let says_anything = |text: &str| {
        !is_missing_number(text) && (text.contains(char::is_alphanumeric) || text == "=?")
    };
    let is_number = |&&(text, content): &&(&str, Content)| match content {
        Content::Text if !text.contains(|sign: char| sign.is_ascii_digit()) => false,
        Content::Text => {
            names::is_marked_count(text) || is_size(text.trim_start_matches(['$', '€', '£']))
        }
        Content::Clock => column.says_size,
        Content::Date | Content::List | Content::Name => false,
        _ => true,
    };
    let cells = || column.cells.iter().filter(|cell| says_anything(cell.0));
    let numbers = cells().filter(is_number).count();
    numbers > 0 && 2 * numbers >= cells().count()
}

fn may_be_units(column: &Column<'_>, size: &Column<'_>) -> bool {
    let is_placed = column.at == size.at + 1 || (column.at > 0 && !column.name.is_empty());
    is_placed && column.has_units() && !is_named_as_label(column)
}

/// A cross in some rows is a switch too.
pub(in crate::read) fn is_switch(column: &Column<'_>) -> bool {
    let are_all_in = |words: &str| {
        let is_in = |text: &str| {
            text == "-" || text == "null" || words.split(' ').any(|word| names::same(word, text))
        };
        column.cells.iter().all(|cell| is_in(cell.0))
            && column.cells.iter().any(|cell| !matches!(cell.0, "-" | "null"))
    };
    !is_named_as_label(column)
        && column.is_mostly_of(Content::Text)
        && (SWITCHES.into_iter().any(are_all_in) || (column.has_blanks && are_all_in("x")))
}

fn is_named_as_label(column: &Column<'_>) -> bool {
    names::is_identifier(column.name)
}

/// pandas gives its index no name. `No.` and `#` may number the rows, or count their pieces.
fn is_label(column: &Column<'_>) -> bool {
    let is_of_pandas = column.at == 0 && column.is_label;
    let rises = || column.whole_numbers().is_some_and(|all| all.is_sorted_by(|a, b| a < b));
    match names::may_number_or_count(column.name) {
        true => rises() || !column.is_mostly_of(Content::Whole),
        false => is_of_pandas || is_named_as_label(column) || is_index(column),
    }
}

/// Whether it counts up by one, for long enough that quantities would hardly do so.
fn is_index(column: &Column<'_>) -> bool {
    let Some(all) = column.whole_numbers() else { return false };
    let enough = match (all.first(), column.at) {
        (Some(0 | 1), 0) => 1,
        (Some(0 | 1), _) => 3,
        _ => 5,
    };
    all.len() >= enough && all.is_sorted_by(|a, b| a.checked_add(1) == Some(*b))
}
