//! The items of rows whose columns have roles.

use ah_core::{Amount, Fraction};

use super::{
    Cause, DecimalMark, Format, MAX_DEMAND, Note, Options, ReadError,
    account::{Paths, Sums},
    decimals::Decimals,
    error::excerpt,
    note::Notes,
    roles::{self, Roles, Top, names},
    rows::{Batch, Form, Row, Rows, Sheet},
    scale::{Scale, Written},
};
use crate::measure::{Marks, Measure, Unreadable, is_size};

pub(super) struct Table<'a> {
    rows: Box<dyn Rows + 'a>,
    row: Row,
    width: usize,
    /// The line that fixed the width: the header, or else the first row.
    width_line: Option<u64>,
    delimiter: Option<u8>,
    /// The names, and the same with their quotation marks.
    header: Option<[Vec<String>; 2]>,
    roles: Roles,
    scale: Scale,
    capacity: Option<Measure>,
    sums: Sums,
    /// Those of the first rows, unless they have had their note.
    paths: Option<Paths>,
    /// How many items the row has left, and their size once it is read.
    repeats: u64,
    size: Option<Amount>,
}

impl<'a> Table<'a> {
    pub fn new(sheet: Sheet<'a>, options: &Options, notes: &mut Notes) -> Result<Self, ReadError> {
        let Sheet { mut rows, sample, names, delimiter, capacity, format } = sheet;
        let line = sample.first().map_or(1, |row| row.line);
        let top = names.map_or_else(|| Top::find(&sample, options), Top::named);
        let data = &sample[top.height()..];
        let unit = options.capacity.as_ref().or(capacity.as_ref()).and_then(|given| given.unit);
        let mut on_columns = Notes::default();
        let roles = roles::assign(&top, data, options, unit, &mut on_columns)
            .map_err(|cause| cause.at(line))?;

        let mut row = Row::default();
        for _ in 0..top.titles {
            next_row(&mut *rows, &mut row, notes)?;
            let text = excerpt(row.cells().collect::<Vec<_>>().join(" ").trim());
            notes.add(Note::Title { line: row.line, text });
        }
        if top.is_in_rows {
            next_row(&mut *rows, &mut row, notes)?;
        }
        let name = top.name(roles.size);
        if top.is_in_rows && options.column.is_none() && !names::is_usual_for_size(name) {
            notes.add(Note::Header { line: row.line, text: excerpt(name) });
        }
        notes.0.append(&mut on_columns.0);

        let paths = roles.name.map(|column| Paths::new(column, data));
        let nested = paths.as_ref().and_then(|paths| data.iter().find_map(|row| paths.note(row)));
        let paths = paths.filter(|_| nested.is_none());
        notes.0.extend(nested);

        let sizes: Vec<_> = data.iter().map(|row| row.measure(roles.size, roles.unit)).collect();
        let doubts_point = matches!(delimiter, Some(b';' | b'\t')) && top.width > 1;
        let scale = Scale::new(
            Marks::new(options.decimal_mark, doubts_point),
            unit,
            options.unit.or_else(|| names::unit(name)),
            data.iter().zip(&sizes).map(|(row, text)| Written { text, ..row.written(roles.size) }),
        );
        let (width, written) = (top.width, row.as_written(top.width));
        // Only a table or a sheet is written back without a header.
        let numbered = || (1..=width).map(|at| format!("column {at}")).collect();
        let is_bare = delimiter.is_some() || format == Format::Workbook;
        let header = top.names.or_else(|| (!is_bare).then(numbered)).map(|names| [names, written]);
        let (repeats, size, width_line) = (0, None, sample.get(top.titles).map(|row| row.line));
        Ok(Self {
            rows,
            row,
            width,
            width_line,
            delimiter,
            header,
            roles,
            scale,
            capacity,
            sums: Sums::default(),
            paths,
            repeats,
            size,
        })
    }

    pub fn next_item(&mut self, notes: &mut Notes) -> Result<Option<Amount>, ReadError> {
        while self.repeats == 0 {
            if !next_row(&mut *self.rows, &mut self.row, notes)? {
                self.close(notes);
                return Ok(None);
            }
            self.remark(notes);
            self.size = None;
            self.repeats = self.count().map_err(|error| self.first_fault(error))?;
        }
        self.repeats -= 1;
        let size = match self.size.take() {
            Some(size) => size,
            None => self.read_size().inspect(|size| self.sums.add_exact(size, self.repeats + 1))?,
        };
        self.size = (self.repeats > 0).then(|| size.clone());
        Ok(Some(size))
    }

    pub fn next_decimals(&mut self, decimals: Decimals, sizes: &mut [u64]) -> usize {
        // A plain row has the unit of the last one, which is that of the sizes.
        let unit = self.roles.unit.map_or("", |at| self.row.cell(at));
        let is_plain =
            if unit.is_empty() { self.scale.takes_bare() } else { self.scale.takes(unit) };
        if !is_plain || self.row.line == 0 {
            return 0;
        } else if self.repeats > 0 {
            let is_literal = self.row.form(self.roles.size) == Form::Literal;
            let mark = if is_literal { Some(DecimalMark::Point) } else { decimals.mark };
            let size = self.row.cell(self.roles.size);
            return Decimals { mark, ..decimals }.repeat(size, &mut self.repeats, sizes);
        }
        let (roles, sums, width) = (&self.roles, &mut self.sums, self.width);
        let mut batch = Batch { decimals, roles, unit, sums, width, sizes, count: 0 };
        self.rows.skim(&mut batch);
        let count = batch.count;
        if count > 0 {
            let last = self.rows.next(&mut self.row);
            debug_assert!(matches!(last, Ok(true)), "a plain row has arrived and is sound");
        }
        count
    }

    /// What only the last row shows. One that has had its note as a total needs no other.
    fn close(&self, notes: &mut Notes) {
        let line = self.line();
        let nested = self.paths.as_ref().and_then(|paths| paths.note(&self.row));
        let sum = self.sums.note(line).filter(|_| !notes.0.contains(&Note::Total { line }));
        nested.or(sum).into_iter().for_each(|note| notes.add_once(note));
    }

    fn remark(&self, notes: &mut Notes) {
        let line = self.line();
        self.row.note.iter().for_each(|note| notes.add_once(note.clone()));
        if self.row.cells().any(|cell| names::marks_total(cell.as_bytes())) {
            notes.add_unless_many(Note::Total { line });
        }
        if self.delimiter.is_some_and(|delimiter| self.swallows_rows(delimiter.into())) {
            notes.add_unless_many(Note::SwallowedRows { line });
        }
    }

    /// Whether the row has several lines that would each give a size if there were no quotes.
    fn swallows_rows(&self, delimiter: char) -> bool {
        self.row.has_line_end() && {
            let text = self.row.cells().collect::<Vec<_>>().join(&delimiter.to_string());
            let lines = text.split(['\n', '\r']);
            let sizes = lines.filter_map(|line| line.split(delimiter).nth(self.roles.size));
            sizes.filter(|cell| is_size(cell)).count() > 1
        }
    }

    /// How many items the row stands for.
    fn count(&mut self) -> Result<u64, ReadError> {
        let line = self.line();
        if self.row.len() > self.width && self.row.used_width() > self.width {
            let cause = Cause::RaggedRow { found: self.row.len(), expected: self.width };
            return Err(cause.at(line).against(self.width_line));
        }
        let Some(column) = self.roles.quantity else {
            let late = self.row.strays.iter().find(|name| names::says_quantity(name));
            let late = late.filter(|_| self.roles.expects_quantity);
            return late.map_or(Ok(1), |name| Err(Cause::LateQuantity(excerpt(name)).at(line)));
        };
        let cell = self.row.cell(column).trim();
        let number = match (self.row.form(column), cell.parse::<u64>()) {
            (Form::Absent, _) => Some(1),
            (Form::Unsaved, _) => return Err(Cause::UnsavedFormula.at(line)),
            (_, Ok(number)) => Some(number),
            (form, _) => {
                match self.scale.measure(Written { text: names::without_pieces(cell), form, line })
                {
                    Ok(Measure { value, unit: None }) => value.to_u64(),
                    Ok(_) | Err(Unreadable::Number(_)) => None,
                    Err(fault) => return Err(Cause::unreadable(cell, fault, line)),
                }
            }
        };
        number
            .filter(|&number| number <= MAX_DEMAND)
            .ok_or_else(|| Cause::Quantity(excerpt(cell)).at(line))
    }

    /// A row with neither a size nor a quantity is a bad size, after which reading can go on.
    fn first_fault(&mut self, error: ReadError) -> ReadError {
        match *error.cause {
            Cause::Quantity(_) => self.read_size().err().unwrap_or(error),
            _ => error,
        }
    }

    fn read_size(&mut self) -> Result<Amount, ReadError> {
        if self.roles.unit.is_none()
            && let Some(size) = self.scale.integer(self.row.cell(self.roles.size))
        {
            return Ok(Amount::Integer(size));
        }
        let written = self.row.written(self.roles.size);
        match written.form {
            Form::List(length) if self.roles.counts_lists => {
                self.scale.read(Written { text: &length.to_string(), ..written })
            }
            Form::Unsaved => Err(Cause::UnsavedFormula.at(written.line)),
            _ => self.scale.read(Written {
                text: &self.row.measure(self.roles.size, self.roles.unit),
                ..written
            }),
        }
    }

    pub fn capacity(&self) -> Option<Fraction> {
        self.scale.value_of(self.capacity.as_ref()?)
    }

    pub fn repeats(&self) -> u64 {
        self.repeats
    }

    pub fn roles(&self) -> &Roles {
        &self.roles
    }

    pub fn scale(&self) -> &Scale {
        &self.scale
    }

    pub fn line(&self) -> u64 {
        self.row.line.max(1)
    }

    pub fn size_text(&self) -> &str {
        self.row.cell(self.roles.size).trim()
    }

    pub fn cell(&self, column: usize) -> &str {
        self.row.cell(column)
    }

    pub fn size_with_unit(&self) -> String {
        match self.row.form(self.roles.size) {
            Form::List(length) => self.scale.with_unit(&length.to_string()),
            _ => self.scale.with_unit(&self.row.measure(self.roles.size, self.roles.unit)),
        }
    }

    pub fn header(&self) -> Option<&[String]> {
        self.header.as_ref().map(|[names, _]| &names[..])
    }

    pub fn header_as_written(&self) -> Option<&[String]> {
        self.header.as_ref().map(|[_, written]| &written[..])
    }

    /// The present row, as wide as the table.
    pub fn cells(&self) -> Result<Vec<String>, ReadError> {
        match self.row.strays.first() {
            Some(name) => Err(Cause::NewField(excerpt(name)).at(self.line())),
            None => Ok((0..self.width).map(|at| self.row.cell(at).into()).collect()),
        }
    }

    pub fn object(&self) -> Option<&str> {
        Some(self.row.object.as_str()).filter(|object| !object.is_empty())
    }

    pub fn cells_as_written(&self) -> Vec<String> {
        self.row.as_written(self.width)
    }

    /// A single column has no delimiter of its own, and gets the usual one.
    pub fn output_delimiter(&self) -> Option<u8> {
        self.delimiter.map(|delimiter| if self.width > 1 { delimiter } else { b',' })
    }
}

fn next_row(rows: &mut dyn Rows, row: &mut Row, notes: &mut Notes) -> Result<bool, ReadError> {
    let is_there = rows.next(row)?;
    if is_there && row.is_legacy {
        notes.add_once(Note::LegacyEncoding);
    } else if !is_there && let Some(note) = rows.closing_note() {
        notes.add_once(note);
    }
    Ok(is_there)
}
