//! Lines of a size, white space and a name, as `du`, `wc` and `find -printf` write them.

use super::{Form, Row, counted};
use crate::{
    measure::{Unit, is_meant_as_size, is_size},
    read::{Note, Options, SAMPLE_ROWS, error::excerpt, note::Notes},
};

/// No size has more words than `7 ft 8 5/8 in`.
const MOST_WORDS: usize = 5;

#[derive(Clone)]
pub(in crate::read) struct Listing {
    /// Whether a unit may stand apart from its number. Otherwise `5 in progress` has the size 5.
    has_spaced_units: bool,
    has_noted_count: bool,
}

impl Listing {
    pub(super) fn new(lines: &[&str]) -> Self {
        let lines = &lines[..lines.len().min(SAMPLE_ROWS)];
        let votes = lines.iter().filter(|line| split(line, true) != split(line, false)).count();
        Self { has_spaced_units: 2 * votes >= lines.len(), has_noted_count: false }
    }

    #[inline]
    pub(super) fn fill(&mut self, line: &str, row: &mut Row) {
        let (size, name) = split(line, self.has_spaced_units);
        row.push(size, Form::Text);
        row.push(name, Form::Name);
        if !self.has_noted_count && counted::is_in_name(name) {
            self.has_noted_count = true;
            row.note = Some(Note::NumberInName { line: row.line, name: excerpt(name) });
        }
    }
}

/// The names of the columns, unless the first row has them.
pub(super) fn names(sample: &[Row], options: &Options, notes: &mut Notes) -> Option<Vec<String>> {
    notes.0.extend(names_like_units(sample));
    let is_chosen = options.format.is_some() || options.column.is_some();
    notes.0.extend(names_with_numbers(sample).filter(|_| !is_chosen));
    let has_header = sample.first().is_some_and(|first| !is_meant_as_size(first.cell(0)));
    (!has_header).then(|| vec!["size".into(), "name".into()])
}

/// In `800 top rail 3`, `600 leg 4` the names rather end with a further column.
fn names_with_numbers(sample: &[Row]) -> Option<Note> {
    let has_number = |row: &&Row| {
        let name = row.cell(1).trim_start_matches(|sign: char| !sign.is_alphanumeric());
        let last = name.split_ascii_whitespace().next_back().unwrap_or_default();
        is_size(last.trim_matches(['(', ')', '[', ']'])) && !row.cell(1).contains(['/', '\\'])
            || is_size(name)
    };
    let rows: Vec<_> = sample.iter().filter(has_number).collect();
    let first = rows.first().filter(|_| 2 * rows.len() >= sample.len())?;
    Some(Note::NumberInName { line: first.line, name: excerpt(first.cell(1)) })
}

/// In `12 stone`, `9 stone` the name is rather a unit: one word that most lines repeat.
fn names_like_units(sample: &[Row]) -> Option<Note> {
    let name = sample.last()?.cell(1).trim();
    let same = sample.iter().filter(|row| row.cell(1).trim() == name).count();
    let is_word = name.len() <= 12 && !name.is_empty() && name.chars().all(char::is_alphabetic);
    (is_word && same > 1 && 2 * same > sample.len())
        .then(|| Note::UnknownUnit { column: "2".into(), unit: name.into() })
}

/// The size and the name. The size is the first word, or several if they make one measure.
pub(in crate::read) fn split(line: &str, has_spaced_units: bool) -> (&str, &str) {
    let (mut size, mut read) = (0, 0);
    for word in line.split_ascii_whitespace().take(MOST_WORDS) {
        // Digits after digits begin a name, as in `700 100m dash.mp4`, unless they are a fraction.
        let follows_digits = line[..read].ends_with(|sign: char| sign.is_ascii_digit());
        let begins_name =
            word.starts_with(|sign: char| sign.is_ascii_digit()) && !word.contains('/');
        if (follows_digits && begins_name) || (!has_spaced_units && Unit::named(word).is_some()) {
            break;
        }
        read = line.len() - line[read..].trim_ascii_start().len() + word.len();
        if size == 0 || is_size(&line[..read]) {
            size = read;
        }
    }
    (&line[..size], line[size..].trim_ascii_start())
}
