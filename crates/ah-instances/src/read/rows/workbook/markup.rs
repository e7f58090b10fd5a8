//! What a sheet's XML says beyond the values that `calamine` gives.

use std::{collections::HashMap, io::BufRead, ops::Range};

use quick_xml::{
    XmlVersion,
    events::{BytesStart, Event},
};

use super::{Cell, damaged};
use crate::{
    Unit,
    read::{Cause, Note},
};

/// Rows and columns count from 0.
#[derive(Clone, Default)]
pub(super) struct Markup {
    /// The hidden rows, in order.
    pub hidden: Vec<Range<u64>>,
    /// The formulas without a saved result.
    pub unsaved: Vec<(u32, u32)>,
    /// The row of the first saved result, if the workbook asks for all to be worked out again.
    pub stale: Option<u32>,
    /// The units that numbers are shown with.
    pub units: HashMap<(u32, u32), Unit>,
}

impl Markup {
    /// The notes on a sheet with these cells.
    pub fn notes(&self, cells: &[Cell]) -> impl Iterator<Item = Note> {
        let is_hidden = |row: &u64| {
            let after = self.hidden.partition_point(|rows| rows.end <= *row);
            self.hidden.get(after).is_some_and(|rows| rows.contains(row))
        };
        let rows = cells.chunk_by(|a, b| a.row == b.row).map(|row| u64::from(row[0].row));
        let mut hidden = rows.filter(is_hidden);
        let line = |row| u64::from(row) + 1;
        let notes = [
            hidden.next().map(|row| Note::HiddenRows { line: row + 1, count: 1 + hidden.count() }),
            self.stale.map(|row| Note::StaleFormulas { line: line(row) }),
            self.unsaved.first().map(|cell| Note::UnsavedFormulas { line: line(cell.0) }),
        ];
        notes.into_iter().flatten()
    }
}

/// Shows each event of a part, and how many bytes it takes.
pub(super) fn walk(
    part: impl BufRead,
    mut visit: impl FnMut(&Event<'_>, u64) -> Result<(), Cause>,
) -> Result<(), Cause> {
    let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(part), Vec::new());
    xml.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        let start = xml.buffer_position();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            event => visit(&event, xml.buffer_position() - start)?,
        }
    }
}

/// An attribute by its name without a prefix.
pub(super) fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let found = all.with_checks(false).flatten().find(|it| it.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into())
}
