//! Settling whether a point or a comma comes before the decimals.

use ah_core::ParseFractionError;

use super::{MARKS, Measure, notation::parse, numeral::is_digits};
use crate::DecimalMark;

/// Reads the sizes of one column. A size that shows the decimal mark settles those that do not.
#[derive(Clone, Debug)]
pub(crate) struct Marks {
    given: Option<DecimalMark>,
    seen_point: bool,
    seen_comma: bool,
    /// Whether even `1.234` is in doubt, as it is between semicolons or tabs.
    doubts_point: bool,
}

/// Why a text gives no one measure.
pub(crate) enum Unreadable {
    Number(ParseFractionError),
    Ambiguous,
}

impl Marks {
    pub fn new(given: Option<DecimalMark>, doubts_point: bool) -> Self {
        Self { given, seen_point: false, seen_comma: false, doubts_point }
    }

    /// The mark, if it is so sure that a plain decimal with it needs no second look.
    #[inline]
    pub fn settled(&self) -> Option<DecimalMark> {
        let seen = if self.seen_point { DecimalMark::Point } else { DecimalMark::Comma };
        self.given.or((self.seen_point != self.seen_comma).then_some(seen))
    }

    pub fn read(&mut self, text: &str) -> Result<Measure, Unreadable> {
        let text = text.trim();
        if self.is_plain_decimal(text) {
            return text.parse().map(|value| Measure::new(value, None)).map_err(Unreadable::Number);
        }
        let evident = (!text.contains(['.', ','])).then_some(DecimalMark::Point);
        if let Some(mark) = self.given.or(evident) {
            return parse(text, mark).map_err(Unreadable::Number);
        }
        match MARKS.map(|mark| parse(text, mark)) {
            [Ok(point), Ok(comma)] if point == comma => Ok(point),
            [Ok(point), Ok(comma)] => match (self.seen_point, self.seen_comma) {
                (true, false) => Ok(point),
                (false, true) => Ok(comma),
                (false, false) if !self.doubts_point && !text.contains(',') => Ok(point),
                _ => Err(Unreadable::Ambiguous),
            },
            [Ok(size), Err(_)] => {
                self.seen_point = true;
                Ok(size)
            }
            [Err(_), Ok(size)] => {
                self.seen_comma = true;
                Ok(size)
            }
            [Err(cause), Err(_)] => Err(Unreadable::Number(cause)),
        }
    }

    /// A shortcut for the usual `0.25`: whether these are digits around a point that is surely decimal.
    fn is_plain_decimal(&mut self, text: &str) -> bool {
        let whole = text.bytes().take_while(u8::is_ascii_digit).count();
        let Some(decimals) = text[whole..].strip_prefix('.').filter(|rest| is_digits(rest)) else {
            return false;
        };
        let may_group = decimals.len() == 3 && (1..=3).contains(&whole) && !text.starts_with('0');
        self.seen_point |= !may_group;
        match self.given {
            Some(given) => given == DecimalMark::Point,
            None => !may_group || (!self.seen_comma && (self.seen_point || !self.doubts_point)),
        }
    }
}
