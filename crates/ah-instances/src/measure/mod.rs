//! Sizes as people write them: a number, with or without a unit.

mod marks;
mod notation;
mod numeral;
mod unit;
mod writing;

use std::{fmt, str::FromStr};

use ah_core::{Fraction, ParseFractionError};
pub(crate) use marks::{Marks, Unreadable};
pub(crate) use notation::{is_clock, suffix};
pub(crate) use numeral::mixed_parts;
pub(crate) use unit::Kind;
pub use unit::Unit;
pub use writing::Notation;

use crate::DecimalMark;

const MARKS: [DecimalMark; 2] = [DecimalMark::Point, DecimalMark::Comma];

/// An exact number with its unit, if it has one.
///
/// It is read from texts such as `2/3`, `48 1/2`, `1450 mm`, `7' 8 5/8"`, `1.5G` and `3:45`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measure {
    /// How many of the unit.
    pub value: Fraction,
    /// That of the last part, if there are several: inches for `7' 8"`, and seconds for `3:45`.
    pub unit: Option<Unit>,
}

/// Why a text is no [`Measure`] or no [`Unit`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum ParseMeasureError {
    #[error("{0}")]
    Number(ParseFractionError),
    #[error("the unit {0:?} is not known")]
    Unit(String),
    #[error("the comma may come before decimals or thousands; write the number without it")]
    Ambiguous,
}

impl Measure {
    /// This many of the unit.
    pub fn new(value: Fraction, unit: Option<Unit>) -> Self {
        Self { value, unit }
    }

    /// The measure under either decimal mark, for where only its form matters.
    pub(crate) fn guess(text: &str) -> Option<Self> {
        MARKS.iter().find_map(|&mark| notation::parse(text.trim(), mark).ok())
    }
}

impl FromStr for Measure {
    type Err = ParseMeasureError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Marks::new(None, false).read(text, 1).map_err(|fault| match (fault, unknown_unit(text)) {
            (Unreadable::Ambiguous | Unreadable::OtherMark(_), _) => ParseMeasureError::Ambiguous,
            (_, Some(unit)) => ParseMeasureError::Unit(unit.into()),
            (Unreadable::Number(cause), None) => ParseMeasureError::Number(cause),
        })
    }
}

impl fmt::Display for Measure {
    /// With a unit, the number is a decimal if it has one of a few places.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(unit) = self.unit else { return self.value.fmt(f) };
        match self.value.to_u64().filter(|_| unit == Unit::CLOCK) {
            Some(all @ ..3600) => write!(f, "{}:{:02}", all / 60, all % 60),
            Some(all) => write!(f, "{}:{:02}:{:02}", all / 3600, all / 60 % 60, all % 60),
            None => {
                let mut decimals = (0..=12).map(|places| self.value.decimal_up(places));
                let exact = decimals.find(|text| text.parse().as_ref() == Ok(&self.value));
                write!(f, "{} {unit}", exact.unwrap_or_else(|| self.value.to_string()))
            }
        }
    }
}

fn has_form<T>(text: &str, parse: impl Fn(&str) -> Result<T, ParseFractionError>) -> bool {
    let text = text.trim();
    numeral::is_digits(text) || parse(text).err() != Some(ParseFractionError::Malformed)
}

/// Whether the text is an integer, a decimal or a fraction, under either decimal mark.
pub(crate) fn is_number(text: &str) -> bool {
    MARKS.iter().any(|&mark| has_form(text, |text| numeral::plain(text, mark)))
}

/// Whether the text is a number or a measure, under either decimal mark.
pub(crate) fn is_size(text: &str) -> bool {
    is_size_with(text, None)
}

/// The same under one decimal mark, if one is given.
pub(crate) fn is_size_with(text: &str, given: Option<DecimalMark>) -> bool {
    let mut marks = MARKS.iter().filter(|&&mark| given.is_none_or(|given| given == mark));
    marks.any(|&mark| has_form(text, |text| notation::parse(text, mark)))
}

/// Whether the text stands where a program had no number to write.
pub(crate) fn is_missing_number(text: &str) -> bool {
    ["nan", "inf", "infinity", "null", "none", "na", "n/a"]
        .iter()
        .any(|word| without_prefix(text).eq_ignore_ascii_case(word))
}

/// Whether the text is a size or a failed one, such as `12xy` or `NaN`. Those never name a column.
pub(crate) fn is_meant_as_size(text: &str) -> bool {
    let bare = without_prefix(text);
    (bare.starts_with(|sign: char| sign.is_ascii_digit()) && !bare.contains(' '))
        || is_missing_number(text)
        || is_size(text)
}

fn without_prefix(text: &str) -> &str {
    text.trim().trim_start_matches(['-', '+', '−', '.', '$', '€', '£', '#', '('])
}

/// What follows the number, if the text is a number and one short word that is no unit.
pub(crate) fn unknown_unit(text: &str) -> Option<&str> {
    suffix(text).filter(|word| Unit::named(word).is_none())
}
