//! Turning the measures of one input into numbers of one unit.

use ah_core::{Amount, Fraction, ParseFractionError};

use super::{Cause, DecimalMark, ReadError, error::excerpt, rows::Form};
use crate::measure::{Kind, Marks, Measure, Unit, Unreadable};

/// A number as it stands in the input.
#[derive(Clone, Copy)]
pub(super) struct Written<'t> {
    pub text: &'t str,
    pub form: Form,
    pub line: u64,
}

/// The unit of an input's sizes: the capacity's, or else the only one that the sizes have.
#[derive(Clone, Debug)]
pub(super) struct Scale {
    pub marks: Marks,
    pub unit: Option<Unit>,
    /// The line whose size fixed the unit, or the lack of one.
    unit_line: Option<u64>,
    /// The unit of sizes that are written without one.
    of_bare: Option<Unit>,
    /// Whether the unit is the capacity's, so that others can be converted to it.
    converts: bool,
    /// Whether the first sizes are all in that one unit.
    is_uniform: bool,
}

impl Scale {
    /// The first sizes teach it the decimal mark, and the unit if neither of the two is given.
    pub fn new<'t>(
        mut marks: Marks,
        of_capacity: Option<Unit>,
        of_bare: Option<Unit>,
        sample: impl Iterator<Item = Written<'t>>,
    ) -> Self {
        let nonzero = |Written { text, form, line }| {
            let shown = (form != Form::Literal).then(|| marks.preview(text, line)).flatten();
            let measure = shown.or_else(|| Measure::guess(text))?;
            let unit = measure.unit.map(|unit| as_meant(unit, text, of_capacity));
            (measure.value != Fraction::ZERO).then_some((unit, line))
        };
        let (units, lines): (Vec<_>, Vec<_>) = sample.filter_map(nonzero).unzip();
        let written: Vec<_> = units.iter().flatten().copied().collect();
        let is_from_du = written.iter().any(|unit| unit.is_letter_of_du());
        let usual = written.first().copied().filter(|_| 2 * written.len() >= units.len());
        let of_bare = of_bare.map(|unit| as_meant(unit, unit.symbol(), of_capacity));
        let of_bare = of_bare.or(is_from_du.then_some(Unit::BYTE));
        let unit = of_capacity.or(usual).or(of_bare);
        let fixing = units.iter().position(|&found| of_capacity.is_none() && found == unit);
        let unit_line = fixing.map(|at| lines[at]);
        let is_own = |found: Option<Unit>| match (found, unit) {
            (Some(found), Some(unit)) => found.is_same(unit),
            _ => true,
        };
        let is_uniform = is_own(unit) && units.iter().all(|found| is_own(found.or(of_bare)));
        Self { marks, unit, unit_line, of_bare, converts: of_capacity.is_some(), is_uniform }
    }

    /// Whether a number without a unit is a size as it stands.
    #[inline]
    pub fn takes_bare(&self) -> bool {
        self.of_bare == self.unit
    }

    /// Whether a number in the unit of this name is a size as it stands.
    pub fn takes(&self, unit: &str) -> bool {
        self.unit.is_some_and(|own| own.symbol() == unit && !own.has_parts())
    }

    /// The size that a plain integer stands for, if it needs no unit.
    #[inline]
    pub fn integer(&self, text: &str) -> Option<u64> {
        text.parse().ok().filter(|_| self.takes_bare())
    }

    pub fn read(&mut self, written: Written<'_>) -> Result<Amount, ReadError> {
        let Written { text, line, .. } = written;
        let text = text.trim();
        if let Some(size) = self.integer(text) {
            return Ok(Amount::Integer(size));
        }
        let mut size =
            self.measure(written).map_err(|fault| Cause::unreadable(text, fault, line))?;
        size.unit = size.unit.map(|unit| as_meant(unit, text, self.unit));
        let size = self.convert(size, text);
        size.map(Amount::from).map_err(|cause| cause.at(line).against(self.unit_line))
    }

    /// A number that a program wrote has a decimal point, whatever the texts around it have.
    pub fn measure(
        &mut self,
        Written { text, form, line }: Written<'_>,
    ) -> Result<Measure, Unreadable> {
        match form {
            Form::Literal => Marks::new(Some(DecimalMark::Point), false).read(text, line),
            _ => self.marks.read(text, line),
        }
    }

    /// A size with the unit that it is read in, if it does not show one.
    pub fn with_unit(&self, text: &str) -> String {
        match (self.of_bare, Measure::guess(text)) {
            (Some(unit), Some(Measure { unit: None, .. })) => format!("{text} {unit}"),
            _ => text.into(),
        }
    }

    fn convert(&self, size: Measure, text: &str) -> Result<Fraction, Cause> {
        let value = || excerpt(text);
        match (size.unit.or(self.of_bare), self.unit) {
            (None, None) => Ok(size.value),
            _ if size.value == Fraction::ZERO => Ok(size.value),
            (None, Some(unit)) => Err(Cause::NoUnit { value: value(), unit }),
            (Some(_), None) => {
                Err(Cause::Size { value: value(), cause: ParseFractionError::Malformed })
            }
            (Some(found), Some(expected)) => match found.convert(size.value, expected) {
                None => Err(Cause::MixedKinds { value: value(), found, expected }),
                Some(size) if self.converts || found.is_same(expected) => Ok(size),
                Some(_) => Err(Cause::SeveralUnits { value: value(), example: example(found) }),
            },
        }
    }

    /// Another measure in the unit of the sizes, unless that takes a guess.
    pub fn value_of(&self, measure: &Measure) -> Option<Fraction> {
        let value = measure.value.clone();
        match measure.unit {
            _ if value == Fraction::ZERO => Some(value),
            None => (self.is_uniform || !self.converts).then_some(value),
            Some(unit) => unit.convert(value, self.unit?),
        }
    }
}

/// Where the sizes are times, the letter of `5m` means minutes.
fn as_meant(unit: Unit, text: &str, of_sizes: Option<Unit>) -> Unit {
    let is_time = of_sizes.is_some_and(|unit| unit.kind() == Kind::Time);
    let is_letter = unit.symbol() == "m" && text.ends_with('m') && !unit.has_parts();
    if is_time && is_letter { Unit::MINUTE } else { unit }
}

fn example(unit: Unit) -> &'static str {
    match unit.kind() {
        Kind::Length => "6m or 16ft",
        Kind::Mass => "30kg",
        Kind::Data => "20GB or 4G",
        Kind::Time => "80min or 20:00",
    }
}
