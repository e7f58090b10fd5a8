//! Exact numbers that are cheap when they are decimals.

use std::{fmt, str::FromStr};

use ah_core::{Amount, Fraction, ParseFractionError};

/// 10¹⁹ is the last power of ten that a `u64` holds.
pub(crate) const POWERS: usize = 20;

/// An exact number. It is read as a [`Fraction`] is, and shown short enough for a message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Number {
    /// `digits` / 10^`places`. Unlike a fraction it costs no division and no allocation.
    #[allow(missing_docs, reason = "the formula says what the fields are")]
    Decimal { digits: u64, places: u8 },
    /// Any number.
    Other(Box<Fraction>),
}

impl Number {
    /// The same number as a fraction.
    pub fn to_fraction(&self) -> Fraction {
        match *self {
            Self::Decimal { digits, places: 0 } => digits.into(),
            Self::Decimal { digits, places } => Fraction::from(digits) / power_of_ten(places),
            Self::Other(ref number) => (**number).clone(),
        }
    }

    /// Its digits and places, if it can be written as a [`Number::Decimal`].
    #[inline]
    pub fn to_decimal(&self) -> Option<(u64, u8)> {
        match *self {
            Self::Decimal { digits, places } => Some((digits, places)),
            Self::Other(ref number) => decimal_of(number),
        }
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.to_decimal().is_some_and(|(digits, _)| digits == 0)
    }
}

fn decimal_of(number: &Fraction) -> Option<(u64, u8)> {
    let above = u64::try_from(number.as_rbig().numerator()).ok()?;
    let below = u64::try_from(number.as_rbig().denominator()).ok()?;
    let places = (0..POWERS as u32).find(|&places| 10_u64.pow(places) % below == 0)?;
    Some((above.checked_mul(10_u64.pow(places) / below)?, places as u8))
}

pub(crate) fn power_of_ten(exponent: u8) -> Fraction {
    match 10_u64.checked_pow(exponent.into()) {
        Some(power) => power.into(),
        None => power_of_ten(exponent / 2) * power_of_ten(exponent - exponent / 2),
    }
}

impl FromStr for Number {
    type Err = ParseFractionError;

    fn from_str(text: &str) -> Result<Self, ParseFractionError> {
        short_decimal(text).map_or_else(|| text.parse::<Fraction>().map(Self::from), Ok)
    }
}

/// A decimal such as `12.5` or `1e-7`, whose digits fit a `u64`.
fn short_decimal(text: &str) -> Option<Number> {
    let (text, shift) = match text.split_once('e') {
        Some((text, exponent)) if !exponent.contains('+') => {
            (text, exponent.strip_prefix('-')?.parse().ok()?)
        }
        _ => (text, 0_u8),
    };
    let (whole, rest) = text.split_once('.').unwrap_or((text, ""));
    let rest = if rest == "0" { "" } else { rest };
    let digits = whole.bytes().chain(rest.bytes()).try_fold(0_u64, |sum, byte| {
        sum.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into())
    })?;
    let places = shift.checked_add(rest.len().try_into().ok()?)?;
    (!whole.is_empty()).then_some(Number::Decimal { digits, places })
}

impl From<u64> for Number {
    #[inline]
    fn from(digits: u64) -> Self {
        Self::Decimal { digits, places: 0 }
    }
}

impl From<Amount> for Number {
    #[inline]
    fn from(amount: Amount) -> Self {
        match amount {
            Amount::Integer(integer) => integer.into(),
            Amount::Fraction(fraction) => Self::Other(fraction),
        }
    }
}

impl From<Fraction> for Number {
    fn from(number: Fraction) -> Self {
        Amount::from(number).into()
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::Decimal { places, .. } => self.to_fraction().decimal_up(*places),
            Self::Other(number) => number.to_string(),
        };
        write!(f, "{text:.60}{}", if text.len() > 60 { "…" } else { "" })
    }
}
