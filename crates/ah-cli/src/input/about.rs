//! What is known of an input before its first item.

use ah_core::{Fraction, Padding};
use ah_instances::{Format, Measure, Unit};

use super::Items;

/// A field without a comment is what the reader's method of that name gives.
pub struct About {
    pub format: Format,
    pub unit: Option<Unit>,
    pub delimiter: Option<u8>,
    pub header: Option<Vec<String>>,
    pub header_as_written: Option<Vec<String>>,
    pub size_column: Option<usize>,
    pub quantity_column: Option<usize>,
    pub padding: Padding,
    /// `--capacity`, `--gap` and `--round-up` as they were typed.
    pub typed: [Option<String>; 3],
    /// Whether `--group-by` is given.
    pub is_grouped: bool,
}

impl About {
    pub fn of(Items { reader, padding, args, .. }: &Items<'_>) -> Self {
        Self {
            format: reader.format(),
            unit: reader.unit(),
            delimiter: reader.delimiter(),
            header: reader.header().map(Vec::from),
            header_as_written: reader.header_as_written().map(Vec::from),
            size_column: reader.size_column(),
            quantity_column: reader.quantity_column(),
            padding: padding.clone(),
            typed: [&args.capacity, &args.gap, &args.round_up]
                .map(|it| Some(it.as_ref()?.text.clone())),
            is_grouped: args.is_grouped(),
        }
    }

    /// A number in the unit of the sizes, for people.
    pub fn shown(&self, value: &Fraction) -> String {
        Measure::new(value.clone(), self.unit).to_string()
    }

    /// The name of a column, if it has one.
    pub fn name(&self, column: usize) -> Option<&str> {
        column_name(self.header.as_deref(), column)
    }
}

pub(super) fn column_name(header: Option<&[String]>, column: usize) -> Option<&str> {
    Some(header?.get(column)?.trim()).filter(|name| !name.is_empty())
}
