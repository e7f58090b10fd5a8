//! Streaming the items of a file.
//!
//! `source` gives the bytes, and `layout` tells what they are by the table in `guesses`.
//! A run of numbers is read by `list`.
//! All else takes one path: `rows` cuts it into rows of cells, `roles` says which column holds what,
//! `scale` turns measures into numbers of one unit, and `table` gives each row's items.
//! `account` notes what all that leaves unexplained.

mod account;
mod advice;
mod decimals;
mod error;
mod guesses;
mod gzip;
mod layout;
mod list;
mod note;
mod options;
mod roles;
mod rows;
mod scale;
mod source;
mod table;

use std::io::Read;

pub use advice::Spelling;
use ah_core::{Amount, Fraction};
use decimals::Decimals;
pub use error::{Cause, ReadError};
use layout::Layout;
use list::List;
pub use note::Note;
use note::Notes;
pub use options::{DecimalMark, Format, Options};
use scale::Scale;
use source::Source;
use table::Table;

use crate::{Measure, Unit};

/// The longest row of a table, JSON value or word: 16 MiB.
pub const MAX_RECORD_BYTES: usize = 16 << 20;
/// The largest quantity in a row of a table, or demand in a row of the `csp` layout.
pub const MAX_DEMAND: u64 = 1_000_000_000;
/// The largest workbook, both as a file and unpacked: 256 MiB.
pub const MAX_WORKBOOK_BYTES: u64 = 256 << 20;
/// The most cells of a sheet, from A1 to its last filled row and column.
pub const MAX_WORKBOOK_CELLS: u64 = 10_000_000;

/// Detection looks at this many rows at most.
const SAMPLE_ROWS: usize = 1000;

/// What a file says about one of its instances.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// Its name.
    pub name: Option<String>,
    /// The size of a bin, in the unit of the sizes.
    pub capacity: Option<Fraction>,
    /// The fewest bins known to hold it.
    pub best_known: Option<u64>,
}

/// Reads an input of one or more instances, item by item, in constant memory unless it is a workbook.
///
/// It reads no further than it must to return an item, and buffers for itself.
pub struct Reader<'a> {
    format: Format,
    kind: Kind<'a>,
    notes: Notes,
    is_compressed: bool,
    begun: bool,
}

enum Kind<'a> {
    List(Box<List<'a>>),
    Table(Box<Table<'a>>),
}

impl<'a> Reader<'a> {
    /// Detects the compression, the encoding and the layout.
    ///
    /// # Errors
    /// The input cannot be read, or is ambiguous in a way that an option settles.
    pub fn new(input: impl Read + 'a, options: &Options) -> Result<Self, ReadError> {
        let (mut source, mut notes) = (Source::open(input)?, Notes::default());
        let is_compressed = source.ahead().starts_with(gzip::MAGIC);
        if is_compressed {
            source = gzip::unpack(source)?;
        }
        let (format, kind) = match layout::open(source, options, &mut notes)? {
            Layout::List(source, format) => {
                (format, Kind::List(List::new(source, format, options)?.into()))
            }
            Layout::Table(sheet) => {
                (sheet.format, Kind::Table(Table::new(sheet, options, &mut notes)?.into()))
            }
        };
        if options.sheet.is_some() && format != Format::Workbook {
            return Err(Cause::UselessOption { option: "sheet", format }.at(1));
        }
        Ok(Self { format, kind, notes, is_compressed, begun: false })
    }

    /// The layout.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether the input is compressed with gzip.
    pub fn is_compressed(&self) -> bool {
        self.is_compressed
    }

    /// Moves to the next instance, past any items that are left. Most layouts have exactly one.
    ///
    /// # Errors
    /// The input does not keep to its layout.
    pub fn next_instance(&mut self) -> Result<Option<Instance>, ReadError> {
        while self.begun && self.next_item()?.is_some() {}
        let first = !std::mem::replace(&mut self.begun, true);
        match &mut self.kind {
            Kind::List(list) => list.next_instance(),
            Kind::Table(table) => {
                Ok(first.then(|| Instance { capacity: table.capacity(), ..Instance::default() }))
            }
        }
    }

    /// The next size of the present instance, in [`Reader::unit`]. It may be negative or exceed the
    /// capacity. A row with a quantity gives its size that many times.
    ///
    /// # Errors
    /// The input does not keep to its layout. After a [`Cause::Size`], reading can go on.
    #[inline]
    pub fn next_item(&mut self) -> Result<Option<Amount>, ReadError> {
        match &mut self.kind {
            Kind::List(list) => list.next_item(&mut self.notes),
            Kind::Table(table) => table.next_item(&mut self.notes),
        }
    }

    /// A shortcut for [`Reader::next_item`]: the next size, if it is a plain integer up to `most` that
    /// has already arrived. After `None` nothing has been read, and `next_item` gives the answer.
    #[inline]
    pub fn next_integer(&mut self, most: u64) -> Option<u64> {
        let mut size = [0];
        (self.next_integers(most, &mut size) > 0).then_some(size[0])
    }

    /// The same for as many sizes in a row as `sizes` holds. It returns how many it has read.
    #[inline]
    pub fn next_integers(&mut self, most: u64, sizes: &mut [u64]) -> usize {
        self.next_decimals(0, most, sizes)
    }

    /// The same for plain decimals of up to `places` places, not counting zeros at their end. They
    /// are given as whole numbers of 10<sup>−`places`</sup>, which is also the unit of `most`.
    ///
    /// It never waits for input. It may stop before any size, which [`Reader::next_item`] then reads.
    /// [`Reader::line`] and [`Reader::row`] are those of the last size.
    #[inline]
    pub fn next_decimals(&mut self, places: u8, most: u64, sizes: &mut [u64]) -> usize {
        let decimals = Decimals { places, most, mark: self.scale().marks.settled() };
        match &mut self.kind {
            Kind::List(list) => list.next_decimals(decimals, sizes),
            Kind::Table(table) => table.next_decimals(decimals, sizes),
        }
    }

    /// How many more items the last item's row will give.
    pub fn repeats(&self) -> u64 {
        match &self.kind {
            Kind::List(list) => list.repeats(),
            Kind::Table(table) => table.repeats(),
        }
    }

    /// The unit of the sizes: that of the capacity, or else the only one that they have.
    pub fn unit(&self) -> Option<Unit> {
        self.scale().unit
    }

    /// A measure in [`Reader::unit`]. It is `None` for a unit of another kind, and for a bare number
    /// if the capacity and the sizes differ in their units.
    pub fn value_of(&self, measure: &Measure) -> Option<Fraction> {
        self.scale().value_of(measure)
    }

    fn scale(&self) -> &Scale {
        match &self.kind {
            Kind::List(list) => list.scale(),
            Kind::Table(table) => table.scale(),
        }
    }

    /// The line of the last item, or its row in a workbook.
    pub fn line(&self) -> u64 {
        match &self.kind {
            Kind::List(list) => list.line(),
            Kind::Table(table) => table.line(),
        }
    }

    /// The last size as it was written.
    pub fn size_text(&self) -> String {
        match &self.kind {
            Kind::List(list) => list.size_text(),
            Kind::Table(table) => table.size_text().into(),
        }
    }

    /// [`Reader::size_text`] for people: with its unit, also where that stands elsewhere, as in the
    /// header. A JSON list is given as its length.
    pub fn size_with_unit(&self) -> String {
        let of_list = || self.scale().with_unit(&self.size_text());
        self.table().map_or_else(of_list, Table::size_with_unit)
    }

    fn table(&self) -> Option<&Table<'a>> {
        if let Kind::Table(table) = &self.kind { Some(table) } else { None }
    }

    /// The names of the columns, if the input has any.
    pub fn header(&self) -> Option<&[String]> {
        self.table()?.header()
    }

    /// Which column holds the sizes, from 0, if the input has columns.
    pub fn size_column(&self) -> Option<usize> {
        Some(self.table()?.roles().size)
    }

    /// Which column holds the quantities, from 0, if one does.
    pub fn quantity_column(&self) -> Option<usize> {
        self.table()?.roles().quantity
    }

    /// Which columns [`Options::labels`] names, from 0 and in its order.
    pub fn label_columns(&self) -> &[usize] {
        self.table().map_or(&[], |table| &table.roles().labels)
    }

    /// Which of the other columns best names a piece for people, from 0, if one does.
    pub fn name_column(&self) -> Option<usize> {
        self.table()?.roles().name
    }

    /// A cell of the last item's row. It is empty if the row has none there.
    pub fn cell(&self, column: usize) -> &str {
        self.table().map_or("", |table| table.cell(column))
    }

    /// The cells of the last item's row.
    ///
    /// # Errors
    /// A JSON object has a field that the first one lacks.
    pub fn row(&self) -> Result<Vec<String>, ReadError> {
        self.table().map_or_else(|| Ok(vec![self.size_text()]), Table::cells)
    }

    /// [`Reader::row`] with each cell's own quotation marks, if the input is separated by tabs.
    /// Joined by tabs, these cells make the row as it was.
    pub fn row_as_written(&self) -> Option<Vec<String>> {
        self.table().filter(|_| self.delimiter() == Some(b'\t')).map(Table::cells_as_written)
    }

    /// The last item's JSON object, if it had one. It is valid JSON, and otherwise as it was written.
    pub fn object(&self) -> Option<&str> {
        self.table()?.object()
    }

    /// [`Reader::header`] in the form of [`Reader::row_as_written`].
    pub fn header_as_written(&self) -> Option<&[String]> {
        self.table().filter(|_| self.delimiter() == Some(b'\t'))?.header_as_written()
    }

    /// The delimiter between the columns, if the input is a table in text.
    pub fn delimiter(&self) -> Option<u8> {
        self.table()?.output_delimiter()
    }

    /// The guesses made so far, in order.
    pub fn notes(&self) -> &[Note] {
        &self.notes.0
    }
}
