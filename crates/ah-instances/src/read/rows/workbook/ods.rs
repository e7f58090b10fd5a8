//! The extent and the markup of all sheets of an `.ods` file, where a few bytes can repeat a cell a
//! billion times.

use std::{collections::HashMap, io::BufRead, ops::Range};

use quick_xml::events::{BytesStart, Event};

use super::{
    limits::Budget,
    markup::{Markup, attribute, walk},
};
use crate::{Unit, measure::suffix, read::Cause};

/// `calamine` drops what lies beyond these.
const MOST_ROWS: u64 = 1 << 20;
const MOST_COLUMNS: u64 = 1 << 14;

/// The present cell, with the rows and columns that it covers.
#[derive(Default)]
struct Repeated {
    rows: Range<u64>,
    columns: Range<u64>,
    is_filled: bool,
    is_number: bool,
    is_in_comment: bool,
    lacks_result: bool,
    unit: Option<Unit>,
}

pub(super) fn survey(content: impl BufRead) -> Result<(Budget, HashMap<String, Markup>), Cause> {
    let (mut budget, mut sheets) = (Budget::default(), HashMap::new());
    let (mut name, mut markup, mut cell) = (String::new(), Markup::default(), Repeated::default());
    walk(content, |event, mut length| {
        match event {
            Event::Start(tag) => match tag.name().as_ref() {
                "table:table" => {
                    budget.next_sheet();
                    (name, cell.rows) = (attribute(tag, "name").unwrap_or_default(), 0..0);
                }
                "table:table-row" => {
                    cell.rows = after(&cell.rows, count(tag, "table:number-rows-repeated"));
                    cell.columns = 0..0;
                    let is_hidden = attribute(tag, "visibility").is_some_and(|it| it != "visible");
                    markup.hidden.extend(is_hidden.then(|| cell.rows.clone()));
                }
                "table:table-cell" | "table:covered-table-cell" => cell.begin(tag),
                "text:p" if !cell.is_in_comment => cell.lacks_result = false,
                "office:annotation" => cell.is_in_comment = true,
                "text:s" => length = length.saturating_add(count(tag, "text:c")),
                _ => {}
            },
            Event::Text(shown) if cell.is_number && !cell.is_in_comment => {
                cell.unit = cell.unit.or_else(|| Unit::named(suffix(shown)?));
            }
            Event::End(tag) if tag.name().as_ref().ends_with("table-cell") => cell.end(&mut markup),
            Event::End(tag) if tag.name().as_ref() == "office:annotation" => {
                cell.is_in_comment = false;
            }
            Event::End(tag) if tag.name().as_ref() == "table:table" => {
                sheets.insert(name.clone(), std::mem::take(&mut markup));
            }
            _ => {}
        }
        if cell.is_filled { cell.charge(length, &mut budget) } else { Ok(()) }
    })?;
    Ok((budget, sheets))
}

impl Repeated {
    fn begin(&mut self, tag: &BytesStart<'_>) {
        let has = |word| tag.attributes_raw().contains(word);
        self.columns = after(&self.columns, count(tag, "table:number-columns-repeated"));
        (self.is_filled, self.is_number) = (has("value") || has("formula"), has("office:value="));
        (self.lacks_result, self.unit) = (has("table:formula") && !has("value="), None);
    }

    fn charge(&self, text: u64, budget: &mut Budget) -> Result<(), Cause> {
        let Self { rows, columns, .. } = self;
        let text =
            text.saturating_mul(rows.end - rows.start).saturating_mul(columns.end - columns.start);
        budget.add(rows.end, columns.end, text)?;
        if rows.end > MOST_ROWS || columns.end > MOST_COLUMNS {
            return Err(Cause::WorkbookTooLarge(format!(
                "{MOST_ROWS} rows and {MOST_COLUMNS} columns"
            )));
        }
        Ok(())
    }

    fn end(&mut self, markup: &mut Markup) {
        // A filled cell has been charged, so it is within the limits.
        if std::mem::take(&mut self.is_filled) && (self.lacks_result || self.unit.is_some()) {
            for row in self.rows.clone() {
                for place in self.columns.clone().map(|column| (row as u32, column as u32)) {
                    markup.unsaved.extend(self.lacks_result.then_some(place));
                    markup.units.extend(self.unit.map(|unit| (place, unit)));
                }
            }
        }
    }
}

fn after(last: &Range<u64>, count: u64) -> Range<u64> {
    last.end..last.end.saturating_add(count)
}

/// The number in an attribute: 1 if there is none, and too many if it cannot be read.
fn count(tag: &BytesStart<'_>, name: &str) -> u64 {
    match tag.try_get_attribute(name) {
        Ok(None) => 1,
        Ok(Some(attribute)) => {
            attribute.value.parse::<u64>().map_or(u64::MAX, |count| count.max(1))
        }
        Err(_) => u64::MAX,
    }
}
