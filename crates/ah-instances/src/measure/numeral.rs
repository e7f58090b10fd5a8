//! Numbers without a unit: with a decimal point or comma, with groups of thousands, and mixed.

use ah_core::{
    Fraction,
    ParseFractionError::{self, Malformed},
};

use crate::DecimalMark;

/// Signs that only ever group thousands.
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
/// The fractions that Unicode has as one sign, and their values in the same order.
pub(super) const VULGAR: &str = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒";
const VULGAR_VALUES: &str =
    "1/2 1/3 2/3 1/4 3/4 1/5 2/5 3/5 4/5 1/6 5/6 1/7 1/8 3/8 5/8 7/8 1/9 1/10";

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A plain or a mixed number.
pub(super) fn parse(text: &str, mark: DecimalMark) -> Result<Fraction, ParseFractionError> {
    plain(text, mark).or_else(|cause| mixed(text).ok_or(cause))
}

/// An integer, a decimal or a fraction.
pub(super) fn plain(text: &str, mark: DecimalMark) -> Result<Fraction, ParseFractionError> {
    let (decimal, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let is_group = |sign| sign == group || GROUPING.contains(&sign);
    let (whole, rest) = text.split_at(text.find(decimal).unwrap_or(text.len()));
    let mut groups = whole.trim_start_matches(['-', '+']).split(is_group);
    let leads = |first: &str| first.len() <= 3 && is_digits(first) && !first.starts_with('0');
    let grouped = whole.contains(is_group)
        && groups.next().is_some_and(leads)
        && groups.all(|group| group.len() == 3 && is_digits(group));
    match (grouped, text.contains(group)) {
        _ if rest.contains(group) => Err(Malformed),
        (true, _) => (whole.replace(is_group, "") + &rest.replace(decimal, ".")).parse(),
        (false, true) => Err(Malformed),
        (false, false) if decimal == '.' => text.parse(),
        (false, false) => text.replace(decimal, ".").parse(),
    }
}

/// `48 1/2`, `48-1/2`, `48½` or `½`. The fraction must be a proper one.
fn mixed(text: &str) -> Option<Fraction> {
    let (whole, rest) = text.split_at(text.find(|sign: char| !sign.is_ascii_digit())?);
    let part = rest.strip_prefix('-').filter(|_| !whole.is_empty()).unwrap_or(rest).trim_start();
    let mut vulgar = VULGAR.chars().zip(VULGAR_VALUES.split(' '));
    let part = vulgar.find(|(sign, _)| part.chars().eq([*sign])).map_or(part, |pair| pair.1);
    let (above, below) = part.split_once(['/', '⁄'])?;
    let number = |digits: &str| digits.parse::<u64>().ok().filter(|_| is_digits(digits));
    let (above, below) = (number(above)?, number(below)?);
    let whole = if whole.is_empty() { 0 } else { number(whole)? };
    let part = Fraction::new(above, below).filter(|_| (1..below).contains(&above))?;
    Some(Fraction::from(whole) + part)
}

/// The two numbers of a text such as `48 1/2`, which may also be two sizes.
pub(crate) fn mixed_parts(text: &str) -> Option<(Fraction, Fraction)> {
    let (whole, part) = text.split_once([' ', '\t'])?;
    mixed(text)?;
    Some((whole.parse().ok()?, part.parse().ok()?))
}
