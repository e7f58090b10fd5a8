//! Reading certificates, parameter sets and weights from text, within stated limits.

use std::{borrow::Cow, str::FromStr};

use ah_core::ParameterSpec;
use serde::de::DeserializeOwned;

use crate::{Certificate, Weights, format::ron_options, version::File};

/// The longest text that is read: 64 MiB.
pub const MAX_FILE_BYTES: usize = 64 << 20;
/// The most classes in a file.
pub const MAX_CLASSES: usize = 10_000;
/// The most container types of one class in a file.
pub const MAX_TYPES: usize = 128;

/// Why a text could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// It is not the RON or JSON that was expected.
    #[error("line {line}, column {column}: {cause}")]
    Syntax {
        /// Counted from 1.
        line: usize,
        /// Counted from 1.
        column: usize,
        /// The parser's words.
        cause: String,
    },
    /// It exceeds [`MAX_FILE_BYTES`].
    #[error("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    /// It has this many classes, which exceeds [`MAX_CLASSES`].
    #[error("{0} classes are more than the limit of {MAX_CLASSES}")]
    TooManyClasses(usize),
    /// A class has this many container types, which exceeds [`MAX_TYPES`].
    #[error("{0} container types in one class are more than the limit of {MAX_TYPES}")]
    TooManyTypes(usize),
    /// A certificate of format version 1 has this field, which came with version 2.
    #[error("the field `{0}` needs format version 2, but the file states version 1")]
    NotInVersion1(&'static str),
    /// A certificate of an earlier format version has a field that came with version 3.
    #[error("the fields `reserves`, `reserve_scenarios`, `s`, `t` and `z` need format version 3")]
    NeedsVersion3,
    /// A certificate of format version 2 or later does not name its algorithm.
    #[error("format version 2 or later needs the field `algorithm`, such as \"advanced-harmonic\"")]
    NoAlgorithm,
}

impl FromStr for Certificate {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let certificate = Self::try_from(parse::<File>(text)?)?;
        hold_limits(&certificate.parameters)?;
        Ok(certificate)
    }
}

/// Reads a parameter set from RON or JSON, or out of a certificate.
///
/// # Errors
/// The text is neither, or passes a limit. Whether the set is valid is not tested here.
pub fn read_parameters(text: &str) -> Result<ParameterSpec, ReadError> {
    let parameters = parse_or_extract(text, |certificate| certificate.parameters)?;
    hold_limits(&parameters)?;
    Ok(parameters)
}

/// Reads weights from RON or JSON, or out of a certificate.
///
/// # Errors
/// The text is neither, or passes a limit.
pub fn read_weights(text: &str) -> Result<Weights, ReadError> {
    parse_or_extract(text, |certificate| certificate.weights())
}

/// If both readings fail, the one that got further tells what the file was meant to be.
fn parse_or_extract<T: DeserializeOwned>(
    text: &str,
    extract: fn(Certificate) -> T,
) -> Result<T, ReadError> {
    let reach = |error: &ReadError| match error {
        ReadError::Syntax { line, column, .. } => (*line, *column),
        _ => (usize::MAX, 0),
    };
    parse(text).or_else(|plain| {
        text.parse().map(extract).map_err(|whole| std::cmp::max_by_key(whole, plain, reach))
    })
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    if text.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    let text = text.trim_start_matches('\u{feff}');
    // Where lines end with CR alone, a comment would never end.
    let text: &str =
        &if text.contains('\n') { Cow::from(text) } else { text.replace('\r', "\n").into() };
    if text.trim_start().starts_with('{') {
        serde_json::from_str(text).map_err(|error| {
            let (line, column) = (error.line(), error.column());
            let cause = error.to_string().replace(&format!(" at line {line} column {column}"), "");
            syntax(line, column, &cause)
        })
    } else {
        let place = |error: ron::error::SpannedError| {
            syntax(error.span.end.line, error.span.end.col, &error.code.to_string())
        };
        ron_options().from_str(text).map_err(place)
    }
}

/// The parsers quote what they found, which may be most of the file.
fn syntax(line: usize, column: usize, cause: &str) -> ReadError {
    ReadError::Syntax { line, column, cause: cause.chars().take(300).collect() }
}

fn hold_limits(parameters: &ParameterSpec) -> Result<(), ReadError> {
    let types = parameters.classes.iter().map(|class| class.containers.len());
    let classes = parameters.classes.len() + parameters.reserves.len();
    match (classes, types.fold(parameters.tiny.containers.len(), usize::max)) {
        (classes, _) if classes > MAX_CLASSES => Err(ReadError::TooManyClasses(classes)),
        (_, types) if types > MAX_TYPES => Err(ReadError::TooManyTypes(types)),
        _ => Ok(()),
    }
}
