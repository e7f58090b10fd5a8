//! The fast path of JSON: numbers, and flat objects that have the fields of the first in its order.
//!
//! It accepts only a part of the grammar. All else, valid or not, is left to `serde_json`.

use super::field;
use crate::read::{roles::names::marks_total, rows::skim::Picked};

/// Rows with these fields.
pub(super) struct Fields<'n> {
    names: &'n [String],
    is_in_array: bool,
    /// What stood before each field's value when it was last parsed. Mostly that just comes again.
    leads: Vec<Vec<u8>>,
}

impl<'n> Fields<'n> {
    pub fn new(names: &'n [String], is_in_array: bool) -> Self {
        Self { names, is_in_array, leads: Vec::new() }
    }

    /// Picks from the next value in a text, and gives its end.
    #[inline]
    pub fn pick<'t>(&mut self, text: &'t [u8], picked: &mut Picked<'t>) -> Option<usize> {
        let mut rest = Rest(text);
        if self.is_in_array {
            rest.pass(b',')?;
        }
        rest.skip_spaces();
        if *rest.0.first()? != b'{' {
            picked.offer(0, rest.scalar().filter(|_| self.names == ["size"])?)?;
            return b" \t\r\n,]".contains(rest.0.first()?).then_some(text.len() - rest.0.len());
        }
        for column in 0..self.names.len() {
            match self.leads.get(column).and_then(|lead| rest.0.strip_prefix(&lead[..])) {
                Some(value) => rest.0 = value,
                None => self.parse_lead(column, &mut rest)?,
            }
            picked.offer(column, rest.scalar()?)?;
        }
        rest.pass(b'}').map(|()| text.len() - rest.0.len())
    }

    #[cold]
    fn parse_lead(&mut self, column: usize, rest: &mut Rest<'_>) -> Option<()> {
        let start = rest.0;
        rest.pass(if column == 0 { b'{' } else { b',' })?;
        rest.skip_spaces();
        (rest.string()? == self.names[column].as_bytes()).then_some(())?;
        rest.pass(b':')?;
        rest.skip_spaces();
        self.leads.truncate(column);
        self.leads.push(start[..start.len() - rest.0.len()].into());
        Some(())
    }
}

/// What is left of a text.
struct Rest<'t>(&'t [u8]);

impl<'t> Rest<'t> {
    #[inline]
    fn skip_spaces(&mut self) {
        while let [b' ' | b'\t' | b'\r' | b'\n', rest @ ..] = self.0 {
            self.0 = rest;
        }
    }

    #[inline]
    fn pass(&mut self, sign: u8) -> Option<()> {
        self.skip_spaces();
        self.0 = self.0.strip_prefix(&[sign])?;
        Some(())
    }

    /// What stands between the quotes of a string without escapes.
    #[inline]
    fn string(&mut self) -> Option<&'t [u8]> {
        let inner = self.0.strip_prefix(b"\"")?;
        let length = inner.iter().position(|byte| matches!(byte, b'"' | b'\\' | ..b' '))?;
        self.0 = inner[length..].strip_prefix(b"\"")?;
        Some(&inner[..length])
    }

    /// A value as it is written, unless it is nested, has an exponent, or marks a total.
    #[inline(always)]
    fn scalar(&mut self) -> Option<&'t [u8]> {
        let start = self.0;
        match start.first()? {
            b'"' => match self.string() {
                Some(inner) => (!marks_total(inner)).then_some(())?,
                None => self.escaped_string()?,
            },
            b'-' | b'0'..=b'9' => self.number()?,
            _ => {
                let words = [&b"null"[..], b"true", b"false"];
                self.0 = words.iter().find_map(|word| start.strip_prefix(*word))?;
            }
        }
        Some(&start[..start.len() - self.0.len()])
    }

    #[cold]
    fn escaped_string(&mut self) -> Option<()> {
        let mut end = 1;
        while *self.0.get(end).filter(|&&byte| byte >= b' ')? != b'"' {
            end += 1 + usize::from(self.0[end] == b'\\');
        }
        let written = str::from_utf8(self.0.split_off(..=end)?).ok()?;
        (!marks_total(field::text(written).ok()?.as_bytes())).then_some(())
    }

    #[inline]
    fn number(&mut self) -> Option<()> {
        self.0 = self.0.strip_prefix(b"-").unwrap_or(self.0);
        matches!(self.digits()?, [_] | [b'1'..=b'9', ..]).then_some(())?;
        if let [b'.', decimals @ ..] = self.0 {
            self.0 = decimals;
            self.digits()?;
        }
        Some(())
    }

    #[inline]
    fn digits(&mut self) -> Option<&'t [u8]> {
        let count = self.0.iter().position(|byte| !byte.is_ascii_digit())?;
        self.0.split_off(..count).filter(|_| count > 0)
    }
}
