//! Finding the titles and the header above a table's data.
//!
//! A row is passed over only if it is clearly one of them. A doubtful row counts as data, so that a
//! bad size is an error instead of a lost item.

use super::names;
use crate::{
    Options,
    measure::{is_meant_as_size, is_number, is_size},
    read::{
        guesses,
        rows::{Form, Row},
    },
};

/// The header is sought this far below a title that holds a number.
const MOST_TITLES: usize = 20;

/// What stands above the data.
pub(in crate::read) struct Top {
    pub titles: usize,
    pub names: Option<Vec<String>>,
    /// Whether the names are the row below the titles.
    pub is_in_rows: bool,
    pub width: usize,
}

/// The first rows of a table.
pub(in crate::read) struct Sample<'s> {
    rows: &'s [Row],
    wanted: Option<&'s str>,
    /// The usual number of cells in a row that has a size.
    width: usize,
    /// How many rows come before the first that looks like data.
    leading: usize,
}

impl Top {
    /// For a layout that has names of its own.
    pub fn named(names: Vec<String>) -> Self {
        Self { titles: 0, width: names.len(), names: Some(names), is_in_rows: false }
    }

    pub fn find(rows: &[Row], options: &Options) -> Self {
        let sample = Sample::new(rows, options.column.as_deref());
        let Some(header) = guesses::first(&guesses::header(), &sample) else {
            let is_title = |row: &&Row| row.len() < sample.width && !row.cells().any(is_size);
            let titles = rows[..sample.leading].iter().take_while(is_title).count();
            return Self { titles, names: None, is_in_rows: false, width: sample.width };
        };
        let names = rows[header].cells().map(String::from).collect();
        Self { titles: header, is_in_rows: true, ..Self::named(names) }
    }

    /// How many rows it takes.
    pub fn height(&self) -> usize {
        self.titles + usize::from(self.is_in_rows)
    }

    /// A column's name, which is empty if there is no header.
    pub fn name(&self, column: usize) -> &str {
        self.names.as_ref().and_then(|names| names.get(column)).map_or("", |name| name)
    }
}

fn has_size(row: &Row) -> bool {
    row.cells().any(is_meant_as_size) || (0..row.len()).any(|at| row.form(at) == Form::Unsaved)
}

impl<'s> Sample<'s> {
    fn new(rows: &'s [Row], wanted: Option<&'s str>) -> Self {
        let mut widths: Vec<_> = rows.iter().filter(|row| has_size(row)).map(Row::len).collect();
        widths.sort_unstable();
        let width = widths.get(widths.len() / 2).copied().unwrap_or(0);
        let is_data = |row: &Row| has_size(row) && (row.len() >= width || row.cells().all(is_size));
        Self { rows, wanted, width, leading: rows.iter().position(is_data).unwrap_or(rows.len()) }
    }

    /// Two tables, or a bad row, must not pass for settings. So something else must set them apart.
    pub fn below_settings(&self) -> Option<usize> {
        let is_header = |row: &Row| {
            let is_named = |cell| {
                self.names_the_size(cell) && (self.wanted.is_some() || names::has_size_word(cell))
            };
            !has_size(row) && row.cells().any(|cell| is_named(cell) || names::says_quantity(cell))
        };
        let at = self.rows.iter().take(MOST_TITLES).position(is_header)?;
        let (above, header) = (&self.rows[..at], &self.rows[at]);
        let is_setting = |row: &Row| row.filled() <= 3 && !is_size(row.cell(0));
        let below = self.rows.get(at + 1)?;
        let is_apart = header.line > above.last()?.line + 1
            || header.cells().any(names::says_quantity)
            || is_size(below.cell(0))
            || above.iter().any(|row| names::is_setting(row.cell(0)))
            || above.iter().all(|row| row.filled() < header.filled());
        let is_above_data = has_size(below) && below.used_width() <= header.len();
        (is_apart && is_above_data && above.iter().any(has_size) && above.iter().all(is_setting))
            .then_some(at)
    }

    pub fn as_wide_as_the_data(&self) -> Option<usize> {
        (0..self.leading).find(|&at| !self.is_title(at))
    }

    fn is_title(&self, at: usize) -> bool {
        let (row, first) = (&self.rows[at], self.rows[at].cell(0));
        if row.len() == 1 && self.width <= 1 {
            return first.trim().contains(' ') || first.starts_with('#');
        }
        row.len() < self.width || row.used_width() == 1 || first.starts_with("# ")
    }

    fn names_the_size(&self, cell: &str) -> bool {
        match self.wanted {
            Some(wanted) => names::same(cell, wanted) && !is_number(wanted),
            None => names::is_usual_for_size(cell),
        }
    }

    pub fn naming_the_size(&self) -> Option<usize> {
        (0..self.leading).find(|&at| {
            let row = &self.rows[at];
            !has_size(row)
                && row.len() >= self.width
                && row.cells().any(|cell| self.names_the_size(cell))
                && (!self.is_title(at) || at + 1 == self.leading)
        })
    }

    /// Below one line such as "Year,2024", only a row with exactly an expected name is the header.
    pub fn below_a_number(&self) -> Option<usize> {
        let is_header = |row: &Row| {
            let is_expected = |cell| match self.wanted {
                Some(wanted) => names::same(cell, wanted),
                None => {
                    names::same(cell, "size") || (names::is_size_word(cell) && row.filled() > 1)
                }
            };
            !has_size(row) && row.cells().any(is_expected)
        };
        let at = self.rows.iter().take(self.leading + MOST_TITLES).position(is_header)?;
        let between = &self.rows[self.leading.min(at)..at];
        (between.iter().filter(|row| has_size(row)).count() <= 1).then_some(at)
    }

    pub fn above_one_column(&self) -> Option<usize> {
        self.leading.checked_sub(1).filter(|&at| self.width <= 1 && self.rows[at].len() == 1)
    }

    /// A header may name some columns by numbers: by years, or from 0 as pandas does.
    pub fn with_numbers_as_names(&self) -> Option<usize> {
        let (row, below) = self.rows[self.leading..].split_first()?;
        let is_no_position =
            |wanted: &str| wanted.trim().parse().is_ok_and(|at: usize| at > row.len());
        let is_wanted = |cell| match self.wanted {
            Some(wanted) if is_no_position(wanted) => names::same(cell, wanted),
            Some(_) => self.names_the_size(cell),
            None => names::is_size_word(cell) && below.len() > 1,
        };
        let is_over_sizes =
            |at| self.wanted.is_some() || below.iter().all(|row| is_size(row.cell(at)));
        let is_named =
            row.cells().enumerate().any(|(at, cell)| is_wanted(cell) && is_over_sizes(at));
        let is_from_pandas = row.cell(0).is_empty()
            && counts_up(row.cells().skip(1), 0)
            && counts_up(below.iter().map(|row| row.cell(0)), 0);
        (is_named || is_from_pandas).then_some(self.leading)
    }
}

fn counts_up<'c>(cells: impl Iterator<Item = &'c str>, first: u64) -> bool {
    let mut cells = cells.zip(first..=u64::MAX).peekable();
    cells.peek().is_some() && cells.all(|(cell, number)| cell.trim().parse() == Ok(number))
}

/// Whether the first row of a table without a header is unlike the rest in the way that names are.
pub(super) fn looks_like_header(rows: &[Row], size: usize) -> bool {
    let [first, below @ ..] = rows else { return false };
    let year = |cell: &str| cell.trim().parse().ok().filter(|year| (1900..2100_u64).contains(year));
    let numbers_columns = |row: &Row| {
        let starts = [Some(0), Some(1), year(row.cell(0))];
        row.len() > 1 && starts.into_iter().flatten().any(|start| counts_up(row.cells(), start))
    };
    let is_run = |row: &Row| row.cell(0).trim().parse().is_ok_and(|at| counts_up(row.cells(), at));
    let differs = |at: usize| {
        let cell = first.cell(at);
        let is_heading = names::is_heading(cell) && below.iter().all(|row| row.cell(at) != cell);
        let is_other =
            |row: &Row| !row.cell(at).trim().is_empty() && is_size(row.cell(at)) != is_size(cell);
        is_heading || (below.len() > 1 && !cell.trim().is_empty() && below.iter().all(is_other))
    };
    let years = first.cells().filter_map(year).count();
    let has_years = years > 1 && below.iter().all(|row| year(row.cell(size)).is_none());
    !below.is_empty()
        && ((numbers_columns(first) && !is_run(&below[0]))
            || has_years
            || (0..first.len()).any(|at| at != size && differs(at)))
}
