//! The whole lines at the start of an input, and what single lines look like.

use std::cell::OnceCell;

use super::{Verdict, split::Split};
use crate::{
    measure::{Unit, is_meant_as_size, is_size},
    read::{Format, Options, SAMPLE_ROWS, rows::lines::content, source::Source},
};

/// Detection decides once it has this many bytes.
const SAMPLE_BYTES: usize = 1 << 20;

pub(in crate::read) struct Head<'h> {
    pub(super) options: &'h Options,
    /// All that has arrived, from the first byte that is no white space.
    pub(super) start: &'h [u8],
    pub(super) bytes: &'h [u8],
    text: &'h str,
    /// The lines that are neither blank nor a comment: trimmed and without comments, and as they are.
    pub(super) lines: Vec<&'h str>,
    pub(super) raw: Vec<&'h str>,
    /// Whether no more will be waited for.
    pub(super) is_final: bool,
    split: OnceCell<Split>,
}

fn is_enough(source: &Source<'_>) -> bool {
    source.has_ended() || source.ahead().len() >= SAMPLE_BYTES
}

pub(super) fn arrived<'s>(source: &'s Source<'_>) -> &'s [u8] {
    let whole = source.whole_lines();
    if whole.is_empty() && is_enough(source) { source.ahead() } else { whole }
}

impl<'h> Head<'h> {
    /// The text is that of the bytes that have [`arrived`].
    pub(super) fn new(source: &'h Source<'_>, text: &'h str, options: &'h Options) -> Self {
        let lines = text.split(['\n', '\r']).filter_map(|line| Some((content(line)?, line)));
        let (lines, mut raw): (Vec<_>, Vec<_>) = lines.unzip();
        raw.truncate(SAMPLE_ROWS);
        let is_final = is_enough(source) || lines.len() >= SAMPLE_ROWS;
        let (start, bytes) = (source.ahead().trim_ascii_start(), arrived(source));
        Self { options, start, bytes, text, lines, raw, is_final, split: OnceCell::new() }
    }

    /// The first rows under the given delimiter, or else the likeliest.
    pub(super) fn split(&self) -> &Split {
        let tab = (self.options.format == Some(Format::Tsv)).then_some(b'\t');
        self.split.get_or_init(|| match self.options.delimiter.or(tab) {
            Some(given) => Split::at(given, self),
            None => Split::likeliest(self),
        })
    }

    /// Whether the caller has said that a delimiter sets the cells apart.
    pub(super) fn is_delimited(&self) -> bool {
        self.options.format.is_some() || self.options.delimiter.is_some()
    }

    pub(super) fn has_columns(&self) -> bool {
        self.is_delimited() || self.options.columns().next().is_some()
    }

    /// The verdict where there is nothing to read.
    pub(super) fn nothing(&self) -> Verdict {
        if self.is_final { Verdict::Numbers(Format::List, 0, None) } else { Verdict::Wait }
    }

    /// The number of the first line that is not blank.
    pub(super) fn first_line(&self) -> u64 {
        let blank = &self.text[..self.text.len() - self.text.trim_start().len()];
        1 + blank.replace("\r\n", "\n").matches(['\n', '\r']).count() as u64
    }
}

pub(super) fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split_ascii_whitespace()
}

/// Whether each word is so, or is the unit of the word before.
fn is_run_of<'t>(words: impl Iterator<Item = &'t str>, is_so: fn(&str) -> bool) -> bool {
    let mut words = words.filter(|word| !word.is_empty()).enumerate();
    words.all(|(at, word)| is_so(word) || (at > 0 && Unit::named(word).is_some()))
}

/// Whether the text is sizes with white space between them.
pub(super) fn is_sizes(text: &str) -> bool {
    is_run_of(words(text), is_size)
}

/// Whether the line is sizes, or failed ones, with any separators of a list between them.
pub(super) fn is_run(line: &str) -> bool {
    is_run_of(words(line).flat_map(|word| word.split([',', ';'])), is_meant_as_size)
}
