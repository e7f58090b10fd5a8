//! Sizes with their counts, as people type them: `4 @ 30"`, `800 x3`, `800 (3)`, `3x 800`, `legs 800 mm 4 pcs`.
//!
//! A *phrase* is a line, or one of several such entries between commas or semicolons.

use super::{Form, Row, listing};
use crate::{
    measure::{is_meant_as_size, is_size},
    read::{Cause, Options, error::excerpt, roles::names},
};

const SIGNS: [char; 5] = ['@', 'x', 'X', '×', '*'];

#[derive(Clone)]
pub(in crate::read) struct Counted {
    /// Whether the count of `3 x 800` comes first, if the caller has said so.
    count_leads: Option<bool>,
    /// The rows that the last line has left, from the last to the next.
    further: Vec<Row>,
}

/// One reading of a phrase.
#[derive(Clone, Copy)]
struct Entry<'l> {
    size: &'l str,
    count: &'l str,
    /// The words before and after the numbers.
    name: [&'l str; 2],
    /// Whether size and count may be the other way round. The count came first then.
    is_doubtful: bool,
}

impl Counted {
    pub fn new(options: &Options) -> Self {
        let position =
            options.quantity.as_deref().map(str::trim).filter(|it| matches!(*it, "1" | "2"));
        Self { count_leads: position.map(|at| at == "1"), further: Vec::new() }
    }

    fn in_order<'t>(&self, size: &'t str, count: &'t str) -> [&'t str; 2] {
        if self.count_leads == Some(true) { [count, size] } else { [size, count] }
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.in_order("size", "quantity").into_iter().chain(["name"]).map(String::from).collect()
    }

    pub(super) fn fill(&mut self, line: &str, row: &mut Row) -> Result<(), Cause> {
        let rows = phrases(line).into_iter().map(|phrase| self.row(phrase, row.clone()));
        self.further = rows.collect::<Result<_, _>>()?;
        self.further.reverse();
        self.further().into_iter().for_each(|first| *row = first);
        Ok(())
    }

    pub(super) fn further(&mut self) -> Option<Row> {
        self.further.pop()
    }

    fn row(&self, phrase: &str, mut row: Row) -> Result<Row, Cause> {
        let (size, name) = listing::split(phrase, true);
        let single = Entry { size, count: "1", name: ["", name], is_doubtful: false };
        let Entry { size, count, name, is_doubtful } = entry(phrase).unwrap_or(single);
        let cells = match (is_doubtful, self.count_leads) {
            _ if is_size(size) && has_further_number(name[1]) => {
                return Err(Cause::Uncounted(excerpt(phrase)));
            }
            (true, None) => return Err(Cause::AmbiguousCount(excerpt(phrase))),
            (true, Some(false)) => self.in_order(count, size),
            _ => self.in_order(size, count),
        };
        cells.iter().for_each(|cell| row.push(cell, Form::Text));
        row.push(name.join(" ").trim_matches([' ', '\t', ':', ',', '-', '=']), Form::Name);
        Ok(row)
    }
}

/// How many lines at the top hold no item.
pub(in crate::read) fn titles(lines: &[&str]) -> usize {
    let is_item =
        |line: &&str| entry(line).is_some() || is_meant_as_size(listing::split(line, true).0);
    lines.iter().position(is_item).unwrap_or(0)
}

/// Whether lines with counts make this layout. Where they may be the rows of a table, a `2x4` is
/// rather a name, as is the `x264` of `du`; and so it is in a title.
pub(in crate::read) fn prevail(lines: &[&str], may_be_table: bool) -> bool {
    let may_have_mark = |line: &&str| line.contains(SIGNS) || line.contains([' ', '(']);
    if !lines.iter().any(may_have_mark) {
        return false;
    }
    let lines = &lines[if may_be_table { 0 } else { titles(lines) }..];
    let (mut clear, mut named, mut others) = (0, 0, 0);
    for phrase in lines.iter().flat_map(|line| phrases(line)) {
        let is_cells = ["\tx", " of "].iter().any(|it| phrase.contains(it))
            || (phrase.contains(',') && !phrase.contains(' '));
        match entry(phrase) {
            Some(entry)
                if may_be_table && (is_cells || entry.is_doubtful || entry.name != ["", ""]) =>
            {
                return false;
            }
            Some(
                Entry { name: ["", ""], .. } | Entry { name: ["", _], is_doubtful: false, .. },
            ) => clear += 1,
            Some(entry) if !entry.is_doubtful || !entry.name[1].split_whitespace().any(is_size) => {
                named += 1
            }
            _ => others += usize::from(!is_size(phrase)),
        }
    }
    // Lines that may all be a size and a name are that, unless most of them have a count.
    let may_be_listing = lines
        .iter()
        .map(|line| listing::split(line, true))
        .all(|(size, name)| is_size(size) && name.starts_with(char::is_alphanumeric));
    let is_most = clear + named >= others + usize::from(may_be_listing);
    (clear > 0 && is_most && (others == 0 || !may_be_table)) || 2 * named > lines.len()
}

fn phrases(line: &str) -> Vec<&str> {
    let parts = line.split(';').flat_map(|part| part.split(", "));
    let parts: Vec<_> = parts
        .map(|part| part.trim().trim_end_matches(','))
        .filter(|part| !part.is_empty())
        .collect();
    if parts.iter().all(|part| is_size(part) || entry(part).is_some()) { parts } else { vec![line] }
}

fn entry(phrase: &str) -> Option<Entry<'_>> {
    let is_word_start = |at: usize| at == 0 || phrase.as_bytes()[at - 1].is_ascii_whitespace();
    let mut numerals = phrase.match_indices(|sign: char| sign.is_numeric() || sign == '.');
    let (before, text) = phrase.split_at(numerals.find(|found| is_word_start(found.0))?.0);
    let entry = |size, count, after| Entry {
        size,
        count,
        name: [before.trim(), after],
        is_doubtful: false,
    };
    let leading = leading(text).map(|(count, mark, size, after)| (entry(size, count, after), mark));
    let trailing =
        trailing(text).map(|(size, count, mark, after)| (entry(size, count, after), mark));
    let (Some((first, between)), Some((second, after))) = (leading, trailing) else {
        return leading.or(trailing).map(|found| found.0);
    };
    // A mark belongs to the number that it touches.
    let spaces = [between.trim_start(), between.trim_end()].map(|rest| rest.len() < between.len());
    Some(match (between.trim(), spaces) {
        (word, _) if !after.is_empty() || word.starts_with(['q', 'Q']) => second,
        // `4 @ 30` is usual, but `800 @ 3` may be the same written backwards.
        ("@", _) => {
            let [count, size] = [first.count, first.size].map(|it| it.parse::<u64>().ok());
            Entry { is_doubtful: count > size, ..first }
        }
        ("x" | "X" | "×" | "*", [true, false]) => second,
        ("x" | "X" | "×" | "*", [left, right]) => Entry { is_doubtful: left == right, ..first },
        _ => first,
    })
}

/// A count, a mark, a size and the rest.
fn leading(text: &str) -> Option<(&str, &str, &str, &str)> {
    let (count, rest) = digits(text)?;
    let (mark, rest) = marks(rest);
    let (size, after) = listing::split(rest, true);
    let size = size.trim_end_matches([',', ':']);
    (!mark.trim().is_empty() && !mark.contains(['(', ')']) && is_size(size))
        .then_some((count, mark, size, after))
}

/// A size, a count with a mark before or after it, the mark after it, and the rest.
fn trailing(text: &str) -> Option<(&str, &str, &str, &str)> {
    let size = listing::split(text.split(SIGNS).next()?, true).0;
    let (before, counted) = marks(&text[size.len()..]);
    let (count, rest) = digits(counted)?;
    let (mark, after) = marks(rest);
    let is_whole = !mark.trim().is_empty()
        || (!before.trim().is_empty()
            && listing::split(counted, true).0.trim_end_matches([',', ':']) == count);
    let goes_on = after.starts_with(char::is_numeric) && !mark.trim().is_empty();
    let is_closed = before.contains('(') == mark.contains(')');
    (is_size(size) && !size.ends_with(',') && is_whole && is_closed && !goes_on).then_some((
        size,
        count,
        mark.trim(),
        after,
    ))
}

fn digits(text: &str) -> Option<(&str, &str)> {
    let length = text.bytes().take_while(u8::is_ascii_digit).count();
    (length > 0).then(|| text.split_at(length))
}

/// Splits off the white space, signs and words such as `pcs` that a text begins with.
fn marks(text: &str) -> (&str, &str) {
    let mut rest = text.trim_start();
    loop {
        let word = &rest[..rest.find(|sign: char| !sign.is_alphabetic()).unwrap_or(rest.len())];
        let is_mark = matches!(word, "x" | "X" | "of" | "off" | "at")
            || (word.len() > 1 && names::is_word_for_pieces(word));
        let after = &rest[word.len()..];
        let after = after.strip_prefix(". ").or(after.strip_prefix(':')).unwrap_or(after);
        match is_mark.then_some(after).or(rest.strip_prefix(['@', '×', '*', '(', ')'])) {
            Some(after) => rest = after.trim_start(),
            None => return text.split_at(text.len() - rest.len()),
        }
    }
}

fn has_further_number(name: &str) -> bool {
    is_size(listing::split(name, true).0)
        || is_in_name(name)
        || entry(name).is_some_and(|it| !it.is_doubtful)
}

/// Whether a name begins like `x3` or `@ 30`, or ends like `x3`, `3x` or `3 pcs`.
#[inline]
pub(super) fn is_in_name(name: &str) -> bool {
    let begins = || {
        let rest = name.strip_prefix(SIGNS)?.trim_start();
        is_size(listing::split(rest, true).0).then_some(())
    };
    let ends = || {
        // This runs on every line of a listing, and most end with a word that no digit is near.
        let tail = name.trim_ascii_end().trim_end_matches(')');
        let number =
            tail.trim_end_matches(|sign: char| sign.is_ascii_alphabetic()).trim_ascii_end();
        let before = number.trim_end_matches(|sign: char| sign.is_ascii_digit());
        let start = before.trim_ascii_end().strip_suffix(SIGNS).unwrap_or(before);
        let is_apart =
            before.len() < number.len() && (start.is_empty() || start.ends_with([' ', '\t', '(']));
        (is_apart && names::is_marked_count(&tail[start.len()..])).then_some(())
    };
    begins().or_else(ends).is_some()
}
