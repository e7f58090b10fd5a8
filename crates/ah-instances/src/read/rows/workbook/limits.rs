//! Measuring what a workbook unpacks to, before any of it is held in memory.

use std::{
    collections::HashMap,
    io::{self, BufReader, Cursor, Read},
};

use zip::ZipArchive;

use super::{damaged, markup::Markup, ods};
use crate::read::{Cause, MAX_WORKBOOK_BYTES, MAX_WORKBOOK_CELLS};

/// Generous figures for the memory that a byte of XML and a cell take while a workbook is read.
const MEMORY_A_BYTE: u64 = 4;
const MEMORY_A_CELL: u64 = 200;

pub(super) enum Kind {
    Xlsx,
    /// With the markup of each sheet.
    Ods(HashMap<String, Markup>),
}

/// The extent and the text of the cells so far.
#[derive(Default)]
pub(super) struct Budget {
    /// The cells of earlier sheets that are held too.
    held: u64,
    rows: u64,
    columns: u64,
    text: u64,
}

impl Budget {
    /// Counts cells that reach to this row and column, with this many bytes of text.
    pub fn add(&mut self, rows: u64, columns: u64, text: u64) -> Result<(), Cause> {
        (self.rows, self.columns) = (self.rows.max(rows), self.columns.max(columns));
        self.text = self.text.saturating_add(text);
        if self.cells() > MAX_WORKBOOK_CELLS {
            return Err(Cause::WorkbookTooLarge(format!("{MAX_WORKBOOK_CELLS} cells")));
        }
        within_limit(self.text)
    }

    pub fn next_sheet(&mut self) {
        *self = Self { held: self.cells(), text: self.text, ..Self::default() };
    }

    fn cells(&self) -> u64 {
        self.rows.saturating_mul(self.columns).saturating_add(self.held)
    }
}

fn within_limit(bytes: u64) -> Result<(), Cause> {
    let limit = || Cause::WorkbookTooLarge(format!("{} MiB", MAX_WORKBOOK_BYTES >> 20));
    if bytes > MAX_WORKBOOK_BYTES { Err(limit()) } else { Ok(()) }
}

/// The kind of a workbook that is within the limits. The sizes that a zip file states are not trusted.
pub(super) fn check(bytes: &[u8]) -> Result<Kind, Cause> {
    within_limit(bytes.len() as u64)?;
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let is_ods = zip.index_for_name("content.xml").is_some();
    if let Some(what) = foreign(&mut zip) {
        return Err(Cause::Foreign(what));
    } else if !is_ods && zip.index_for_name("[Content_Types].xml").is_none() {
        return Err(Cause::Binary);
    }
    let mut unpacked = 0;
    for index in 0..zip.len() {
        let mut part = zip.by_index(index).map_err(damaged)?.take(MAX_WORKBOOK_BYTES + 1);
        unpacked += io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        within_limit(unpacked)?;
    }
    let (repeated, markup) = match is_ods {
        true => ods::survey(BufReader::new(zip.by_name("content.xml").map_err(damaged)?))?,
        false => Default::default(),
    };
    let memory = MEMORY_A_BYTE * (unpacked + repeated.text) + MEMORY_A_CELL * repeated.cells();
    let mut probe = Vec::<u8>::new();
    let fits = probe.try_reserve_exact(memory.try_into().unwrap_or(usize::MAX));
    std::hint::black_box(probe);
    fits.map_err(|_| Cause::WorkbookTooLarge("the memory at hand".into()))?;
    Ok(if is_ods { Kind::Ods(markup) } else { Kind::Xlsx })
}

/// What the file is, if it is a workbook that cannot be read.
fn foreign(zip: &mut ZipArchive<Cursor<&[u8]>>) -> Option<&'static str> {
    if zip.index_for_name("xl/workbook.bin").is_some() {
        return Some("a binary workbook (.xlsb)");
    }
    let mut manifest = String::new();
    zip.by_name("META-INF/manifest.xml").ok()?.take(1 << 20).read_to_string(&mut manifest).ok()?;
    manifest.contains(":encryption-data").then_some("a workbook with a password")
}
