//! Writing a computed figure, such as an offcut, in the way that the user writes sizes.

use ah_core::Fraction;

use super::{
    Kind, Measure, Unit,
    notation::{PRIMES, parse},
    numeral::VULGAR,
    unit::INCH,
};
use crate::DecimalMark;

/// A fraction with a larger denominator is of no use to people, and becomes a decimal.
const MOST_PARTS: u64 = 10_000;

/// The units and habits that some sizes are written with.
///
/// ```
/// use ah_instances::Notation;
///
/// let notation = Notation::new(Some("ft".parse()?), ["16ft", "2' 3 1/2\""]);
/// assert_eq!(notation.write(&"709/96".parse()?), "7' 4 5/8\"");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Notation {
    /// The unit of the values.
    unit: Option<Unit>,
    /// The units in the examples, the finest first.
    seen: Vec<Unit>,
    has_fractions: bool,
    has_primes: bool,
    has_comma: bool,
}

impl Notation {
    /// For values in this unit, after the examples. Those that are no sizes are passed over.
    pub fn new<'t>(unit: Option<Unit>, examples: impl IntoIterator<Item = &'t str>) -> Self {
        let mut notation = Self { unit, ..Self::default() };
        for text in examples {
            let Some(measure) = Measure::guess(text) else { continue };
            notation.has_fractions |=
                text.contains(|sign| matches!(sign, '/' | '⁄') || VULGAR.contains(sign));
            notation.has_primes |= text.ends_with(PRIMES);
            notation.has_comma |= parse(text.trim(), DecimalMark::Point).is_err();
            notation.seen.extend(measure.unit.filter(|unit| !notation.seen.contains(unit)));
        }
        notation.seen.sort_by_key(|&unit| (unit.factor(), !unit.has_parts()));
        notation
    }

    /// A value that is not negative. It is in the finest unit of the examples, so that figures are
    /// easy to compare, but an amount of data is in the largest that suits it. A value without a
    /// short exact form is rounded down, and marked with ≈.
    pub fn write(&self, value: &Fraction) -> String {
        let Some(own) = self.unit else { return self.number(value, 30) };
        let mut forms =
            self.seen.iter().filter_map(|&unit| Some((own.convert(value.clone(), unit)?, unit)));
        let finest = forms.next().unwrap_or((value.clone(), own));
        let largest = forms.rfind(|form| own.kind() == Kind::Data && form.0 >= Fraction::ONE);
        let (value, unit) = largest.unwrap_or(finest);
        let is_inch = unit.symbol() == INCH.symbol();
        let feet = (&value / Fraction::from(12)).floor();
        match unit {
            _ if is_inch && unit.has_parts() && feet > Fraction::ZERO => {
                let inches = self.number(&(&value - &feet * Fraction::from(12)), 6);
                let (about, inches) =
                    inches.split_at(if inches.starts_with('≈') { 3 } else { 0 });
                format!("{about}{feet}' {inches}\"")
            }
            _ if is_inch && self.has_primes => format!("{}\"", self.number(&value, 6)),
            Unit::CLOCK if value.to_u64().is_some() => Measure::new(value, Some(unit)).to_string(),
            _ if unit.kind() == Kind::Data => format!("{} {unit}", self.number(&value, 3)),
            _ => format!("{} {unit}", self.number(&value, 12)),
        }
    }

    /// A mixed number, or a decimal that is exact if it needs no more than so many places.
    fn number(&self, value: &Fraction, most_places: u8) -> String {
        let (whole, rest) = (value.floor(), value - value.floor());
        let is_simple =
            u64::try_from(rest.as_rbig().denominator()).is_ok_and(|it| it <= MOST_PARTS);
        if self.has_fractions && is_simple && rest > Fraction::ZERO {
            return if whole > Fraction::ZERO {
                format!("{whole} {rest}")
            } else {
                rest.to_string()
            };
        }
        let mut scale = Fraction::ONE;
        let mut rough = None;
        for places in 0..=u8::MAX {
            let scaled = value * &scale;
            if scaled == scaled.floor() && (places <= most_places || rough.is_none()) {
                return self.marked(value.decimal_up(places));
            }
            if rough.is_none() && places >= 3 && scaled >= Fraction::from(100) {
                rough = Some((scaled.floor() / &scale).decimal_up(places));
            }
            if rough.is_some() && places >= most_places {
                break;
            }
            scale = scale * Fraction::from(10);
        }
        format!("≈{}", self.marked(rough.unwrap_or("0".into())))
    }

    fn marked(&self, decimal: String) -> String {
        if self.has_comma { decimal.replace('.', ",") } else { decimal }
    }
}
