//! Deciding, once, whether a point or a comma comes before the decimals.

use ah_core::ParseFractionError;

use super::{MARKS, Measure, notation::parse, numeral::is_digits};
use crate::DecimalMark::{self, Comma, Point};

/// Reads the numbers of one input. The first that needs a decimal mark fixes it for all.
#[derive(Clone, Debug)]
pub(crate) struct Marks {
    decision: Decision,
    /// Whether even `1.234` is in doubt, as it is between semicolons or tabs.
    doubts_point: bool,
}

#[derive(Clone, Copy, Debug)]
enum Decision {
    Open,
    Given(DecimalMark),
    /// On this line `1.234` was read with a decimal point, though nothing showed that.
    Assumed(u64),
    /// A number has shown the mark, which holds since this line.
    Shown(DecimalMark, u64),
}

/// Why a text gives no one measure.
pub(crate) enum Unreadable {
    Number(ParseFractionError),
    Ambiguous,
    /// It has the other mark than the one that this line has fixed.
    OtherMark(u64),
}

impl Marks {
    pub fn new(given: Option<DecimalMark>, doubts_point: bool) -> Self {
        Self { decision: given.map_or(Decision::Open, Decision::Given), doubts_point }
    }

    /// The mark, if it is so sure that a plain decimal with it needs no second look.
    #[inline]
    pub fn settled(&self) -> Option<DecimalMark> {
        match self.decision {
            Decision::Given(mark) | Decision::Shown(mark, _) => Some(mark),
            Decision::Open | Decision::Assumed(_) => None,
        }
    }

    /// Reads ahead of the items. It keeps what a text shows, and assumes nothing.
    pub fn preview(&mut self, text: &str, line: u64) -> Option<Measure> {
        let measure = self.read(text, line).ok();
        if let Decision::Assumed(_) = self.decision {
            self.decision = Decision::Open;
        }
        measure
    }

    pub fn read(&mut self, text: &str, line: u64) -> Result<Measure, Unreadable> {
        let text = text.trim();
        if self.is_plain_decimal(text) {
            return text.parse().map(|value| Measure::new(value, None)).map_err(Unreadable::Number);
        } else if let Decision::Given(mark) = self.decision {
            return parse(text, mark).map_err(Unreadable::Number);
        } else if !text.contains(['.', ',']) {
            return parse(text, Point).map_err(Unreadable::Number);
        }
        match (MARKS.map(|mark| parse(text, mark)), self.settled()) {
            ([Ok(point), Ok(comma)], _) if point == comma => Ok(point),
            ([Ok(size), Ok(_)], Some(Point)) | ([Ok(_), Ok(size)], Some(Comma)) => Ok(size),
            ([Ok(_), Ok(_)], None) if self.doubts_point || text.contains(',') => {
                Err(Unreadable::Ambiguous)
            }
            ([Ok(size), Ok(_)], None) => {
                if let Decision::Open = self.decision {
                    self.decision = Decision::Assumed(line);
                }
                Ok(size)
            }
            ([Ok(size), Err(_)], _) => self.show(Point, line).map(|()| size),
            ([Err(_), Ok(size)], _) => self.show(Comma, line).map(|()| size),
            ([Err(cause), Err(_)], _) => Err(Unreadable::Number(cause)),
        }
    }

    fn show(&mut self, mark: DecimalMark, line: u64) -> Result<(), Unreadable> {
        let (fixed, since) = match self.decision {
            Decision::Assumed(since) => (Point, since),
            Decision::Shown(fixed, since) => (fixed, since),
            Decision::Open | Decision::Given(_) => (mark, line),
        };
        if fixed != mark {
            return Err(Unreadable::OtherMark(since));
        }
        self.decision = Decision::Shown(mark, since);
        Ok(())
    }

    /// A shortcut for the usual `0.25`: digits around a point that is decimal and teaches nothing.
    fn is_plain_decimal(&self, text: &str) -> bool {
        let whole = text.bytes().take_while(u8::is_ascii_digit).count();
        let Some(decimals) = text[whole..].strip_prefix('.').filter(|rest| is_digits(rest)) else {
            return false;
        };
        let may_group = decimals.len() == 3 && (1..=3).contains(&whole) && !text.starts_with('0');
        self.settled() == Some(Point)
            || (may_group && matches!(self.decision, Decision::Assumed(_)))
    }
}
