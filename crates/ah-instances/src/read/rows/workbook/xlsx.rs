//! The hidden rows and the formulas of a sheet in an `.xlsx` file.

use std::io::{Cursor, Read};

use memchr::memmem;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::{
    damaged,
    markup::{Markup, attribute, walk},
};
use crate::read::Cause;

type Zip<'b> = ZipArchive<Cursor<&'b [u8]>>;

pub(super) fn markup(bytes: &[u8], sheet: &str) -> Result<Markup, Cause> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let is_book = |tag: &BytesStart<'_>| has(tag, "Type", |it| it.ends_with("/officeDocument"));
    let path = find(&part(&mut zip, "_rels/.rels")?, "Target", is_book)?;
    let path = path.as_deref().unwrap_or("xl/workbook.xml");
    let (folder, file) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let book = part(&mut zip, path)?;
    let id = find(&book, "id", |tag| is(tag, "sheet") && has(tag, "name", |it| it == sheet))?;
    let links = part(&mut zip, &format!("{folder}_rels/{file}.rels"))?;
    let target = find(&links, "Target", |tag| attribute(tag, "Id") == id)?.unwrap_or_default();
    let folder = if target.starts_with('/') { "" } else { folder };
    let mut markup = of_sheet(&part(&mut zip, &format!("{folder}{target}"))?)?;
    let says =
        |name| find(&book, name, |tag| is(tag, "calcPr")).map(|it| it.as_deref().map(is_true));
    let is_stale = says("fullCalcOnLoad")? == Some(true)
        || [says("calcCompleted")?, says("calcOnSave")?].contains(&Some(false));
    markup.stale.take_if(|_| !is_stale);
    Ok(markup)
}

/// The part at this path in any letter case, which is empty if there is none.
fn part(zip: &mut Zip<'_>, path: &str) -> Result<Vec<u8>, Cause> {
    let (path, mut bytes) = (path.trim_start_matches('/'), Vec::new());
    for index in 0..zip.len() {
        let mut part = zip.by_index(index).map_err(damaged)?;
        if String::from_utf8_lossy(part.name_raw()).replace('\\', "/").eq_ignore_ascii_case(path) {
            part.read_to_end(&mut bytes).map_err(damaged)?;
            break;
        }
    }
    Ok(bytes)
}

/// An attribute of the first element that is so.
fn find(
    xml: &[u8],
    name: &str,
    is_so: impl Fn(&BytesStart<'_>) -> bool,
) -> Result<Option<String>, Cause> {
    let mut found = None;
    walk(xml, |event, _| {
        if let (Event::Start(tag), None) = (event, &found)
            && is_so(tag)
        {
            found = attribute(tag, name);
        }
        Ok(())
    })?;
    Ok(found)
}

fn is(tag: &BytesStart<'_>, name: &str) -> bool {
    tag.local_name().as_ref() == name
}

fn has(tag: &BytesStart<'_>, name: &str, is_so: impl Fn(&str) -> bool) -> bool {
    attribute(tag, name).is_some_and(|value| is_so(&value))
}

fn is_true(value: &str) -> bool {
    matches!(value, "1" | "true")
}

fn of_sheet(xml: &[u8]) -> Result<Markup, Cause> {
    let mut markup = Markup::default();
    // Most sheets have none of this, and searching is much faster than parsing.
    let signs = ["hidden=\"1", "hidden=\"t", "hidden='", "<f", ":f>", ":f ", ":f/"];
    if !signs.iter().any(|sign| memmem::find(xml, sign.as_bytes()).is_some()) {
        return Ok(markup);
    }
    // The row and the column count from 1 here.
    let (mut row, mut column) = (0_u32, 0_u32);
    let (mut is_text, mut has_formula, mut has_result, mut is_in_value) =
        (false, false, false, false);
    walk(xml, |event, _| {
        match event {
            Event::Start(tag) if is(tag, "row") => {
                let number = attribute(tag, "r").and_then(|number| number.parse().ok());
                (row, column) = (number.unwrap_or(row.saturating_add(1)), 0);
                let rows = u64::from(row.saturating_sub(1))..u64::from(row);
                markup.hidden.extend(has(tag, "hidden", is_true).then_some(rows));
            }
            Event::Start(tag) if is(tag, "c") => {
                let stated = attribute(tag, "r").and_then(|name| position(&name));
                (row, column) = stated.unwrap_or((row, column.saturating_add(1)));
                (is_text, has_formula, has_result) =
                    (has(tag, "t", |it| it == "str"), false, false);
            }
            Event::Start(tag) => {
                is_in_value = is(tag, "v");
                has_formula |= is(tag, "f");
                // A formula may result in an empty text.
                has_result |= is(tag, "is") || (is_in_value && is_text);
            }
            Event::Text(text) => has_result |= is_in_value && !text.trim().is_empty(),
            Event::End(tag) if tag.local_name().as_ref() == "c" && has_formula => {
                let place = (row.saturating_sub(1), column.saturating_sub(1));
                markup.unsaved.extend((!has_result).then_some(place));
                markup.stale = markup.stale.or(has_result.then_some(place.0));
            }
            _ => {}
        }
        Ok(())
    })?;
    markup.hidden.sort_by_key(|rows| rows.start);
    Ok(markup)
}

/// The row and the column of a cell such as `AB12`.
fn position(name: &str) -> Option<(u32, u32)> {
    let (letters, digits) = name.split_at(name.find(|sign: char| sign.is_ascii_digit())?);
    let add = |sum: u32, letter: char| sum.checked_mul(26)?.checked_add(letter.to_digit(36)? - 9);
    Some((digits.parse().ok()?, letters.chars().try_fold(0, add)?))
}
