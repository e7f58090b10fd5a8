//! JSON as rows: each item's value is a row, and the fields of the first are the columns.

mod field;
mod scan;
mod shape;
mod skim;
mod values;

use std::{collections::HashMap, iter};

use field::Field;
use shape::Shape;
use values::{Place, Value, Values};

use super::{Batch, Form, Row, Rows, Sheet};
use crate::{
    measure::is_size,
    read::{
        DecimalMark, Format, Note, Options, ReadError, SAMPLE_ROWS, account,
        note::Notes,
        roles::names,
        source::{Source, is_space},
    },
};

struct Json<'a> {
    /// The value that was read last. At first that is the one that detection has consumed.
    value: Value,
    is_first: bool,
    /// Whether that may be a map of names, which is worth a note if no value follows.
    may_be_map: bool,
    values: Values<'a>,
    columns: Columns,
}

/// The names of the columns, and the column of each in lower case. Arrays have none.
#[derive(Default)]
struct Columns {
    names: Vec<String>,
    by_name: HashMap<String, usize>,
    /// Whether a field without a column is worth a note.
    notes_strays: bool,
}

pub(in crate::read) fn sheet<'a>(
    mut source: Source<'a>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Sheet<'a>, ReadError> {
    let (format, place, job) = match (options.format, source.skip(is_space)?) {
        (Some(Format::JsonLines), _) => (Format::JsonLines, Place::Lines, None),
        (Some(Format::JsonMap), _) => (Format::JsonMap, Place::Before, None),
        (_, Some(b'{')) => match shape::find(&mut source, options, notes)? {
            Shape::Item => (Format::JsonLines, Place::Lines, None),
            Shape::Map => (Format::JsonMap, Place::Before, None),
            Shape::Job { start, capacity } => {
                source.consume(start);
                (Format::Json, Place::Before, Some(capacity))
            }
        },
        _ if shape::has_array_on_each_line(&source) => (Format::JsonLines, Place::Lines, None),
        _ => (Format::Json, Place::Before, None),
    };
    let mut values = Values::new(source, place);
    (values.is_in_job, values.lacks_capacity) =
        (job.is_some(), job == Some(None) && !options.has_capacity());
    let first = values.next()?;
    let mut arrived = values.copy();
    let further = iter::from_fn(|| arrived.next().ok().flatten());
    let sample: Vec<_> = first.iter().cloned().chain(further).take(SAMPLE_ROWS).collect();
    let are_arrays = values.are_arrays == Some(true);
    let columns = if are_arrays { Columns::default() } else { Columns::new(&sample, options) };
    let as_row = |value| {
        let mut row = Row::default();
        columns.fill(&mut row, value);
        row
    };
    let (names, sample) =
        ((!are_arrays).then(|| columns.names.clone()), sample.iter().map(as_row).collect());
    let is_guess =
        format == Format::JsonLines && options.format.is_none() && options.column.is_none();
    let may_be_map = is_guess && !are_arrays && first.as_ref().is_some_and(has_unexplained_size);
    let (is_first, value) = (first.is_some(), first.unwrap_or_default());
    let rows = Box::new(Json { value, is_first, may_be_map, values, columns });
    Ok(Sheet { names, capacity: job.flatten(), ..Sheet::new(format, rows, sample) })
}

/// Whether a number stands under a key that columns do not have, beside other numbers or a list.
fn has_unexplained_size(value: &Value) -> bool {
    let is_known = |name: &str| names::is_heading(name) || names::says_size(name);
    let is_plain = |field: &Field| {
        is_size(&field.text) || field.text == "null" || matches!(field.form, Form::List(_))
    };
    value.fields.len() > 1
        && value.fields.iter().all(is_plain)
        && !value.fields.iter().all(|field| is_known(&field.name))
}

impl Columns {
    /// The fields of the first value, and those of later ones that would have a role.
    fn new(sample: &[Value], options: &Options) -> Self {
        let mut columns = Self { notes_strays: !options.names_roles(), ..Self::default() };
        let Some((first, later)) = sample.split_first() else {
            columns.add(options.column.as_deref().unwrap_or("size"));
            options.quantity.iter().chain(&options.labels).for_each(|name| columns.add(name));
            return columns;
        };
        first.fields.iter().for_each(|field| columns.add(&field.name));
        for field in later.iter().flat_map(|value| &value.fields) {
            let name = &field.name;
            let has_role = || {
                options.columns().any(|wanted| names::same(name, wanted))
                    || names::says_quantity(name)
                    || names::says_unit(name)
                    || (names::says_size(name)
                        && !first.fields.iter().any(|it| names::says_size(&it.name)))
            };
            if columns.find(name).is_none() && has_role() {
                columns.add(name);
            }
        }
        columns
    }

    fn add(&mut self, name: &str) {
        self.by_name.entry(name.trim().to_lowercase()).or_insert(self.names.len());
        self.names.push(name.into());
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(&name.trim().to_lowercase()).copied()
    }

    fn fill(&self, row: &mut Row, value: &Value) {
        row.begin(value.line);
        row.is_legacy = value.is_legacy;
        row.object.push_str(&value.object);
        let is_array = self.names.is_empty() && value.object.is_empty();
        if is_array || value.fields.iter().map(|field| &field.name).eq(&self.names) {
            return value.fields.iter().for_each(|field| row.push(&field.text, field.form));
        }
        let mut cells = vec![None; self.names.len()];
        for (at, field) in value.fields.iter().enumerate() {
            let in_place = (self.names.get(at) == Some(&field.name)).then_some(at);
            match in_place.or_else(|| self.find(&field.name)) {
                Some(column) if field.name == self.names[column] || cells[column].is_none() => {
                    cells[column] = Some(field)
                }
                _ => {
                    row.strays.push(field.name.clone());
                    let note = || account::columns::late_field(&field.name, &field.text);
                    row.note = row.note.take().or_else(|| self.notes_strays.then(note)?);
                }
            }
        }
        for cell in cells {
            let (text, form) = cell.map_or(("", Form::Absent), |field| (&field.text, field.form));
            row.push(text, form);
        }
    }
}

impl Rows for Json<'_> {
    fn next(&mut self, row: &mut Row) -> Result<bool, ReadError> {
        let is_first = std::mem::take(&mut self.is_first);
        let is_there = is_first || self.values.read(&mut self.value)?;
        self.may_be_map &= is_first || !is_there;
        if is_there {
            self.columns.fill(row, &self.value);
        }
        Ok(is_there)
    }

    fn skim(&mut self, batch: &mut Batch<'_>) {
        let (is_in_array, names) = (self.values.place == Place::InArray, &self.columns.names);
        if (is_in_array || self.values.place == Place::Lines) && !names.is_empty() {
            batch.decimals.mark = Some(DecimalMark::Point);
            let mut fields = skim::Fields::new(names, is_in_array);
            batch.take(&mut self.values.source, |text, picked| fields.pick(text, picked));
        }
    }

    fn closing_note(&self) -> Option<Note> {
        self.may_be_map.then_some(Note::OneObject)
    }
}
