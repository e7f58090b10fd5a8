//! What stops a reading.

use std::io;

use ah_core::ParseFractionError;

use super::{
    Format, MAX_DEMAND, MAX_RECORD_BYTES,
    advice::{Spelling, advised, as_field},
};
use crate::measure::{Measure, Unit, Unreadable, unknown_unit};

/// Why an input cannot be read, and where.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message(as_field))]
#[non_exhaustive]
pub struct ReadError {
    /// Counted from 1.
    pub line: u64,
    /// What is wrong.
    pub cause: Box<Cause>,
    /// The other line that fixed the layout, the decimal mark or the unit that this one contradicts.
    pub decided_at: Option<u64>,
}

impl ReadError {
    /// The place, the cause and the options that may help. `Display` names those as fields.
    pub fn message(&self, spell: Spelling) -> String {
        let other = self.decided_at.map(|line| format!(" (see line {line})")).unwrap_or_default();
        advised(format!("line {}: {}{other}", self.line, self.cause), self.cause.advice(), spell)
    }

    pub(super) fn against(self, line: Option<u64>) -> Self {
        Self { decided_at: line.filter(|&line| line != self.line), ..self }
    }
}

/// What is wrong with an input.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Cause {
    #[error("{0}")]
    Io(io::Error),
    #[error("no encoding is called {0:?}")]
    Encoding(String),
    #[error("this is no text file; unpack it, or save a spreadsheet as CSV, .xlsx or .ods")]
    Binary,
    #[error(
        "this is {0}, which cannot be read; save the items as CSV, JSON, or a plain .xlsx or .ods"
    )]
    Foreign(&'static str),
    #[error("a row or value is longer than the limit of {} MiB", MAX_RECORD_BYTES >> 20)]
    TooLong,
    /// After this cause alone, reading can go on with the next item.
    #[error("size {value:?}: {}", fault_of_size(value, *cause))]
    Size { value: String, cause: ParseFractionError },
    #[error("{0:?} can be read in more than one way")]
    AmbiguousNumber(String),
    #[error("{0:?} is one number or several")]
    AmbiguousComma(String),
    #[error("{0:?} has another decimal mark than the one that the other numbers are read with")]
    OtherMark(String),
    #[error("several columns hold numbers ({0})")]
    AmbiguousColumn(String),
    #[error("found no column of sizes")]
    NoNumbers,
    #[error("there is no column {wanted:?}; the columns are {present}")]
    UnknownColumn { wanted: String, present: String },
    #[error(
        "the row has {found} fields but the table has {expected}; is a decimal comma or a name not in quotes?"
    )]
    RaggedRow { found: usize, expected: usize },
    #[error("a quotation mark is never closed")]
    OpenQuote,
    #[error("invalid JSON: {0}")]
    Json(String),
    #[error("the field {0:?} is not in the first object, so the table has no column for it")]
    NewField(String),
    #[error("the field {0:?} is a list")]
    NestedList(String),
    #[error("expected {expected} of the {format} layout, found {found}")]
    Layout { format: Format, expected: &'static str, found: String },
    #[error("a demand of {0} is above the limit of {MAX_DEMAND}")]
    Demand(u64),
    #[error("quantity {0:?}: not a whole number from 0 to {MAX_DEMAND}")]
    Quantity(String),
    #[error("in {0:?} either number may be the count")]
    AmbiguousCount(String),
    #[error("{0:?} has more numbers than a size and a count; put each entry on a line of its own")]
    Uncounted(String),
    #[error("several columns are named like quantities ({0})")]
    AmbiguousQuantity(String),
    #[error("the column {0} cannot hold both the sizes and the quantities")]
    SameColumn(String),
    #[error("the first objects lack the field {0:?}")]
    LateQuantity(String),
    #[error("size {value:?} has no unit, but others or the capacity are in {unit}")]
    NoUnit { value: String, unit: Unit },
    #[error("size {value:?}: the sizes have more than one unit")]
    SeveralUnits { value: String, example: &'static str },
    #[error(
        "size {value:?} is {}, which does not mix with {} in {expected}",
        found.kind().described(),
        expected.kind().described()
    )]
    MixedKinds { value: String, found: Unit, expected: Unit },
    #[error("{0:?} is one size or several")]
    AmbiguousSpace(String),
    #[error("the input has the {format} layout")]
    UselessOption { option: &'static str, format: Format },
    #[error("reading this needs the feature `{0}` of ah-instances")]
    Feature(&'static str),
    #[error("cannot read the workbook: {0}")]
    Workbook(String),
    #[error("the workbook exceeds the limit of {0}; save the sheet as CSV")]
    WorkbookTooLarge(String),
    #[error("a formula has no saved result; open the workbook in a spreadsheet, and save it")]
    UnsavedFormula,
    #[error("there is no sheet {wanted:?}; the sheets are {present}")]
    UnknownSheet { wanted: String, present: String },
}

fn fault_of_size(value: &str, cause: ParseFractionError) -> String {
    match unknown_unit(value) {
        _ if cause != ParseFractionError::Malformed => cause.to_string(),
        Some(unit) => format!("not a number, and the unit {unit:?} is not known"),
        _ if has_unit(value) => "it has a unit, but the other sizes have none".into(),
        _ => cause.to_string(),
    }
}

fn has_unit(size: &str) -> bool {
    Measure::guess(size).is_some_and(|size| size.unit.is_some())
}

impl Cause {
    fn advice(&self) -> Option<String> {
        Some(String::from(match self {
            Self::Size { value, .. } if has_unit(value) => "name theirs with <unit>",
            Self::AmbiguousNumber(_) => {
                "settle it with <decimal_mark=point> or <decimal_mark=comma>"
            }
            Self::AmbiguousComma(_) => {
                "settle it with <decimal_mark=comma>, <decimal_mark=point> or <column>, \
                 or for a list with <format=list> <delimiter=,>"
            }
            Self::OtherMark(_) => {
                "write all alike, or if the others group thousands, name it with <decimal_mark>"
            }
            Self::AmbiguousColumn(_) => "choose one with <column>",
            Self::NoNumbers => "name it with <column>, or the separator with <delimiter>",
            Self::NestedList(_) => {
                "call it \"items\" if it holds the items, or name it with <column> if its length is the size"
            }
            Self::Layout { format: Format::Bpp | Format::Csp, .. } => {
                "if all these numbers are sizes, give <capacity>: the default is 1"
            }
            Self::AmbiguousQuantity(_) => "choose one with <quantity>",
            Self::AmbiguousCount(_) => {
                "write 3x 800 or 800 x3, or give its place as <quantity=1> or <quantity=2>"
            }
            Self::LateQuantity(_) => "name it with <quantity>",
            Self::NoUnit { .. } => "name its unit with <unit>",
            Self::SeveralUnits { example, .. } => {
                return Some(format!("the capacity needs its own, as in <capacity={example}>"));
            }
            Self::AmbiguousSpace(_) => {
                "put a comma or a line end after each size, or give <format=list> <delimiter=' '>"
            }
            Self::UselessOption { option, .. } => {
                return Some(format!("<{option}> has no meaning there"));
            }
            _ => return None,
        }))
    }

    pub(super) fn unreadable(size: &str, fault: Unreadable, line: u64) -> ReadError {
        match fault {
            Unreadable::Ambiguous => Self::AmbiguousNumber(excerpt(size)).at(line),
            Unreadable::OtherMark(other) => {
                Self::OtherMark(excerpt(size)).at(line).against(Some(other))
            }
            Unreadable::Number(cause) => Self::Size { value: excerpt(size), cause }.at(line),
        }
    }

    pub(super) fn at(self, line: u64) -> ReadError {
        ReadError { line, cause: self.into(), decided_at: None }
    }
}

/// Enough of a text to recognise it in a message.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
