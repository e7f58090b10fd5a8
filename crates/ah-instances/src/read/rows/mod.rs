//! Cutting an input into rows of cells, whatever its layout.

pub(super) mod aligned;
pub(super) mod counted;
pub(super) mod delimited;
pub(super) mod json;
pub(super) mod lines;
pub(super) mod listing;
pub(super) mod markdown;
mod row;
mod skim;
mod tabs;
#[cfg(feature = "workbooks")]
pub(super) mod workbook;

pub(super) use row::{Form, Row};
pub(super) use skim::Batch;

use super::{Cause, Format, Note, ReadError, SAMPLE_ROWS};
use crate::Measure;

pub(super) trait Rows {
    /// Reads the next row that is not blank, and tells whether there was one.
    fn next(&mut self, row: &mut Row) -> Result<bool, ReadError>;

    /// Fills a batch from the plain rows that have arrived, and consumes all but the last of them.
    fn skim(&mut self, _: &mut Batch<'_>) {}

    /// What only the end of the rows has shown.
    fn closing_note(&self) -> Option<Note> {
        None
    }
}

/// The rows of an input, with what is known before any is consumed.
pub(super) struct Sheet<'a> {
    pub format: Format,
    pub rows: Box<dyn Rows + 'a>,
    /// A copy of the first rows, as far as they have arrived.
    pub sample: Vec<Row>,
    /// The names of the columns, if they are not among the rows.
    pub names: Option<Vec<String>>,
    pub delimiter: Option<u8>,
    pub capacity: Option<Measure>,
}

impl<'a> Sheet<'a> {
    fn new(format: Format, rows: Box<dyn Rows + 'a>, sample: Vec<Row>) -> Self {
        Self { format, rows, sample, names: None, delimiter: None, capacity: None }
    }
}

/// The first rows. An error ends them, and will come again in its turn.
fn sample(rows: &mut dyn Rows) -> Vec<Row> {
    let (mut sample, mut row) = (Vec::new(), Row::default());
    while sample.len() < SAMPLE_ROWS {
        match rows.next(&mut row) {
            Ok(true) => {}
            // The rest of this row may be on its way.
            Err(error) if matches!(*error.cause, Cause::OpenQuote) => {}
            _ => break,
        }
        sample.push(row.clone());
    }
    sample
}
