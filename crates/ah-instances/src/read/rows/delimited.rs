//! The rows of a table, from the `csv-core` crate, with true line numbers and a limit on their length.

use csv_core::ReadRecordResult;

use super::{Batch, Row, Rows, Sheet, tabs::Tabs};
use crate::read::{
    Cause, Format, MAX_RECORD_BYTES, ReadError,
    source::{Source, ends_line, is_space},
};

/// Follows the input as a line of its own. If it turns up inside a field, a quote was left open.
const END: &[u8] = b"\n\x1a\n";

/// The first rows of these lines.
pub(in crate::read) fn sample(lines: &[u8], delimiter: u8) -> Vec<Row> {
    super::sample(&mut *rows(Source::copy_of(lines, 1), delimiter))
}

pub(in crate::read) fn sheet(source: Source<'_>, delimiter: u8, sample: Vec<Row>) -> Sheet<'_> {
    let format = if delimiter == b'\t' { Format::Tsv } else { Format::Csv };
    Sheet { delimiter: Some(delimiter), ..Sheet::new(format, rows(source, delimiter), sample) }
}

fn rows<'a>(source: Source<'a>, delimiter: u8) -> Box<dyn Rows + 'a> {
    if delimiter == b'\t' {
        return Box::new(Tabs(source));
    }
    let parser = csv_core::ReaderBuilder::new().delimiter(delimiter).build();
    Box::new(Delimited {
        source,
        delimiter,
        end: END,
        parser,
        text: vec![0; 256],
        ends: vec![0; 16],
    })
}

struct Delimited<'a> {
    source: Source<'a>,
    delimiter: u8,
    /// What the parser has not yet had of [`END`].
    end: &'static [u8],
    parser: csv_core::Reader,
    /// Room for the cells of a record, and for where each ends.
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Rows for Delimited<'_> {
    fn next(&mut self, row: &mut Row) -> Result<bool, ReadError> {
        loop {
            self.source.skip(ends_line)?;
            let line = self.source.line;
            let Some((bytes, cells)) = self.record(line)? else { return Ok(false) };
            let text = &self.text[..bytes];
            let is_open = text.ends_with(END);
            if is_open || !text.iter().all(|&byte| is_space(byte)) {
                row.begin(line);
                row.push_all(text, &self.ends[..cells]);
                return if is_open { Err(Cause::OpenQuote.at(line)) } else { Ok(true) };
            }
        }
    }

    fn skim(&mut self, batch: &mut Batch<'_>) {
        batch.take_delimited(&mut self.source, self.delimiter);
    }
}

impl Delimited<'_> {
    /// Parses the record that begins on this line, and returns how many bytes and cells it has.
    #[inline]
    fn record(&mut self, line: u64) -> Result<Option<(usize, usize)>, ReadError> {
        let (mut length, mut bytes, mut cells) = (0, 0, 0);
        loop {
            let has_ended = self.source.peek(0)?.is_none();
            let input = if has_ended { self.end } else { self.source.ahead() };
            let (outcome, read, more_bytes, more_cells) =
                self.parser.read_record(input, &mut self.text[bytes..], &mut self.ends[cells..]);
            (bytes, cells) = (bytes + more_bytes, cells + more_cells);
            if has_ended {
                self.end = &self.end[read..];
            } else {
                self.source.consume(read);
                length += read;
            }
            match outcome {
                _ if length > MAX_RECORD_BYTES => return Err(Cause::TooLong.at(line)),
                ReadRecordResult::Record => return Ok(Some((bytes, cells))),
                ReadRecordResult::End => return Ok(None),
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => self.text.resize(2 * self.text.len(), 0),
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.ends.len(), 0),
            }
        }
    }
}
