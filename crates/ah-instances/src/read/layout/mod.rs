//! Telling the layout from the start of an input.
//!
//! Detection uses the lines that have arrived, and waits for more only while the first item cannot
//! be answered. So a live pipe gets its answers line by line.

pub(super) mod benchmark;
mod head;
pub(super) mod plain;
mod split;
pub(super) mod start;
pub(super) mod typed;

pub(super) use head::Head;
use head::is_sizes;

use super::{
    Cause, Format, Note, Options, ReadError, guesses,
    note::Notes,
    rows::{
        Row, Sheet, delimited, json,
        lines::{self, Cut},
    },
    source::{Source, decode, is_blank},
};
use crate::measure::is_meant_as_size;

const ZIP: &[u8] = b"PK\x03\x04";

/// An input that is ready to be read.
pub(super) enum Layout<'a> {
    /// A run of numbers in this format.
    List(Source<'a>, Format),
    Table(Sheet<'a>),
}

/// What the start of a text shows.
pub(super) enum Verdict {
    /// Nothing yet.
    Wait,
    Refused(Cause),
    /// A run of numbers below so many titles, perhaps with a doubt.
    Numbers(Format, usize, Option<Note>),
    /// A row in each line, below so many titles.
    Lines(Cut, usize),
    Json,
    /// A table with this delimiter and these first rows.
    Table(u8, Vec<Row>),
}

pub(super) fn open<'a>(
    source: Source<'a>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Layout<'a>, ReadError> {
    if source.ahead().starts_with(ZIP)
        || (options.format == Some(Format::Workbook) && !start::is_old_workbook(source.ahead()))
    {
        #[cfg(feature = "workbooks")]
        return super::rows::workbook::sheet(source, options, notes).map(Layout::Table);
        #[cfg(not(feature = "workbooks"))]
        return Err(Cause::Feature("workbooks").at(1));
    }
    let mut source = source.decoded(options.encoding.as_deref())?;
    loop {
        let text = decode(head::arrived(&source));
        let head = Head::new(&source, &text, options);
        let verdict = guesses::LAYOUT.iter().find_map(|guess| guess(&head));
        return Ok(Layout::Table(match verdict.unwrap_or_else(|| head.split().table()) {
            Verdict::Wait => {
                source.read_more()?;
                continue;
            }
            Verdict::Refused(cause) => return Err(cause.at(head.first_line())),
            Verdict::Numbers(format, titles, doubt) => {
                notes.0.extend(doubt);
                lines::skip_titles(&mut source, titles, notes)?;
                return Ok(Layout::List(source, format));
            }
            Verdict::Lines(cut, titles) => lines::sheet(source, cut, titles, options, notes)?,
            Verdict::Json => json::sheet(source, options, notes)?,
            Verdict::Table(delimiter, sample) => delimited::sheet(source, delimiter, sample),
        }));
    }
}

pub(super) fn without_data(head: &Head<'_>) -> Option<Verdict> {
    let is_data = |cell: &str| is_meant_as_size(cell) || (is_sizes(cell) && !is_blank(cell));
    let rows = &head.split().rows;
    let has_data = rows.iter().any(|row| row.cells().any(is_data));
    (rows.is_empty() || (!has_data && !head.is_final)).then(|| head.nothing())
}
