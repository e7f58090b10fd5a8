//! Turning the measures of one input into numbers of one unit.

use ah_core::{Amount, Fraction, ParseFractionError};

use super::{Cause, DecimalMark, error::excerpt, rows::Form};
use crate::measure::{Kind, Marks, Measure, Unit, Unreadable};

/// The unit of an input's sizes: the capacity's, or else the only one that the sizes have.
#[derive(Clone, Debug)]
pub(super) struct Scale {
    pub marks: Marks,
    pub unit: Option<Unit>,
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
        sample: impl Iterator<Item = (&'t str, Form)>,
    ) -> Self {
        let nonzero = |(text, form)| {
            let measure = measure(&mut marks, text, form).ok().or_else(|| Measure::guess(text))?;
            (measure.value != Fraction::ZERO).then_some(measure.unit)
        };
        let units: Vec<_> = sample.filter_map(nonzero).collect();
        let written: Vec<_> = units.iter().flatten().copied().collect();
        let is_from_du = written.iter().any(|unit| unit.is_letter_of_du());
        let usual = written.first().copied().filter(|_| 2 * written.len() >= units.len());
        let of_bare = of_bare.or(is_from_du.then_some(Unit::BYTE));
        let unit = of_capacity.or(usual).or(of_bare);
        let is_own = |found: Option<Unit>| match (found, unit) {
            (Some(found), Some(unit)) => found.is_same(unit),
            _ => true,
        };
        let is_uniform = is_own(unit) && units.iter().all(|found| is_own(found.or(of_bare)));
        Self { marks, unit, of_bare, converts: of_capacity.is_some(), is_uniform }
    }

    /// Whether a number without a unit is a size as it stands.
    #[inline]
    pub fn takes_bare(&self) -> bool {
        self.of_bare == self.unit
    }

    /// The size that a plain integer stands for, if it needs no unit.
    #[inline]
    pub fn integer(&self, text: &str) -> Option<u64> {
        text.parse().ok().filter(|_| self.takes_bare())
    }

    pub fn read(&mut self, text: &str, form: Form) -> Result<Amount, Cause> {
        let text = text.trim();
        if let Some(size) = self.integer(text) {
            return Ok(Amount::Integer(size));
        }
        let size = measure(&mut self.marks, text, form);
        self.convert(size.map_err(|fault| Cause::unreadable(text, fault))?, text).map(Amount::from)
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

/// A number that a program wrote has a decimal point, whatever the texts around it have.
pub(super) fn measure(marks: &mut Marks, text: &str, form: Form) -> Result<Measure, Unreadable> {
    match form {
        Form::Literal => Marks::new(Some(DecimalMark::Point), false).read(text),
        _ => marks.read(text),
    }
}

fn example(unit: Unit) -> &'static str {
    match unit.kind() {
        Kind::Length => "6m or 16ft",
        Kind::Mass => "30kg",
        Kind::Data => "20GB or 4G",
        Kind::Time => "80min or 20:00",
    }
}
