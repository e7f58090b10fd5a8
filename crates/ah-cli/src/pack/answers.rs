//! The third stage of `ah pack`: what is written while the items are packed, in each format.

use std::io::{self, Write};

use ah_core::{BinId, Placement};
use ah_instances::Instance;
use ah_job::{Job, Number, Saved};
use anyhow::Result;

use super::{Format, groups::Groups, read::Batch, rows::Row, table::Table};
use crate::{
    input::{About, Group},
    output::Output,
    plan::{Draft, Section},
};

/// Where an item went.
pub(super) struct Answer {
    /// With its padding.
    pub size: Number,
    /// As the packer of its group tells it.
    pub placement: Placement,
    /// The number of the bin in the whole instance.
    pub bin: BinId,
}

pub(super) struct Answers {
    pub output: Output,
    pub about: About,
    pub writer: Writer,
}

/// What a format keeps between items.
pub(super) enum Writer {
    /// Nothing is said before the end.
    Report,
    Bins,
    Table(Table),
    Groups(Groups),
    /// The finished sections, and a draft for each group of the present instance.
    Plan(Vec<Section>, Vec<Draft>),
}

impl Answers {
    pub fn new(format: Format, numbers_pieces: bool, output: Output, about: About) -> Self {
        let writer = match format {
            Format::Summary | Format::Json => Writer::Report,
            Format::Bins => Writer::Bins,
            Format::Csv => Writer::Table(Table::new(&about, numbers_pieces)),
            Format::Groups => Writer::Groups(Groups::new(&about)),
            Format::Plan => Writer::Plan(Vec::new(), Vec::new()),
        };
        Self { output, about, writer }
    }

    /// Begins an instance, whose first item has this index.
    pub fn begin(&mut self, instance: &Instance, index: u64) -> io::Result<()> {
        match &mut self.writer {
            Writer::Table(table) => table.begin(instance.name.as_deref(), &mut self.output)?,
            Writer::Groups(groups) => groups.index = index,
            _ => {}
        }
        Ok(())
    }

    pub fn begin_group(&mut self, instance: &Instance, group: &Group, job: &Job) {
        let name = instance.name.as_deref();
        match &mut self.writer {
            Writer::Groups(groups) => groups.begin(name, group, &job.method),
            Writer::Plan(_, drafts) => {
                drafts.push(Draft::new(group.title(name), &job.method, &job.intake));
            }
            _ => {}
        }
    }

    /// Answers an item of the batch, or one that was left out. It has this number in its row.
    #[inline]
    pub fn write(&mut self, batch: &Batch, piece: u64, answer: Option<Answer>) -> io::Result<()> {
        let bin = answer.as_ref().map(|answer| answer.bin);
        match (&mut self.writer, &batch.row) {
            (Writer::Table(table), row) => table.write(row, piece, bin, &mut self.output),
            (Writer::Groups(groups), _) => groups.add(batch, answer, &mut self.output),
            (Writer::Plan(_, drafts), Row::Label(label)) => {
                drafts[batch.group].add(label, answer.as_ref().map(|it| (&it.size, it.placement)));
                Ok(())
            }
            (Writer::Bins, _) if bin.is_none() => self.output.write_all(b"-\n"),
            _ => self.write_bins(bin.as_slice()),
        }
    }

    /// Answers items in a format that needs no rows.
    pub fn write_bins(&mut self, bins: &[BinId]) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        for bin in if matches!(self.writer, Writer::Bins) { bins } else { &[] } {
            self.output.write_all(digits.format(bin.0).as_bytes())?;
            self.output.write_all(b"\n")?;
        }
        Ok(())
    }

    /// Sends all answers on their way, and holds none back.
    pub fn flush(&mut self) -> io::Result<()> {
        if let Writer::Groups(groups) = &mut self.writer {
            groups.release(&mut self.output)?;
        }
        self.output.flush()
    }

    /// Ends an instance. With a state, its unfinished bins go on in a later run.
    pub fn end(&mut self, saved: Option<&Saved>) -> io::Result<()> {
        match &mut self.writer {
            Writer::Groups(groups) => {
                let open = saved.map(Saved::unfinished_bins).unwrap_or_default();
                groups.end(&open, &mut self.output)?;
            }
            Writer::Plan(sections, drafts) => sections.extend(drafts.drain(..).map(Draft::finish)),
            _ => {}
        }
        Ok(())
    }

    /// The sections of a plan, which are then gone from here.
    pub fn take_sections(&mut self) -> Vec<Section> {
        if let Writer::Plan(all, _) = &mut self.writer { std::mem::take(all) } else { Vec::new() }
    }

    /// Ends the output with a report. A table without instances still gets its header.
    pub fn finish(&mut self, report: &str) -> Result<()> {
        if let Writer::Table(table) = &mut self.writer {
            table.begin(None, &mut self.output)?;
        }
        Ok(self.output.write_all(report.as_bytes())?)
    }
}
