//! Cutting a list into the texts of its sizes.

use super::{
    quick,
    spaces::{LONGEST_PHRASE, Spaces},
};
use crate::{
    measure::is_size_with,
    read::{
        Cause, DecimalMark, Options, ReadError,
        decimals::Decimals,
        error::excerpt,
        note::Notes,
        source::{Source, decode, ends_line, is_space},
    },
};

/// No number has more commas, and a list on one line may be longer than any limit.
const MOST_COMMAS: usize = 16;

pub(super) struct Words<'a> {
    source: Source<'a>,
    mark: Option<DecimalMark>,
    /// Once a comma has separated two numbers, none is part of one.
    commas_separate: bool,
    /// `None` if white space always separates.
    pub spaces: Option<Spaces>,
    /// Whether a quotation mark is open, so that the next one means no inches.
    is_in_quotes: bool,
    /// The line of the last word, or 0 before the first.
    pub line: u64,
    /// The last word; or no text, and its value as a plain integer.
    pub text: String,
    plain: u64,
}

fn separates(byte: u8) -> bool {
    is_space(byte) || byte == b';'
}

impl<'a> Words<'a> {
    pub fn new(source: Source<'a>, spaces: Option<Spaces>, options: &Options) -> Self {
        Self {
            source,
            mark: options.decimal_mark,
            commas_separate: options.delimiter == Some(b','),
            spaces,
            is_in_quotes: false,
            line: 0,
            text: String::new(),
            plain: 0,
        }
    }

    pub fn last(&self) -> String {
        if self.text.is_empty() { self.plain.to_string() } else { self.text.clone() }
    }

    /// Reads as many plain decimals as are at hand and fit, and returns how many.
    #[inline]
    pub fn decimals(&mut self, mut decimals: Decimals, sizes: &mut [u64]) -> usize {
        if self.source.is_after_cr() {
            return 0;
        }
        decimals.mark.take_if(|mark| *mark == DecimalMark::Comma && !self.has_decimal_commas());
        let several = self.spaces.as_ref().is_none_or(Spaces::separate_numbers);
        let scanned = quick::scan(self.source.ahead(), decimals, several, sizes);
        if let Some(&last) = sizes[..scanned.count].last() {
            self.text.clear();
            if decimals.places > 0 || decimals.mark.is_some() {
                let words = self.source.ahead()[..scanned.bytes].rsplit(|&byte| separates(byte));
                self.text.extend(words.take(1).flatten().copied().map(char::from));
            }
            self.source.consume_counted(scanned.bytes, scanned.lines);
            (self.line, self.plain) = (self.source.line, last);
        }
        scanned.count
    }

    fn has_decimal_commas(&self) -> bool {
        self.mark == Some(DecimalMark::Comma) && !self.commas_separate
    }

    /// The next line that is not blank.
    pub fn whole_line(&mut self) -> Result<Option<String>, ReadError> {
        if self.source.skip(separates)?.is_none() {
            return Ok(None);
        }
        let length = self.source.find(ends_line)?;
        Ok(Some(self.source.take(length).trim().into()))
    }

    /// Reads the next word into `text`, and tells whether there was one.
    pub fn next(&mut self, notes: &mut Notes) -> Result<bool, ReadError> {
        while let Some(begins_phrase) = self.reach_word()? {
            self.line = self.source.line;
            let word = self.word_length()?;
            let length = self.size_length(word, begins_phrase, notes)?;
            let text = self.source.take(length);
            self.text = self.without_quotes(text.trim_matches(['\u{a0}', '\u{feff}'])).into();
            if !self.text.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Passes separators and comments, and tells whether a phrase ended among them.
    fn reach_word(&mut self) -> Result<Option<bool>, ReadError> {
        let mut is_punctuated = false;
        loop {
            match self.source.skip(is_space)? {
                None => return Ok(None),
                Some(b',' | b';') => {
                    self.source.consume(1);
                    is_punctuated = true;
                }
                Some(b'#') if self.begins_comment()? => {
                    self.source.skip(|byte| !ends_line(byte))?;
                }
                Some(_) => return Ok(Some(is_punctuated || self.source.line != self.line)),
            }
        }
    }

    /// A spreadsheet's error value such as #N/A is no comment.
    fn begins_comment(&mut self) -> Result<bool, ReadError> {
        let next = self.source.peek(1)?;
        Ok(next.is_none_or(|next| separates(next) || next == b'#' || next.is_ascii_lowercase()))
    }

    fn word_length(&mut self) -> Result<usize, ReadError> {
        let (most, mut commas) = (if self.commas_separate { 0 } else { MOST_COMMAS }, 0);
        let length = self.source.find(|byte| {
            commas += usize::from(byte == b',');
            separates(byte) || commas > most
        })?;
        let word = &self.source.ahead()[..length];
        let word = word.strip_suffix(b",").unwrap_or(word);
        let Some(comma) = word.iter().position(|&byte| byte == b',') else { return Ok(word.len()) };
        let text = decode(word);
        if !is_size_with(&text, self.mark) {
            self.commas_separate = true;
            Ok(comma)
        } else if self.mark.is_none() {
            Err(Cause::AmbiguousNumber(excerpt(&text)).at(self.line))
        } else {
            Ok(word.len())
        }
    }

    /// The length of the size that begins with a word of this length.
    fn size_length(
        &mut self,
        word: usize,
        begins_phrase: bool,
        notes: &mut Notes,
    ) -> Result<usize, ReadError> {
        if !self.may_go_on(word, begins_phrase)? {
            return Ok(word);
        }
        let end = self.phrase_end(word)?;
        let phrase = self.source.ahead()[..end].trim_ascii_end();
        let Some(spaces) = &mut self.spaces else { return Ok(word) };
        match str::from_utf8(phrase) {
            Ok(phrase) if phrase.len() > word => spaces
                .first_size(phrase, word, begins_phrase, self.line, notes)
                .map_err(|cause| cause.at(self.line)),
            // In a legacy encoding it may be `48 ½`, which must not become two sizes.
            Err(_) if is_size_with(&decode(phrase), self.mark) => Ok(phrase.len()),
            _ => Ok(word),
        }
    }

    /// Whether the size may be longer than its first word. Amid a run of numbers it is not.
    fn may_go_on(&mut self, word: usize, begins_phrase: bool) -> Result<bool, ReadError> {
        if self.spaces.is_none() || !matches!(self.source.peek(word)?, Some(b' ' | b'\t')) {
            return Ok(false);
        }
        let is_digit = |byte: Option<u8>| byte.is_some_and(|byte| byte.is_ascii_digit());
        let last = self.source.ahead()[..word].last().copied();
        Ok(begins_phrase || !is_digit(last) || !is_digit(self.source.peek(word + 1)?))
    }

    /// The distance to the end of the phrase, if that is near. A decimal comma does not end it.
    fn phrase_end(&mut self, word: usize) -> Result<usize, ReadError> {
        let has_commas = self.has_decimal_commas();
        let (mut end, mut left) = (word, LONGEST_PHRASE);
        loop {
            end = self.source.find_from(end, |byte| {
                left -= usize::from(left > 0 && !is_space(byte));
                left == 0 || ends_line(byte) || b",;#\x1a".contains(&byte)
            })?;
            let is_comma = has_commas && left > 0 && self.source.peek(end)? == Some(b',');
            if !is_comma || self.source.peek(end + 1)?.is_none_or(|next| !next.is_ascii_digit()) {
                return Ok(end);
            }
            end += 1;
        }
    }

    fn without_quotes<'t>(&mut self, word: &'t str) -> &'t str {
        let inner = word.trim_start_matches('"');
        let is_quoted = inner.len() < word.len() || self.is_in_quotes;
        self.is_in_quotes = is_quoted && !word.ends_with('"');
        if is_quoted { inner.trim_end_matches('"') } else { word }
    }
}
