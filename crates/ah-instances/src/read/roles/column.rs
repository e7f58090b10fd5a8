//! What a column's name and its first cells show.

use super::{Top, names};
use crate::{
    measure::{Kind, Measure, Unit, is_clock, is_size, unknown_unit},
    read::{
        error::excerpt,
        rows::{Form, Row},
    },
};

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// What one cell holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Content {
    Whole,
    OtherNumber,
    /// A JSON string of a number, as codes are written.
    QuotedNumber,
    Measure(Kind),
    Clock,
    List,
    Date,
    UnknownUnit,
    Text,
    /// Text whatever it looks like.
    Name,
}

pub(in crate::read) struct Column<'s> {
    pub at: usize,
    pub name: &'s str,
    pub is_label: bool,
    pub says_size: bool,
    /// The cells that are not blank.
    pub cells: Vec<(&'s str, Content)>,
    pub has_blanks: bool,
}

impl<'s> Column<'s> {
    pub fn all(top: &'s Top, rows: &'s [Row]) -> Vec<Self> {
        let has_names = (0..top.width).any(|at| !top.name(at).is_empty());
        let named = |at| {
            let name = top.name(at);
            let is_label = has_names && names::is_label(name);
            Self {
                at,
                name,
                is_label,
                says_size: names::says_size(name),
                cells: Vec::new(),
                has_blanks: false,
            }
        };
        let mut columns: Vec<_> = (0..top.width).map(named).collect();
        for row in rows {
            for column in columns.iter_mut().take(row.len()) {
                let (text, form) = (row.size(column.at), row.form(column.at));
                column.cells.extend((!text.is_empty()).then(|| (text, content(text, form))));
            }
        }
        columns.iter_mut().for_each(|column| column.has_blanks = column.cells.len() < rows.len());
        columns
    }

    /// Its cells, if they are all digits.
    pub fn whole_numbers(&self) -> Option<Vec<u64>> {
        self.cells.iter().map(|cell| cell.0.parse().ok()).collect()
    }

    /// The units that its cells name.
    pub fn units(&self) -> impl Iterator<Item = (&'s str, Unit)> {
        let texts = self.cells.iter().filter(|cell| cell.1 == Content::Text);
        texts.filter_map(|cell| Some((cell.0, Unit::named(cell.0)?)))
    }

    /// Whether all its cells are units. If its name says so, one will do that is no mere capital.
    pub fn has_units(&self) -> bool {
        let is_named = names::says_unit(self.name) && self.units().any(|unit| !is_capital(unit.0));
        is_named
            || (!self.cells.is_empty()
                && self
                    .cells
                    .iter()
                    .all(|cell| cell.1 == Content::Text && Unit::named(cell.0).is_some()))
    }

    /// Whether at least half of the cells are so, and at least one.
    pub fn is_mostly(&self, is_so: impl Fn(Content) -> bool) -> bool {
        let count = self.cells.iter().filter(|cell| is_so(cell.1)).count();
        count > 0 && 2 * count >= self.cells.len()
    }

    pub fn is_mostly_of(&self, content: Content) -> bool {
        self.is_mostly(|other| other == content)
    }

    pub fn has_any_size(&self) -> bool {
        let is_size = |content| {
            !matches!(content, Content::Date | Content::UnknownUnit | Content::Text | Content::Name)
        };
        self.cells.iter().any(|cell| is_size(cell.1))
    }

    /// Whether its name or one of its cells has a unit of this kind.
    pub fn has_kind(&self, kind: Kind) -> bool {
        let is_of_kind = |content| {
            content == Content::Measure(kind) || (content == Content::Clock && kind == Kind::Time)
        };
        names::unit(self.name).map(Unit::kind) == Some(kind)
            || self.cells.iter().any(|cell| is_of_kind(cell.1))
    }

    /// The first unknown unit, if most cells are numbers with one.
    pub fn unknown_unit(&self) -> Option<&'s str> {
        let first = self.cells.iter().find(|cell| cell.1 == Content::UnknownUnit)?;
        unknown_unit(first.0).filter(|_| self.is_mostly_of(Content::UnknownUnit))
    }

    /// Its name or else its position, for a message.
    pub fn title(&self) -> String {
        match self.name {
            "" => (self.at + 1).to_string(),
            name => format!("{:?}", excerpt(name)),
        }
    }
}

/// `B` and `M` are units, but more often marks or shirt sizes.
pub(super) fn is_capital(text: &str) -> bool {
    matches!(text.as_bytes(), [b'A'..=b'Z'])
}

fn content(text: &str, form: Form) -> Content {
    match form {
        Form::List(_) => return Content::List,
        Form::Unsaved => return Content::OtherNumber,
        Form::Name => return Content::Name,
        _ if is_date(text) => return Content::Date,
        _ => {}
    }
    if !is_size(text) {
        return unknown_unit(text).map_or(Content::Text, |_| Content::UnknownUnit);
    }
    match Measure::guess(text) {
        _ if is_clock(text) => Content::Clock,
        Some(Measure { unit: Some(unit), .. }) => Content::Measure(unit.kind()),
        _ if form == Form::Quoted => Content::QuotedNumber,
        Some(Measure { value, .. }) if value.to_u64().is_some() => Content::Whole,
        _ => Content::OtherNumber,
    }
}

/// `2024-01-15`, `15.1.2024`, `1/15/24` or `15 Jan`, with or without a time after it.
fn is_date(text: &str) -> bool {
    let is_numeral = |part: &str| (1..=4).contains(&part.len()) && part.parse::<u16>().is_ok();
    let day = text.split([' ', 'T']).next().unwrap_or(text);
    let in_numbers = ['-', '/', '.'].into_iter().any(|sign| {
        let parts: Vec<_> = day.splitn(4, sign).collect();
        matches!(parts[..], [a, b, c] if b.len() <= 2 && [a, b, c].into_iter().all(is_numeral))
    });
    let is_month = |part: &str| MONTHS.iter().any(|month| part.eq_ignore_ascii_case(month));
    let parts = || text.split([' ', '-', '/', ',', '.']).take(3);
    in_numbers || (parts().any(is_month) && parts().any(is_numeral))
}
