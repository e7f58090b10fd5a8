//! The fields of one JSON value, parsed by `serde_json` with numbers kept as text.

use std::{borrow::Cow, fmt};

use serde::{Deserialize, Deserializer, de};
use serde_json::value::RawValue;

use super::scan::Nesting;
use crate::read::{Cause, rows::Form};

#[derive(Clone, Default)]
pub(super) struct Field {
    pub name: String,
    pub text: String,
    pub form: Form,
}

/// Puts the fields of an object in their order in the place of `fields`, whose memory it reuses.
/// Any other value is one field, called "size".
pub(super) fn read_fields(value: &str, fields: &mut Vec<Field>) -> Result<(), Cause> {
    if value.starts_with('{') {
        let mut json = serde_json::Deserializer::from_str(value);
        return json.deserialize_map(Fields(fields)).map_err(invalid);
    }
    fields.resize_with(1, Field::default);
    let field = &mut fields[0];
    "size".clone_into(&mut field.name);
    match value.as_bytes().first() {
        None => Err(Cause::Json("expected a value".into())),
        // A list among the items is no size: its length counts only as a field.
        Some(b'[') => field.set(value).map(|()| field.form = Form::Literal),
        _ => field.set(value),
    }
}

/// The same for a value that is a row: the values of an array, or else itself. They have no names.
pub(super) fn read_cells(value: &str, fields: &mut Vec<Field>) -> Result<(), Cause> {
    let cells = match value.starts_with('[') {
        true => serde_json::from_str::<Vec<&RawValue>>(value)
            .map_err(invalid)?
            .into_iter()
            .map(RawValue::get)
            .collect(),
        false if value.is_empty() => return Err(Cause::Json("expected a value".into())),
        false => vec![value],
    };
    *fields =
        cells.into_iter().map(|cell| Field::new(String::new(), cell)).collect::<Result<_, _>>()?;
    Ok(())
}

pub(super) fn string(value: &str) -> Result<String, Cause> {
    text(value).map(Cow::into_owned)
}

pub(super) fn text(value: &str) -> Result<Cow<'_, str>, Cause> {
    serde_json::from_str(value).map(|Text(text)| text).map_err(invalid)
}

fn invalid(error: serde_json::Error) -> Cause {
    Cause::Json(error.to_string().split(" at line ").next().unwrap_or_default().into())
}

impl Field {
    pub fn new(name: String, value: &str) -> Result<Self, Cause> {
        let mut field = Self { name, ..Self::default() };
        field.set(value).map(|()| field)
    }

    fn set(&mut self, value: &str) -> Result<(), Cause> {
        let (text, form) = match value.as_bytes() {
            [b'"', ..] => (text(value)?, Form::Quoted),
            [b'[', inner @ .., b']'] => {
                (value.into(), length(inner).map_or(Form::Literal, Form::List))
            }
            _ => (value.into(), Form::Literal),
        };
        (*text).clone_into(&mut self.text);
        self.form = form;
        Ok(())
    }
}

/// How many values stand between two brackets. A list of lists has no one length.
fn length(inner: &[u8]) -> Option<u64> {
    let mut nesting = Nesting::default();
    let separates = |&&byte: &&u8| {
        nesting.pass(byte);
        byte == b',' && nesting.depth == 0 && !nesting.in_string
    };
    match inner.trim_ascii_start().first() {
        None => Some(0),
        Some(b'[') => None,
        Some(_) => Some(1 + inner.iter().filter(separates).count() as u64),
    }
}

struct Fields<'a>(&'a mut Vec<Field>);

impl<'de> de::Visitor<'de> for Fields<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (Self(fields), mut count) = (self, 0);
        while let Some((Text(name), value)) = map.next_entry::<Text<'_>, &RawValue>()? {
            if count == fields.len() {
                fields.push(Field::default());
            }
            (*name).clone_into(&mut fields[count].name);
            fields[count].set(value.get()).map_err(de::Error::custom)?;
            count += 1;
        }
        fields.truncate(count);
        Ok(())
    }
}

/// A string in which a lone surrogate becomes U+FFFD. Python writes those for odd file names.
struct Text<'a>(Cow<'a, str>);

impl<'de> Deserialize<'de> for Text<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_bytes(TextVisitor)
    }
}

struct TextVisitor;

impl<'de> de::Visitor<'de> for TextVisitor {
    type Value = Text<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_bytes<E: de::Error>(self, bytes: &'de [u8]) -> Result<Text<'de>, E> {
        str::from_utf8(bytes).map_or_else(|_| self.visit_bytes(bytes), |text| Ok(Text(text.into())))
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Text<'de>, E> {
        let mut text = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            // Each surrogate is three invalid bytes, of which this is the first.
            text.extend(chunk.invalid().starts_with(&[0xED]).then_some('\u{fffd}'));
        }
        Ok(Text(text.into()))
    }
}
