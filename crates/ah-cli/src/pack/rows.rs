//! What the output needs of an item's row: its cells for a table, JSON, or a plan's label.

use std::collections::HashSet;

use ah_instances::Reader;
use anyhow::Result;
use serde_json::Value;
use smallvec::SmallVec;

use super::Format;
use crate::plan::Label;

pub(super) enum Row {
    None,
    Cells(Texts),
    Json(Texts),
    Label(Box<Label>),
}

/// Several texts in one buffer. Memory that one thread takes and another frees is slow, so a short
/// row takes none.
pub(super) struct Texts(SmallVec<[u8; 64]>);

impl Texts {
    /// It is no part of any UTF-8 text.
    const END: u8 = 0xff;

    fn new(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut bytes = SmallVec::new();
        for text in texts {
            bytes.extend_from_slice(text.as_ref().as_bytes());
            bytes.push(Self::END);
        }
        Self(bytes)
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        let texts = self.0.split_inclusive(|&byte| byte == Self::END);
        texts.map(|text| &text[..text.len() - 1])
    }
}

impl Row {
    /// About how many bytes it takes to hold.
    pub fn memory(&self) -> usize {
        match self {
            Self::None => 0,
            Self::Cells(cells) => 128 + 2 * cells.0.len(),
            Self::Json(text) => 128 + 3 * text.0.len(),
            Self::Label(label) => 512 + 4 * (label.name.len() + label.size.len()),
        }
    }
}

/// Takes the last item's row from the reader.
pub(super) type Take = fn(&Reader<'_>) -> Result<Row>;

pub(super) fn needed_by(format: Format) -> Option<Take> {
    match format {
        Format::Csv => Some(cells),
        Format::Groups => Some(json),
        Format::Plan => Some(label),
        Format::Summary | Format::Bins | Format::Json => None,
    }
}

fn cells(reader: &Reader<'_>) -> Result<Row> {
    Ok(Row::Cells(Texts::new(reader.row_as_written().map_or_else(|| reader.row(), Ok)?)))
}

fn label(reader: &Reader<'_>) -> Result<Row> {
    let name = reader.name_column().map_or(String::new(), |at| {
        let (cell, column) =
            (reader.cell(at).trim(), reader.header().and_then(|names| names.get(at)));
        // A bare number would read like a size, so it comes with the name of its column.
        let column = column.filter(|_| cell.parse::<f64>().is_ok_and(f64::is_finite));
        column.map_or(cell.into(), |column| format!("{} {cell}", column.trim()))
    });
    Ok(Row::Label(Label { name, size: reader.size_with_unit() }.into()))
}

/// A JSON object as it came. A table's row is an object of strings, or a list if names are lacking.
fn json(reader: &Reader<'_>) -> Result<Row> {
    if let Some(object) = reader.object() {
        // In valid JSON a line end is never part of a string.
        return Ok(Row::Json(Texts::new(object.split(['\n', '\r']).map(str::trim_ascii))));
    }
    if reader.size_column().is_none() {
        return Ok(Row::None);
    }
    let cells = reader.row()?;
    let are_distinct =
        |names: &&[String]| names.iter().collect::<HashSet<_>>().len() == names.len();
    let row: Value = match reader.header().filter(are_distinct) {
        _ if cells.len() == 1 => return Ok(Row::None),
        Some(names) => names.iter().cloned().zip(cells).collect(),
        None => cells.into(),
    };
    Ok(Row::Json(Texts::new([row.to_string()])))
}
