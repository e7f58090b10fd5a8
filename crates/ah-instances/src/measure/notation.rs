//! The ways to write a measure: a number, a clock time, or numbers that each have a unit.

use ah_core::{
    Fraction,
    ParseFractionError::{self, Malformed},
};

use super::{
    Kind, Measure, Unit, is_number,
    numeral::{self, is_digits},
};
use crate::DecimalMark;

/// The signs for feet and inches.
pub(super) const PRIMES: [char; 6] = ['\'', '’', '′', '"', '”', '″'];

/// The measure in a trimmed text.
pub(super) fn parse(text: &str, mark: DecimalMark) -> Result<Measure, ParseFractionError> {
    match numeral::plain(text, mark) {
        Err(Malformed) => {}
        number => return number.map(|value| Measure::new(value, None)),
    }
    let negated = text.strip_prefix(['-', '−']);
    let text = negated.or(text.strip_prefix('+')).unwrap_or(text);
    let measure = match unit_start(text) {
        _ if !starts_with_numeral(text) => return Err(Malformed),
        Some(_) => with_units(text, mark)?,
        None if text.contains(':') => clock(text, mark).ok_or(Malformed)?,
        None => Measure::new(numeral::parse(text, mark)?, None),
    };
    Ok(match negated {
        Some(_) => Measure::new(Fraction::ZERO - measure.value, measure.unit),
        None => measure,
    })
}

fn starts_with_numeral(text: &str) -> bool {
    text.starts_with(|sign: char| sign.is_numeric() || sign == '.' || sign == ',')
}

/// Whether a size is written as on a clock, and so may as well be a time of day.
pub(crate) fn is_clock(size: &str) -> bool {
    size.contains(':')
}

/// `m:ss` or `h:mm:ss`. The seconds may have decimals.
fn clock(text: &str, mark: DecimalMark) -> Option<Measure> {
    let (whole, decimals) = text.split_at(text.find(['.', ',']).unwrap_or(text.len()));
    let (first, rest) = whole.split_once(':').filter(|(first, _)| is_digits(first))?;
    let mut seconds: Fraction = first.parse().ok()?;
    for (at, part) in rest.split(':').enumerate() {
        if at > 1 || part.len() != 2 || !is_digits(part) || part >= "60" {
            return None;
        }
        seconds = seconds * Fraction::from(60) + part.parse::<Fraction>().ok()?;
    }
    let decimals = match decimals.get(1..) {
        None => Fraction::ZERO,
        Some(digits) => numeral::plain(decimals, mark).ok().filter(|_| is_digits(digits))?,
    };
    Some(Measure::new(seconds + decimals, Some(Unit::CLOCK)))
}

/// `1450 mm`, or parts in falling units such as `7' 8 5/8"`, `2m 40cm` and `1h30m`.
fn with_units(text: &str, mark: DecimalMark) -> Result<Measure, ParseFractionError> {
    let terms = terms(text).ok_or(Malformed)?;
    let is_time = |name| Unit::named(name).is_some_and(|unit| unit.kind() == Kind::Time);
    let unit = |name| match name {
        "m" if terms.iter().any(|term| is_time(term.1)) => Some(Unit::MINUTE),
        name => Unit::named(name),
    };
    let mut sum: Option<(Fraction, Unit)> = None;
    for &(number, name) in &terms {
        let (unit, value) = (unit(name).ok_or(Malformed)?, numeral::parse(number, mark)?);
        let before = match sum {
            None => Some(Fraction::ZERO),
            Some((sum, last)) => last.convert(sum, unit).filter(|_| last.leads(unit, &value)),
        };
        sum = Some((before.ok_or(Malformed)? + value, unit));
    }
    let (value, unit) = sum.ok_or(Malformed)?;
    Ok(Measure::new(value, Some(if terms.len() > 1 { unit.in_parts() } else { unit })))
}

/// Each number with the word or sign after it.
fn terms(mut text: &str) -> Option<Vec<(&str, &str)>> {
    let mut terms = Vec::new();
    while starts_with_numeral(text) && terms.len() < 4 {
        let (number, rest) = text.split_at(unit_start(text)?);
        let end = rest.find(|sign| !is_in_unit(sign)).unwrap_or(rest.len());
        let (name, rest) = rest.split_at(end);
        terms.push((number.trim_end(), name));
        // The point of "7 ft. 8 in.", but not that of `7'.5"`.
        let rest = rest.strip_prefix(". ").unwrap_or(rest);
        if matches!(rest, "" | ".") {
            return Some(terms);
        }
        text = rest.trim_start_matches(|sign: char| sign.is_whitespace() || sign == '-');
    }
    None
}

fn is_in_unit(sign: char) -> bool {
    sign.is_alphabetic() || PRIMES.contains(&sign)
}

/// Where the first unit begins. The e of `1e3` and the apostrophe of `1'000` are part of a number.
fn unit_start(text: &str) -> Option<usize> {
    let is_in_number = |at: usize, sign: char| {
        let rest = &text[at + sign.len_utf8()..];
        let after = rest.trim_start_matches(|sign: char| sign.is_ascii_digit());
        match sign {
            'e' | 'E' => rest.trim_start_matches(['-', '+']).starts_with(char::is_numeric),
            '\'' | '’' => rest.len() - after.len() == 3 && !after.starts_with(['"', '”', '″']),
            _ => false,
        }
    };
    let mut signs = text.char_indices();
    signs.find(|&(at, sign)| is_in_unit(sign) && !is_in_number(at, sign)).map(|found| found.0)
}

/// What follows the number, if the text is a number and one short word that could be a unit.
pub(crate) fn suffix(text: &str) -> Option<&str> {
    let text = text.trim();
    let (number, word) = text.split_at(unit_start(text).or_else(|| text.find(['%', '°']))?);
    let word_length = word.trim_end_matches(['2', '3']).chars().try_fold(0, |length, sign| {
        (!sign.is_ascii_digit() && !sign.is_whitespace()).then_some(length + 1)
    });
    let is_numeral = is_number(number) || numeral::parse(number.trim(), DecimalMark::Point).is_ok();
    (word_length? <= 12 && is_numeral).then_some(word)
}
