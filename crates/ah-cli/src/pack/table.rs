//! `--format csv`: the input's rows with a bin column.

use std::{
    fs::File,
    hash::{DefaultHasher, Hasher},
    io::{self, BufReader, Read, Write},
    mem,
    path::Path,
};

use ah_core::BinId;
use ah_instances::Format;

use super::rows::Row;
use crate::{input::About, output::Output, text::csv_cell};

pub(super) struct Table {
    /// The names of the input's columns and of ours, until they are written.
    header: Option<(Vec<String>, [String; 2])>,
    /// Whether it has a column that numbers the pieces of each row.
    numbers_pieces: bool,
    /// The name of the instance, if the layout has several.
    instance: Option<String>,
    delimiter: u8,
    /// Whether the rows are a table's own. Those go out as they came; any other cell is made safe.
    is_own: bool,
    /// What it has written of the input's text, if it is to take the input's place.
    kept: Option<Content>,
}

impl Table {
    /// It has a header unless the input is a table without one.
    pub fn new(about: &About, numbers_pieces: bool) -> Self {
        let (delimiter, is_own) = (about.delimiter.unwrap_or(b','), about.delimiter.is_some());
        let usual = (!is_own && about.format != Format::Workbook).then(|| vec!["size".into()]);
        let header = about.header.clone().or(usual).map(|names| {
            let ours = ["piece_no", "bin"].map(String::from).map(|mut ours| {
                while names.iter().any(|name| name.trim().eq_ignore_ascii_case(&ours)) {
                    ours.insert_str(0, "new_");
                }
                ours
            });
            (about.header_as_written.clone().unwrap_or(names), ours)
        });
        Self { header, numbers_pieces, instance: None, delimiter, is_own, kept: None }
    }

    /// Output that `goes_on` after earlier rows has its header already.
    pub fn prepare(&mut self, goes_on: bool, replaces_input: bool) {
        self.header.take_if(|_| goes_on);
        self.kept = replaces_input.then(Content::default);
    }

    /// Begins an instance. The first one writes the header.
    pub fn begin(&mut self, instance: Option<&str>, output: &mut Output) -> io::Result<()> {
        if let Some((names, [piece, bin])) = self.header.take() {
            self.instance = instance.map(|_| "instance".into());
            self.record(names.iter().map(String::as_bytes), [&piece, &bin], output)?;
            // A header that we made up is none of the input's text.
            self.kept.iter_mut().filter(|_| !self.is_own).for_each(|it| *it = Content::default());
        }
        self.instance = instance.map(String::from);
        Ok(())
    }

    pub fn write(
        &mut self,
        row: &Row,
        piece: u64,
        bin: Option<BinId>,
        output: &mut Output,
    ) -> io::Result<()> {
        let Row::Cells(cells) = row else { return Ok(()) };
        let [mut digits, mut more] = [itoa::Buffer::new(); 2];
        self.record(
            cells.iter(),
            [more.format(piece), bin.map_or("", |bin| digits.format(bin.0))],
            output,
        )
    }

    fn record<'c>(
        &mut self,
        cells: impl Iterator<Item = &'c [u8]>,
        [piece, bin]: [&str; 2],
        output: &mut Output,
    ) -> io::Result<()> {
        for cell in
            self.instance.iter().map(String::as_bytes).chain(cells.map(|cell| -> &[u8] { cell }))
        {
            let foreign = (!self.is_own).then(|| String::from_utf8_lossy(cell));
            let safe = foreign.as_deref().map(csv_cell);
            let text = safe.as_ref().map_or(cell, |safe| safe.as_bytes());
            self.cell(text, self.delimiter, output)?;
            if let Some(kept) = &mut self.kept {
                text.iter().chain(b"\n").for_each(|&byte| kept.add(byte, self.delimiter));
            }
        }
        if self.numbers_pieces {
            self.cell(piece.as_bytes(), self.delimiter, output)?;
        }
        self.cell(bin.as_bytes(), b'\n', output)
    }

    /// Between tabs, cells bring their own quotation marks.
    fn cell(&self, text: &[u8], end: u8, output: &mut Output) -> io::Result<()> {
        let needs_quotes = |byte| byte == self.delimiter || matches!(byte, b'"' | b'\n' | b'\r');
        if self.delimiter != b'\t' && text.iter().copied().any(needs_quotes) {
            write!(output, "\"{}\"", String::from_utf8_lossy(text).replace('"', "\"\""))?;
        } else {
            output.write_all(text)?;
        }
        output.write_all(&[end])
    }

    /// Whether the rows that were written have all the text of this file, unchanged.
    pub fn has_all_of(&self, path: &Path) -> io::Result<bool> {
        let mut content = Content::default();
        for byte in BufReader::new(File::open(path)?).bytes() {
            content.add(byte?, self.delimiter);
        }
        Ok(self.kept.as_ref().is_some_and(|kept| kept.hash.finish() == content.hash.finish()))
    }
}

/// A hash of a table's text without what only lays it out: spaces, line ends, delimiters, and the
/// quotation marks around cells.
#[derive(Default)]
struct Content {
    hash: DefaultHasher,
    is_in_cell: bool,
    /// Whether quotation marks have come since the cell's last sign. They count if another follows.
    has_quote: bool,
}

impl Content {
    fn add(&mut self, byte: u8, delimiter: u8) {
        match byte {
            _ if byte == delimiter || b",;\t\r\n".contains(&byte) => {
                (self.is_in_cell, self.has_quote) = (false, false);
            }
            b' ' => {}
            b'"' => self.has_quote = self.is_in_cell,
            _ => {
                self.hash.write(&[mem::take(&mut self.has_quote).into(), byte]);
                self.is_in_cell = true;
            }
        }
    }
}
