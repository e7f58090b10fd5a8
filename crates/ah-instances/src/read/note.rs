//! What a reading only remarks on.

use std::fmt;

use super::{
    Format,
    advice::{Spelling, advised},
};

/// Notes on single rows are dropped once there are this many notes.
const MOST_NOTES: usize = 100;

/// A guess of the reader's that the user should hear of.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Note {
    #[error("line {line}: {text:?} is read as a title, not as an item")]
    Title { line: u64, text: String },
    #[error("line {line}: {text:?} is read as the name of the size column")]
    Header { line: u64, text: String },
    #[error("line {line} looks like a total, but is read as an item")]
    Total { line: u64 },
    #[error("the text is not UTF-8, so it is read as Windows-1252")]
    LegacyEncoding,
    #[error("{0:?} is read as several sizes")]
    Spaced(String),
    #[error("this looks like a benchmark file, but beside a given capacity every number is a size")]
    LooksLike(Format),
    #[error("line {line} looks like a header of numbers, but is read as an item")]
    NumericHeader { line: u64 },
    #[error(
        "line {line}: a quoted cell takes in lines that look like rows; is its quotation mark a ditto or inch sign?"
    )]
    SwallowedRows { line: u64 },
    #[error("line {line}: {text:?} and the like are read as mixed numbers")]
    MixedNumber { line: u64, text: String },
    #[error("line {line}: {text:?} is read as two sizes, since other lines hold several")]
    SplitNumber { line: u64, text: String },
    #[error(
        "line {line}: {text:?} and the like are read as one size, though other lines hold several"
    )]
    Parts { line: u64, text: String },
    #[error("the column {0} is not used")]
    UnusedQuantity(String),
    #[error("the column {column} is not used, but looks like numbers in the unknown unit {unit:?}")]
    UnknownUnit { column: String, unit: String },
    #[error("the column {0} is not used")]
    UnusedSizes(String),
    #[error("the length of the list in {0} is read as the size")]
    ListLength(String),
    #[error("the object is read as one item")]
    OneObject,
    #[error("the field {0:?} beside the items is not used")]
    UnusedField(String),
    #[error("the sheet {read:?} is read, and not {others}")]
    OtherSheets { read: String, others: String },
    #[error("each line has {0} numbers, and all are read as sizes")]
    Columns(usize),
    #[error("columns that are not used, but may matter: {0}")]
    UnusedColumns(String),
    #[error("line {line} equals the sum of the other rows, but is read as an item")]
    Sum { line: u64 },
    #[error("line {line}: {outer:?} contains {inner:?}, but both are read as items")]
    NestedPaths { line: u64, outer: String, inner: String },
    #[error("line {line}: {name:?} is read as a name, and its number is no size or quantity")]
    NumberInName { line: u64, name: String },
    #[error("line {line}: hidden rows are read like the others ({count} in all)")]
    HiddenRows { line: u64, count: usize },
    #[error(
        "line {line}: the workbook says that the results of its formulas are stale; recalculate it in a spreadsheet, and save it"
    )]
    StaleFormulas { line: u64 },
    #[error("line {line} is the first with a formula that has no saved result")]
    UnsavedFormulas { line: u64 },
}

impl Note {
    /// What `Display` says, and then the options that may help.
    pub fn message(&self, spell: Spelling) -> String {
        advised(self.to_string(), self.advice(), spell)
    }

    fn advice(&self) -> Option<String> {
        Some(String::from(match self {
            Self::LegacyEncoding => "<encoding> names another",
            Self::Spaced(_) => "if the spaces group thousands, give <column=1>",
            Self::LooksLike(format) => {
                return Some(format!(
                    "<format={format}> reads its first lines as count and capacity"
                ));
            }
            Self::MixedNumber { .. } | Self::Parts { .. } => {
                "<format=list> <delimiter=' '> reads two sizes"
            }
            Self::UnusedQuantity(_) => "<quantity> names it if it holds quantities",
            Self::UnusedSizes(_) => "<column> names it if it holds the sizes",
            Self::Columns(_) => {
                "if they are columns, <column> and <quantity> name them by position"
            }
            Self::UnusedColumns(_) => {
                "every row counts; <column> names the sizes, and <quantity> the quantities"
            }
            Self::OneObject => "<format=json-map> reads each field as one",
            Self::OtherSheets { .. } => "<sheet> names another",
            _ => return None,
        }))
    }
}

/// The notes of a reading, in order.
#[derive(Debug, Default)]
pub(super) struct Notes(pub Vec<Note>);

impl Notes {
    pub fn add(&mut self, note: Note) {
        self.0.push(note);
    }

    pub fn add_once(&mut self, note: Note) {
        if self.0.len() < 2 * MOST_NOTES && !self.0.contains(&note) {
            self.add(note);
        }
    }

    /// For a note that any number of rows may earn.
    pub fn add_unless_many(&mut self, note: Note) {
        if self.0.len() < MOST_NOTES {
            self.add(note);
        }
    }
}

/// Names for a message, or the first of very many.
pub(super) fn listed(names: impl IntoIterator<Item = impl fmt::Display>) -> String {
    names.into_iter().take(30).map(|name| name.to_string()).collect::<Vec<_>>().join(", ")
}
