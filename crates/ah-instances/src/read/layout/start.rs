//! What the first bytes and the caller say of the layout.

use super::{Head, Verdict, typed};
use crate::{
    measure::is_meant_as_size,
    read::{Cause, Format, rows::lines::Cut},
};

/// Both an `.xls` file and a workbook with a password begin so.
pub(super) fn is_old_workbook(start: &[u8]) -> bool {
    start.starts_with(b"\xd0\xcf\x11\xe0")
}

pub(in crate::read) fn foreign(head: &Head<'_>) -> Option<Verdict> {
    // `<name>,<size>` is a header.
    let is_tag =
        |line: &&str| line.starts_with('<') && line.ends_with('>') && head.split().apart == 0;
    let is_xml = || {
        head.start.starts_with(b"<?xml")
            || head.lines.first().is_some_and(is_tag)
                && head.lines.last().is_some_and(|line| line.starts_with('<'))
    };
    Some(Verdict::Refused(match head.start {
        start if is_old_workbook(start) => {
            Cause::Foreign("a workbook with a password, or an old .xls file")
        }
        start if start.contains(&0) && !head.options.format.is_some_and(is_numbers) => {
            Cause::Binary
        }
        _ if !head.is_delimited() && is_xml() => Cause::Foreign("XML or HTML"),
        _ => return None,
    }))
}

fn is_numbers(format: Format) -> bool {
    matches!(format, Format::List | Format::OrLibrary | Format::Bpp | Format::Csp | Format::Vbp)
}

pub(in crate::read) fn json(head: &Head<'_>) -> Option<Verdict> {
    match (head.options.format, head.start, &head.lines[..]) {
        (Some(Format::Json | Format::JsonLines | Format::JsonMap), [_, ..], _) => {
            Some(Verdict::Json)
        }
        (None, start, _) if start.starts_with(b"{") || opens_array(start) => Some(Verdict::Json),
        // JSON below a comment must not be read as a table.
        (None, _, [first, second, ..])
            if !is_meant_as_size(first) && !first.contains([',', ';', '\t']) =>
        {
            (second.starts_with("{\"") || opens_array(second.as_bytes()))
                .then(|| Verdict::Refused(Cause::Json("expected `[` or `{`".into())))
        }
        _ => None,
    }
}

/// Whether this begins a JSON array, and not a title such as "[Stock]".
fn opens_array(text: &[u8]) -> bool {
    let words: [&[u8]; 5] = [b"null", b"true", b"false", b"NaN", b"Infinity"];
    let [b'[', rest @ ..] = text else { return false };
    rest.first().is_some_and(|next| !next.is_ascii_alphabetic())
        || words.iter().any(|word| rest.starts_with(word))
}

/// After this guess, the head has a line.
pub(in crate::read) fn named(head: &Head<'_>) -> Option<Verdict> {
    Some(match head.options.format {
        Some(format) if is_numbers(format) => Verdict::Numbers(format, 0, None),
        _ if head.lines.is_empty() => head.nothing(),
        Some(Format::Listing) => Verdict::Lines(Cut::listing(&head.lines), 0),
        Some(Format::Markdown) => Verdict::Lines(Cut::Markdown, 0),
        Some(Format::Counted) => typed::as_counted(head),
        Some(Format::Aligned) => typed::as_aligned(head).unwrap_or(match head.is_final {
            true => Verdict::Refused(Cause::NoNumbers),
            false => Verdict::Wait,
        }),
        _ => return None,
    })
}
