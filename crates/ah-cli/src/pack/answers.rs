//! The third stage of `ah pack`: what is written while the items are packed, in each format.

use std::io::{self, Write};

use ah_core::{BinId, Placement};
use ah_instances::Instance;
use ah_job::{Method, Number, Saved};
use anyhow::Result;

use super::{Format, groups::Groups, rows::Row, table::Table};
use crate::{input::About, output::Output};

pub(super) struct Answers {
    pub output: Output,
    /// For `csv`.
    pub table: Option<Table>,
    /// For `groups`, during an instance.
    groups: Option<Groups>,
    pub about: About,
    format: Format,
}

impl Answers {
    pub fn new(format: Format, output: Output, about: About) -> Self {
        let table = (format == Format::Csv).then(|| Table::new(&about));
        Self { output, table, groups: None, about, format }
    }

    /// Begins an instance, whose first item has this index.
    pub fn begin(&mut self, instance: &Instance, method: &Method, index: u64) -> io::Result<()> {
        let name = instance.name.as_deref();
        self.groups =
            (self.format == Format::Groups).then(|| Groups::new(name, &self.about, method, index));
        self.table.as_mut().map_or(Ok(()), |table| table.begin(name, &mut self.output))
    }

    /// Answers an item, or one that was left out.
    pub fn write(&mut self, row: &Row, placed: Option<(Number, Placement)>) -> io::Result<()> {
        let bin = placed.as_ref().map(|(_, placement)| placement.bin);
        match (&mut self.table, &mut self.groups) {
            (Some(table), _) => table.write(row, bin, &mut self.output),
            (_, Some(groups)) => groups.add(row, placed, &mut self.output),
            _ if bin.is_none() && self.format == Format::Bins => self.output.write_all(b"-\n"),
            _ => self.write_bins(bin.as_slice()),
        }
    }

    /// Answers items in a format that needs no rows.
    pub fn write_bins(&mut self, bins: &[BinId]) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        for bin in if self.format == Format::Bins { bins } else { &[] } {
            self.output.write_all(digits.format(bin.0).as_bytes())?;
            self.output.write_all(b"\n")?;
        }
        Ok(())
    }

    /// Sends all answers on their way, and holds none back.
    pub fn flush(&mut self) -> io::Result<()> {
        self.groups.iter_mut().try_for_each(|groups| groups.release(&mut self.output))?;
        self.output.flush()
    }

    /// Ends an instance. With a state, its unfinished bins go on in a later run.
    pub fn end(&mut self, saved: Option<&Saved>) -> io::Result<()> {
        let Some(groups) = self.groups.take() else { return Ok(()) };
        groups.end(&saved.map(Saved::unfinished_bins).unwrap_or_default(), &mut self.output)
    }

    /// Ends the output with a report. A table without instances still gets its header.
    pub fn finish(&mut self, report: &str) -> Result<()> {
        self.table.iter_mut().try_for_each(|table| table.begin(None, &mut self.output))?;
        Ok(self.output.write_all(report.as_bytes())?)
    }
}
