//! Finding where JSON values end, without reading past them or parsing them.

use crate::read::{
    Cause, ReadError,
    source::{Source, is_space},
};

/// How deep arrays and objects may nest inside one item.
const MAX_DEPTH: usize = 128;

pub(super) fn invalid(expected: &str, source: &Source<'_>) -> ReadError {
    Cause::Json(format!("expected {expected}")).at(source.line)
}

/// Follows the brackets and strings of a JSON text.
#[derive(Default)]
pub(super) struct Nesting {
    pub depth: usize,
    pub in_string: bool,
    escaped: bool,
}

impl Nesting {
    #[inline]
    pub fn pass(&mut self, byte: u8) {
        match byte {
            _ if self.escaped => self.escaped = false,
            b'\\' if self.in_string => self.escaped = true,
            b'"' => self.in_string = !self.in_string,
            b'{' | b'[' if !self.in_string => self.depth += 1,
            b'}' | b']' if !self.in_string => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }
}

/// The same text with the control characters inside its strings written as escapes.
pub(super) fn with_escaped_controls(json: &str) -> String {
    let (mut nesting, mut escaped) = (Nesting::default(), String::new());
    for sign in json.chars() {
        nesting.pass(sign.try_into().unwrap_or(u8::MAX));
        match sign {
            ..' ' if nesting.in_string => escaped += &format!("\\u{:04x}", u32::from(sign)),
            _ => escaped.push(sign),
        }
    }
    escaped
}

/// The distance to the first byte from `start` on that is no white space, and that byte.
pub(super) fn next_sign(
    source: &mut Source<'_>,
    start: usize,
) -> Result<(usize, Option<u8>), ReadError> {
    let at = source.find_from(start, |byte| !is_space(byte))?;
    Ok((at, source.peek(at)?))
}

/// The distance to the end of the value that begins at `start`.
pub(super) fn value_end(source: &mut Source<'_>, start: usize) -> Result<usize, ReadError> {
    if !matches!(source.peek(start)?, Some(b'{' | b'[' | b'"')) {
        return source.find_from(start, |byte| is_space(byte) || b",]}".contains(&byte));
    }
    let mut nesting = Nesting::default();
    let last = source.find_from(start, |byte| {
        nesting.pass(byte);
        nesting.depth > MAX_DEPTH || (nesting.depth == 0 && !nesting.in_string)
    })?;
    if nesting.depth > MAX_DEPTH {
        let fault = format!("values nest deeper than the limit of {MAX_DEPTH}");
        return Err(Cause::Json(fault).at(source.line));
    }
    Ok(source.ahead().len().min(last + 1))
}
