//! Columns lined up with spaces, as `ls -l`, `aws s3 ls` and `kubectl` write them.
//!
//! Either *gaps* of two or more spaces set the cells apart, and any cell may hold spaces; or each
//! word is a cell, but for the last.

use std::ops::Range;

use super::{
    Form, Row,
    lines::{is_rule, is_sum_of_ls},
    listing,
};
use crate::{
    measure::{Unit, is_size},
    read::{Options, roles::names},
};

/// The header is sought in this many lines, and a line is cut into this many cells at most.
const MOST_TITLES: usize = 20;
const MOST_CELLS: usize = 200;

#[derive(Clone, Default)]
pub(in crate::read) struct Aligned {
    width: usize,
    /// The header, until its line has been read.
    header: Option<Vec<String>>,
    /// Whether a unit may stand apart from its number, if a line has more words than cells.
    has_spaced_units: bool,
    /// Where the cells of the first line stand, in characters, if gaps set them apart.
    places: Vec<Range<usize>>,
}

impl Aligned {
    pub fn width(&self) -> usize {
        self.width
    }

    /// Whether it has more than the two columns of a listing, with gaps between them.
    pub fn is_wide(&self) -> bool {
        self.places.len() > 2
    }

    pub(super) fn fill(&mut self, line: &str, row: &mut Row) {
        match self.header.take() {
            Some(names) => names.iter().for_each(|name| row.push(name, Form::Text)),
            None => self.cells(line).iter().for_each(|cell| row.push(cell, Form::Text)),
        }
    }

    fn cells<'l>(&self, line: &'l str) -> Vec<&'l str> {
        let by_gaps = (!self.places.is_empty()).then(|| self.placed(line)).flatten();
        by_gaps.unwrap_or_else(|| {
            let has_surplus =
                self.has_spaced_units && line.split_ascii_whitespace().nth(self.width).is_some();
            words(line, self.width, has_surplus)
        })
    }

    /// Where cells are lacking, each of the others belongs to the one name that it stands below.
    fn placed<'l>(&self, line: &'l str) -> Option<Vec<&'l str>> {
        let found = gapped(line, self.width);
        if found.len() == self.width {
            return Some(found.into_iter().map(|cell| cell.1).collect());
        }
        let mut cells = vec![""; self.width];
        for (place, text) in &found {
            let overlaps = |at: &usize| {
                place.start < self.places[*at].end && self.places[*at].start < place.end
            };
            let [at] = (0..self.width).filter(overlaps).collect::<Vec<_>>()[..] else {
                return None;
            };
            (found.len() > 1
                && !is_several(text)
                && std::mem::replace(&mut cells[at], text).is_empty())
            .then_some(())?;
        }
        Some(cells)
    }

    /// Whether the line has a cell for each column, a size among them, and is not rather one size.
    fn fits(&self, line: &str, has_quantity: bool) -> bool {
        let cells = self.cells(line);
        cells.len() == self.width
            && cells.iter().any(|cell| is_size(cell))
            && (has_quantity || !is_size(line))
    }
}

/// At most so many cells between gaps, with their places.
fn gapped(line: &str, most: usize) -> Vec<(Range<usize>, &str)> {
    let (mut cells, mut rest, mut end) = (Vec::new(), line.trim_ascii_end(), 0);
    while !rest.is_empty() {
        let text = rest.trim_ascii_start();
        let start = end + rest.len() - text.len();
        let gap = text
            .find("  ")
            .into_iter()
            .chain(text.find('\t'))
            .min()
            .filter(|_| cells.len() + 1 < most);
        let cell;
        (cell, rest) = text.split_at(gap.unwrap_or(text.len()));
        end = start + cell.chars().count();
        cells.push((start..end, cell.trim_ascii_end()));
    }
    cells
}

/// At most so many words, of which the last is all the rest. A size is one, as `48 1/2` is.
fn words(line: &str, most: usize, has_spaced_units: bool) -> Vec<&str> {
    let (mut cells, mut rest) = (Vec::new(), line.trim_ascii());
    while !rest.is_empty() {
        let word = rest.split_ascii_whitespace().next().unwrap_or(rest);
        let cell = match listing::split(rest, has_spaced_units).0 {
            // Further numbers make the row too long, and are never joined to one.
            _ if cells.len() + 1 >= most && (cells.len() >= most || !is_several(rest)) => rest,
            size if size.len() > word.len() && !size.contains("  ") => size,
            _ => word,
        };
        cells.push(cell);
        rest = rest[cell.len()..].trim_ascii_start();
    }
    cells
}

fn is_several(text: &str) -> bool {
    let (first, rest) = listing::split(text, true);
    is_size(first)
        && !rest.is_empty()
        && rest.split_ascii_whitespace().all(|word| is_size(word) || Unit::named(word).is_some())
}

fn has_size(line: &str) -> bool {
    line.split_ascii_whitespace().take(MOST_CELLS).any(is_size)
}

fn are_most<T>(all: &[T], is_so: impl Fn(&T) -> bool) -> bool {
    2 * all.iter().filter(|it| is_so(it)).count() > all.len()
}

/// The columns below a header, and how many titles stand above that.
pub(in crate::read) fn headed(lines: &[&str], options: &Options) -> Option<(Aligned, usize)> {
    let may_be_header = |at: &usize| {
        lines[*at].trim().contains([' ', '\t']) && !has_size(lines[*at]) && !is_rule(lines[*at])
    };
    (0..lines.len().min(MOST_TITLES)).rev().filter(may_be_header).find_map(|at| {
        let rows: Vec<_> = lines[at + 1..].iter().copied().filter(|line| !is_rule(line)).collect();
        let is_known = |name: &String| {
            names::is_heading(name)
                || names::says_size(name)
                || names::says_quantity(name)
                || options.columns().any(|wanted| names::same(name, wanted))
        };
        let fits = |aligned: &Aligned| {
            let names = aligned.header.as_deref().unwrap_or_default();
            let has_quantity =
                options.quantity.is_some() || names.iter().any(|it| names::says_quantity(it));
            let fits = |line: &&str| aligned.fits(line, has_quantity);
            // A row that lacks its size is no header, and nor is a title above a list.
            let is_header = match lines[..at].iter().any(|line| has_size(line)) {
                true => {
                    names.iter().any(is_known)
                        && !lines[..at].iter().any(|line| fits(line) && !line.contains([':', '=']))
                        || names.iter().filter(|it| is_known(it)).count() > 1
                }
                false => !aligned.places.is_empty() || names.iter().any(is_known),
            };
            let is_list = aligned.places.is_empty()
                && rows.iter().all(|line| is_size(line) || is_several(line));
            aligned.width > 1
                && is_header
                && are_most(&rows, fits)
                && (!is_list || rows.iter().all(fits))
        };
        headers(lines[at], &rows).into_iter().find(fits).map(|aligned| (aligned, at))
    })
}

/// The ways to cut a header: at its gaps, into words, or into names such as `Part name`.
fn headers(line: &str, rows: &[&str]) -> Vec<Aligned> {
    let under = |names: Vec<String>, places| Aligned {
        width: names.len(),
        header: Some(names),
        has_spaced_units: true,
        places,
    };
    let in_words = |goes_on: fn(&str, &str) -> bool| {
        let mut names: Vec<String> = Vec::new();
        for word in line.split_ascii_whitespace().take(MOST_CELLS) {
            match names.last_mut() {
                Some(name) if word.starts_with(['(', '[']) || goes_on(name, word) => {
                    *name += &format!(" {word}")
                }
                _ => names.push(word.into()),
            }
        }
        under(names, Vec::new())
    };
    let (places, names): (Vec<_>, Vec<_>) = gapped(line, MOST_CELLS)
        .into_iter()
        .map(|(place, name)| (place, String::from(name)))
        .unzip();
    // In `Size  Bars Part` a single space sets columns apart too, if the rows show that.
    let signs: Vec<_> = line.chars().collect();
    let is_inner = |at: usize| {
        at > 1
            && signs.get(at - 1) == Some(&' ')
            && places.iter().any(|it| it.start < at && at < it.end)
    };
    let has_more = |row: &&str| {
        let cells = gapped(row, MOST_CELLS);
        let hides_number = |(place, cell): &(Range<usize>, &str)| {
            let (size, rest) = listing::split(cell, true);
            is_size(size) && !rest.is_empty() && is_inner(place.end - rest.chars().count())
        };
        cells.len() > names.len() || cells.iter().any(hides_number)
    };
    let has_gaps = !are_most(rows, has_more);
    let is_one_name = |name: &str, word: &str| {
        name.starts_with(char::is_uppercase) && word.starts_with(char::is_lowercase)
    };
    let gaps = has_gaps.then(|| under(names.clone(), places.clone()));
    gaps.into_iter().chain([in_words(|_, _| false), in_words(is_one_name)]).collect()
}

/// The columns of lines without a header, and how many titles stand above them.
pub(in crate::read) fn headless(lines: &[&str], options: &Options) -> Option<(Aligned, usize)> {
    let titles = lines.iter().position(|line| has_size(line) && !is_sum_of_ls(line))?;
    let rows = &lines[titles..];
    if !are_most(rows, |line| {
        line.trim().contains([' ', '\t']) && (options.quantity.is_some() || !is_size(line))
    }) {
        return None;
    }
    let column_is = |table: &[Vec<&str>], at: usize, is_so: &dyn Fn(&str) -> bool| {
        are_most(table, |cells| cells.get(at).is_some_and(|cell| is_so(cell)))
    };

    let places: Vec<_> = gapped(rows[0], MOST_CELLS).into_iter().map(|cell| cell.0).collect();
    let table: Vec<Vec<_>> = rows
        .iter()
        .map(|row| gapped(row, MOST_CELLS).into_iter().map(|cell| cell.1).collect())
        .collect();
    let hides_number = |at| column_is(&table, at, &|cell| has_size(cell) && !is_size(cell));
    let gaps = Aligned { width: places.len(), places, ..Aligned::default() };
    let fits = |line: &&str| gaps.fits(line, true);
    if gaps.width > 1
        && are_most(&table, |cells| cells.len() == gaps.width)
        && are_most(rows, fits)
        && !(0..gaps.width).any(hides_number)
    {
        return Some((gaps, titles));
    }

    // The name begins after the last column of numbers, and their unit.
    let table: Vec<_> = rows.iter().map(|row| words(row, MOST_CELLS, false)).collect();
    let last = (0..MOST_CELLS).rfind(|&at| column_is(&table, at, &is_size))?;
    let last = last + usize::from(column_is(&table, last + 1, &|cell| Unit::named(cell).is_some()));
    let width = last + 1 + usize::from(table.iter().any(|cells| cells.len() > last + 1));
    let is_asked = options.format.is_some() || options.columns().next().is_some();
    let is_lined_up = is_asked
        || (width > 2 && rows.len() + titles > 1)
        || rows.iter().any(|row| row.trim().contains("  "));
    (is_lined_up && width > 1).then(|| (Aligned { width, ..Aligned::default() }, titles))
}
