//! `--format groups`: a JSON line for each bin, as soon as it is finished.

use std::{
    fmt::Write as _,
    io::{self, Write},
};

use ah_core::{BinId, Padding, Placement, Total};
use ah_job::{Method, Number, Waiting};
use serde_json::json;

use super::rows::Row;
use crate::{input::About, output::Output};

pub(super) struct Groups {
    waiting: Waiting<Group>,
    /// The place of the next item among all that were read.
    index: u64,
    padding: Padding,
    /// The fields that all lines have alike.
    common: String,
}

#[derive(Default)]
struct Group {
    load: Total,
    /// The items in JSON, each after a comma.
    items: String,
}

impl Groups {
    pub fn new(instance: Option<&str>, about: &About, method: &Method, index: u64) -> Self {
        let instance = instance.map(|name| format!("\"instance\":{},", json!(name)));
        let unit = about.unit.map(|unit| format!("\"unit\":\"{unit}\","));
        let common = instance.into_iter().chain(unit).collect();
        Self { waiting: Waiting::new(method), index, padding: about.padding.clone(), common }
    }

    pub fn add(
        &mut self,
        row: &Row,
        placed: Option<(Number, Placement)>,
        output: &mut Output,
    ) -> io::Result<()> {
        let index = self.index;
        self.index += 1;
        let Some((size, placement)) = placed else { return Ok(()) };
        self.waiting.add(placement, |group| {
            let size = size.to_fraction();
            match size.to_u64() {
                Some(integer) => group.load.add(&integer),
                None => group.load.add(&size),
            }
            let own = self.padding.without_gaps(size, 1);
            let _ = write!(group.items, ",{{\"index\":{index},\"size\":\"{own}\"");
            if let Row::Json(row) = row {
                group.items.extend([",\"row\":", row]);
            }
            group.items.push('}');
        });
        self.write(&[], output)
    }

    /// Writes the bin that waits for a zero.
    pub fn release(&mut self, output: &mut Output) -> io::Result<()> {
        self.waiting.release();
        self.write(&[], output)
    }

    /// Writes the rest. Those that are `open`, in rising order, may take items in a later run.
    pub fn end(mut self, open: &[BinId], output: &mut Output) -> io::Result<()> {
        self.waiting.end();
        self.write(open, output)
    }

    fn write(&mut self, open: &[BinId], output: &mut Output) -> io::Result<()> {
        while let Some((bin, Group { load, items })) = self.waiting.pop() {
            let load = self.padding.without_gaps(load.value(), (!items.is_empty()).into());
            let open = if open.binary_search(&bin).is_ok() { "\"open\":true," } else { "" };
            let (common, items) = (&self.common, items.get(1..).unwrap_or_default());
            writeln!(
                output,
                "{{\"bin\":{bin},{common}{open}\"load\":\"{load}\",\"items\":[{items}]}}"
            )?;
        }
        Ok(())
    }
}
