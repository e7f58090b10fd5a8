//! The rows of a sheet in an `.xlsx` or `.ods` file, from the `calamine` crate.

mod cell;
mod limits;
mod markup;
mod ods;
mod xlsx;

use std::{
    collections::HashMap,
    fmt::Display,
    io::{Cursor, Read},
    iter::Peekable,
    vec,
};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xlsx};
use cell::Cell;
use limits::Budget;
use markup::Markup;

use super::{Form, Row, Rows, Sheet};
use crate::{
    measure::is_size,
    read::{
        Cause, Format, MAX_WORKBOOK_BYTES, Note, Options, ReadError, SAMPLE_ROWS,
        error::excerpt,
        note::{Notes, listed},
        roles::names,
        source::Source,
    },
};

enum Book<'b> {
    Xlsx(Box<Xlsx<Cursor<&'b [u8]>>>, &'b [u8]),
    Ods(Box<Ods<Cursor<&'b [u8]>>>, HashMap<String, Markup>),
}

/// The filled cells of a sheet in order, and the columns that they span.
struct Grid {
    cells: Peekable<vec::IntoIter<Cell>>,
    columns: (u32, u32),
}

fn damaged(error: impl Display) -> Cause {
    Cause::Workbook(excerpt(&error.to_string()))
}

pub(in crate::read) fn sheet<'a>(
    source: Source<'a>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Sheet<'a>, ReadError> {
    let mut bytes = Vec::new();
    let read = source.into_reader().take(MAX_WORKBOOK_BYTES + 1).read_to_end(&mut bytes);
    let cells = read.map_err(Cause::Io).and_then(|_| {
        let mut book = Book::open(&bytes)?;
        let sheet = match &options.sheet {
            Some(wanted) => Some(book.sheet_called(wanted)?),
            None => book.first_with_sizes(notes)?,
        };
        let Some(sheet) = sheet else { return Ok(Vec::new()) };
        let markup = book.markup(&sheet)?;
        let cells = book.cells(&sheet, &markup, usize::MAX)?;
        notes.0.extend(markup.notes(&cells));
        Ok(cells)
    });
    let cells = cells.map_err(|cause| cause.at(1))?;
    let columns = cells
        .iter()
        .fold((u32::MAX, 0), |(first, last), cell| (first.min(cell.column), last.max(cell.column)));
    let first_rows = cells.chunk_by(|a, b| a.row == b.row).take(SAMPLE_ROWS).flatten().cloned();
    let grid = |cells: Vec<Cell>| Grid { cells: cells.into_iter().peekable(), columns };
    let sample = super::sample(&mut grid(first_rows.collect()));
    let names = sample.is_empty().then(|| vec!["size".into()]);
    Ok(Sheet { names, ..Sheet::new(Format::Workbook, Box::new(grid(cells)), sample) })
}

impl<'b> Book<'b> {
    fn open(bytes: &'b [u8]) -> Result<Self, Cause> {
        Ok(match limits::check(bytes)? {
            limits::Kind::Xlsx => {
                Self::Xlsx(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?.into(), bytes)
            }
            limits::Kind::Ods(markup) => {
                Self::Ods(Ods::new(Cursor::new(bytes)).map_err(damaged)?.into(), markup)
            }
        })
    }

    /// The name of each sheet of cells, and whether it is shown.
    fn sheets(&self) -> Vec<(String, bool)> {
        let all = match self {
            Self::Xlsx(book, _) => book.sheets_metadata(),
            Self::Ods(book, _) => book.sheets_metadata(),
        };
        let with_cells = all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        with_cells
            .map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible))
            .collect()
    }

    /// A sheet by its name in any letter case, or else by its position from 1.
    fn sheet_called(&self, wanted: &str) -> Result<String, Cause> {
        let sheets: Vec<_> = self.sheets().into_iter().map(|sheet| sheet.0).collect();
        let by_position = || sheets.get(wanted.trim().parse::<usize>().ok()?.checked_sub(1)?);
        let found = sheets.iter().find(|name| names::same(name, wanted)).or_else(by_position);
        found.cloned().ok_or_else(|| Cause::UnknownSheet {
            wanted: wanted.into(),
            present: listed(sheets.iter().map(|name| format!("{:?}", excerpt(name)))),
        })
    }

    /// The first shown sheet that begins with any size, or else the first with any cell.
    fn first_with_sizes(&mut self, notes: &mut Notes) -> Result<Option<String>, Cause> {
        let mut filled = Vec::new();
        for (name, _) in self.sheets().into_iter().filter(|sheet| sheet.1) {
            let start = self.cells(&name, &Markup::default(), SAMPLE_ROWS)?;
            let has_size = start.iter().any(|cell| is_size(&cell.text))
                || !self.markup(&name)?.unsaved.is_empty();
            filled.extend((has_size || !start.is_empty()).then_some((name, has_size)));
        }
        if filled.is_empty() {
            return Ok(None);
        }
        let (read, _) = filled.remove(filled.iter().position(|sheet| sheet.1).unwrap_or(0));
        if !filled.is_empty() {
            let others = listed(filled.iter().map(|sheet| format!("{:?}", excerpt(&sheet.0))));
            notes.add(Note::OtherSheets { read: excerpt(&read), others });
        }
        Ok(Some(read))
    }

    fn markup(&self, sheet: &str) -> Result<Markup, Cause> {
        match self {
            Self::Xlsx(_, bytes) => xlsx::markup(bytes, sheet),
            Self::Ods(_, all) => Ok(all.get(sheet).cloned().unwrap_or_default()),
        }
    }

    /// The first `most` filled cells of a sheet, in order.
    fn cells(&mut self, sheet: &str, markup: &Markup, most: usize) -> Result<Vec<Cell>, Cause> {
        let (mut cells, mut budget) = (Vec::new(), Budget::default());
        let mut keep = |cell: Option<Cell>| {
            let Some(cell) = cell else { return Ok(true) };
            budget.add(
                u64::from(cell.row) + 1,
                u64::from(cell.column) + 1,
                cell.text.len() as u64,
            )?;
            cells.push(cell);
            Ok::<_, Cause>(cells.len() < most)
        };
        for &place in &markup.unsaved {
            keep(Some(Cell::unsaved(place)))?;
        }
        match self {
            Self::Xlsx(book, _) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
                while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
                    let format =
                        reader.styles().get(style).and_then(|it| it.number_format.as_ref());
                    let format = format.map(|it| &it.format_code[..]).filter(|&it| it != "General");
                    let value = Data::from(cell.get_value().clone());
                    if !keep(Cell::new(
                        cell.get_position(),
                        &value,
                        format.and_then(cell::unit_of),
                    ))? {
                        break;
                    }
                }
            }
            Self::Ods(book, _) => {
                let range = book.worksheet_range(sheet).map_err(damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    let place = (top + row as u32, left + column as u32);
                    if !keep(Cell::new(place, value, markup.units.get(&place).copied()))? {
                        break;
                    }
                }
            }
        }
        cells.sort_by_key(|cell| (cell.row, cell.column));
        cells.dedup_by_key(|cell| (cell.row, cell.column));
        Ok(cells)
    }
}

impl Rows for Grid {
    fn next(&mut self, row: &mut Row) -> Result<bool, ReadError> {
        let Some(number) = self.cells.peek().map(|cell| cell.row) else { return Ok(false) };
        row.begin(u64::from(number) + 1);
        for column in self.columns.0..=self.columns.1 {
            match self.cells.next_if(|cell| (cell.row, cell.column) == (number, column)) {
                Some(cell) => row.push(&cell.text, cell.form),
                None => row.push("", Form::Text),
            }
        }
        Ok(true)
    }
}
