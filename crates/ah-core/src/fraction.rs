//! Exact rational numbers: reading, writing and arithmetic.

use std::{fmt, iter::Sum, ops, str::FromStr};

use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// An exact rational number of any length.
///
/// It is read from `"3"`, `"-0.25"`, `"1e-3"` or `"2/7"`, and written as `"n"` or `"p/q"` in lowest
/// terms. As with integers, a precision in a format has no effect, and the `/` operator panics on a
/// zero divisor. For a decimal, see [`Fraction::decimal_up`].
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction(RBig);

/// Why a text is not a [`Fraction`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseFractionError {
    /// It is no integer, decimal or fraction.
    #[error("not a number (write it like 3, 0.25, 1e-3 or 2/7)")]
    Malformed,
    /// It is a fraction over zero.
    #[error("the denominator is zero")]
    ZeroDenominator,
    /// It exceeds [`Fraction::MAX_DIGITS`].
    #[error("too long: the limit on digits and on the exponent is {}", Fraction::MAX_DIGITS)]
    TooLong,
}

impl Fraction {
    /// 0.
    pub const ZERO: Self = Self(RBig::ZERO);
    /// 1.
    pub const ONE: Self = Self(RBig::ONE);
    /// 1/2.
    pub const HALF: Self = Self::constant(1, 2);
    /// 1/3.
    pub const THIRD: Self = Self::constant(1, 3);
    /// The most digits in a decimal, and the largest exponent, that parsing accepts. So that what is
    /// read can be written and read again, an integer may end in as many zeros more, and each part of
    /// `p/q` may have twice as many digits and one.
    pub const MAX_DIGITS: usize = 4096;

    /// `numerator / denominator`, or `None` over zero.
    pub fn new(numerator: u64, denominator: u64) -> Option<Self> {
        (denominator != 0).then(|| Self(RBig::from_parts(numerator.into(), denominator.into())))
    }

    /// A signed integer. This is no `From`, because with a second integer type a literal as in
    /// `Fraction::from(10_000_000_000)` would become an `i32`.
    pub fn from_i64(value: i64) -> Self {
        Self(value.into())
    }

    /// `digits` / 10^`places`.
    pub(crate) fn decimal(digits: u64, places: u8) -> Self {
        match places {
            0 => digits.into(),
            _ => Self(RBig::from_parts(digits.into(), UBig::from(10_u8).pow(places.into()))),
        }
    }

    /// For literals, whose denominator is not zero.
    pub(crate) const fn constant(numerator: u32, denominator: u32) -> Self {
        Self(RBig::from_parts_const(Sign::Positive, numerator as _, denominator as _))
    }

    /// The same number as a `dashu` rational.
    pub fn as_rbig(&self) -> &RBig {
        &self.0
    }

    /// The largest integer not above this number.
    pub fn floor(&self) -> Self {
        Self(self.0.floor().into())
    }

    /// The least integer not below this number.
    pub fn ceil(&self) -> Self {
        Self(self.0.ceil().into())
    }

    /// This number, if it is an integer that a `u64` holds.
    pub fn to_u64(&self) -> Option<u64> {
        self.0.is_int().then(|| self.0.numerator().try_into().ok())?
    }

    /// The nearest `f64`, for display and for proposals.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }

    /// A decimal with `places` digits after the point, rounded up so that a bound stays a bound.
    pub fn decimal_up(&self, places: u8) -> String {
        let places = usize::from(places);
        let (sign, digits) = (&self.0 * UBig::from(10_u8).pow(places)).ceil().into_parts();
        let digits = format!("{:0>1$}", digits.to_string(), places + 1);
        let (whole, rest) = digits.split_at(digits.len() - places);
        let sign = if sign == Sign::Negative { "-" } else { "" };
        format!("{sign}{whole}{}{rest}", if places == 0 { "" } else { "." })
    }
}

impl FromStr for Fraction {
    type Err = ParseFractionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::parse(text, Self::MAX_DIGITS)
    }
}

impl Fraction {
    /// For a saved state, where a sum of sizes may have any length. An exponent keeps its limit, so
    /// the number is never much longer than its text.
    pub(crate) fn of_any_length<'de, D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(FractionVisitor { most_digits: usize::MAX / 4 })
    }

    fn parse(text: &str, most_digits: usize) -> Result<Self, ParseFractionError> {
        if let Some(number) = short_decimal(text) {
            return Ok(number);
        }
        let (sign, text) = split_sign(text.trim());
        let magnitude = match text.split_once('/') {
            Some((above, below)) => {
                let part = |text: &str| digits(text.trim(), 2 * most_digits + 1);
                let (above, below) = (part(above)?, part(below)?);
                if below.is_zero() {
                    return Err(ParseFractionError::ZeroDenominator);
                }
                RBig::from_parts(above.into(), below)
            }
            None => decimal(text, most_digits)?,
        };
        Ok(Self(magnitude * sign))
    }
}

/// The usual case without long numbers: digits with at most one point, all within a `u64`.
fn short_decimal(text: &str) -> Option<Fraction> {
    let whole = text.bytes().position(|byte| byte == b'.').unwrap_or(text.len());
    let decimals = text.get(whole + 1..).unwrap_or_default();
    let numerator = text[..whole].bytes().chain(decimals.bytes()).try_fold(0_u64, |sum, byte| {
        sum.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into())
    });
    let has_digits = (1..20).contains(&(whole + decimals.len()));
    Fraction::new(numerator.filter(|_| has_digits)?, 10_u64.pow(decimals.len() as u32))
}

fn split_sign(text: &str) -> (Sign, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (Sign::Negative, rest),
        None => (Sign::Positive, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn digits(text: &str, most: usize) -> Result<UBig, ParseFractionError> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        Err(ParseFractionError::Malformed)
    } else if text.len() > most {
        Err(ParseFractionError::TooLong)
    } else {
        let short = text.parse::<u64>().map(UBig::from);
        short.or_else(|_| text.parse()).map_err(|_| ParseFractionError::Malformed)
    }
}

fn decimal(text: &str, most_digits: usize) -> Result<RBig, ParseFractionError> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        let zeros = (text.len() - text.trim_end_matches('0').len()).min(Fraction::MAX_DIGITS);
        return digits(text, most_digits + zeros).map(RBig::from);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, rest) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mantissa = digits(&[whole, rest].concat(), Fraction::MAX_DIGITS)?;
    let (sign, exponent) = split_sign(exponent);
    let exponent = usize::try_from(digits(exponent, Fraction::MAX_DIGITS)?)
        .ok()
        .filter(|&exponent| exponent <= Fraction::MAX_DIGITS)
        .ok_or(ParseFractionError::TooLong)?;
    let (up, down) = match sign {
        Sign::Positive => (exponent, rest.len()),
        Sign::Negative => (0, exponent + rest.len()),
    };
    let ten = UBig::from(10_u8);
    Ok(RBig::from_parts(IBig::from(mantissa * ten.pow(up)), ten.pow(down)))
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(width) = f.width() else { return write!(f, "{}", self.0) };
        // `Formatter::pad` would cut the text off at the precision.
        let text = self.0.to_string();
        let room = width.saturating_sub(text.len());
        let before = match f.align() {
            Some(fmt::Alignment::Right) => room,
            Some(fmt::Alignment::Center) => room / 2,
            _ => 0,
        };
        let fill = |count| f.fill().to_string().repeat(count);
        f.write_str(&(fill(before) + &text + &fill(room - before)))
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<u64> for Fraction {
    fn from(value: u64) -> Self {
        Self(value.into())
    }
}

impl From<RBig> for Fraction {
    fn from(value: RBig) -> Self {
        Self(value)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        operator!($name, $method, Fraction, Fraction);
        operator!($name, $method, Fraction, &Fraction);
        operator!($name, $method, &Fraction, Fraction);
        operator!($name, $method, &Fraction, &Fraction);
    };
    ($name:ident, $method:ident, $left:ty, $right:ty) => {
        impl ops::$name<$right> for $left {
            type Output = Fraction;
            fn $method(self, other: $right) -> Fraction {
                Fraction(ops::$name::$method(&self.0, &other.0))
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

impl<T: std::borrow::Borrow<Fraction>> Sum<T> for Fraction {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term.borrow())
    }
}

impl Serialize for Fraction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Fraction {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(FractionVisitor { most_digits: Self::MAX_DIGITS })
    }
}

/// Takes strings and bare integers. A bare decimal has passed through `f64`, so it is refused.
struct FractionVisitor {
    most_digits: usize,
}

impl de::Visitor<'_> for FractionVisitor {
    type Value = Fraction;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(r#"an exact number in quotes, such as "2/7" or "0.25""#)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Fraction, E> {
        Ok(value.into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Fraction, E> {
        Fraction::parse(text, self.most_digits).map_err(|cause| {
            let start: String = text.chars().take(40).collect();
            E::custom(format_args!("{start:?}: {cause}"))
        })
    }
}
