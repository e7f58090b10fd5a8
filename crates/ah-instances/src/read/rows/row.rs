//! One row of cells.

use std::borrow::Cow;

use crate::{
    Measure,
    read::{
        Note,
        scale::Written,
        source::{decode, has_line_end, is_blank},
    },
};

/// How the file itself types a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::read) enum Form {
    /// Whatever a person wrote.
    #[default]
    Text,
    /// A JSON string.
    Quoted,
    /// A value that a program wrote, such as a number in JSON or in a workbook.
    Literal,
    /// A name whatever it looks like, such as a key in JSON.
    Name,
    /// A JSON list of this length.
    List(u64),
    /// A field that this JSON object lacks.
    Absent,
    /// A formula without a saved result.
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code, reason = "only workbooks have them"))]
    Unsaved,
}

#[derive(Clone, Debug, Default)]
pub(in crate::read) struct Row {
    /// The line on which it begins.
    pub line: u64,
    /// Whether some of it was not UTF-8.
    pub is_legacy: bool,
    /// The names of JSON fields that have no column.
    pub strays: Vec<String>,
    /// The cells that stood in quotes between tabs, by column, as they were written.
    pub quoted: Vec<(usize, String)>,
    /// What its layout has found doubtful in it.
    pub note: Option<Note>,
    /// The JSON object that it was, if any.
    pub object: String,
    /// All cells in one text, and where each ends.
    text: String,
    ends: Vec<(usize, Form)>,
}

impl Row {
    /// Empties the row for another line.
    #[inline]
    pub fn begin(&mut self, line: u64) {
        (self.line, self.is_legacy) = (line, false);
        self.note = None;
        self.strays.clear();
        self.quoted.clear();
        self.object.clear();
        self.text.clear();
        self.ends.clear();
    }

    #[inline]
    pub fn push(&mut self, cell: &str, form: Form) {
        self.text.push_str(cell);
        self.ends.push((self.text.len(), form));
    }

    /// The text of some of this row's bytes.
    #[inline]
    pub fn decode<'b>(&mut self, bytes: &'b [u8]) -> Cow<'b, str> {
        let text = decode(bytes);
        self.is_legacy |= matches!(text, Cow::Owned(_));
        text
    }

    /// Gives an empty row the cells of a text, which end at these places.
    #[inline]
    pub fn push_all(&mut self, text: &[u8], ends: &[usize]) {
        match str::from_utf8(text) {
            Ok(text) if ends.iter().all(|&end| text.is_char_boundary(end)) => {
                self.text.push_str(text);
                self.ends.extend(ends.iter().map(|&end| (end, Form::Text)));
            }
            _ => {
                for (&start, &end) in [0].iter().chain(ends).zip(ends) {
                    let cell = self.decode(&text[start..end]);
                    self.push(&cell, Form::Text);
                }
            }
        }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + self.len()
    }

    /// A cell, which is empty past the end of the row.
    #[inline]
    pub fn cell(&self, at: usize) -> &str {
        let Some(&(end, _)) = self.ends.get(at) else { return "" };
        &self.text[at.checked_sub(1).map_or(0, |before| self.ends[before].0)..end]
    }

    pub fn form(&self, at: usize) -> Form {
        self.ends.get(at).map_or(Form::Text, |cell| cell.1)
    }

    /// A cell without the white space and quotes around it. A mark at the end alone means inches.
    pub fn size(&self, at: usize) -> &str {
        let cell = self.cell(at).trim();
        cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
    }

    /// The size in one cell, with the unit in another unless it has its own.
    pub fn measure(&self, size: usize, unit: Option<usize>) -> Cow<'_, str> {
        let (size, unit) = (self.size(size), unit.map_or("", |at| self.cell(at).trim()));
        let is_bare = || Measure::guess(size).is_some_and(|it| it.unit.is_none());
        if !unit.is_empty() && is_bare() { format!("{size} {unit}").into() } else { size.into() }
    }

    pub fn written(&self, at: usize) -> Written<'_> {
        Written { text: self.size(at), form: self.form(at), line: self.line }
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        (0..self.len()).map(|at| self.cell(at))
    }

    pub fn as_written(&self, width: usize) -> Vec<String> {
        let mut cells: Vec<String> = (0..width).map(|at| self.cell(at).into()).collect();
        for (at, written) in self.quoted.iter().filter(|cell| cell.0 < width) {
            cells[*at].clone_from(written);
        }
        cells
    }

    /// How many cells are not blank.
    pub fn filled(&self) -> usize {
        self.cells().filter(|cell| !is_blank(cell)).count()
    }

    /// How many cells there are up to the last that is not blank.
    pub fn used_width(&self) -> usize {
        self.cells().rposition(|cell| !is_blank(cell)).map_or(0, |last| last + 1)
    }

    pub fn is_blank(&self) -> bool {
        is_blank(&self.text)
    }

    pub fn has_line_end(&self) -> bool {
        has_line_end(self.text.as_bytes())
    }
}
