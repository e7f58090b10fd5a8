//! The values of a JSON input that stand for items, one after another.

use std::borrow::Cow;

use super::{
    field::{self, Field},
    scan::{invalid, value_end, with_escaped_controls},
    shape::names_capacity,
};
use crate::read::{
    Cause, ReadError,
    rows::Form,
    source::{Source, decode, is_space},
};

/// Where in the input the next byte is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// Between values that nothing encloses.
    Lines,
    /// Before the array or object that holds the items.
    Before,
    InArray,
    InMap,
    After,
}

/// One item's value.
#[derive(Clone, Default)]
pub(super) struct Value {
    pub line: u64,
    pub fields: Vec<Field>,
    /// Its text, if it is an object.
    pub object: String,
    pub is_legacy: bool,
}

impl Value {
    /// Makes its key in a map the first field.
    fn add_key(&mut self, text: String) {
        let is_taken = self.fields.iter().any(|field| field.name.eq_ignore_ascii_case("name"));
        let name = if is_taken { "key" } else { "name" };
        if !self.object.is_empty() && !self.fields.is_empty() {
            self.object.insert_str(1, &format!("\"{name}\":{},", serde_json::json!(text)));
        }
        self.fields.insert(0, Field { name: name.into(), text, form: Form::Name });
    }
}

pub(super) struct Values<'a> {
    pub source: Source<'a>,
    pub place: Place,
    /// Whether the items are a field of an object, whose other fields may follow them.
    pub is_in_job: bool,
    /// Whether a capacity among those fields would come too late.
    pub lacks_capacity: bool,
    /// Whether the values are arrays of cells. The first decides.
    pub are_arrays: Option<bool>,
    is_legacy: bool,
}

impl<'a> Values<'a> {
    pub fn new(source: Source<'a>, place: Place) -> Self {
        Self {
            source,
            place,
            is_in_job: false,
            lacks_capacity: false,
            are_arrays: None,
            is_legacy: false,
        }
    }

    /// The same values, as far as they have arrived.
    pub fn copy(&self) -> Values<'static> {
        let source = Source::copy_of(self.source.ahead(), self.source.line);
        Values { are_arrays: self.are_arrays, ..Values::new(source, self.place) }
    }

    pub fn next(&mut self) -> Result<Option<Value>, ReadError> {
        let mut value = Value::default();
        Ok(self.read(&mut value)?.then_some(value))
    }

    /// Reads the next value in the place of another, and tells whether there was one.
    pub fn read(&mut self, value: &mut Value) -> Result<bool, ReadError> {
        if !self.reach_value()? {
            return Ok(false);
        }
        value.line = self.source.line;
        let key = (self.place == Place::InMap).then(|| self.key()).transpose()?;
        self.take_value(&mut value.object)?;
        let are_arrays =
            *self.are_arrays.get_or_insert(value.object.starts_with('[') && key.is_none());
        let read = if are_arrays { field::read_cells } else { field::read_fields };
        read(&value.object, &mut value.fields).map_err(|cause| cause.at(value.line))?;
        if are_arrays || !value.object.starts_with('{') {
            value.object.clear();
        } else if value.fields.iter().any(|field| field.name.bytes().any(|byte| byte < b' ')) {
            // Only in the names of the fields does the parser let a control character pass.
            value.object = with_escaped_controls(&value.object);
        }
        value.is_legacy = std::mem::take(&mut self.is_legacy);
        key.into_iter().for_each(|key| value.add_key(key));
        Ok(true)
    }

    /// Passes the punctuation before the next value, and tells whether there is one.
    fn reach_value(&mut self) -> Result<bool, ReadError> {
        let expected = match (self.place, self.source.skip(is_space)?) {
            (Place::Lines, next) => return Ok(next.is_some()),
            (Place::Before | Place::After, None) => return Ok(false),
            (Place::Before, Some(open @ (b'[' | b'{'))) => {
                self.place = if open == b'[' { Place::InArray } else { Place::InMap };
                let is_empty = matches!(self.pass_sign()?, Some(b']' | b'}'));
                return if is_empty { self.reach_value() } else { Ok(true) };
            }
            (Place::InArray | Place::InMap, Some(b',')) => return self.pass_sign().map(|_| true),
            (Place::InArray, Some(b']')) | (Place::InMap, Some(b'}')) => {
                self.place = Place::After;
                self.close()?;
                return self.reach_value();
            }
            (Place::Before, _) => "`[` or `{`",
            (Place::InArray, _) => "`,` or `]`",
            (Place::InMap, _) => "`,` or `}`",
            (Place::After, _) => "nothing after the items",
        };
        Err(invalid(expected, &self.source))
    }

    /// Consumes one sign and the white space after it, and returns what comes next.
    fn pass_sign(&mut self) -> Result<Option<u8>, ReadError> {
        self.source.consume(1);
        self.source.skip(is_space)
    }

    /// Consumes the bracket after the items, and the rest of the object around them.
    fn close(&mut self) -> Result<(), ReadError> {
        self.source.consume(1);
        while self.is_in_job {
            match self.source.skip(is_space)? {
                Some(b'}') => {
                    self.source.consume(1);
                    self.is_in_job = false;
                }
                Some(b',') => {
                    self.pass_sign()?;
                    if names_capacity(&self.key()?) && self.lacks_capacity {
                        let fault = "the capacity must come before so many items, or be given";
                        return Err(Cause::Json(fault.into()).at(self.source.line));
                    }
                    self.take_value(&mut String::new())?;
                }
                _ => return Err(invalid("`,` or `}`", &self.source)),
            }
        }
        Ok(())
    }

    /// Consumes a field's name and the colon.
    fn key(&mut self) -> Result<String, ReadError> {
        let mut written = String::new();
        self.take_value(&mut written)?;
        let key = field::string(&written).map_err(|cause| cause.at(self.source.line))?;
        if self.source.skip(is_space)? != Some(b':') {
            return Err(invalid("`:`", &self.source));
        }
        self.pass_sign()?;
        Ok(key)
    }

    fn take_value(&mut self, written: &mut String) -> Result<(), ReadError> {
        let length = value_end(&mut self.source, 0)?;
        let text = decode(&self.source.ahead()[..length]);
        self.is_legacy |= matches!(text, Cow::Owned(_));
        (*text).clone_into(written);
        self.source.consume(length);
        Ok(())
    }
}
