//! Rows separated by tabs. Spreadsheets quote such cells as in CSV, and other programs never do.
//!
//! So a cell counts as quoted only if it is so in full. Any other quotation mark is text.

use super::{Batch, Form, Row, Rows};
use crate::read::{
    Cause, MAX_RECORD_BYTES, ReadError,
    source::{Source, ends_line},
};

/// A quotation mark that is not closed within this many bytes is text.
const LONGEST_QUOTED: usize = MAX_RECORD_BYTES / 2;

pub(super) struct Tabs<'a>(pub Source<'a>);

fn ends_cell(byte: u8) -> bool {
    byte == b'\t' || ends_line(byte)
}

impl Rows for Tabs<'_> {
    fn next(&mut self, row: &mut Row) -> Result<bool, ReadError> {
        while self.0.skip(ends_line)?.is_some() {
            row.begin(self.0.line);
            self.cell(row)?;
            while self.0.peek(0)? == Some(b'\t') {
                if row.bytes() > MAX_RECORD_BYTES {
                    return Err(Cause::TooLong.at(row.line));
                }
                self.0.consume(1);
                self.cell(row)?;
            }
            if !row.is_blank() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn skim(&mut self, batch: &mut Batch<'_>) {
        batch.take_delimited(&mut self.0, b'\t');
    }
}

impl Tabs<'_> {
    fn cell(&mut self, row: &mut Row) -> Result<(), ReadError> {
        let quoted = self.quoted_length()?;
        let length = quoted.map_or_else(|| self.0.find(ends_cell), Ok)?;
        let text = row.decode(&self.0.ahead()[..length]);
        if quoted.is_some() {
            row.quoted.push((row.len(), text.to_string()));
            row.push(&text[1..text.len() - 1].replace("\"\"", "\""), Form::Text);
        } else {
            row.push(&text, Form::Text);
        }
        self.0.consume(length);
        Ok(())
    }

    /// The length of the cell ahead, if quotes enclose it and those inside are doubled.
    fn quoted_length(&mut self) -> Result<Option<usize>, ReadError> {
        if self.0.peek(0)? != Some(b'"') {
            return Ok(None);
        }
        let mut at = 1;
        while let Some(byte) = self.0.peek(at)?.filter(|_| at < LONGEST_QUOTED) {
            at += 1;
            if byte == b'"' {
                match self.0.peek(at)? {
                    Some(b'"') => at += 1,
                    next => return Ok(next.is_none_or(ends_cell).then_some(at)),
                }
            }
        }
        Ok(None)
    }
}
