//! `--format groups`: a JSON line for each bin, as soon as it is finished.

use std::io::{self, Write};

use ah_core::{BinId, Padding, Total};
use ah_instances::Unit;
use ah_job::{Method, Waiting};
use serde_json::json;

use super::{answers::Answer, read::Batch, rows::Row};
use crate::{
    input::{About, Group},
    output::Output,
};

pub(super) struct Groups {
    /// One for each group of `--group-by`, or else for the instance.
    writers: Vec<Lines>,
    /// The place of the next item among all that were read.
    pub index: u64,
    padding: Padding,
    unit: Option<Unit>,
}

/// The lines of one packer.
struct Lines {
    waiting: Waiting<Line>,
    /// The fields that they all have alike.
    common: String,
}

#[derive(Default)]
struct Line {
    /// The bin's number in the instance, once it has an item in this run.
    bin: Option<BinId>,
    load: Total,
    /// The items in JSON, each after a comma.
    items: Vec<u8>,
}

impl Groups {
    pub fn new(about: &About) -> Self {
        Self { writers: Vec::new(), index: 0, padding: about.padding.clone(), unit: about.unit }
    }

    pub fn begin(&mut self, instance: Option<&str>, group: &Group, method: &Method) {
        let instance = instance.map(|name| format!("\"instance\":{},", json!(name)));
        let group = group.json().map(|cells| format!("\"group\":{cells},"));
        let unit = self.unit.map(|unit| format!("\"unit\":\"{unit}\","));
        let common = [instance, group, unit].into_iter().flatten().collect();
        self.writers.push(Lines { waiting: Waiting::new(method), common });
    }

    pub fn add(
        &mut self,
        batch: &Batch,
        answer: Option<Answer>,
        output: &mut Output,
    ) -> io::Result<()> {
        let index = self.index;
        self.index += 1;
        let Some(Answer { size, placement, bin }) = answer else { return Ok(()) };
        let lines = &mut self.writers[batch.group];
        lines.waiting.add(placement, |line| {
            line.bin = Some(bin);
            let size = size.to_fraction();
            match size.to_u64() {
                Some(integer) => line.load.add(&integer),
                None => line.load.add(&size),
            }
            let own = self.padding.without_gaps(size, 1);
            let _ = write!(line.items, ",{{\"index\":{index},\"size\":\"{own}\"");
            if let Row::Json(row) = &batch.row {
                line.items.extend(b",\"row\":");
                row.iter().for_each(|text| line.items.extend(text));
            }
            line.items.push(b'}');
        });
        lines.write(&[], &self.padding, output)
    }

    /// Writes the bins that wait for a zero.
    pub fn release(&mut self, output: &mut Output) -> io::Result<()> {
        self.writers.iter_mut().try_for_each(|lines| {
            lines.waiting.release();
            lines.write(&[], &self.padding, output)
        })
    }

    /// Writes the rest. Those that are `open`, in rising order, may take items in a later run.
    pub fn end(&mut self, open: &[BinId], output: &mut Output) -> io::Result<()> {
        self.writers.drain(..).try_for_each(|mut lines| {
            lines.waiting.end();
            lines.write(open, &self.padding, output)
        })
    }
}

impl Lines {
    fn write(&mut self, open: &[BinId], padding: &Padding, output: &mut Output) -> io::Result<()> {
        while let Some((own, Line { bin, load, items })) = self.waiting.pop() {
            let load = padding.without_gaps(load.value(), (!items.is_empty()).into());
            let open = if open.binary_search(&own).is_ok() { "\"open\":true," } else { "" };
            let (bin, common) = (bin.unwrap_or(own), &self.common);
            write!(output, "{{\"bin\":{bin},{common}{open}\"load\":\"{load}\",\"items\":[")?;
            output.write_all(items.get(1..).unwrap_or_default())?;
            output.write_all(b"]}\n")?;
        }
        Ok(())
    }
}
