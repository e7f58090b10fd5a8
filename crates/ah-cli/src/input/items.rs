//! The items of an open input, ready for a packer, with errors that name their place.

use std::{fmt::Display, iter};

use ah_core::{Fraction, Padding};
use ah_instances::{Cause, Instance, Measure, ReadError, Reader};
use ah_job::{Intake, Misfit, Number};
use anyhow::{Result, anyhow, ensure};

use super::{Args, Oversize, flags::flag, grouping::Grouping, padding};
use crate::output::tell;

/// After this many skipped items, only their number is reported.
const MOST_REPORTED: u64 = 100;
/// The most items in a [`Part`].
pub const PART: usize = 4096;

pub struct Items<'a> {
    pub reader: Reader<'a>,
    pub padding: Padding,
    /// That of the present instance.
    pub intake: Intake,
    pub grouping: Grouping,
    /// How many pieces of the last row have been read.
    pub pieces: u64,
    pub(super) args: &'a Args,
    /// The places of the decimals that are read many at a time. They grow as the input needs.
    places: u8,
    buffer: Vec<u64>,
    skipped: u64,
    is_default_capacity: bool,
    notes_told: usize,
    /// Whether this reading only counts, and leaves the messages to the next.
    is_quiet: bool,
}

/// Items that follow one another, with their padding.
pub enum Part {
    /// The digits of decimals with so many places.
    Decimals(Vec<u64>, u8),
    /// So many of one row. Without a size they are left out.
    Pieces(Option<Number>, usize),
}

impl Part {
    pub fn len(&self) -> usize {
        match self {
            Self::Decimals(digits, _) => digits.len(),
            Self::Pieces(_, count) => *count,
        }
    }

    pub fn sizes(&self) -> impl Iterator<Item = Option<Number>> {
        (0..self.len()).map(move |at| match self {
            Self::Decimals(all, places) => {
                Some(Number::Decimal { digits: all[at], places: *places })
            }
            Self::Pieces(size, _) => size.clone(),
        })
    }
}

impl<'a> Items<'a> {
    pub(super) fn new(reader: Reader<'a>, args: &'a Args, is_quiet: bool) -> Result<Self> {
        let mut items = Self {
            padding: padding::read(args, &reader)?,
            intake: Intake::new(1.into(), Padding::default())?,
            grouping: Grouping::new(&reader),
            pieces: 0,
            reader,
            args,
            places: 0,
            buffer: vec![0; PART],
            skipped: 0,
            is_default_capacity: true,
            notes_told: 0,
            is_quiet,
        };
        items.tell_notes();
        Ok(items)
    }

    /// The input and the line of the last item.
    pub fn place(&self) -> String {
        self.args.place(self.reader.line())
    }

    pub fn next_instance(&mut self) -> Result<Option<Instance>> {
        let Some(mut instance) =
            self.reader.next_instance().map_err(|error| self.failure(error))?
        else {
            self.tell_notes();
            if self.skipped > 0 {
                self.warn(format_args!("items left out: {}", self.skipped));
            }
            return Ok(None);
        };
        let given = self.args.capacity().map(|capacity| &capacity.value);
        let capacity = given.or(instance.capacity.as_ref());
        self.is_default_capacity = capacity.is_none();
        let stated = capacity.cloned().unwrap_or(Fraction::ONE);
        // The file's best count is for its own capacity and sizes.
        let is_own = instance.capacity.as_ref() == Some(&stated)
            && self.padding.is_none()
            && !self.args.is_grouped();
        instance.best_known = instance.best_known.filter(|_| is_own);
        let unit = self.reader.unit().map(|unit| unit.to_string());
        self.intake = Intake::new(stated.into(), self.padding.clone())?.with_unit(unit);
        self.places = self.intake.usable_places(0).unwrap_or(0);
        self.grouping = Grouping::new(&self.reader);
        Ok(Some(instance))
    }

    /// Reads past so many items of the instance, fit or not, or to its end.
    pub fn pass_over(&mut self, count: u64) -> Result<()> {
        for _ in 0..count {
            self.pieces = self.pieces_before() + 1;
            match self.reader.next_item() {
                Ok(None) => break,
                Err(error) if !is_bad_size(&error) => return Err(self.failure(error)),
                _ => {}
            }
        }
        Ok(())
    }

    /// How many pieces of the next item's row have been read.
    fn pieces_before(&self) -> u64 {
        if self.reader.repeats() > 0 { self.pieces } else { 0 }
    }

    /// The next items of the instance, all of one group. They are of one row if the caller `needs_rows`.
    pub fn next_part(&mut self, needs_rows: bool) -> Result<Option<Part>> {
        let (before, is_grouped) = (self.pieces_before(), self.args.is_grouped());
        let Some(part) = self.read_part(needs_rows || is_grouped)? else { return Ok(None) };
        self.pieces = before + part.len() as u64;
        if is_grouped
            && let Some(doubt) = self.grouping.follow(&self.reader)
            && self.grouping.current < MOST_REPORTED as usize
        {
            self.warn(format_args!("line {}: {doubt}", self.reader.line()));
        }
        Ok(Some(part))
    }

    fn read_part(&mut self, needs_rows: bool) -> Result<Option<Part>> {
        let Self { reader, places, .. } = self;
        // The quick way only skims a table's rows, so it would be work on top of reading their cells.
        let most_sizes = if needs_rows { reader.size_column().is_none().into() } else { PART };
        let buffer = &mut self.buffer[..most_sizes];
        let read = |most, buffer: &mut [u64]| match buffer {
            [] => 0,
            _ => reader.next_decimals(*places, most, buffer),
        };
        let size = match *self.intake.admit_decimals(*places, buffer, read) {
            [] => self.next_size(),
            [digits] => Ok(Some(Some(Number::Decimal { digits, places: *places }))),
            ref many => return Ok(Some(Part::Decimals(many.to_vec(), *places))),
        };
        let Some(size) = size? else { return Ok(None) };
        // Each piece that is left out is reported by itself.
        let more = if size.is_some() { self.reader.repeats().min(PART as u64 - 1) } else { 0 };
        let more = iter::repeat_with(|| self.reader.next_item()).take(more as usize).count();
        Ok(Some(Part::Pieces(size, 1 + more)))
    }

    /// The way of any item that is no plain decimal. The inner `None` is for one that is left out.
    fn next_size(&mut self) -> Result<Option<Option<Number>>> {
        let next = self.reader.next_item();
        self.tell_notes();
        let size = match next {
            Ok(Some(size)) => Number::from(size),
            Ok(None) => return Ok(None),
            Err(error) if is_bad_size(&error) => {
                let fault = error.message(flag);
                return self.refuse(|items| format!("{}: {fault}", items.args.name())).map(Some);
            }
            Err(error) => return Err(self.failure(error)),
        };
        if let Some((_, places)) = size.to_decimal().filter(|size| size.1 > self.places) {
            self.places = self.intake.usable_places(places).unwrap_or(self.places);
        }
        match self.intake.admit(size) {
            Ok(size) => Ok(Some(Some(size))),
            Err(misfit) => self.refuse(|items| items.describe(&misfit)).map(Some),
        }
    }

    /// The size is named as it was written, and the other numbers with their unit.
    fn describe(&self, misfit: &Misfit) -> String {
        let shown = |value: &Number| Measure::new(value.to_fraction(), self.reader.unit());
        let fault = match misfit {
            Misfit::Oversize { rounded, capacity, .. } => {
                let after =
                    rounded.as_ref().map(|it| format!("is rounded up to {}, and ", shown(it)));
                let advice = self
                    .is_default_capacity
                    .then_some(", which is the default; set it with --capacity");
                let (after, advice) = (after.unwrap_or_default(), advice.unwrap_or_default());
                format!("{after}exceeds the capacity {}{advice}", shown(capacity))
            }
            _ => "is negative".into(),
        };
        format!("{}: size {:.60} {fault}", self.place(), self.reader.size_text())
    }

    fn refuse(&mut self, fault: impl Fn(&Self) -> String) -> Result<Option<Number>> {
        ensure!(
            self.args.oversize == Oversize::Skip,
            "{} (--oversize skip leaves such items out)",
            fault(self)
        );
        self.skipped += 1;
        if self.skipped <= MOST_REPORTED && !self.is_quiet {
            tell("skipped", fault(self));
        }
        Ok(None)
    }

    fn failure(&self, error: ReadError) -> anyhow::Error {
        anyhow!(error.message(flag)).context(self.args.name())
    }

    fn warn(&self, message: impl Display) {
        if !self.is_quiet {
            tell("warning", format_args!("{}: {message}", self.args.name()));
        }
    }

    fn tell_notes(&mut self) {
        for note in &self.reader.notes()[self.notes_told..] {
            self.warn(note.message(flag));
        }
        self.notes_told = self.reader.notes().len();
    }
}

fn is_bad_size(error: &ReadError) -> bool {
    matches!(*error.cause, Cause::Size { .. })
}
