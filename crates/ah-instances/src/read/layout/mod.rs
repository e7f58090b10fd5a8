//! Telling the layout from the start of an input.
//!
//! Detection uses the lines that have arrived, and waits for more only while the first item cannot
//! be answered. So a live pipe gets its answers line by line.

mod benchmark;
mod head;
mod plain;
mod split;

use head::{Head, Lines, is_sizes};
use split::Split;

use super::{
    Cause, Format, Note, Options, ReadError,
    error::excerpt,
    note::Notes,
    rows::{Sheet, delimited, json, listing},
    source::{Source, ends_line, is_blank, is_space},
};
use crate::measure::{is_meant_as_size, is_number};

const ZIP: &[u8] = b"PK\x03\x04";

/// An input that is ready to be read.
pub(super) enum Layout<'a> {
    /// A run of numbers in this format.
    List(Source<'a>, Format),
    Table(Sheet<'a>),
}

/// What the start of a text shows.
enum Verdict {
    /// Nothing yet.
    Wait,
    Numbers(Format),
    /// A list below one line of words.
    TitledList,
    Listing,
    Json,
    Table(Split),
}

pub(super) fn open<'a>(
    source: Source<'a>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Layout<'a>, ReadError> {
    if source.ahead().starts_with(ZIP) || options.format == Some(Format::Workbook) {
        #[cfg(feature = "workbooks")]
        return super::rows::workbook::sheet(source, options, notes).map(Layout::Table);
        #[cfg(not(feature = "workbooks"))]
        return Err(Cause::Feature("workbooks").at(1));
    }
    let mut source = source.decoded(options.encoding.as_deref())?;
    loop {
        return Ok(match verdict(&source, options, notes)? {
            Verdict::Wait => {
                source.read_more()?;
                continue;
            }
            Verdict::Numbers(format) => Layout::List(source, format),
            Verdict::TitledList => {
                skip_title(&mut source, notes)?;
                Layout::List(source, Format::List)
            }
            Verdict::Listing => Layout::Table(listing::sheet(source, notes)),
            Verdict::Json => Layout::Table(json::sheet(source, options, notes)?),
            Verdict::Table(Split { delimiter, rows }) => {
                Layout::Table(delimited::sheet(source, delimiter, rows))
            }
        });
    }
}

fn verdict(
    source: &Source<'_>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Verdict, ReadError> {
    use Format::{Bpp, Csp, Json, JsonLines, JsonMap, List, OrLibrary};
    match (options.format, source.ahead().trim_ascii_start()) {
        (Some(format @ (List | OrLibrary | Bpp | Csp)), _) => Ok(Verdict::Numbers(format)),
        (_, start) if start.contains(&0) => Err(Cause::Binary.at(1)),
        (Some(Json | JsonLines | JsonMap), [_, ..]) | (None, [b'{', ..]) => Ok(Verdict::Json),
        (None, start) if opens_array(start) => Ok(Verdict::Json),
        _ => {
            let head = Head::of(source);
            of_lines(&head, options, notes).map_err(|cause| cause.at(head.first_line()))
        }
    }
}

/// Whether this begins a JSON array, and not a title such as "[Stock]".
fn opens_array(text: &[u8]) -> bool {
    let words: [&[u8]; 5] = [b"null", b"true", b"false", b"NaN", b"Infinity"];
    let [b'[', rest @ ..] = text else { return false };
    rest.first().is_some_and(|next| !next.is_ascii_alphabetic())
        || words.iter().any(|word| rest.starts_with(word))
}

fn of_lines(head: &Head<'_>, options: &Options, notes: &mut Notes) -> Result<Verdict, Cause> {
    let lines = head.lines();
    let nothing = if lines.are_final { Verdict::Numbers(Format::List) } else { Verdict::Wait };
    let Some(&first) = lines.all.first() else { return Ok(nothing) };
    match options.format {
        Some(Format::Listing) => return Ok(Verdict::Listing),
        None if is_json_below_comment(&lines) => {
            return Err(Cause::Json("expected `[` or `{`".into()));
        }
        _ => {}
    }
    let is_delimited = options.format.is_some() || options.delimiter.is_some();
    let has_columns = is_delimited || options.columns().next().is_some();
    if !has_columns && let Some(verdict) = benchmark::verdict(&lines, options, notes) {
        return Ok(verdict);
    }
    let given = options.delimiter.or((options.format == Some(Format::Tsv)).then_some(b'\t'));
    let split = given.map_or_else(|| Split::likeliest(head, first), |given| Split::at(given, head));
    if !is_delimited && let Some(verdict) = plain::listing(head, &lines, &split) {
        return Ok(verdict);
    }
    let is_data = |cell: &str| is_meant_as_size(cell) || (is_sizes(cell) && !is_blank(cell));
    let has_data = split.rows.iter().any(|row| row.cells().any(is_data));
    if split.rows.is_empty() || (!has_data && !lines.are_final) {
        return Ok(nothing);
    }
    let list = if has_columns { None } else { plain::list(head, &lines, &split, options)? };
    if matches!(list, Some(Verdict::Numbers(_) | Verdict::TitledList)) {
        notes.0.extend(spaced_thousands(&lines));
    }
    Ok(list.unwrap_or(Verdict::Table(split)))
}

/// JSON below a comment must not be read as a table.
fn is_json_below_comment(lines: &Lines<'_>) -> bool {
    let [first, second, ..] = lines.all[..] else { return false };
    (second.starts_with("{\"") || opens_array(second.as_bytes()))
        && !is_meant_as_size(first)
        && !first.contains([',', ';', '\t'])
}

fn spaced_thousands(lines: &Lines<'_>) -> Option<Note> {
    let spaced = lines.all.iter().find(|line| line.contains(' '))?;
    let are_numbers = lines.all.len() > 1 && lines.all.iter().all(|line| is_number(line));
    are_numbers.then(|| Note::Spaced(excerpt(spaced)))
}

/// Consumes the first line that is no comment, and the comments above it.
fn skip_title(source: &mut Source<'_>, notes: &mut Notes) -> Result<(), ReadError> {
    while source.skip(is_space)?.is_some() {
        let (line, length) = (source.line, source.find(ends_line)?);
        let text = excerpt(&source.take(length));
        let is_comment = text.starts_with("# ");
        notes.add(Note::Title { line, text });
        if !is_comment {
            break;
        }
    }
    Ok(())
}
