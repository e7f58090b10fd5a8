//! The bytes of an input, in UTF-8 if they were marked as anything else, with their line numbers.

use std::{
    borrow::Cow,
    io::{self, Read},
};

use encoding_rs::{CoderResult, Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::memchr_iter;

use super::{Cause, MAX_RECORD_BYTES, ReadError};

const CHUNK: usize = 1 << 16;

/// A buffer that reads only when asked, so that a live pipe is never waited for too early.
pub(super) struct Source<'a> {
    input: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    /// The part of the buffer that is read and not consumed.
    start: usize,
    end: usize,
    ended: bool,
    /// The line of the next byte. A line ends with LF, CR or both.
    pub line: u64,
    after_cr: bool,
}

impl<'a> Source<'a> {
    /// The bytes as they are. The first few are waited for, since they may mark an encoding.
    pub fn open(input: impl Read + 'a) -> Result<Self, ReadError> {
        let mut source = Self::of(Box::new(input));
        while matches!(source.ahead(), [] | [_] | [0xEF, 0xBB] | b"PK" | b"PK\x03")
            && source.ahead() != b"\n"
            && source.read_more()?
        {}
        Ok(source)
    }

    /// A whole input of these bytes, for trying a reading on what has arrived.
    pub fn copy_of(bytes: &[u8], line: u64) -> Self {
        let (buffer, end) = (bytes.into(), bytes.len());
        Self { buffer, end, ended: true, line, ..Self::of(Box::new(io::empty())) }
    }

    /// The bytes that are not consumed.
    #[cfg(any(feature = "gzip", feature = "workbooks"))]
    pub fn into_reader(self) -> impl Read + 'a {
        io::Cursor::new(self.ahead().to_vec()).chain(self.input)
    }

    /// The same text in UTF-8, if a mark, the label or the first bytes show another encoding.
    pub fn decoded(mut self, label: Option<&str>) -> Result<Self, ReadError> {
        let named = label.map(|label| {
            Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| Cause::Encoding(label.into()).at(1))
        });
        let named = named.transpose()?;
        let (encoding, mark) = match (Encoding::for_bom(self.ahead()), self.ahead()) {
            (Some((encoding, mark)), _) => (Some(encoding), mark),
            (None, [1..=255, 0, ..]) => (named.or(Some(UTF_16LE)), 0),
            (None, [0, 1..=255, ..]) => (named.or(Some(UTF_16BE)), 0),
            _ => (named, 0),
        };
        self.start = mark;
        let Some(encoding) = encoding.filter(|&encoding| encoding != UTF_8) else {
            return Ok(self);
        };
        let decoder = Some(encoding.new_decoder_with_bom_removal());
        let mut source = Self::of(Box::new(Decoded { source: self, decoder }));
        source.read_more()?;
        Ok(source)
    }

    fn of(input: Box<dyn Read + 'a>) -> Self {
        Self { input, buffer: Vec::new(), start: 0, end: 0, ended: false, line: 1, after_cr: false }
    }

    /// The bytes that have been read and not consumed.
    #[inline]
    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Those of them that make whole lines.
    pub fn whole_lines(&self) -> &[u8] {
        let ahead = self.ahead();
        let last = ahead.iter().rposition(|&byte| ends_line(byte));
        if self.ended { ahead } else { &ahead[..last.map_or(0, |last| last + 1)] }
    }

    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// Waits for more bytes, and tells whether any came.
    pub fn read_more(&mut self) -> Result<bool, ReadError> {
        if self.ahead().len() > MAX_RECORD_BYTES {
            return Err(Cause::TooLong.at(self.line));
        }
        self.fill().map_err(|error| Cause::Io(error).at(self.line))
    }

    fn fill(&mut self) -> io::Result<bool> {
        if self.ended {
            return Ok(false);
        }
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
        }
        (self.start, self.end) = (0, self.end - self.start);
        self.buffer.resize(self.buffer.len().max(self.end + CHUNK), 0);
        loop {
            match self.input.read(&mut self.buffer[self.end..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
                Ok(count) => {
                    (self.end, self.ended) = (self.end + count, count == 0);
                    return Ok(count > 0);
                }
            }
        }
    }

    /// The byte at this distance ahead, which may have to be waited for.
    #[inline]
    pub fn peek(&mut self, offset: usize) -> Result<Option<u8>, ReadError> {
        while self.ahead().len() <= offset && self.read_more()? {}
        Ok(self.ahead().get(offset).copied())
    }

    /// The distance to the first byte that `ends` accepts, or to the end of the input.
    pub fn find(&mut self, ends: impl FnMut(u8) -> bool) -> Result<usize, ReadError> {
        self.find_from(0, ends)
    }

    /// The same among the bytes from this distance on.
    pub fn find_from(
        &mut self,
        mut offset: usize,
        mut ends: impl FnMut(u8) -> bool,
    ) -> Result<usize, ReadError> {
        while self.peek(offset)?.is_some() {
            match self.ahead()[offset..].iter().position(|&byte| ends(byte)) {
                Some(further) => return Ok(offset + further),
                None => offset = self.ahead().len(),
            }
        }
        Ok(offset)
    }

    /// Consumes bytes that may end lines.
    #[inline]
    pub fn consume(&mut self, count: usize) {
        let mut bytes = &self.buffer[self.start..self.start + count];
        // A row's only line end is nearly always its last byte.
        if let [before @ .., _] = bytes
            && !before.is_empty()
            && !has_line_end(before)
        {
            (bytes, self.after_cr) = (&bytes[before.len()..], false);
        }
        for &byte in bytes {
            self.line += u64::from(byte == b'\r' || (byte == b'\n' && !self.after_cr));
            self.after_cr = byte == b'\r';
        }
        self.start += count;
    }

    /// The same for many lines at once.
    pub fn consume_many(&mut self, count: usize) {
        let bytes = &self.buffer[self.start..self.start + count];
        let Some(&last) = bytes.last() else { return };
        let lone_returns = memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) != Some(&b'\n'));
        let ends = memchr_iter(b'\n', bytes).count() + lone_returns.count();
        self.line += ends as u64 - u64::from(self.after_cr && bytes[0] == b'\n');
        (self.start, self.after_cr) = (self.start + count, last == b'\r');
    }

    /// Consumes bytes that end with a digit, and whose line ends the caller has counted.
    #[inline]
    pub fn consume_counted(&mut self, count: usize, lines: u64) {
        (self.start, self.line, self.after_cr) = (self.start + count, self.line + lines, false);
    }

    /// Whether a line feed would only complete the last line end.
    pub fn is_after_cr(&self) -> bool {
        self.after_cr
    }

    /// Consumes bytes for as long as `skips` accepts them, and returns the next.
    #[inline]
    pub fn skip(&mut self, skips: impl Fn(u8) -> bool) -> Result<Option<u8>, ReadError> {
        loop {
            match self.peek(0)? {
                Some(byte) if skips(byte) => self.consume(1),
                next => return Ok(next),
            }
        }
    }

    /// Consumes `count` bytes and returns them as text.
    pub fn take(&mut self, count: usize) -> String {
        let text = decode(&self.ahead()[..count]).into_owned();
        self.consume(count);
        text
    }
}

/// A source in UTF-8. Unlike the usual adapters, it never waits while it has a character to give.
struct Decoded<'a> {
    source: Source<'a>,
    /// `None` after the end.
    decoder: Option<Decoder>,
}

impl Read for Decoded<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let is_last = self.source.ahead().is_empty() && !self.source.fill()?;
            let (outcome, read, written, _) =
                decoder.decode_to_utf8(self.source.ahead(), out, is_last);
            self.source.start += read;
            if is_last {
                self.decoder = None;
            }
            if written > 0 || outcome == CoderResult::OutputFull {
                return Ok(written);
            }
        }
        Ok(0)
    }
}

/// White space, or the 0x1A that ends the files of old DOS programs.
pub(super) fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x1A
}

pub(super) fn is_blank(text: &str) -> bool {
    text.bytes().all(is_space)
}

pub(super) fn ends_line(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// It looks at eight bytes at a time, since a call to `memchr` costs more than a short row does.
#[inline]
pub(super) fn has_line_end(bytes: &[u8]) -> bool {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let has_control = |word: &[u8; 8]| {
        let word = u64::from_le_bytes(*word);
        word.wrapping_sub(EACH * u64::from(b'\r' + 1)) & !word & (EACH * 0x80) != 0
    };
    let may_have =
        bytes.last_chunk().is_none_or(has_control) || bytes.as_chunks().0.iter().any(has_control);
    may_have && bytes.iter().any(|&byte| ends_line(byte))
}

/// UTF-8 if the bytes are that, and otherwise Windows-1252, which loses none of them.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_end_is_found_in_any_place_and_nothing_else_is() {
        for (length, byte) in (1..20).flat_map(|length| (0..=255).map(move |byte| (length, byte))) {
            for at in 0..length {
                let mut bytes = vec![0xE9; length];
                bytes[at] = byte;
                assert_eq!(has_line_end(&bytes), ends_line(byte), "{bytes:?}");
            }
        }
    }
}
